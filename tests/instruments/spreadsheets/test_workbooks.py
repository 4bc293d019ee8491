import io
import re
import zipfile
from datetime import date, datetime, time

import openpyxl
import pytest
import xlwt

from instruments.spreadsheets import Spanned, TableError, column_letter, number_in, read_sheets

SHOWN = [
    (12, "00000", "00012"),
    (12, "General", "12"),
    (123456789012, "General", "123456789012"),
    (123456789012345678, "0", "1.23457E+17"),
    (12000, "0.00E+00", "1.20E+04"),
    (1234567, "0000-0000", "0123-4567"),
    (7, '"SN"\\-000', "SN-007"),
    (0.1 + 0.2, "General", "0.3"),
    (20.5, "0.00_ ;[Red]\\-0.00\\ ", "20.50"),
    (-20.25, '0.0"℃"', "-20.3℃"),
    (1234.5, "#,##0.0#", "1,234.5"),
    (0.005, "0.0%", "0.5%"),
    ("12E345", "General", "12E345"),
    ("0012", "@", "0012"),
    (True, "General", "TRUE"),
    (date(2026, 3, 5), "d/m/yy", "2026-03-05"),
    (date(2026, 3, 5), 'yyyy"年"m"月"d"日"', "2026-03-05"),
    (datetime.fromisoformat("2026-03-05"), "yyyy/m/d h:mm", "2026-03-05 00:00:00"),
    (datetime.fromisoformat("2026-03-05 08:00:01"), "yyyy/m/d h:mm", "2026-03-05 08:00:01"),
    (time(8, 30), "h:mm", "08:30:00"),
    (26.5 / 24, "[h]:mm:ss", "26:30:00"),
]


def xlsx(rows, merges=(), change=lambda name, xml: xml):
    book = openpyxl.Workbook()
    for number, row in enumerate(rows, 1):
        for column, (value, pattern) in enumerate(row, 1):
            book.active.cell(number, column, value).number_format = pattern
    for top, bottom, left, right in merges:
        book.active.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    book.create_sheet("empty")
    book.create_sheet("hidden").sheet_state = "hidden"
    book["hidden"]["A1"] = "x"
    book.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(out := io.BytesIO(), "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name).decode()))
    return out.getvalue()


def xls(rows, merges=()):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet")
    for number, row in enumerate(rows):
        for column, (value, pattern) in enumerate(row):
            if value is not None:
                sheet.write(number, column, value, xlwt.easyxf(num_format_str=pattern))
    sheet.merged_ranges.extend(merges)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def plain(*rows):
    return [[(value, "General") for value in row] for row in rows]


def cells(content):
    (sheet,) = read_sheets(content)
    return [row.cells for row in sheet.rows]


@pytest.mark.parametrize("write", [xlsx, xls])
def test_a_cell_is_read_as_it_is_shown(write):
    assert cells(write([[each[:2] for each in SHOWN]])) == [[each[2] for each in SHOWN]]


def test_a_format_may_add_zeros_to_a_reading_but_drops_no_digit():
    row = [(20.5, "0.00"), (20.512, "0.0"), (20.510000228881836, "0.00"), (1e-5, "General")]

    assert list(map(number_in, cells(xlsx([row]))[0])) == ["20.50", "20.512", "20.51", "0.00001"]


@pytest.mark.parametrize("write", [xlsx, xls])
def test_a_merged_cell_applies_to_all_that_it_covers(write):
    rows = plain(["title"], ["甲", "a"], [None, "b"], [None, "c"])

    read = cells(write(rows, merges=[(0, 0, 0, 5), (1, 2, 0, 0)]))

    assert read == [["title", "title"], ["甲", "a"], ["甲", "b"], ["", "c"]]
    assert [isinstance(cell, Spanned) for cell in read[0] + read[2]] == [False, True, False, False]


@pytest.mark.parametrize("claimed", ["A1", "A1:XFD1048576"])
def test_the_size_that_a_sheet_claims_does_not_matter(claimed):
    def as_wps(name, xml):
        return re.sub(r'<dimension ref="[^"]*"', f'<dimension ref="{claimed}"', xml)

    assert cells(xlsx(plain("ab", "cd"), change=as_wps)) == [["a", "b"], ["c", "d"]]


def test_a_chinese_excels_own_date_format_is_a_date():
    def built_in(name, xml):
        return xml.replace('numFmtId="14"', 'numFmtId="31"')

    assert cells(xlsx([[(46086, "mm-dd-yy")]], change=built_in)) == [["2026-03-05"]]


def test_a_formula_that_was_never_computed_is_no_blank():
    assert cells(xlsx(plain(["=1+1", 0]))) == [["#N/A", "0"]]


def test_a_workbook_that_unpacks_too_far_is_refused_unread():
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("xl/worksheets/sheet1.xml", "")
        archive.infolist()[0].file_size = 200 * 2**20 + 1

    with pytest.raises(TableError, match="more than 200 MB"):
        read_sheets(packed.getvalue())


def test_columns_have_the_letters_that_a_spreadsheet_gives_them():
    assert list(map(column_letter, [0, 25, 26, 701, 702])) == ["A", "Z", "AA", "ZZ", "AAA"]


def test_a_workbook_of_too_many_texts_is_refused_unread():
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("xl/sharedStrings.xml", "<si/>" * 1_001_000)

    with pytest.raises(TableError, match="more than 1000000 texts"):
        read_sheets(packed.getvalue())
