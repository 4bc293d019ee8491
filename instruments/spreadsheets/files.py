"""Tells what kind of file this is by its content, since loggers name anything `.xls`."""

import re

from instruments.spreadsheets.delimited import read_delimited
from instruments.spreadsheets.encodings import decode
from instruments.spreadsheets.markup import read_html, read_xml_workbook
from instruments.spreadsheets.numbers import decimal_mark_of
from instruments.spreadsheets.sheets import Sheet, TableError
from uncertainty.errors import gettext_noop

_XLS = (b"\xd0\xcf\x11\xe0", b"\x09\x00\x04\x00", b"\x09\x02", b"\x09\x04", b"\x09\x08")
_OTHERS = (b"%PDF-", b"\x89PNG", b"\xff\xd8\xff", b"Rar!", b"7z\xbc\xaf", b"\x1f\x8b")
_XML_WORKBOOK = re.compile(r"<(\w+:)?Workbook\b")
_HTML = re.compile(r"<table\b", re.I)


def read_sheets(content: bytes) -> list[Sheet]:
    """The visible sheets that hold anything, at least one. Raises `TableError`."""
    sheets = [sheet for sheet in _read(content) if sheet.rows]
    if not sheets:
        raise TableError("empty", gettext_noop("The file is empty. Export it again."))
    for sheet in sheets:
        sheet.decimal_mark = decimal_mark_of(sheet)
    return sheets


def _read(content: bytes) -> list[Sheet]:
    is_xls = content.startswith(_XLS) and b"\x00" in content[:8] + content[24:32]
    if is_xls or content.startswith(b"PK\x03\x04"):
        from instruments.spreadsheets import workbooks  # openpyxl is slow to load

        return workbooks.read_xls(content) if is_xls else workbooks.read_xlsx(content)
    text = "\x00" if content.startswith(_OTHERS) else decode(content).rstrip("\x00\x1a")
    if "\x00" in text:
        template = gettext_noop("The file is not a table. Save it as CSV, xlsx or xls.")
        raise TableError("not_a_table", template)
    if text.lstrip().startswith("<"):
        if _XML_WORKBOOK.search(text, 0, 2000):
            return read_xml_workbook(text)
        if _HTML.search(text):
            return read_html(text)
    return [read_delimited(text)]
