"""Tables in a web page or in Excel 2003's XML, which many programs export under the name .xls."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from lxml import etree

from instruments.spreadsheets.sheets import Merge, Sheet, TableError, Tally, check_width
from uncertainty.errors import gettext_noop

_DECLARATION = re.compile(r"\s*<\?xml[^>]*>")  # it names an encoding, and the text has none now
_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_PIECE = 2**16  # characters
_MOST_TAGS_IN_A_ROW = 200_000

Cell = tuple[str, int | None, int, int]  # text, its column if it says, further columns and rows


def read_html(text: str) -> list[Sheet]:
    """The page as one sheet, as a spreadsheet opens it: a header is often a table of its own."""
    parser = etree.HTMLPullParser(tag="tr", huge_tree=True, remove_comments=True)
    rows = (row for row in _rows(parser, text) if row.find(".//table") is None)
    cells = ([_html_cell(cell) for cell in row.iterchildren("td", "th")] for row in rows)
    return [_laid_out("", enumerate(cells, 1), Tally())]


def read_xml_workbook(text: str) -> list[Sheet]:
    parser = etree.XMLPullParser(tag=f"{_SS}Row", resolve_entities=False, remove_comments=True)

    def sheet_of(row: etree._Element) -> etree._Element | None:
        return next(row.iterancestors(f"{_SS}Worksheet"), None)

    def numbered(rows: Iterable[etree._Element]) -> Iterator[tuple[int, list[Cell]]]:
        number = 0
        for row in rows:
            number = max(number + 1, _count(row, f"{_SS}Index"))
            yield number, [_xml_cell(cell) for cell in row.iterchildren(f"{_SS}Cell")]

    tally = Tally()
    try:
        return [
            _laid_out(sheet.get(f"{_SS}Name", ""), numbered(rows), tally)
            for sheet, rows in groupby(_rows(parser, text), sheet_of)
            if sheet is not None
        ]
    except etree.XMLSyntaxError as error:
        template = gettext_noop("Line %(line)s of the workbook is damaged. Save it again as xlsx.")
        raise TableError("damaged", template, line=error.lineno) from None


def _rows(parser: Any, text: str) -> Iterator[etree._Element]:
    """Each is emptied once it has been read: a whole tree takes fifty times the file's size."""
    text, tags = _DECLARATION.sub("", text, count=1), 0
    for start in range(0, len(text) + _PIECE, _PIECE):
        if piece := text[start : start + _PIECE]:
            parser.feed(piece)
        else:
            parser.close()
        if (tags := tags + piece.count("<")) > _MOST_TAGS_IN_A_ROW:
            check_width(tags)
        for _, row in parser.read_events():
            yield row
            row.clear()
            tags = 0


def _html_cell(cell: etree._Element) -> Cell:
    for line_break in cell.iter("br"):
        line_break.text = " "
    return _words(cell), None, _count(cell, "colspan", 1) - 1, _count(cell, "rowspan", 1) - 1


def _xml_cell(cell: etree._Element) -> Cell:
    data, index = cell.find(f"{_SS}Data"), _count(cell, f"{_SS}Index")
    text = "" if data is None else _words(data)
    across, down = (_count(cell, f"{_SS}Merge{way}") for way in ("Across", "Down"))
    return text, index - 1 if index else None, across, down


def _words(element: etree._Element) -> str:
    return " ".join("".join(element.itertext()).split())


def _count(element: etree._Element, attribute: str, least: int = 0) -> int:
    digits = re.match(r"\s*([0-9]{1,7})", element.get(attribute, ""))
    return max(least, int(digits[1]) if digits else 0)


def _laid_out(name: str, rows: Iterable[tuple[int, list[Cell]]], tally: Tally) -> Sheet:
    """Puts each cell in the next column that no cell from a row above reaches into."""
    sheet, merges = Sheet(name), []
    taken_until: dict[int, int] = {}
    for number, cells in rows:
        texts: list[str] = []
        for text, column, across, down in cells:
            column = max(column or 0, len(texts))
            while taken_until.get(column, 0) >= number:
                column += 1
            check_width(column + across + 1)
            texts += [""] * (column - len(texts)) + [text] + [""] * across
            if across or down:
                merges.append(Merge(number, number + down, column, column + across))
                taken_until |= dict.fromkeys(range(column, len(texts)), number + down)
        tally.add(sheet, number, texts)
    tally.merge(sheet, merges)
    return sheet
