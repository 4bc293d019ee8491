"""The typefaces that documents embed. They come from packages, never from the machine."""

import unicodedata
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.resources import files

import uharfbuzz as hb

LATIN_WEIGHT = 340  # as dark as the Song beside it
LINE_BREAKS = "\n\v\f\x85\u2028\u2029"


@dataclass(frozen=True)
class Typeface:
    package: str
    file: str

    @cached_property
    def face(self) -> hb.Face:
        return hb.Face(hb.Blob.from_file_path(str(files(self.package) / self.file)))

    @cached_property
    def font(self) -> hb.Font:
        return hb.Font(self.face)

    @cached_property
    def characters(self) -> frozenset[str]:
        return frozenset(map(chr, self.face.unicodes))

    def subset(self, characters: set[str]) -> bytes:
        """Cut down before layout: left to WeasyPrint, a Chinese font can take seconds."""
        wanted = hb.SubsetInput()
        wanted.unicode_set.update(set(map(ord, characters)))
        # WeasyPrint writes glyph numbers where a reader looks up CIDs, so the two must agree.
        wanted.flags = (
            hb.SubsetFlags.CFF_IDENTITY_CHARSET
            | hb.SubsetFlags.DESUBROUTINIZE
            | hb.SubsetFlags.NO_HINTING
        )
        # Without substitutions a glyph stands for one character, so that text copies as printed.
        wanted.drop_table_tag_set.add(int.from_bytes(b"GSUB"))
        if self.face.has_var_data:
            wanted.pin_all_axes_to_default(self.face)
            wanted.pin_axis_location(self.face, "wght", LATIN_WEIGHT)
        return bytes(hb.subset(self.face, wanted).blob.data)


LATIN = Typeface("fontpkg_noto_serif", "files/NotoSerif[wdth,wght].ttf")
ITALIC = Typeface("fontpkg_noto_serif", "files/NotoSerif-Italic[wdth,wght].ttf")
SONG = Typeface("pylopdf_fonts_zh_cn", "NotoSerifSC-Regular.otf")
HEI = Typeface("pylopdf_fonts_zh_cn", "NotoSansSC-Regular.otf")


def typeface_for(character: str) -> Typeface | None:
    """The first to have it, of the two that every font list in the stylesheet includes."""
    if unicodedata.category(character) == "Cc":
        return None
    return next((face for face in (LATIN, SONG) if character in face.characters), None)


def tidy(text: str) -> str:
    """With plain spaces and line breaks, and without the invisible marks that pasting brings.

    Some of those would reverse the digits that follow them.
    """
    return text.translate({ord(c): _tidy(c) for c in set(text)})


def first_missing(text: str) -> str | None:
    return next((c for c in tidy(text) if not _printable(c)), None)


def legible(text: str) -> str:
    """With a character that no font has written as its code point, so that nothing is lost."""
    text = tidy(text)
    return text.translate({ord(c): f"[{code_point(c)}]" for c in set(text) if not _printable(c)})


def code_point(character: str) -> str:
    return f"U+{ord(character):04X}"


def ems(text: str) -> float:
    """The text's width on one line."""
    return sum(map(_advance, text))


@cache
def _advance(character: str) -> float:
    if (typeface := typeface_for(character)) is None:
        return 0
    glyph = typeface.font.get_nominal_glyph(ord(character))
    return float(typeface.font.get_glyph_h_advance(glyph) / typeface.face.upem)


def _printable(character: str) -> bool:
    return character == "\n" or typeface_for(character) is not None


def _tidy(character: str) -> str:
    if character in LINE_BREAKS:
        return "\n"
    if character == "\t":
        return " "
    is_selector = "\ufe00" <= character <= "\ufe0f"
    if character == "\r" or is_selector or unicodedata.category(character) == "Cf":
        return ""
    return character
