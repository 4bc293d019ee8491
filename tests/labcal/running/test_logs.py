import logging
import re

from django.urls import URLResolver, get_resolver

from labcal.running.logs import Formatter


def logged(text):
    return Formatter().format(logging.makeLogRecord({"msg": text}))


def routes(resolver, start="/"):
    for each in resolver.url_patterns:
        route = start + str(each.pattern)
        yield from routes(each, route) if isinstance(each, URLResolver) else [route]


def test_no_route_s_token_reaches_the_log():
    secret = [route for route in routes(get_resolver()) if "token>" in route]

    assert len(secret) >= 4
    for route in secret:
        path = re.sub("<.*?>", "12", re.sub("<[^<]*token>", "Se-cr_et", route))
        assert logged(f"GET {path} 200").endswith(f"GET {path.replace('Se-cr_et', '***')} 200")


def test_no_password_in_an_address_reaches_the_log():
    assert logged("to redis://:secret@broker:6379/0").endswith("to redis://:***@broker:6379/0")
