"""The PAdES certification signature, whose appearance on the cover is the lab's seal."""

from io import BytesIO

from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from django.conf import settings
from pyhanko.keys.internal import translate_pyca_cryptography_cert_to_asn1 as to_asn1
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko_certvalidator.registry import SimpleCertificateStore

from certificates.printing import Rendered
from certificates.signing import keys
from certificates.signing.seal import seal_style
from certificates.signing.stamping import TimeStampServer
from certificates.snapshot import Snapshot

FIELD = "Seal"


class KeySigner(signers.Signer):
    """Signs with a key that is already loaded; pyHanko's own parses it anew at each use."""

    def __init__(self, key: keys.Key) -> None:
        issuers = SimpleCertificateStore()  # type: ignore[no-untyped-call]
        issuers.register_multiple(map(to_asn1, key.chain[1:]))
        super().__init__(signing_cert=to_asn1(key.certificate), cert_registry=issuers)
        self.private = key.private

    async def async_sign_raw(
        self, data: bytes, digest_algorithm: str, dry_run: bool = False
    ) -> bytes:
        if isinstance(self.private, rsa.RSAPrivateKey):
            return self.private.sign(data, padding.PKCS1v15(), hashes.SHA256())
        return self.private.sign(data, ec.ECDSA(hashes.SHA256()))


def certify(rendered: Rendered, snapshot: Snapshot) -> bytes:
    signer = signers.PdfSigner(
        signers.PdfSignatureMetadata(
            field_name=FIELD,
            md_algorithm="sha256",
            subfilter=fields.SigSeedSubFilter.PADES,
            certify=True,
            docmdp_permissions=fields.MDPPerm.NO_CHANGES,
            name=snapshot.lab.name,
            reason=_reason(snapshot),
        ),
        KeySigner(keys.signing_key()),
        timestamper=TimeStampServer(settings.TIMESTAMP_URL) if settings.TIMESTAMP_URL else None,
        stamp_style=seal_style(snapshot.lab),
        new_field_spec=fields.SigFieldSpec(
            FIELD,
            on_page=rendered.seal_page,
            box=rendered.seal_box,
            readable_field_name="校准专用章 Calibration seal",
        ),
    )
    signed = BytesIO()
    signer.sign_pdf(IncrementalPdfFileWriter(BytesIO(rendered.pdf)), output=signed)
    return signed.getvalue()


def _reason(snapshot: Snapshot) -> str:
    """Carries the record's last audit hash out of the lab, in every copy of the certificate."""
    title = f"校准证书 Calibration certificate {snapshot.number}"
    return f"{title}; record {snapshot.record_number}, audit hash {snapshot.audit_hash}"
