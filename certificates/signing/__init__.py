"""The lab's signing keys, and the signature that seals a certificate.

Importing this package is cheap: pyHanko loads with the first signature made or checked.
"""

import warnings

from certificates.printing import Rendered
from certificates.signing.authority import ensure_key, rotate_key
from certificates.signing.keys import KeyFacts, check_key, current_key, root_certificate_pem
from certificates.signing.pkcs12 import load_pkcs12
from certificates.signing.refusals import BadSignature, UnusableKey
from certificates.snapshot import Snapshot

__all__ = [
    "BadSignature",
    "KeyFacts",
    "UnusableKey",
    "check_key",
    "check_signature",
    "current_key",
    "ensure_key",
    "load_pkcs12",
    "root_certificate_pem",
    "rotate_key",
    "sign",
    "stated_reason",
]

# pyHanko imports DSA, which we never use, and the warning would end up in a command's output.
warnings.filterwarnings("ignore", "DSA is deprecated", module="pyhanko")


def sign(rendered: Rendered, snapshot: Snapshot) -> bytes:
    """The certificate with its seal, certified by the lab's current key."""
    from certificates.signing.certifying import certify

    return certify(rendered, snapshot)


def check_signature(pdf: bytes) -> None:
    """Raise `BadSignature` unless one of this lab's keys signed this very file."""
    from certificates.signing.verifying import verify

    verify(pdf)


def stated_reason(pdf: bytes) -> str:
    """What a file's signature says it is for: its number and audit hash. Empty if unreadable."""
    from certificates.signing.verifying import reason_in

    return reason_in(pdf)
