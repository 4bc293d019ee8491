"""The file store. A file is named by its content's SHA-256, so a name never changes its meaning."""

from __future__ import annotations

import errno
import hashlib
import io
import os
import tempfile
import warnings
from collections.abc import Mapping
from contextlib import suppress
from http import HTTPStatus
from pathlib import Path
from typing import IO, Any

from django.core.exceptions import SuspiciousFileOperation
from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import FileSystemStorage, default_storage
from django.core.files.uploadedfile import SimpleUploadedFile, UploadedFile
from django.core.files.uploadhandler import FileUploadHandler
from django.http import FileResponse
from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from laboratory.refusals import Invalid, Refusal, WrongState

UPLOAD_LIMIT_MB = 20
UPLOAD_LIMIT = UPLOAD_LIMIT_MB * 2**20
IMAGE_SIDE = 600  # pixels: 300 dpi over the 5 cm that a certificate gives an image at most
SCAN_SUFFIXES = {b"%PDF-": ".pdf", b"\x89PNG\r\n\x1a\n": ".png", b"\xff\xd8\xff": ".jpg"}
NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class Unwritable(Refusal):
    """The store takes no file until an administrator has seen to it."""

    status = HTTPStatus.INSUFFICIENT_STORAGE

    @classmethod
    def because(cls, error: OSError) -> Unwritable:
        if error.errno in NO_ROOM:
            full = _("The server's disk is full. Ask an administrator to make room on it.")
            return cls(full, code="store_full")
        message = _(
            "The server's file store cannot be written to. "
            "Ask an administrator to check its disk and its permissions."
        )
        return cls(message, code="store_unwritable")


class WholeFiles(FileSystemStorage):
    """A file takes its name only once all of it is on the disk, and only its owner can read it."""

    def _save(self, name: str, content: File[bytes]) -> str:
        path = Path(self.path(name))
        for folder in (Path(self.location), path.parent):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(prefix="draft-", dir=self.location) as draft:
            draft.writelines(content.chunks())
            draft.flush()
            os.fsync(draft.fileno())
            with suppress(FileExistsError):  # another process has just stored the same content
                path.hardlink_to(draft.name)
        entries = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(entries)  # or a power cut could keep the row that names it, and lose the name
        finally:
            os.close(entries)
        return name


def store(folder: str, content: bytes, suffix: str) -> str:
    name = f"{folder}/{hashlib.sha256(content).hexdigest()}{suffix}"
    try:
        # Beside a damaged file of this name, the storage picks another name.
        if default_storage.exists(name) and default_storage.size(name) == len(content):
            return name
        return default_storage.save(name, ContentFile(content))
    except OSError as error:
        raise Unwritable.because(error) from error


def digest_in(name: str) -> str:
    """The SHA-256 that a stored file is named for."""
    return name.rpartition("/")[2][:64]


def content_of(name: str) -> bytes | None:
    try:
        with default_storage.open(name) as file:
            return bytes(file.read())
    except (OSError, SuspiciousFileOperation):
        return None


def unchanged(name: str, sha256: str) -> bytes | None:
    """None for a file that is missing, or is not what was stored."""
    content = content_of(name)
    if content is None or hashlib.sha256(content).hexdigest() != sha256:
        return None
    return content


def original(name: str, title: str) -> bytes:
    """Never anything but what was stored. A refusal calls the file `title`."""
    if (content := unchanged(name, digest_in(name))) is None:
        message = _("The stored file “%(name)s” is missing or damaged. Restore it from a backup.")
        raise WrongState(message % {"name": title}, code="file_damaged")
    return content


class UploadLimit(FileUploadHandler):
    """Drops what comes after the limit, and leaves only the file's name and size.

    The rest of the form still arrives, so `read_upload` refuses at the field and nothing is lost.
    """

    def receive_data_chunk(self, raw_data: bytes, start: int) -> bytes | None:
        return raw_data if start + len(raw_data) <= UPLOAD_LIMIT else None

    def file_complete(self, file_size: int) -> UploadedFile | None:
        if file_size <= UPLOAD_LIMIT:
            return None
        dropped = SimpleUploadedFile(self.file_name or "upload", b"")
        dropped.size = file_size
        return dropped


def read_upload(upload: File[bytes], field: str) -> bytes:
    if upload.size > UPLOAD_LIMIT:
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


def with_scan_stored(values: Mapping[str, Any]) -> Mapping[str, Any]:
    """With the name of its stored file in place of an uploaded `scan`."""
    if isinstance(upload := values.get("scan"), File):
        return {**values, "scan": store_scan(upload, "scan")}
    return values


def attachment(content: bytes | IO[bytes], filename: str) -> FileResponse:
    safe = "".join(c if c.isprintable() and c not in '\\/:*?"<>|' else "_" for c in filename)
    file = io.BytesIO(content) if isinstance(content, bytes) else content
    return FileResponse(file, as_attachment=True, filename=safe)
