"""A certification authority outside the lab, which hands out PKCS#12 files."""

from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12

PASSPHRASE = "口令 passphrase"


def new_key():
    return ec.generate_private_key(ec.SECP256R1())


def certificate(name, key, issuer, issuer_key, extensions, days=(-1, 365)):
    now = datetime.now(UTC)
    builder = x509.CertificateBuilder(
        subject_name=x509.Name.from_rfc4514_string(f"CN={name}"),
        issuer_name=x509.Name.from_rfc4514_string(f"CN={issuer}"),
        public_key=key.public_key(),
        serial_number=x509.random_serial_number(),
        not_valid_before=now + timedelta(days[0]),
        not_valid_after=now + timedelta(days[1]),
    )
    for extension in extensions:
        builder = builder.add_extension(extension, critical=False)
    return builder.sign(issuer_key, hashes.SHA256())


IS_CA = [x509.BasicConstraints(ca=True, path_length=None)]
ROOT_KEY, ISSUING_KEY = new_key(), new_key()
ROOT = certificate("Root", ROOT_KEY, "Root", ROOT_KEY, IS_CA)
ISSUING = certificate("Issuing", ISSUING_KEY, "Root", ROOT_KEY, IS_CA)


def p12(name="Lab", key=None, extensions=(), days=(-1, 365), with_key=True):
    key = key or new_key()
    return pkcs12.serialize_key_and_certificates(
        None,
        key if with_key else None,
        certificate(name, key, "Issuing", ISSUING_KEY, extensions, days),
        [ROOT, ISSUING],
        serialization.BestAvailableEncryption(PASSPHRASE.encode()),
    )
