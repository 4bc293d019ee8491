"""What a call that signs or changes brings along: the revision seen, a reason, a password."""

import re
from typing import Any

from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

IF_MATCH = OpenApiParameter(
    "If-Match",
    str,
    OpenApiParameter.HEADER,
    required=True,
    description="The ETag of the session, or of the method's draft, as it was last read.",
)
ONE_TIME_CODE = OpenApiParameter(
    "One-Time-Code",
    location=OpenApiParameter.HEADER,
    description="The authenticator app's code, from a caller who has two-step sign-in.",
)


class ReasonSerializer(serializers.Serializer[None]):
    reason = serializers.CharField(default="", allow_blank=True, help_text="Must not be blank.")


class ConfirmationSerializer(serializers.Serializer[None]):
    password = serializers.CharField(
        write_only=True, trim_whitespace=False, help_text="The caller's own."
    )


def with_etag(data: Any, revision: int, code: int = status.HTTP_200_OK) -> Response:
    return Response(data, status=code, headers={"ETag": f'"{revision}"'})


def revision_seen(request: Request) -> int | None:
    """The revision that If-Match names. Anything but one of our ETags names none that exists."""
    header = request.headers.get("If-Match", "").strip()
    if not header:
        return None
    etag = re.fullmatch(r'(?:W/)?"?([0-9]{1,9})"?', header)
    return int(etag[1]) if etag else -1
