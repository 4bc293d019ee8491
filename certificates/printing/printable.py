"""What would spoil a certificate, found without laying it out."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from certificates.printing import fonts, images
from certificates.printing.names import name_of
from certificates.snapshot import Snapshot
from instruments.methods.tables import Text
from instruments.wording import in_language
from laboratory.refusals import Invalid

NOT_ON_THE_CERTIFICATE = {
    "corrections",
    "details",
    "certified",
    "logged",
    "qr_text",
    "record_tables",
    "record_tables_as_found",
    "results",
}


def check_printable(snapshot: Snapshot) -> None:
    """Raise `Invalid` at the first character that no font has, or image that cannot be drawn."""
    for field, value in snapshot.model_dump(exclude=NOT_ON_THE_CERTIFICATE).items():
        for path, text in _texts(field, value):
            if fonts.first_missing(text):
                check_text(path, name_of(snapshot, path), text)
    images.qr_code(snapshot.qr_text)
    for field in ("logo", "seal", "accreditation_mark"):
        if name := getattr(snapshot.lab, field):
            images.open_image(name, f"lab.{field}")


def check_text(path: str, name: Text, text: str) -> None:
    """For words that a certificate will print, and that cannot be corrected later."""
    if character := fonts.first_missing(text):
        raise _glyph_missing(path, name, text, character)


def _texts(path: str, value: object) -> Iterator[tuple[str, str]]:
    if isinstance(value, str):
        yield path, value
    elif isinstance(value, dict | tuple):
        for key, part in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _texts(f"{path}.{key}", part)


def _glyph_missing(path: str, name: Text, text: str, character: str) -> Invalid:
    at = text.index(character)
    excerpt = text[max(at - 12, 0) : at + 12]
    return Invalid(
        _(
            "The certificate's fonts cannot print %(character)s in %(field)s (“%(excerpt)s”). "
            "Replace it with another character."
        )
        % {
            "character": f"{_visible(character)} {fonts.code_point(character)}".strip(),
            "field": in_language(name),
            "excerpt": _visible(excerpt),
        },
        code="glyph_missing",
        path=path,
    )


def _visible(text: str) -> str:
    return "".join(filter(str.isprintable, text))
