import csv
import io
from datetime import UTC, date, datetime
from decimal import Decimal

import openpyxl
import pytest
from django.utils import timezone
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.utils.escape import unescape

from laboratory.exports import Heading, Sheet, unescaped, workbook, written
from laboratory.exports.comma_separated import escaped

TEXTS = [
    "007",
    "12E345",
    "=1+1",
    "#N/A",
    "+86 10",
    " 宽 ",
    "a\x01b\x0b",
    "_x0041_",
    "两\r\n行",
    "'=1",
]


def content(suffix, *sheets):
    with written(sheets, suffix) as file:
        return io.BytesIO(file.read())


def csv_rows(*sheets):
    text = content("csv", *sheets).read().decode()
    assert text.startswith("\N{BYTE ORDER MARK}")
    return list(csv.reader(io.StringIO(text[1:], newline="")))


def test_text_is_read_back_as_it_was():
    file = content("xlsx", Sheet("文", [], [TEXTS]))
    cells = openpyxl.load_workbook(file).active[1]
    assert [unescape(cell.value) for cell in cells] == TEXTS
    assert {(cell.data_type, cell.number_format) for cell in cells} == {("s", "@")}


@pytest.mark.parametrize(
    ("value", "stored", "shown_as", "in_csv"),
    [
        (Decimal("5.90"), 5.9, "0.00", "5.90"),
        (Decimal("-0.0000001"), -1e-7, "0.0000000", "-0.0000001"),
        (Decimal("1.20E+5"), 120000, "0.00E+00", "120000"),
        (Decimal("1.2345678901234567"), "1.2345678901234567", "@", "1.2345678901234567"),
        (0, 0, "0", "0"),
        (-0.25, -0.25, "General", "-0.25"),
        (date(2026, 3, 5), datetime(2026, 3, 5), "yyyy-mm-dd", "2026-03-05"),  # noqa: DTZ001
        (date(1899, 1, 1), "1899-01-01", "@", "1899-01-01"),
        (
            datetime(2026, 3, 5, 20, 0, 1, 999, UTC),
            datetime(2026, 3, 6, 4, 0, 1),  # noqa: DTZ001
            "yyyy-mm-dd hh:mm:ss",
            "2026-03-06 04:00:01",
        ),
    ],
)
def test_numbers_and_dates_are_real_and_keep_their_digits(value, stored, shown_as, in_csv):
    sheet = Sheet("", [], [[value]])
    with timezone.override("Asia/Shanghai"):
        cell = openpyxl.load_workbook(content("xlsx", sheet)).active["A1"]
        assert csv_rows(sheet) == [[in_csv]]
    assert (cell.value, cell.number_format) == (stored, shown_as)


def test_the_head_is_bold_and_stays_in_view_and_columns_fit():
    rows = [["一二三四五六七八九十", "x" * 500], Heading(["Total"])]
    page = openpyxl.load_workbook(content("xlsx", Sheet("a/b: [c]?", ["A", "B"], rows))).active
    assert (page.title, page.freeze_panes) == ("a b   c", "A2")
    assert [cell.font.b for cell in page["A"]] == [True, False, True]
    assert [page.column_dimensions[letter].width for letter in "AB"] == [23, 53]


def test_rows_that_a_worksheet_cannot_hold_go_on_in_another(monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 2)
    book = openpyxl.load_workbook(content("xlsx", Sheet("n", ["n"], ([n] for n in range(4)))))
    assert [[cell.value for cell in page["A"]] for page in book] == [["n", 0, 1], ["n", 2, 3]]


def test_csv_holds_no_formula_and_gives_the_text_back():
    formulas = ["=1+1", "+1", "-1", "@A1", "\t=1", "＝1"]
    head, row = csv_rows(Sheet("", formulas, [TEXTS]))
    assert head == [f"'{each}" for each in formulas]
    assert [unescaped(each) for each in row] == TEXTS


@given(st.text("'=-＝＇ \ta"))
def test_the_escape_is_undone_exactly(text):
    assert unescaped(escaped(text)) == text


def test_in_csv_several_sheets_follow_one_another():
    sheets = Sheet("One", ["a"], [[1]]), Sheet("Two", [], [[None, 2]])
    assert csv_rows(*sheets) == [["One"], ["a"], ["1"], [], ["Two"], ["", "2"]]


def test_a_sheet_prints_on_a4():
    page = openpyxl.load_workbook(content("xlsx", Sheet("list", ["a"], []))).active

    assert page.page_setup.paperSize == int(page.PAPERSIZE_A4)


def test_a_sheet_states_its_true_size():
    long = Sheet("long", ["a"], [[1]] * workbook.ROWS_MEASURED + [[1, 2, 3]])
    book = openpyxl.load_workbook(content("xlsx", long, Sheet("empty", [], [])), read_only=True)

    assert [page.calculate_dimension() for page in book] == ["A1:C202", "A1:A1"]
