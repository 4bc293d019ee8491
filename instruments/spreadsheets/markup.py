"""Tables in a web page or in Excel 2003's XML, which many programs export under the name .xls."""

import re
from collections.abc import Iterable

from lxml import etree

from instruments.spreadsheets.sheets import Merge, Sheet, TableError, Tally, check_width
from uncertainty.errors import gettext_noop

_DECLARATION = re.compile(r"\s*<\?xml[^>]*>")  # it names an encoding, and the text has none now
_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"

Cell = tuple[str, int | None, int, int]  # text, its column if it says, further columns and rows


def read_html(text: str) -> list[Sheet]:
    """The page as one sheet, as a spreadsheet opens it: a header is often a table of its own."""
    parser = etree.HTMLParser(huge_tree=True, remove_comments=True)
    page = etree.fromstring(_DECLARATION.sub("", text, count=1), parser)
    for line_break in page.iter("br"):
        line_break.text = " "
    rows = (row for row in page.iter("tr") if row.find(".//table") is None)
    cells: Iterable[list[Cell]] = (
        [
            (_words(cell), None, _count(cell, "colspan", 1) - 1, _count(cell, "rowspan", 1) - 1)
            for cell in row.iterchildren("td", "th")
        ]
        for row in rows
    )
    return [_laid_out("", enumerate(cells, 1), Tally())]


def read_xml_workbook(text: str) -> list[Sheet]:
    parser = etree.XMLParser(resolve_entities=False, remove_comments=True)
    try:
        book = etree.fromstring(_DECLARATION.sub("", text, count=1), parser)
    except etree.XMLSyntaxError as error:
        template = gettext_noop("Line %(line)s of the workbook is damaged. Save it again as xlsx.")
        raise TableError("damaged", template, line=error.lineno) from None

    def rows(sheet: etree._Element) -> Iterable[tuple[int, list[Cell]]]:
        number = 0
        for row in sheet.iter(f"{_SS}Row"):
            number = max(number + 1, _count(row, f"{_SS}Index"))
            yield number, [_xml_cell(cell) for cell in row.iterchildren(f"{_SS}Cell")]

    tally = Tally()
    sheets = book.iter(f"{_SS}Worksheet")
    return [_laid_out(sheet.get(f"{_SS}Name", ""), rows(sheet), tally) for sheet in sheets]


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
