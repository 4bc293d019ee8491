"""The lab's keys on disk: numbered PEM files, of which the last one signs.

A file holds a private key, then its certificate, then that certificate's issuers. It is written
once and never removed, so whatever it signed can always be told as this lab's.
"""

import os
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from certificates.signing.refusals import UnusableKey

WARNING_BEFORE_EXPIRY = timedelta(days=60)

PrivateKey = ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey


@dataclass(frozen=True)
class Key:
    private: PrivateKey
    chain: tuple[x509.Certificate, ...]

    @property
    def certificate(self) -> x509.Certificate:
        return self.chain[0]


@dataclass(frozen=True)
class KeyFacts:
    """What a page may show of a key."""

    subject: str
    issuer: str
    valid_from: datetime
    valid_until: datetime
    fingerprint: str  # the certificate's SHA-256

    @property
    def expires_soon(self) -> bool:
        return self.valid_until - timezone.now() < WARNING_BEFORE_EXPIRY


def current_key() -> KeyFacts | None:
    """The key that signs, also when it has expired; None in a lab that has no key yet."""
    if not (files := key_files()):
        return None
    certificate = read(files[-1]).certificate
    return KeyFacts(
        subject=certificate.subject.rfc4514_string(),
        issuer=certificate.issuer.rfc4514_string(),
        valid_from=certificate.not_valid_before_utc,
        valid_until=certificate.not_valid_after_utc,
        fingerprint=certificate.fingerprint(hashes.SHA256()).hex(":").upper(),
    )


def check_key() -> None:
    """Raise `UnusableKey` unless the lab can sign now."""
    signing_key()


def root_certificate_pem() -> bytes:
    """For a customer's PDF reader to trust: the current key's root, then any earlier one."""
    roots = [_latest().chain[-1]]
    for path in reversed(key_files()):
        with suppress(UnusableKey):
            roots.append(read(path).chain[-1])
    return b"".join(root.public_bytes(serialization.Encoding.PEM) for root in dict.fromkeys(roots))


def signing_key() -> Key:
    key = _latest()
    if not in_date(key.certificate):
        raise UnusableKey(
            _("The signing key is valid only from %(start)s to %(end)s. Load a new key.")
            % validity(key.certificate),
            code="key_expired",
        )
    return key


def in_date(certificate: x509.Certificate) -> bool:
    return certificate.not_valid_before_utc <= timezone.now() <= certificate.not_valid_after_utc


def validity(certificate: x509.Certificate) -> dict[str, str]:
    return {
        "start": timezone.localdate(certificate.not_valid_before_utc).isoformat(),
        "end": timezone.localdate(certificate.not_valid_after_utc).isoformat(),
    }


def folder() -> Path:
    return Path(settings.KEY_DIR) / "signing"


def key_file(number: int) -> Path:
    return folder() / f"{number:04}.pem"


def key_files() -> list[Path]:
    return sorted(folder().glob("[0-9][0-9][0-9][0-9].pem"))


def add(key: Key) -> None:
    """Make this the key that signs."""
    number = max((int(path.stem) for path in key_files()), default=0) + 1
    while not write_once(key_file(number), key):
        number += 1


def write_once(path: Path, key: Key) -> bool:
    """Store a key for its owner alone, or answer False if another process was there first."""
    pem = key.private.private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    ) + b"".join(link.public_bytes(serialization.Encoding.PEM) for link in key.chain)
    try:
        path.parent.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        path.parent.mkdir(mode=0o700, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent) as file:
            file.write(pem)
            file.flush()
            os.fsync(file.fileno())
            # Unlike a rename, a link never replaces; unlike an open, it never shows half a file.
            try:
                os.link(file.name, path)
            except FileExistsError:
                return False
    except OSError as error:
        raise UnusableKey(
            _("The signing key cannot be stored in %(folder)s: %(cause)s.")
            % {"folder": path.parent, "cause": error.strerror},
            code="key_unwritable",
        ) from error
    return True


def read(path: Path) -> Key:
    try:
        return _parse(path.read_bytes())
    except (OSError, TypeError, ValueError, UnsupportedAlgorithm) as error:
        raise UnusableKey(
            _("The key file %(file)s cannot be read. Restore it from a backup, or load a new key.")
            % {"file": path.name},
            code="key_unreadable",
        ) from error


@lru_cache(maxsize=16)
def _parse(pem: bytes) -> Key:
    """Cached by content, since checking an RSA key takes longer than signing with it."""
    private = serialization.load_pem_private_key(pem, password=None)
    chain = tuple(x509.load_pem_x509_certificates(pem))
    if not isinstance(private, PrivateKey) or private.public_key() != chain[0].public_key():
        raise ValueError("not the RSA or elliptic-curve key of this certificate")
    return Key(private, chain)


def _latest() -> Key:
    if not (files := key_files()):
        raise UnusableKey(
            _("The lab has no signing key. Ask an administrator to set one up."), code="key_missing"
        )
    return read(files[-1])
