"""A throw-away demo lab on the tests' PostgreSQL, for any benchmark that needs one.

Django is set up on import, so import this module before any model.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import django
from django.conf import settings
from django.db import connection, connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.http import HttpResponse
from django.test import Client, override_settings
from django.urls import include, path

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
django.setup()

# Through every middleware and the sign-in, to a view that does nothing.
EMPTY_REQUEST = "/empty/"
urlpatterns = [
    path(EMPTY_REQUEST[1:], lambda request: HttpResponse()),
    path("", include(settings.ROOT_URLCONF)),
]


@contextmanager
def demo_lab() -> Iterator[None]:
    """The demo's people, customers, devices and standards, and no records."""
    from labcal.demo.register import found_demo

    usual = connection.settings_dict["NAME"]
    connection.creation.create_test_db(verbosity=0, autoclobber=True, serialize=False)
    try:
        # The tests look for static files on each request. A server does not.
        with override_settings(ROOT_URLCONF=__name__, WHITENOISE_AUTOREFRESH=False):
            found_demo()
            yield
    finally:
        connection.creation.destroy_test_db(usual, verbosity=0)


@contextmanager
def copy_of_the_lab() -> Iterator[BaseDatabaseWrapper]:
    """A second database with the rows that the lab has now."""
    name, other = connection.settings_dict["NAME"], connection.copy()
    other.settings_dict["NAME"] = f"{name}_copy"
    connection.cursor().execute(f"CREATE DATABASE {name}_copy TEMPLATE {name}")
    try:
        yield other
    finally:
        other.close()
        connection.cursor().execute(f"DROP DATABASE {name}_copy WITH (FORCE)")


@contextmanager
def using(database: BaseDatabaseWrapper) -> Iterator[None]:
    usual, connections["default"] = connections["default"], database
    try:
        yield
    finally:
        connections["default"] = usual


def signed_in(username: str) -> Client:
    from laboratory.models import User

    client = Client(headers={"Host": "localhost", "Accept-Encoding": "gzip"})
    client.force_login(User.objects.get(username=username))
    return client
