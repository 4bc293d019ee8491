"""From a file to the values of its rows, without a database."""

from datetime import date

import pytest
from django.utils import translation

from instruments.registers.reading.cells import months_in
from instruments.registers.reading.columns import COLUMNS
from instruments.registers.reading.header import meanings
from instruments.registers.reading.quantities import read_accuracy, read_range
from tests.instruments.registers.samples import DEVICES, reading, workbook

CALIPER = {"customer": "甲", "name": "卡尺", "serial": "007"}


def values(*args, **answers):
    found = reading(*args, **answers)
    assert found.layout.questions == []
    assert [line.problems for line in found.lines if line.problems] == []
    return [line.values for line in found.lines if line.is_taken]


def questions(*args, **answers):
    return [question["code"] for question in reading(*args, **answers).layout.questions]


def test_serials_dates_and_placeholders_are_read_as_people_mean_them():
    caliper, gauge, thermometer = values(DEVICES)

    assert (caliper["serial"], gauge["serial"]) == ("00123", "12E345")
    assert (caliper["calibrated_on"], caliper["due_on"]) == (date(2025, 3, 5), date(2026, 3, 4))
    assert gauge["due_on"] == date(2026, 6, 1)
    assert "asset_number" not in gauge
    assert thermometer == {
        "customer": "丙电子厂",
        "name": "温度计",
        "certificate": "JZ-3",
        "calibrated_on": date(2025, 3, 5),
    }


@pytest.mark.parametrize(
    ("key", "headings"),
    {
        "customer": "委托单位|客户名称|*送检单位|委 托 方|Customer Name|客户\nClient|委託單位",
        "name": "器具名称|仪器名称（必填）|计量器具名称|Instrument|设备名称 Name|equipment_name",
        "model": "型号规格|规格/型号|型号／规格|Model No.|ＭＯＤＥＬ|Model/Type",
        "serial": "出厂编号|序列号|S/N|Serial #|出厂编号(SN)|Serial number|器具编号",
        "asset_number": "管理编号|设备编号|资产编号|Asset No.|Gage ID|内部编号",
        "manufacturer": "制造单位|生产厂家|制造商|Make|Manufacturer",
        "certificate": "证书编号|检定/校准证书号|Cert. No.|Certificate number",
        "calibrated_on": "校准日期|上次检定日期|检定/校准日期|Last Cal. Date|Date of calibration",
        "due_on": "有效期至|下次校准日期|到期日|Due date|Next calibration|证书有效期",
        "issuer": "校准单位|溯源机构|检定或校准机构|Calibrated by",
        "interval": "校准周期(月)|检定周期或复校间隔|Cal. interval",
    }.items(),
)
def test_a_column_is_known_by_its_usual_names(key, headings):
    for heading in headings.split("|"):
        assert min(meanings(COLUMNS["devices"], [heading]), default=(0, heading))[1] == key


def test_a_gauge_lists_headings_are_known():
    text = "Client,Item,Manufacturer/Brand,计量编号,外校机构,Date Calibrated,Date Due,Cal Freq\nA,B"

    places = reading(text).layout.places

    assert sorted(places, key=places.get) == [
        *("customer", "name", "manufacturer", "asset_number"),
        *("issuer", "calibrated_on", "due_on", "interval"),
    ]


@pytest.mark.parametrize("language", ["en", "zh-hans"])
def test_every_column_is_known_by_its_own_title(language):
    with translation.override(language):
        for columns in COLUMNS.values():
            known = [min(meanings(columns, [str(each.title)]))[1] for each in columns.each]
            assert known == list(columns.by_key)


@pytest.mark.parametrize(
    "text",
    [
        "计量器具台账\n制表日期：2026-03-05,,部门：质检\n\n委托单位,器具名称,出厂编号\n\n甲,卡尺,007",
        "序号,委托单位,器具名称,出厂编号\n1,甲,卡尺,007\n2,,,\n合计,,1台,\n制表人：,某,审核：,某",
        "委托单位,器具名称,出厂编号\n甲,卡尺,007\n委托单位,器具名称,出厂编号\nTotal,1\n\n本表一式两份",
        "委托单位,器具名称,出厂编号\nCustomer,Name,Serial No.\n甲,卡尺,007",
        "委托单位,器具,\n,名称,出厂编号\n甲,卡尺,007",
        "委托单位：甲  联系人：某\n编号,名称,出厂编号\n1,卡尺,007",
        "委托单位：,甲\n名称,编号\n卡尺,'007",
    ],
)
def test_what_stands_around_the_table_changes_nothing(text):
    assert values(text) == [CALIPER]


def test_a_row_that_only_looks_like_a_total_is_kept():
    rows = values("Customer,Name,Serial\nTotal,Total station,1\n同上,Counter,2")

    assert [(row["customer"], row["name"]) for row in rows] == [
        ("Total", "Total station"),
        ("Total", "Counter"),
    ]


def test_a_title_between_rows_names_the_customer_of_those_below():
    text = "委托单位：甲\n名称,编号\n一、长度\n卡尺,007\n委托单位：乙\n天平,8\n注：1.某\n2.某"

    assert values(text) == [CALIPER, {"customer": "乙", "name": "天平", "serial": "8"}]


def test_what_may_have_shifted_or_been_rounded_is_noted():
    lines = reading("客户,名称,编号\n甲,卡尺,数显,007\n甲,天平,123456789012345000").lines

    assert [line.notes[0].code for line in lines] == ["too_wide", "perhaps_ruined"]


def test_a_workbook_is_read_as_its_cells_show():
    rows = [
        ["台账"],
        ["委托单位", "器具名称", "出厂编号", "上次校准"],
        [None, None, None, "日期", "证书编号"],
        ["甲", "卡尺", 7, date(2025, 3, 5), "JZ-1"],
        [None, "天平", 123456789012345678],
        ["二、力学"],
    ]
    merged = ("A1:E1", "A2:A3", "B2:B3", "C2:C3", "D2:E2", "A4:A5", "A6:E6")
    content = workbook(*merged, formats={"C4": "000"}, 说明=[["请勿修改"]], 台账=rows)

    caliper, balance, section = reading(content).lines

    assert caliper.values == CALIPER | {"calibrated_on": date(2025, 3, 5), "certificate": "JZ-1"}
    assert (balance.number, balance.values["customer"]) == (5, "甲")
    assert [problem[:2] for problem in balance.problems] == [("serial", "ruined_number")]
    assert section.outcome == "skipped"


@pytest.mark.parametrize(
    ("cells", "key", "code"),
    [
        ("卡尺,1.23457E+17,", "serial", "ruined_number"),
        ("卡尺,#REF!,", "serial", "formula_error"),
        ("卡尺,1,2026.3", "due_on", "not_a_date"),
        ("卡尺,1,2026-02-30", "due_on", "not_a_date"),
        ("卡尺,1,3月", "due_on", "not_a_date"),
        ("卡尺,1,2027.3.4-2026.3.5", "due_on", "not_a_date"),
        ("卡尺,1,20263", "due_on", "not_a_date"),
        ("卡" * 101, "name", "too_long"),
        ("卡\x07尺", "name", "unprintable"),
        ("出厂编号,器具名称,型号", "", "another_table"),
    ],
)
def test_a_cell_that_cannot_be_taken_is_named(cells, key, code):
    _, line = reading(f"委托单位,器具名称,出厂编号,有效期至\n甲,天平,10\n甲,{cells}").lines

    assert [problem[:2] for problem in line.problems] == [(key, code)]


def test_a_plan_of_periodic_verification_is_read():
    text = "单位名称：甲\n序号,器具名称,编号,,计划检定日期\n,,出厂,管理,\n1,卡尺,007,GL-1,2027.2.20"

    assert values(text) == [CALIPER | {"asset_number": "GL-1", "due_on": date(2027, 2, 20)}]
    (row,) = values("客户,名称,计划检定日期,有效期至\n甲,卡尺,2027.2.20,2027.3.4")
    assert row["due_on"] == date(2027, 3, 4)


def test_an_order_of_dates_is_asked_unless_a_date_shows_it():
    text = "Customer,Name,Due\nA,Caliper,03/04/2026"

    assert questions(text) == ["date_order"]
    assert values(text, date_order="mdy")[0]["due_on"] == date(2026, 3, 4)
    assert values(f"{text}\nA,Gauge,25/04/2026")[0]["due_on"] == date(2026, 4, 3)


def test_a_sheet_is_asked_where_two_could_be_the_register():
    header = ["委托单位", "器具名称", "出厂编号"]
    content = workbook(一厂=[header, ["乙", "天平"]], 二厂=[header, ["甲", "卡尺", "007"]])

    assert questions(content) == ["which_sheet"]
    assert questions(content, sheet="三厂") == ["no_such_sheet"]
    assert values(content, sheet="二厂") == [CALIPER]


def test_columns_are_asked_and_mapped_by_letter_or_heading():
    text = "谁的,东西,出厂编号,出厂编号\n甲,卡尺,007,008"

    assert questions(text) == ["which_column", "column_missing"]
    assert values(text, columns={"谁的": "customer", "B": "name", "D": ""}) == [CALIPER]
    assert questions(text, columns={"Z": "name", "A": "colour"})[:2] == [
        "no_such_column",
        "no_such_key",
    ]
    assert questions("器具名称,出厂编号\n卡尺,007") == ["no_customer"]
    assert values("器具名称,出厂编号\n卡尺,007", customer="甲") == [CALIPER]


def test_another_programs_id_is_not_taken_for_a_standards_number():
    assert questions("ID,Name,Number\n17,Gauge blocks,RS-1", "standards") == ["which_column"]
    assert values("No.,Name,ID\n1,Gauge blocks,RS-1", "standards")[0]["number"] == "RS-1"


def test_a_range_is_read_only_where_it_is_plain():
    read = {
        "（0～300）mm": ("0 mm", "300 mm"),
        "0-300mm": ("0 mm", "300 mm"),
        "-50℃~-10℃": ("-50 ℃", "-10 ℃"),
        "1 mg～500 g": ("1 mg", "500 g"),
        "±5 kPa": ("-5 kPa", "5 kPa"),
        "(-0.1~2.5)MPa": ("-0.1 MPa", "2.5 MPa"),
    }
    unread = ["0~300", "DCV 0~10V; DCI 0~1A", "0~10V/0~1A", "≤300 mm", "300以上", "1,000 g"]

    assert {text: read_range(text) for text in read} == read
    assert [text for text in unread if read_range(text)] == []
    assert read_range("0~300", "mm") == ("0 mm", "300 mm")


def test_an_accuracy_is_read_only_where_it_is_plain():
    read = {
        "MPE：±0.02mm": [{"mpe": {"absolute": "0.02 mm"}}],
        "±0.05%FS": [{"mpe": {"full_scale": "0.05 %"}}],
        "±(2 μm + 3×10⁻⁶·L)": [{"mpe": {"absolute": "2 μm", "relative": "3e-6"}}],
        "Urel=0.1%，k=2": [{"expanded": {"relative": "0.1 %", "k": "2"}}],
        "U=0.3 mg; k=2": [{"expanded": {"absolute": "0.3 mg", "k": "2"}}],
        "(0～50) g: ±1 mg; CH2: U = 2 mg (k = 2)": [
            {"from": "0 g", "to": "50 g", "mpe": {"absolute": "1 mg"}},
            {"channel": 2, "expanded": {"absolute": "2 mg", "k": "2"}},
        ],
    }
    unread = ["二等", "0.05级", "0.02 mm", "U=0.3 mg", "±0.02", "±(0.1%+2字)", "±1 mg; F1等级"]

    assert {text: read_accuracy(text) for text in read} == read
    assert [text for text in unread if read_accuracy(text)] == []
    assert read_accuracy("±2%", measures_percent=True) is None


def test_an_interval_needs_its_unit_unless_it_can_only_be_months():
    assert [months_in(text, "") for text in ("12", "6个月", "1年", "半年", "2 years", "1")] == [
        *(12, 6, 12, 6, 24),
        None,
    ]
    assert months_in("1", "年") == 12
