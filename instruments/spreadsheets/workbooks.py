"""Excel's and WPS's workbooks: xlsx through openpyxl, and xls through xlrd."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import xlrd
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE, is_timedelta_format
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from instruments.spreadsheets.encodings import decode
from instruments.spreadsheets.formats import as_shown
from instruments.spreadsheets.sheets import (
    MAX_ROWS,
    Merge,
    Sheet,
    TableError,
    Tally,
    check_row,
    check_width,
)
from uncertainty.errors import gettext_noop

MAX_UNPACKED_MB = 200
MAX_TEXTS = 1_000_000

# Formats such as 2026年3月5日 are built into a Chinese Excel, and openpyxl does not know them.
_CHINESE = {*range(27, 37), *range(50, 59)}
_FILLED_ROW = re.compile(rb"</(?<=[^>]</)(?:v|t></is)></c></row>")


@contextmanager
def _opening() -> Iterator[None]:
    """Both libraries meet a damaged file with whatever error the damage happens to cause."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            yield
    except TableError:
        raise
    except Exception as error:
        template = gettext_noop(
            "The workbook cannot be opened. It is damaged, has a password, or is of another kind: "
            "save it again as xlsx or CSV."
        )
        raise TableError("damaged", template) from error


class _Parser(WorkSheetParser):
    """Of openpyxl's readers only this one streams and also finds merged cells.

    It reads every row that is there, whatever size the sheet claims: WPS often says A1.
    """

    def parse_cell(self, element: Any) -> Any:
        cell = super().parse_cell(element)
        never_computed = cell["value"] is None and element.get("t") != "str"
        if never_computed and element.find(FORMULA_TAG) is not None:
            cell["value"] = "#N/A"
        return cell


def read_xlsx(content: bytes) -> list[Sheet]:
    with _opening():
        # Not `load_workbook`, which parses a whole sheet to learn a size that it does not state.
        book: Any = ExcelReader(io.BytesIO(content), read_only=True, keep_links=False)
        with book.archive:
            _refuse_unopened(book.archive)
            book.read_manifest()
            book.read_strings()
            book.read_workbook()
            apply_stylesheet(book.archive, book.wb)
            visible = {
                sheet.name: part.target
                for sheet, part in book.parser.find_sheets()
                if sheet.state == "visible" and part.Type.endswith("/worksheet")
            }
            _refuse_at_a_glance(book.archive, visible.values())
            tally = Tally()
            return [_xlsx_sheet(book, name, part, tally) for name, part in visible.items()]


def _refuse_unopened(archive: zipfile.ZipFile) -> None:
    """Opening a workbook reads all of its texts, whether a cell uses them or not."""
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_MB * 2**20:
        template = gettext_noop("The workbook unpacks to more than %(limit)s MB. Split it.")
        raise TableError("too_large", template, limit=MAX_UNPACKED_MB)
    for name in [name for name in archive.namelist() if "sharedstrings" in name.lower()]:
        with archive.open(name) as xml:
            texts = sum(piece.count(b"<si") for piece in iter(partial(xml.read, 2**20), b""))
        if texts > MAX_TEXTS:
            template = gettext_noop("The workbook has more than %(limit)s texts. Split it.")
            raise TableError("too_many_texts", template, limit=MAX_TEXTS)


def _refuse_at_a_glance(archive: zipfile.ZipFile, parts: Iterable[str]) -> None:
    """Parsing takes half a minute to reach the limit, and holds a whole row, however long.

    This counts too few, never too many. `Tally` has the last word.
    """
    filled = 0
    for part in parts:
        rows = 0
        with archive.open(part) as xml:
            while piece := xml.read(2**20):
                check_row(filled := filled + len(_FILLED_ROW.findall(piece)), MAX_ROWS)
                check_row(rows := rows + piece.count(b"<row ") + piece.count(b"<row/"))
                if b"row" not in piece:
                    check_width(piece.count(b"</c>"))


def _xlsx_sheet(reader: Any, name: str, part: str, tally: Tally) -> Sheet:
    book, sheet = reader.wb, Sheet(name)
    ids = dict(enumerate(style.numFmtId for style in book._cell_styles))
    patterns = BUILTIN_FORMATS | dict(enumerate(book._number_formats, BUILTIN_FORMATS_MAX_SIZE))
    dates = {
        "date_formats": book._date_formats | {style for style in ids if ids[style] in _CHINESE},
        "timedelta_formats": book._timedelta_formats,
    }
    with reader.archive.open(part) as xml:
        parser = _Parser(xml, reader.shared_strings, data_only=True, epoch=book.epoch, **dates)
        for number, cells in parser.parse():
            parser.row_dimensions.clear()  # heights, which would pile up
            texts: dict[int, str] = {}
            for cell in cells:
                if cell["value"] is not None:
                    pattern = patterns.get(ids.get(cell["style_id"], 0))
                    texts[cell["column"]] = _unescaped(as_shown(cell["value"], pattern))
            check_width(width := max(texts, default=0))
            tally.add(sheet, number, (texts.get(column + 1, "") for column in range(width)))
    sheet.rows.sort(key=lambda row: row.number)
    ranges = parser.merged_cells.mergeCell if parser.merged_cells else ()
    tally.merge(sheet, (Merge(r.min_row, r.max_row, r.min_col - 1, r.max_col - 1) for r in ranges))
    return sheet


def _unescaped(text: str) -> str:
    return unescape(text).replace("\r\n", "\n") if "_x00" in text else text


def read_xls(content: bytes) -> list[Sheet]:
    with _opening():
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        tally = Tally()
        return [_xls_sheet(book, sheet, tally) for sheet in book.sheets() if not sheet.visibility]


def _xls_sheet(book: Any, source: Any, tally: Tally) -> Sheet:
    def text_of(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_TEXT and not book.codepage and book.biff_version < 80:
            return decode(cell.value.encode(book.encoding))  # the oldest kinds name no encoding
        if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return as_shown(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        pattern = (style and style.format_str) or "General"
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return as_shown(cell.value, pattern)
        epoch = MAC_EPOCH if book.datemode else WINDOWS_EPOCH
        return as_shown(from_excel(cell.value, epoch, is_timedelta_format(pattern)), pattern)

    sheet = Sheet(source.name)
    for index in range(source.nrows):
        tally.add(sheet, index + 1, map(text_of, source.row(index)))
    tally.merge(sheet, (Merge(a + 1, b, c, d - 1) for a, b, c, d in source.merged_cells))
    return sheet
