"""Turns a template into PDF/A-3u, with nothing but our stylesheets, fonts and given images."""

import gc
import html
import re
import string
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from django.contrib.staticfiles import finders
from django.utils import timezone
from weasyprint import HTML, Attachment, Document
from weasyprint.text.ffi import ffi, pangoft2
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import FatalURLFetchingError, URLFetcher, URLFetcherResponse

from certificates.printing import fonts
from certificates.printing.markup import fill

POINTS_PER_PIXEL = 0.75
# The elements that the stylesheet sets in Hei and in italics.
IN_HEI = re.compile(r"<(h[1-3]|b)\b.*?</\1>", re.DOTALL)
IN_ITALICS = re.compile(r"<i>.*?</i>", re.DOTALL)

one_at_a_time = threading.Lock()  # Pango and Fontconfig are not safe across threads


@dataclass(frozen=True)
class Place:
    page: int
    box: tuple[int, int, int, int]


@dataclass(frozen=True)
class Typeset:
    pdf: bytes
    places: dict[str, Place]  # where each element with an id begins


class Assets(URLFetcher):  # type: ignore[misc]
    """Serves what it was given. WeasyPrint's own would open any file or address."""

    def __init__(self, assets: Mapping[str, bytes]) -> None:
        super().__init__(fail_on_errors=True)
        self.assets = assets

    def fetch(self, url: str, headers: object = None) -> URLFetcherResponse:
        kind = {"Content-Type": "text/css; charset=utf-8"} if url.startswith("style:") else {}
        return URLFetcherResponse(url, self.assets[url], kind)


def typeset(
    template: str, context: dict[str, object], images: Mapping[str, bytes], dcc: bytes = b""
) -> Typeset:
    """A template links `style:NAME.css` from static/print, and shows `image:NAME`."""
    page = fill(template, context)
    assets = _stylesheets() | {f"image:{name}": data for name, data in images.items()}
    with one_at_a_time, _collecting_once():
        return _set(template, page, assets, [_associated(dcc)] if dcc else [])


def _associated(dcc: bytes) -> Attachment:
    """PDF/A-3 calls a file that says the same as the pages their alternative."""
    now = timezone.now()
    return Attachment(
        string=dcc,
        name="dcc.xml",
        description="数字校准证书 Digital Calibration Certificate",
        relationship="Alternative",
        created=now,
        modified=now,
    )


@contextmanager
def _collecting_once() -> Iterator[None]:
    """Left on, the garbage collector takes a quarter of the time, going over boxes in use."""
    gc.disable()
    try:
        yield
    finally:
        gc.collect(0)
        gc.enable()


def _set(
    template: str, page: str, assets: dict[str, bytes], attachments: list[Attachment]
) -> Typeset:
    with _font_configuration() as font_config:
        try:
            document = HTML(string=page, url_fetcher=Assets(assets | _fonts(page))).render(
                font_config=font_config, pdf_variant="pdf/a-3u"
            )
            pdf = document.write_pdf(
                pdf_variant="pdf/a-3u",
                full_fonts=True,
                attachments=attachments,
                finisher=_list_files_once,
            )
        except FatalURLFetchingError as error:  # no Exception, so it would end the worker
            raise LookupError(f"{template} asks for what is not its own: {error}") from error
        return Typeset(pdf, _places(document))


def _list_files_once(document: Document, pdf: Any) -> None:
    """WeasyPrint 70 enters each associated file twice."""
    if files := pdf.catalog.get("AF"):
        files[:] = dict.fromkeys(files)


@contextmanager
def _font_configuration() -> Iterator[FontConfiguration]:
    configuration = FontConfiguration()
    try:
        yield configuration
    finally:
        # Pango 1.50 keeps a configuration, 200 KB a document, unless it is taken back.
        font_map = ffi.cast("PangoFcFontMap *", configuration.font_map)
        pangoft2.pango_fc_font_map_set_config(font_map, ffi.NULL)


@cache
def _stylesheets() -> dict[str, bytes]:
    folder = Path(str(finders.find("print")))
    return {f"style:{sheet.name}": sheet.read_bytes() for sheet in folder.glob("*.css")}


def _fonts(page: str) -> dict[str, bytes]:
    """Each cut down to the characters that it will set, and then embedded as it is."""
    everything = _characters(page) | set(string.digits)  # the stylesheet counts the pages
    latin = {c for c in everything if fonts.typeface_for(c) is fonts.LATIN}
    headings = _characters(*(match[0] for match in IN_HEI.finditer(page)))
    return {
        "font:latin": fonts.LATIN.subset(latin),
        "font:italic": fonts.ITALIC.subset(_characters(*IN_ITALICS.findall(page))),
        "font:song": fonts.SONG.subset(everything - latin | {" "}),
        "font:hei": fonts.HEI.subset(headings - latin | {" "}),
    }


def _characters(*markup: str) -> set[str]:
    return set(html.unescape(re.sub(r"<[^>]*>", "", "".join(markup)))) | {" "}


def _places(document: Document) -> dict[str, Place]:
    places: dict[str, Place] = {}
    for number, page in enumerate(document.pages):
        for name, (x1, y1, x2, y2) in page.anchors.items():
            pixels = (x1, page.height - y2, x2, page.height - y1)
            left, bottom, right, top = (round(n * POINTS_PER_PIXEL) for n in pixels)
            places.setdefault(name, Place(number, (left, bottom, right, top)))
    return places
