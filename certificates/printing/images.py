"""The lab's images from the file store, and the QR code."""

from io import BytesIO

import segno
from django.core.files.storage import default_storage
from django.utils.translation import gettext as _
from PIL import Image

from certificates.printing.names import NAMES
from instruments.wording import in_language
from laboratory.refusals import Invalid

LARGEST = (480, 480)  # pixels: about 300 dpi across a seal, the largest image printed


def open_image(name: str, path: str) -> Image.Image:
    """The stored PNG, in RGB on white paper, and no larger than print can show."""
    try:
        with default_storage.open(name) as file:
            image = Image.open(file, formats=["PNG"]).convert("RGBA")
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError) as error:
        raise Invalid(
            _("The image for %(field)s cannot be read. Upload it again in the lab's profile.")
            % {"field": in_language(NAMES[path])},
            code="image_unreadable",
            path=path,
        ) from error
    image.thumbnail(LARGEST)
    paper = Image.new("RGB", image.size, "white")
    paper.paste(image, mask=image)
    return paper


def png(image: Image.Image) -> bytes:
    file = BytesIO()
    image.save(file, "PNG", compress_level=1)
    return file.getvalue()


def qr_code(text: str) -> bytes:
    """As SVG, without the quiet zone: the page keeps that clear."""
    try:
        code = segno.make_qr(text, error="m", encoding="utf-8")
    except segno.DataOverflowError as error:
        raise Invalid(
            _("The text for the QR code is too long. Shorten the serial number or the address."),
            code="qr_too_long",
            path="qr_text",
        ) from error
    file = BytesIO()
    code.save(file, kind="svg", border=0, omitsize=True)
    return file.getvalue()
