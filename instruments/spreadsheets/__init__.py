"""The one table reader, which every import uses. It needs no Django.

It turns a file into rows of text, and reads numbers and dates in them. What the rows mean is
for the import to say.
"""

from instruments.spreadsheets.dates import (
    DATE_ORDERS,
    DateOrder,
    Stamp,
    date_orders,
    dates_in,
    read_date,
    serial_stamp,
    split_stamp,
)
from instruments.spreadsheets.files import read_sheets
from instruments.spreadsheets.headers import column_letter, headings
from instruments.spreadsheets.numbers import number_in
from instruments.spreadsheets.sheets import (
    DecimalMark,
    Number,
    Row,
    Sheet,
    Spanned,
    TableError,
    is_error,
)

__all__ = [
    "DATE_ORDERS",
    "DateOrder",
    "DecimalMark",
    "Number",
    "Row",
    "Sheet",
    "Spanned",
    "Stamp",
    "TableError",
    "column_letter",
    "date_orders",
    "dates_in",
    "headings",
    "is_error",
    "number_in",
    "read_date",
    "read_sheets",
    "serial_stamp",
    "split_stamp",
]
