"""A new lab's own certification authority, and the signing key that it issues."""

from datetime import timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import NameOID
from django.utils import timezone

from certificates.signing import keys

AUTHORITY_LIFE = timedelta(days=30 * 365)
KEY_LIFE = timedelta(days=10 * 365)
CLOCK_SKEW = timedelta(days=1)  # a worker's clock, or a customer's, may be behind ours
NAME_LIMIT = 64  # RFC 5280 appendix A; `cryptography` counts a common name's in bytes


def ensure_key(lab_name: str) -> None:
    """Give a lab without a key its own. Of several processes that try at once, one wins."""
    if not keys.key_files():
        keys.write_once(keys.key_file(1), _new_key(lab_name))


def rotate_key(lab_name: str) -> None:
    """Sign with a new key from now on. Its root is the same, so readers go on trusting it."""
    keys.add(_new_key(lab_name))


def _new_key(lab_name: str) -> keys.Key:
    authority_file = keys.folder() / "authority.pem"
    keys.write_once(authority_file, _issue(_name(lab_name, "LabCal root CA"), issuer=None))
    return _issue(_name(lab_name, lab_name), issuer=keys.read(authority_file))


def _name(lab_name: str, common_name: str) -> x509.Name:
    fitting = common_name.encode()[:NAME_LIMIT].decode(errors="ignore")
    return x509.Name(
        [
            x509.NameAttribute(NameOID.ORGANIZATION_NAME, lab_name[:NAME_LIMIT] or "LabCal"),
            x509.NameAttribute(NameOID.COMMON_NAME, fitting or "LabCal"),
        ]
    )


def _issue(subject: x509.Name, issuer: keys.Key | None) -> keys.Key:
    """A signing key from `issuer`, or without one a root that may issue only such keys."""
    is_root = issuer is None
    private = ec.generate_private_key(ec.SECP256R1())
    signer = issuer.private if issuer else private
    usage = x509.KeyUsage(
        digital_signature=not is_root,
        content_commitment=not is_root,
        key_cert_sign=is_root,
        crl_sign=is_root,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        encipher_only=False,
        decipher_only=False,
    )
    now = timezone.now()
    certificate = (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(issuer.certificate.subject if issuer else subject)
        .public_key(private.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - CLOCK_SKEW)
        .not_valid_after(now + (AUTHORITY_LIFE if is_root else KEY_LIFE))
        .add_extension(x509.BasicConstraints(is_root, 0 if is_root else None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(private.public_key()), False)
        .add_extension(
            x509.AuthorityKeyIdentifier.from_issuer_public_key(signer.public_key()), False
        )
        .sign(signer, hashes.SHA256())
    )
    return keys.Key(private, (certificate, *(issuer.chain if issuer else ())))
