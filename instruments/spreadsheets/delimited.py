"""Text whose cells are parted by commas, semicolons, tabs, bars or spaces."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import pairwise
from statistics import mode

from instruments.spreadsheets.dates import dates_in
from instruments.spreadsheets.numbers import number_in
from instruments.spreadsheets.sheets import Sheet, TableError, Tally, check_row, check_width
from uncertainty.errors import gettext_noop

SEPARATORS = "\t;,|"  # of equally good ones, the first is taken

_DECLARED = re.compile(r'"?sep=(.)"?[\t;,]*\n', re.I)
_FENCE = re.compile(r"\A\s*```\w*\n|\n```\s*\Z")
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how exports keep a spreadsheet from dropping zeros
_WORD = re.compile(r"[^ ]+(?: +(?:[(\[（][^ ]*|[AP]M\b))*")
_ENDLESS_LINE = re.compile(r"^.{1000000,}", re.M)
_FIGURE = re.compile(r"[+-]?\.?\d")


def read_delimited(text: str) -> Sheet:
    text = _FENCE.sub("", text.replace("\r\n", "\n").replace("\r", "\n"))
    check_row(text.count("\n"))
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator_of(text)
    if endless := _ENDLESS_LINE.search(text):  # before it is cut into millions of cells
        check_width(endless[0].count(separator))
    sheet, tally = Sheet(""), Tally()
    rows = _spaced(text) if separator == " " else _separated(text, separator)
    for number, cells in enumerate(rows, 1):
        if cells:
            tally.add(sheet, number, cells)
    return sheet


def _separator_of(text: str) -> str:
    lines = text[:200_000].split("\n")[:500]
    best = max(SEPARATORS + " ", key=lambda separator: _fit(lines, separator))
    with_commas = [line for line in lines if "," in line]
    one_column = "," not in lines[0] and all(number_in(line, ",") for line in with_commas)
    return "\t" if best == "," and one_column else best


def _fit(lines: list[str], separator: str) -> int:
    """How many cells it leaves with no other separator in them. A header counts for much."""
    if separator == " ":  # words are no sign of it: names have spaces
        rows = [list(filter(_FIGURE.match, _figures(line))) for line in lines]
    else:
        rows = [_cells_of(line, separator) for line in lines]
    if not (rows := [row for row in rows if len(row) > 1]):
        return 0
    width = mode(map(len, rows))
    has_header = any(
        len(row) == width and all(_is_whole(cell) and not _FIGURE.match(cell) for cell in row)
        for row in rows
    )
    return sum(_is_whole(cell) for row in rows for cell in row) * (3 if has_header else 1)


def _is_whole(cell: str) -> bool:
    return not any(each in cell.strip() for each in SEPARATORS) or bool(number_in(cell, ","))


def _cells_of(line: str, separator: str) -> list[str]:
    return next(csv.reader([line[:100_000]], delimiter=separator, skipinitialspace=True), [])


def _separated(text: str, separator: str) -> Iterator[list[str]]:
    text += "\n\n"
    lines = io.StringIO(text)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    start = line = 0
    has_kept = '="' in text
    try:
        for cells in reader:
            # A quote that nobody closed would take the following rows into its cell.
            if reader.line_num > line + 1:
                row = io.StringIO(text[start : lines.tell()])
                list(csv.reader(row, reader.dialect, strict=True))
            start, line = lines.tell(), reader.line_num
            if has_kept:
                cells = [_KEPT_AS_TEXT.sub(r"\1", c) if c.startswith('="') else c for c in cells]
            yield cells
    except csv.Error:
        template = gettext_noop(
            "Line %(line)s has a quotation mark that is not closed, or a cell that is too long. "
            "Correct it."
        )
        raise TableError("quote", template, line=line + 1) from None


def _spaced(text: str) -> Iterator[list[str]]:
    """Spaces cannot mark a blank cell, so every row must have as many cells as the header."""
    lines = text.replace("\t", "  ").split("\n")
    first = next((index for index, line in enumerate(lines) if _figures(line)), len(lines))
    words = _WORD.findall(lines[first]) if first < len(lines) else []
    widths = (len(words), len(_with_whole_stamp(words)))
    above = [_names(line, widths) for line in lines[:first]]
    yield from above

    named = (row for row in reversed(above) if any(map(str.isalpha, "".join(row))))
    header = next(named, words)
    width = next((len(row) for row in reversed(above) if len(row) in widths), len(header))
    for number, line in enumerate(lines[first:], first + 1):
        if not (cells := _WORD.findall(line)) or not _FIGURE.match(cells[0]):
            yield [line]
        elif len(cells) == width or len(cells := _with_whole_stamp(cells)) == width:
            yield cells
        else:
            template = gettext_noop(
                "Line %(line)s has %(count)s cells, where the header has %(width)s. Spaces cannot "
                "show which belongs where: export the file with commas or tabs."
            )
            raise TableError("spaces", template, line=number, count=len(cells), width=width)


def _figures(line: str) -> list[str]:
    """The cells of a line of data, or none."""
    cells = _WORD.findall(line)
    figures = [bool(_FIGURE.match(cell)) for cell in cells]
    return cells if sum(figures) > max(1, len(cells) / 2) and figures[0] else []


def _names(line: str, widths: tuple[int, int]) -> list[str]:
    """Names with a space in them are parted by wider gaps."""
    names = re.split(r" {2,}", line.strip())
    return names if len(names) in widths else _WORD.findall(line)


def _with_whole_stamp(cells: list[str]) -> list[str]:
    for index, (day, time) in enumerate(pairwise(cells[:3])):
        if ":" in time and dates_in(day):
            return [*cells[:index], f"{day} {time}", *cells[index + 2 :]]
    return cells
