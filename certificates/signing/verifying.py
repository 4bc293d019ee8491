"""Whether a file is, byte for byte, what one of this lab's keys signed."""

import logging
from contextlib import suppress
from io import BytesIO

from asn1crypto import cms  # type: ignore[import-untyped]
from django.utils.translation import gettext as _
from pyhanko.keys.internal import translate_pyca_cryptography_cert_to_asn1 as to_asn1
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import (
    EmbeddedPdfSignature,
    SignatureCoverageLevel,
    validate_pdf_signature,
)
from pyhanko.sign.validation.settings import KeyUsageConstraints
from pyhanko_certvalidator import ValidationContext

from certificates.signing import keys
from certificates.signing.refusals import BadSignature, UnusableKey

# pyHanko logs a traceback for each fault of a bad file, which the refusal already tells.
for name in ("pyhanko.pdf_utils", "pyhanko.sign.validation", "pyhanko.sign.diff_analysis"):
    logging.getLogger(name).setLevel(logging.CRITICAL)


def verify(pdf: bytes) -> None:
    if b"%PDF-" not in pdf[:1024]:
        raise BadSignature(_("This file is not a PDF."), code="not_pdf")
    try:
        _verify(pdf)
    except BadSignature:
        raise
    except Exception as error:  # a damaged file can fail anywhere in the parser, in any way
        raise _changed() from error


def _verify(pdf: bytes) -> None:
    signatures = PdfFileReader(BytesIO(pdf)).embedded_signatures
    if not signatures:
        raise BadSignature(
            _("This PDF has no digital signature. Ask the lab for the original file."),
            code="unsigned",
        )
    signature = signatures[0]
    if (key := _key_of(signature)) is None:
        raise BadSignature(
            _("This PDF was not signed with a key of this lab."), code="foreign_signature"
        )
    status = validate_pdf_signature(
        signature,
        # Judged at the time of signing, so that a certificate outlives the key that signed it.
        ValidationContext(
            trust_roots=[signature.signer_cert], moment=signature.self_reported_timestamp
        ),
        key_usage_settings=KeyUsageConstraints(),  # judged when the key was loaded
        skip_diff=True,  # no later revision is allowed, so there is none to judge
    )
    whole = status.coverage == SignatureCoverageLevel.ENTIRE_FILE
    # Not `bottom_line`, which wants the time-stamp server trusted too: that is a reader's choice.
    stamp = status.timestamp_validity
    signed = status.intact and status.valid and status.trusted
    stamped = stamp is None or (stamp.intact and stamp.valid)
    if not (signed and stamped and whole and _envelope_is_intact(pdf, signature, key)):
        raise _changed()


def reason_in(pdf: bytes) -> str:
    try:
        return str(PdfFileReader(BytesIO(pdf)).embedded_signatures[0].sig_object["/Reason"])
    except Exception:  # as above
        return ""


def _key_of(signature: EmbeddedPdfSignature) -> keys.Key | None:
    """By the key's own certificate, never by its root: a public CA has other customers too."""
    for path in reversed(keys.key_files()):
        with suppress(UnusableKey):
            key = keys.read(path)
            if to_asn1(key.certificate).dump() == signature.signer_cert.dump():
                return key
    return None


def _envelope_is_intact(pdf: bytes, signature: EmbeddedPdfSignature, key: keys.Key) -> bool:
    """A signature cannot cover the room kept for itself, so that is compared with what we put."""
    _start, gap_start, gap_end, _length = signature.byte_range
    room = pdf[gap_start + 1 : gap_end - 1]
    envelope = cms.ContentInfo.load(signature.pkcs7_content).dump()
    carried = {certificate.dump() for certificate in signature.signed_data["certificates"]}
    return bool(
        room == envelope.hex().upper().encode().ljust(len(room), b"0")
        and carried == {to_asn1(link).dump() for link in key.chain}
    )


def _changed() -> BadSignature:
    return BadSignature(
        _("This PDF is damaged, or was changed after signing. Ask the lab for the original file."),
        code="changed",
    )
