import pytest

from instruments.authoring.sources import storable_source, text_of_file, under_a_free_code
from instruments.methods import library, load_method
from laboratory.refusals import Invalid

SHIPPED = library()["coating-adhesion"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "gb18030"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_file_is_the_same_however_it_was_saved(encoding, line_end):
    assert text_of_file(SHIPPED.replace("\n", line_end).encode(encoding)) == SHIPPED


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"PK\3\4\0\0", "encoding"),
        (SHIPPED.encode() + b"\xff", "encoding"),
        (b"#" * 200_001, "too_long"),
    ],
    ids=["zip", "damaged", "long"],
)
def test_what_is_no_method_file_is_refused_at_its_field(content, code):
    with pytest.raises(Invalid) as refused:
        text_of_file(content)

    assert [(each["path"], each["code"]) for each in refused.value.problems] == [("file", code)]


@pytest.mark.parametrize("character", ["\0", "\ud800"], ids=["null", "surrogate"])
def test_a_character_that_no_database_takes_is_named_by_its_line(character):
    with pytest.raises(Invalid, match=r"\b2\b"):
        storable_source(f"a\nb{character}")


def test_a_copy_gets_a_code_of_its_own_and_is_otherwise_the_same():
    copy = under_a_free_code(SHIPPED, {"coating-adhesion", "coating-adhesion-2"})

    assert load_method(copy).code == "coating-adhesion-3"
    assert copy.replace("coating-adhesion-3", "coating-adhesion") == SHIPPED
    assert under_a_free_code(SHIPPED, {"another"}) == SHIPPED
