from collections.abc import Sequence
from tempfile import TemporaryFile
from typing import IO

from django.http import FileResponse, HttpRequest
from django.utils.translation import gettext as _

from laboratory import files
from laboratory.exports import comma_separated
from laboratory.exports.sheets import Sheet
from laboratory.refusals import Invalid

FORMATS = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
}


def format_asked(request: HttpRequest) -> str:
    """What `?format=` says, which is blank where no spreadsheet is asked for."""
    asked = request.GET.get("format", "")
    if asked and asked not in FORMATS:
        raise Invalid(_("The format must be xlsx or csv."), code="unknown_format", path="format")
    return asked


def written(sheets: Sequence[Sheet], suffix: str) -> IO[bytes]:
    """On the disk, so that a long list takes no more memory than a short one. Close it."""
    from laboratory.exports import workbook  # openpyxl is slow to load

    file = TemporaryFile()  # noqa: SIM115
    {"xlsx": workbook, "csv": comma_separated}[suffix].write(sheets, file)
    file.seek(0)
    return file


def download(sheets: Sequence[Sheet], name: object, suffix: str) -> FileResponse:
    response = files.attachment(written(sheets, suffix), f"{name}.{suffix}")
    response["Content-Type"] = FORMATS[suffix]
    return response
