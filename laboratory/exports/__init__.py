"""The one writer of spreadsheets: xlsx with real numbers and dates, and CSV that Excel opens."""

from laboratory.exports.comma_separated import unescaped
from laboratory.exports.downloads import FORMATS, download, format_asked, written
from laboratory.exports.sheets import Cell, Column, Heading, Sheet, sheet_of

__all__ = [
    "FORMATS",
    "Cell",
    "Column",
    "Heading",
    "Sheet",
    "download",
    "format_asked",
    "sheet_of",
    "unescaped",
    "written",
]
