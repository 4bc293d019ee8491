import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from instruments.spreadsheets import TableError, headings, number_in, read_sheets

TABLE = [["序号", "通道1(℃)", "名称"], ["1", "20.50", "甲"], ["2", "-0.5", "乙"]]
CSV = "\n".join(map(",".join, TABLE))


def cells(content):
    (sheet,) = read_sheets(content if isinstance(content, bytes) else content.encode())
    return [row.cells for row in sheet.rows]


def refusal(content):
    with pytest.raises(TableError) as refused:
        cells(content)
    return str(refused.value)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gb18030"]
)
def test_every_encoding_gives_the_same_cells(encoding):
    assert cells(CSV.encode(encoding)) == TABLE


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(
            (name, "cp1252")
            for name in ["T °C", "T(°F)", "Größe", "calibração °C", "µm ±1", "m³/h"]
        ),
        *((name, "gb18030") for name in ["T(℃)", "T °C", "CH1温度", "王喆", "A型", "时间", "通道"]),
    ],
)
def test_one_word_tells_chinese_from_western_text(name, encoding):
    assert cells(f"Time,{name}\n1,2".encode(encoding))[0] == ["Time", name]


@pytest.mark.parametrize(
    ("names", "encoding", "called"),
    [
        ("時刻,温度(℃)", "cp932", "Shift-JIS"),
        ("Time,CH1(°F)", "cp932", "Shift-JIS"),
        ("시간,온도(℉)", "cp949", "EUC-KR"),
        ("Time,CH1(℃)", "cp949", "EUC-KR"),
        ("時間,溫度(℉)", "cp950", "Big5"),
        ("Time,CH1(°C)", "cp950", "Big5"),
    ],
)
def test_an_encoding_that_would_lose_the_scale_is_refused(names, encoding, called):
    assert called in refusal(f"{names}\n10:00,68.2".encode(encoding))


@pytest.mark.parametrize("encoding", ["utf-8", "gb18030"])
def test_a_damaged_byte_is_refused_at_its_line(encoding):
    assert refusal(CSV.encode(encoding) + b"\n3,\xff,x").startswith("Line 4 is not")


@pytest.mark.parametrize(
    "text",
    [
        CSV.replace(",", ";"),
        CSV.replace(",", "\t"),
        CSV.replace(",", "|"),
        CSV.replace(",", " "),
        CSV.replace(",", ", "),
        CSV.replace(",", ",\t"),
        CSV.replace("\n", ",\r\n") + "\r\n,,,\r\n\x1a",
        CSV.replace("\n", "\r \r"),
        CSV.replace("20.50", '="20.50"').replace("甲", '"甲" '),
        "sep=;\n" + CSV.replace(",", ";"),
        f"```csv\n{CSV}\n```\n",
    ],
)
def test_every_way_of_parting_cells_gives_the_same(text):
    assert cells(text) == TABLE


def test_a_spreadsheet_may_save_empty_rows_down_to_its_last():
    assert cells(CSV + "\n" * (2**20 - 2)) == TABLE


def test_other_separators_inside_cells_stay_there():
    assert cells("name,note\nA,x;y;z\nB,p;q;r")[1] == ["A", "x;y;z"]
    assert cells("name;address\nA;1, Long Road, Town")[1] == ["A", "1, Long Road, Town"]
    assert cells("name\nAcme Test Ltd\n3 M 2 Works")[1] == ["Acme Test Ltd"]
    assert cells("T\n20,5\n20,6")[1] == ["20,5"]


def test_rows_keep_the_numbers_that_a_spreadsheet_gives_them():
    (sheet,) = read_sheets(b'title\n\na,b\n"two\nlines",2\n3,4')

    assert [(row.number, row.cell(0)) for row in sheet.rows] == [
        (1, "title"),
        (3, "a"),
        (4, "two\nlines"),
        (5, "3"),
    ]


@pytest.mark.parametrize("end", ["c,3\nd,4\n", 'c,3\n"d,4\ne,5'])
def test_a_stray_quote_swallows_no_rows(end):
    assert refusal(f'a,1\n"b,2\n{end}').startswith("Line 2 has a quotation mark")


def test_spaces_keep_each_cell_under_its_name():
    scan = "2026-03-05 08:00:00 20.5 20.6"

    assert cells(f"Date Time CH1 CH2\n{scan}")[1] == scan.split()
    assert cells(f"Time CH1 (°C) CH2 (°C)\n{scan}") == [
        ["Time", "CH1 (°C)", "CH2 (°C)"],
        ["2026-03-05 08:00:00", "20.5", "20.6"],
    ]
    assert cells(f"Date and time  CH 1  CH 2\n{scan}")[0] == ["Date and time", "CH 1", "CH 2"]
    assert refusal("No. CH1 CH2\n1 20.5 20.6\n2      20.7").startswith("Line 3 has 2 cells")


@pytest.mark.parametrize(
    ("row", "numbers"),
    [
        ("15,796;85,482", ["15.796", "85.482"]),
        ("1.234,5;20,50", ["1234.5", "20.50"]),
        ("1\u00a0234,5;-,5", ["1234.5", "-0.5"]),
        ("1,234;20.5", ["1234", "20.5"]),
        ("1.234;+2.", ["1.234", "2"]),
        ("２０．５;−9.9E+37", ["20.5", "-9.9E+37"]),
        ("20.5;1,5;3.5", ["20.5", None, "3.5"]),
        ("1.2.3;-;12E3456;NaN", [None] * 4),
    ],
)
def test_numbers_follow_their_sheets_decimal_mark(row, numbers):
    (sheet,) = read_sheets(f"a;b\n{row}".encode())

    assert [number_in(cell, sheet.decimal_mark) for cell in sheet.rows[1].cells] == numbers


def test_a_groups_name_applies_to_its_columns():
    (sheet,) = read_sheets("时间,温度,,湿度,备注,\n,1,2,1,,x".encode())

    assert headings(sheet.rows) == [
        ["时间"],
        ["温度", "1"],
        ["温度", "2"],
        ["湿度", "1"],
        ["备注"],
        ["x"],
    ]


def test_a_web_page_is_read_as_a_spreadsheet_opens_it():
    page = """<html><meta charset=utf-8><table><tr><th rowspan=2>时间<th colspan="2">温度(&#8451;)
        <tr><td>A<br>1</td><td><b>B</b></td></tr></table>
        <table><tr><td>08:00<td>&nbsp;<td>020.5</table>"""

    assert cells(page.encode("gb18030")) == [
        ["时间", "温度(℃)", "温度(℃)"],
        ["时间", "A 1", "B"],
        ["08:00", "", "020.5"],
    ]


def test_a_long_page_loses_no_cell_between_the_pieces_that_it_is_read_in():
    rows = [[f"第{n}次", f"{n}.5"] for n in range(5000)]
    page = "".join(f'<tr class="a>b"><td>{a}</td><td>&nbsp;{b}</td></tr>' for a, b in rows)

    assert cells(f"<table><tr><td><table>{page}</table></td></tr></table>") == rows


def test_excel_2003s_xml_is_read():
    book = """<?xml version="1.0" encoding="gb2312"?>
    <Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
        xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet ss:Name="甲"><Table>
    <Row><Cell ss:MergeDown="1"><Data>名称</Data></Cell>
        <Cell ss:Index="3"><Data>c</Data></Cell></Row>
    <Row><Cell ss:Index="2"><Data ss:Type="Number">1.5</Data></Cell></Row>
    </Table></Worksheet></Workbook>"""

    assert cells(book.encode("gb18030")) == [["名称", "", "c"], ["名称", "1.5"]]
    assert refusal(book[:-20]).startswith("Line 7 of the workbook is damaged")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf,,\n", "empty"),
        (b"%PDF-1.7\n1 0 obj", "not a table"),
        (bytes(range(256)), "not a table"),
        (b"PK\x03\x04 cut short", "cannot be opened"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "cannot be opened"),
        (b"1,2\n" * 200_001, "200000 rows"),
        (b"\n" * 2**21 + b"1,2", "200000 rows"),
        (b"1," * 1001, "1000 columns"),
        (b"<table><tr>" + b"<td>" * 300_000, "1000 columns"),
        (b"<table><tr><td colspan=9999999>x", "1000 columns"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_is_no_table_is_refused_by_name(content, words):
    assert words in refusal(content)


PIECES = [
    *',;\t|"\n\r =1.a°<>\x00',
    "sep=",
    "<table>",
    "<tr>",
    "<td rowspan=2>",
    "<Workbook>",
    "温",
]


@settings(max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(PIECES)), st.sampled_from(["utf-8", "utf-16", "gb18030"]))
def test_any_text_gives_rows_or_a_refusal(pieces, encoding):
    try:
        sheets = read_sheets("".join(pieces).encode(encoding))
    except TableError:
        return
    assert all(row.cells[-1] for sheet in sheets for row in sheet.rows)
