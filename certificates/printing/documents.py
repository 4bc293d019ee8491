"""Each document is a template under templates/print, with the images that it may show."""

import re
from base64 import b64encode
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.templatetags.static import static

from certificates.printing import images
from certificates.printing.markup import fill
from certificates.printing.printable import check_printable
from certificates.snapshot import Snapshot

if TYPE_CHECKING:
    from certificates.printing.typesetter import Typeset


LINK = re.compile(r'(href|src)="((?:style|image):[\w.]+)"')  # a user's quotes are escaped


@dataclass(frozen=True)
class Rendered:
    """A certificate that awaits its seal."""

    pdf: bytes
    seal_page: int  # from 0
    seal_box: tuple[int, int, int, int]  # left, bottom, right and top, in PDF points


def render_certificate(snapshot: Snapshot, *, draft: bool = False, dcc: bytes = b"") -> Rendered:
    """A draft is marked as one, and shows a character that no font has as its code point."""
    if not draft:
        check_printable(snapshot)
    pictures = _pictures(snapshot)
    for cover in ("roomy", "close", "tight"):
        context = dict(snapshot) | {"draft": draft, "cover": cover}
        document = _typeset("certificate.html", context, pictures, dcc)
        if document.places["cover-end"].page == 0:
            break
    # A cover too full even for the tightest setting runs on to a second page, and loses nothing.
    seal = document.places["seal"]
    return Rendered(document.pdf, seal.page, seal.box)


def render_record(snapshot: Snapshot) -> bytes:
    """The raw record (原始记录), at any stage of the work."""
    return render_pdf("record.html", dict(snapshot))


def render_pdf(
    template: str, context: dict[str, object], pictures: Mapping[str, bytes] | None = None
) -> bytes:
    """Any other document. Its template is named from within templates/print."""
    return _typeset(template, context, pictures or {}).pdf


def draft_for_the_screen(snapshot: Snapshot) -> str:
    """The certificate's own template as a web page, which any browser shows at once."""
    links = {f"style:{name}": static(f"print/{name}") for name in ("document.css", "cover.css")}
    links["style:fonts.css"] = static("print/screen.css")
    for name, image in _pictures(snapshot).items():
        kind = "svg+xml" if name == "qr" else "png"
        links[f"image:{name}"] = f"data:image/{kind};base64,{b64encode(image).decode()}"
    page = fill("print/certificate.html", dict(snapshot) | {"draft": True, "cover": "roomy"})
    return LINK.sub(lambda link: f'{link[1]}="{links[link[2]]}"', page)


def _pictures(snapshot: Snapshot) -> dict[str, bytes]:
    pictures = {"qr": images.qr_code(snapshot.qr_text)} if snapshot.qr_text else {}
    for field in ("logo", "accreditation_mark"):
        if name := getattr(snapshot.lab, field):
            pictures[field] = images.png(images.open_image(name, f"lab.{field}"))
    return pictures


def _typeset(
    template: str, context: dict[str, object], pictures: Mapping[str, bytes], dcc: bytes = b""
) -> "Typeset":
    from certificates.printing.typesetter import typeset  # WeasyPrint is slow to load

    return typeset(f"print/{template}", context, pictures, dcc)
