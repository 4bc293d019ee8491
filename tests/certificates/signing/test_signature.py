import subprocess
from datetime import UTC, datetime, timedelta
from io import BytesIO

import pytest
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.writer import PageObject

from certificates.signing import (
    BadSignature,
    check_signature,
    current_key,
    ensure_key,
    load_pkcs12,
    sign,
)
from tests.certificates.printing.samples import LAB, colour, picture, snapshot, stored_image

from .authority import PASSPHRASE, p12


def why_refused(pdf):
    with pytest.raises(BadSignature) as caught:
        check_signature(pdf)
    return caught.value.code


def pdfsig(pdf, tmp_path):
    (file := tmp_path / "signed.pdf").write_bytes(pdf)
    return subprocess.run(["pdfsig", "-nocert", file], capture_output=True, text=True).stdout


def seal_of(pdf, rendered):
    page = picture(pdf)
    left, bottom, right, top = rendered.seal_box
    return page.crop((left, page.height - top, right, page.height - bottom))


def test_poppler_finds_the_signature_valid_over_the_whole_document(signed, tmp_path):
    report = pdfsig(signed, tmp_path)
    assert "Signature is Valid" in report
    assert "Total document signed" in report
    assert "ETSI.CAdES.detached" in report
    assert f"Common Name: {LAB.name}" in report


def test_the_signature_certifies_that_no_change_is_allowed(signed):
    certification = PdfFileReader(BytesIO(signed)).root["/Perms"]["/DocMDP"]
    assert certification["/Reference"][0]["/TransformParams"]["/P"] == 1


def test_the_signed_file_keeps_the_marks_of_pdf_a_3u(signed):
    root = PdfFileReader(BytesIO(signed)).root
    assert b'pdfaid:part="3" pdfaid:conformance="U"' in root["/Metadata"].data
    (intent,) = (each.get_object() for each in root["/OutputIntents"])
    assert intent["/S"] == "/GTS_PDFA1"
    assert intent["/DestOutputProfile"].data[36:40] == b"acsp"
    (seal,) = (each.get_object() for each in root["/Pages"]["/Kids"][0]["/Annots"])
    assert seal["/F"] & 0b100100111 == 0b100  # printed, and in no way hidden
    assert list(seal["/AP"]) == ["/N"]
    assert "/NeedAppearances" not in root["/AcroForm"]


def test_a_red_seal_is_drawn_in_the_blank_left_for_it(rendered, signed):
    assert seal_of(rendered.pdf, rendered).getextrema() == ((255, 255),) * 3
    assert seal_of(signed, rendered).getpixel((56, 56)) == colour(209, 26, 31)


@pytest.mark.parametrize("name", ["计量所", "Example Calibration Laboratory", "长" * 200])
def test_the_drawn_seal_bears_the_labs_name(rendered, signed, name):
    nameless, named = (
        seal_of(sign(rendered, snapshot(lab=LAB.model_copy(update={"name": each}))), rendered)
        for each in ("", name)
    )
    assert named.tobytes() != nameless.tobytes()


def test_the_labs_own_seal_image_is_used_when_it_has_one(rendered):
    ensure_key(LAB.name)
    lab = LAB.model_copy(update={"seal": stored_image("seal.png", (0, 0, 200, 255))})
    pdf = sign(rendered, snapshot(lab=lab))
    check_signature(pdf)
    assert seal_of(pdf, rendered).getpixel((56, 56)) == colour(0, 0, 200)


@pytest.mark.parametrize(
    "new_key",
    [
        lambda: rsa.generate_private_key(65537, 2048),
        lambda: ec.generate_private_key(ec.SECP384R1()),
    ],
)
def test_a_newly_loaded_key_signs_and_older_certificates_still_verify(
    rendered, signed, tmp_path, new_key
):
    load_pkcs12(p12("Bought", new_key()), PASSPHRASE)
    newer = sign(rendered, snapshot())
    assert "Common Name: Bought" in pdfsig(newer, tmp_path)
    assert "Signature is Valid" in pdfsig(newer, tmp_path)
    check_signature(newer)
    check_signature(signed)


def test_a_certificate_outlives_the_key_that_signed_it(rendered, monkeypatch):
    last_year = datetime.now(UTC) - timedelta(days=365)

    class LastYear(datetime):
        @classmethod
        def now(cls, tz=None):
            return last_year

    with monkeypatch.context() as then:
        then.setattr("django.utils.timezone.datetime", LastYear)
        then.setattr("pyhanko.sign.signers.pdf_signer.datetime", LastYear)
        load_pkcs12(p12(days=(-400, -300)), PASSPHRASE)
        pdf = sign(rendered, snapshot())
    assert current_key().valid_until < datetime.now(UTC)
    check_signature(pdf)


def test_one_changed_byte_is_refused_wherever_it_lies(signed, caplog):
    (signature,) = PdfFileReader(BytesIO(signed)).embedded_signatures
    _, gap_start, gap_end, _ = signature.byte_range
    in_the_carried_root, in_the_padding = gap_start + 600, gap_end - 9
    for at in [*range(9, len(signed), 2999), in_the_carried_root, in_the_padding, len(signed) - 1]:
        other = b"2" if signed[at] == ord("1") else b"1"
        why_refused(signed[:at] + other + signed[at + 1 :])
    assert caplog.text == ""


def test_an_appended_page_is_refused(signed):
    writer = IncrementalPdfFileWriter(BytesIO(signed))
    blank = writer.add_object(generic.StreamObject(stream_data=b""))
    writer.insert_page(PageObject(blank, (0, 0, 595, 842)))
    writer.write(longer := BytesIO())
    assert why_refused(longer.getvalue()) == "changed"


def test_bytes_added_or_cut_at_the_end_are_refused(signed):
    assert why_refused(signed + b"\n") == "changed"
    assert why_refused(signed[: len(signed) // 2]) == "changed"


def test_another_lab_of_the_same_name_is_refused(signed, settings, tmp_path):
    settings.KEY_DIR = tmp_path / "other"
    ensure_key(LAB.name)
    assert why_refused(signed) == "foreign_signature"


def test_another_customer_of_the_labs_ca_is_refused(rendered, settings, tmp_path):
    load_pkcs12(p12("Theirs"), PASSPHRASE)
    theirs = sign(rendered, snapshot())
    settings.KEY_DIR = tmp_path / "ours"
    load_pkcs12(p12("Ours"), PASSPHRASE)
    assert why_refused(theirs) == "foreign_signature"


def test_an_unsigned_pdf_is_refused(rendered):
    assert why_refused(rendered.pdf) == "unsigned"


@pytest.mark.parametrize("data", [b"", b"PK\x03\x04", "证书".encode()])
def test_what_is_no_pdf_is_refused(data):
    assert why_refused(data) == "not_pdf"
