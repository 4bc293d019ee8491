import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from certificates.printing import check_printable, render_certificate, render_record
from certificates.printing.typesetter import Assets, typeset
from certificates.snapshot import Party
from instruments.methods.tables import Cell, Table
from laboratory.refusals import Invalid

from .samples import LAB, pages, snapshot


def refusal(**changes):
    with pytest.raises(Invalid) as caught:
        check_printable(snapshot(**changes))
    (problem,) = caught.value.problems
    return problem


@pytest.mark.parametrize(
    ("changes", "path", "named"),
    [
        ({"customer": Party(name="示例😀公司")}, "customer.name", "😀 U+1F600 in Customer’s name"),
        ({"remarks": "⌀20"}, "remarks", "⌀ U+2300 in Remarks"),
        ({"place": "a\x00b"}, "place", "U+0000 in Place of calibration"),
        (
            {"tables": (Table(body=((Cell(text="한"),),)),)},
            "tables.0.body.0.0.text",
            "한 U+D55C in Results of calibration",
        ),
    ],
)
def test_a_missing_glyph_is_refused_by_field_and_character(changes, path, named):
    problem = refusal(**changes)
    assert (problem["code"], problem["path"]) == ("glyph_missing", path)
    assert named in problem["message"]


def test_a_certificate_is_never_rendered_with_a_glyph_missing():
    with pytest.raises(Invalid, match=r"U\+1F600"):
        render_certificate(snapshot(remarks="😀"))


def test_the_raw_record_shows_a_missing_glyph_as_its_code_point():
    noted = snapshot(record_tables=(Table(body=((Cell(text="好😀"),),)),))
    check_printable(noted)
    assert "好[U+1F600]" in pages(render_record(noted))[0]


def test_invisible_marks_are_dropped_so_that_none_reverses_a_number():
    pasted = snapshot(remarks="\ufeff第一行\r\n\t\u202e12.5\u200b mm\u2028完")
    check_printable(pasted)
    assert "第一行12.5mm完" in pages(render_record(pasted))[0]


@pytest.mark.parametrize("name", ["gone.png", "text.png"])
def test_an_image_that_cannot_be_drawn_is_refused(name):
    default_storage.save("text.png", ContentFile(b"<svg/>"))
    problem = refusal(lab=LAB.model_copy(update={"seal": name}))
    assert (problem["code"], problem["path"]) == ("image_unreadable", "lab.seal")


def test_more_than_a_qr_code_holds_is_refused():
    assert refusal(qr_text="长" * 1000)["code"] == "qr_too_long"


def test_the_fetcher_serves_only_what_it_was_given(tmp_path):
    (file := tmp_path / "private.txt").write_text("private")
    assets = Assets({"image:logo": b"logo"})
    assert assets("image:logo").read() == b"logo"
    with pytest.raises(KeyError):
        assets(file.as_uri())


def test_an_image_withheld_from_a_template_is_an_error_and_not_a_gap():
    with pytest.raises(LookupError, match="image:qr"):
        typeset("print/certificate.html", dict(snapshot()), images={})
