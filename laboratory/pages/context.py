from django.conf import settings
from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from laboratory.models import Lab, User
from laboratory.web.address import has_public_address


class Request(HttpRequest):
    """A request to a page behind the sign-in, which is every page that does not say otherwise."""

    user: User


def lab(request: HttpRequest) -> dict[str, object]:
    return {
        "lab": SimpleLazyObject(lambda: lab_of(request)),
        "has_public_address": has_public_address,
    }


def lab_of(request: HttpRequest) -> Lab:
    """The lab, read once for a request."""
    if "lab" not in vars(request):
        vars(request)["lab"] = Lab.current()
    known: Lab = vars(request)["lab"]
    return known


def link_to(request: HttpRequest, path: str) -> str:
    """A link to copy. Without a public address, only this machine's own names are served."""
    return settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)
