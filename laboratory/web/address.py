from urllib.parse import urlsplit

from django.conf import settings

LOOPBACK = ("localhost", "127.", "::1", "0.0.0.0")  # noqa: S104 - compared, never bound


def has_public_address() -> bool:
    """Whether a link to LabCal can be opened on any machine but this one."""
    host = urlsplit(settings.PUBLIC_URL).hostname or ""
    return bool(host) and not host.startswith(LOOPBACK)
