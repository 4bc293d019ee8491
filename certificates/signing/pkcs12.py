"""Taking in the key that a certification authority issued to the lab."""

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import ExtendedKeyUsageOID
from django.utils.translation import gettext as _

from certificates.signing import keys
from laboratory.refusals import Invalid

CURVES = (ec.SECP256R1, ec.SECP384R1, ec.SECP521R1)
LEAST_RSA_BITS = 2048
DOCUMENT_PURPOSES = {
    ExtendedKeyUsageOID.ANY_EXTENDED_KEY_USAGE,
    ExtendedKeyUsageOID.EMAIL_PROTECTION,
    ExtendedKeyUsageOID.CODE_SIGNING,
    x509.ObjectIdentifier("1.3.6.1.5.5.7.3.36"),  # document signing, RFC 9336
    x509.ObjectIdentifier("1.3.6.1.4.1.311.10.3.12"),  # Microsoft's document signing
    x509.ObjectIdentifier("1.2.840.113583.1.1.5"),  # Adobe's authentic documents
}


def load_pkcs12(data: bytes, passphrase: str) -> None:
    """Sign with this key from now on. `Invalid` has the path `file` or `passphrase`."""
    key = _open(data, passphrase)
    if not keys.in_date(key.certificate):
        raise Invalid(
            _("This key is valid only from %(start)s to %(end)s. Choose one that is valid today.")
            % keys.validity(key.certificate),
            code="key_expired",
            path="file",
        )
    if not _signs_documents(key.certificate):
        raise Invalid(
            _("This key was not issued for signing documents. Ask your CA for one that is."),
            code="key_usage",
            path="file",
        )
    keys.add(key)


def _open(data: bytes, passphrase: str) -> keys.Key:
    try:
        private, certificate, others = pkcs12.load_key_and_certificates(
            data, passphrase.encode() or None
        )
    except UnsupportedAlgorithm as error:
        raise _unsupported() from error
    except ValueError as error:
        # Only its words tell a file that would not decrypt from one that would not parse.
        if "password" in str(error):
            raise Invalid(
                _("The passphrase does not open this file. Check it and try again."),
                code="wrong_passphrase",
                path="passphrase",
            ) from error
        raise Invalid(
            _("This file cannot be read as PKCS#12. Choose the .p12 or .pfx file from your CA."),
            code="not_pkcs12",
            path="file",
        ) from error
    if private is None or certificate is None:
        raise Invalid(
            _("This file lacks the private key or its certificate. Export it again with both."),
            code="key_missing",
            path="file",
        )
    if isinstance(private, rsa.RSAPrivateKey) and private.key_size >= LEAST_RSA_BITS:
        return keys.Key(private, _chain(certificate, others))
    if isinstance(private, ec.EllipticCurvePrivateKey) and isinstance(private.curve, CURVES):
        return keys.Key(private, _chain(certificate, others))
    raise _unsupported()


def _unsupported() -> Invalid:
    return Invalid(
        _("Use an RSA key of 2048 bits or more, or an ECDSA key on P-256, P-384 or P-521."),
        code="key_unsupported",
        path="file",
    )


def _chain(
    certificate: x509.Certificate, others: list[x509.Certificate]
) -> tuple[x509.Certificate, ...]:
    """From the key's certificate up, as far as the file goes. A file keeps no order."""
    by_subject = {other.subject: other for other in others}
    chain = [certificate]
    while (issuer := by_subject.get(chain[-1].issuer)) and issuer not in chain:
        chain.append(issuer)
    return tuple(chain)


def _signs_documents(certificate: x509.Certificate) -> bool:
    """RFC 5280 §4.2.1.3 and §4.2.1.12: an extension that is absent restricts nothing."""
    for extension in certificate.extensions:
        match extension.value:
            case x509.KeyUsage(digital_signature=False, content_commitment=False):
                return False
            case x509.ExtendedKeyUsage() as purposes if DOCUMENT_PURPOSES.isdisjoint(purposes):
                return False
    return True
