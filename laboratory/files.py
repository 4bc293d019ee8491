"""The file store. A file is named by its content's SHA-256, so a name never changes its meaning."""

import hashlib
import io
import warnings
from pathlib import PurePosixPath

from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile, UploadedFile
from django.core.files.uploadhandler import FileUploadHandler
from django.http import FileResponse
from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from laboratory.refusals import Invalid

UPLOAD_LIMIT_MB = 20
IMAGE_SIDE = 600  # pixels: 300 dpi over the 5 cm that a certificate gives an image at most
SCAN_SUFFIXES = {b"%PDF-": ".pdf", b"\x89PNG\r\n\x1a\n": ".png", b"\xff\xd8\xff": ".jpg"}


def store(folder: str, content: bytes, suffix: str) -> str:
    name = f"{folder}/{hashlib.sha256(content).hexdigest()}{suffix}"
    # A write that was cut short leaves a shorter file; the storage then picks another name.
    if default_storage.exists(name) and default_storage.size(name) == len(content):
        return name
    return default_storage.save(name, ContentFile(content))


class UploadLimit(FileUploadHandler):
    """Drops what comes after the limit, and leaves only the file's name and size.

    The rest of the form still arrives, so `read_upload` refuses at the field and nothing is lost.
    """

    def receive_data_chunk(self, raw_data: bytes, start: int) -> bytes | None:
        return raw_data if start + len(raw_data) <= UPLOAD_LIMIT_MB * 2**20 else None

    def file_complete(self, file_size: int) -> UploadedFile | None:
        if file_size <= UPLOAD_LIMIT_MB * 2**20:
            return None
        dropped = SimpleUploadedFile(self.file_name or "upload", b"")
        dropped.size = file_size
        return dropped


def read_upload(upload: File[bytes], field: str) -> bytes:
    if upload.size > UPLOAD_LIMIT_MB * 2**20:
        message = _("The file is larger than %(limit)d MB.") % {"limit": UPLOAD_LIMIT_MB}
        raise Invalid(message, code="too_large", path=field)
    return b"".join(upload.chunks())


def store_scan(upload: File[bytes], field: str) -> str:
    content = read_upload(upload, field)
    for opening, suffix in SCAN_SUFFIXES.items():
        if content.startswith(opening):
            return store("scans", content, suffix)
    raise Invalid(_("The scan must be a PDF, PNG or JPEG file."), code="not_a_scan", path=field)


def store_image(upload: File[bytes], field: str) -> str:
    """Stores an image drawn anew as a PNG, so that nothing but its pixels reaches a certificate."""
    png = io.BytesIO()
    content = io.BytesIO(read_upload(upload, field))
    try:
        with (
            warnings.catch_warnings(action="error", category=Image.DecompressionBombWarning),
            Image.open(content, formats=["PNG", "JPEG"]) as image,
        ):
            image.thumbnail((IMAGE_SIDE, IMAGE_SIDE))
            upright = ImageOps.exif_transpose(image).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Warning, Image.DecompressionBombError) as error:
        message = _("The image must be a PNG or JPEG file of at most 80 megapixels.")
        raise Invalid(message, code="not_an_image", path=field) from error
    upright.info.clear()
    upright.save(png, "PNG", optimize=True)
    return store("images", png.getvalue(), ".png")


def download(name: str, title: str) -> FileResponse:
    """A stored file as an attachment, called `title` with the file's own suffix."""
    return attachment(default_storage.open(name).read(), title + PurePosixPath(name).suffix)


def attachment(content: bytes, filename: str) -> FileResponse:
    safe = "".join(c if c.isprintable() and c not in '\\/:*?"<>|' else "_" for c in filename)
    return FileResponse(io.BytesIO(content), as_attachment=True, filename=safe)
