from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from laboratory.models import Lab, User


class Request(HttpRequest):
    """A request to a page behind the sign-in, which is every page that does not say otherwise."""

    user: User


def lab(request: HttpRequest) -> dict[str, object]:
    return {"lab": SimpleLazyObject(Lab.current)}
