"""A limit on how often one address may ask for a public page."""

from collections.abc import Callable
from datetime import timedelta
from functools import wraps
from ipaddress import IPv6Address, ip_address, ip_network
from typing import Concatenate, ParamSpec, TypeVar

from django.conf import settings
from django.db import transaction
from django.http import HttpRequest
from django.utils.translation import gettext as _

from laboratory.models import Tally
from laboratory.refusals import TooOften

REQUESTS_A_MINUTE = 120

Arguments = ParamSpec("Arguments")
Asked = TypeVar("Asked", bound=HttpRequest)
Answer = TypeVar("Answer")


def throttled(
    view: Callable[Concatenate[Asked, Arguments], Answer],
) -> Callable[Concatenate[Asked, Arguments], Answer]:
    """Refuses an address that asks too often. Each view keeps a count of its own."""

    @wraps(view)
    def counted(request: Asked, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Answer:
        _count(f"{view.__module__}.{view.__qualname__} {_network_of(address_of(request))}")
        return view(request, *args, **kwargs)

    return counted


@transaction.atomic
def _count(name: str) -> None:
    tally = Tally.objects.held(name, timedelta(minutes=1))
    if tally.count >= REQUESTS_A_MINUTE:
        message = _("Too many requests came from your address. Try again in a minute.")
        raise TooOften(message, code="throttled", seconds=tally.seconds_left)
    tally.count += 1
    tally.save()


def address_of(request: HttpRequest) -> str:
    """Of X-Forwarded-For, only the last entry is our proxy's word: anyone can write the rest."""
    peer = str(request.META.get("REMOTE_ADDR", ""))
    forwarded = request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip()
    try:
        return str(ip_address(forwarded)) if settings.TLS_PROXY else peer
    except ValueError:
        return peer


def _network_of(address: str) -> str:
    """One IPv6 subscriber has a whole /64 to choose addresses from."""
    if ":" not in address:
        return address
    six = IPv6Address(address)
    return str(six.ipv4_mapped or ip_network((int(six), 64), strict=False))
