"""What would spoil a certificate, found without laying it out."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from certificates.printing import fonts, images
from certificates.snapshot import Snapshot
from laboratory.refusals import Invalid

NOT_ON_THE_CERTIFICATE = {
    "details",
    "qr_text",
    "record_tables",
    "record_tables_as_found",
    "results",
}


def check_printable(snapshot: Snapshot) -> None:
    """Raise `Invalid` at the first character that no font has, or image that cannot be drawn."""
    for field, value in snapshot.model_dump(exclude=NOT_ON_THE_CERTIFICATE).items():
        for path, text in _texts(field, value):
            if character := fonts.first_missing(text):
                raise _glyph_missing(path, text, character)
    images.qr_code(snapshot.qr_text)
    for field in ("logo", "seal", "accreditation_mark"):
        if name := getattr(snapshot.lab, field):
            images.open_image(name, f"lab.{field}")


def _texts(path: str, value: object) -> Iterator[tuple[str, str]]:
    if isinstance(value, str):
        yield path, value
    elif isinstance(value, dict | tuple):
        for key, part in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _texts(f"{path}.{key}", part)


def _glyph_missing(path: str, text: str, character: str) -> Invalid:
    at = text.index(character)
    excerpt = text[max(at - 12, 0) : at + 12]
    return Invalid(
        _(
            "The certificate's fonts cannot print %(character)s in %(field)s (“%(excerpt)s”). "
            "Replace it with another character."
        )
        % {
            "character": f"{_visible(character)} {fonts.code_point(character)}".strip(),
            "field": path,
            "excerpt": _visible(excerpt),
        },
        code="glyph_missing",
        path=path,
    )


def _visible(text: str) -> str:
    return "".join(filter(str.isprintable, text))
