"""Each sample is made up, in the manner of one kind of logger."""

import io
import json
from datetime import datetime, time

import openpyxl
import pytest
from django.core.management import CommandError, call_command

from instruments.loggers.reading import read_log
from instruments.spreadsheets import TableError
from tests.shared import shared

SAME = [("℃", ["20.10", "20.20", "20.30"]), ("℃", ["21.10", "21.20", "21.30"])]

# The same two channels, scanned three times two minutes apart.
LAYOUTS = {
    "a title and a summary": (
        "多路温度巡检仪 数据报表\n仪器编号：,A01,记录间隔：,120\n\n序号,时间,通道1(℃),通道2(℃)\n"
        "1,2026-03-05 10:00:00,20.10,21.10\n2,2026-03-05 10:02:00,20.20,21.20\n"
        "3,2026-03-05 10:04:00,20.30,21.30\n\n最大值,2026-03-05 10:04:00,20.30,21.30\n"
        "平均值,,20.20,21.20\n结束时间,2026-03-05 10:04:00,记录数,3\n",
        ["通道1(℃)", "通道2(℃)"],
    ),
    "the unit in the title, and numbers for names": (
        "温度记录 单位：℃\n日期,时间,1,2\n2026年3月5日,23:58:00,20.10,21.10\n"
        "2026年3月6日,0:00:00,20.20,21.20\n,0:02:00,20.30,21.30\n",
        ["1", "2"],
    ),
    "groups above the names": (
        "序号,时间,温度/℃,\n,,上层,下层\n1,23:58,20.10,21.10\n2,00:00,20.20,21.20\n"
        "3,00:02,20.30,21.30\n",
        ["温度/℃ 上层", "温度/℃ 下层"],
    ),
    "a group above the channels alone": (
        ",Temperature (°C),\nTime,T1,T2\n10:00,20.10,21.10\n10:02,20.20,21.20\n10:04,20.30,21.30\n",
        ["Temperature (°C) T1", "Temperature (°C) T2"],
    ),
    "a unit row, milliseconds and alarm words": (
        "Model,GL\nSampling interval,2min\nAMP settings\nCH,Signal name,Input,Range,Span\n"
        "CH1,CH 1,TEMP,TC_K,100,0,[degC]\nCH2,CH 2,TEMP,TC_K,100,0,[degC]\nData\n"
        "Number,Date&Time,ms,CH1,CH2,Alarm1-10,AlarmOut\nNO.,Time,ms,degC,degC,A1234567890,A1234\n"
        "1,2026/03/05 10:00:00,0,+ 20.10,+21.10,LLLLLLLLLL,LLLL\n"
        "2,2026/03/05 10:02:00,0,+ 20.20,+21.20,LLLLLLLLLL,LLLL\n"
        "3,2026/03/05 10:04:00,0,+ 20.30,+21.30,LHLLLLLLLL,LLLL\n",
        ["CH1", "CH2"],
    ),
    "labelled rows that describe the channels": (
        "Device Type,Recorder\nStart Time,2026/03/05,10:00:00,0.000\nCh.,,,CH001,CH002\n"
        "Tag,,,left,right\nUnit,,,^C,^C\nDate,Time,sec\n2026/03/05,10:00:00,0.000,20.10,21.10\n"
        "2026/03/05,10:02:00,0.000,20.20,21.20\n2026/03/05,10:04:00,0.000,20.30,21.30\n",
        ["CH001", "CH002"],
    ),
    "elapsed seconds below the set-up": (
        '"File name","AUTO0001.CSV","V 1.2"\n"Trigger Time","\'26-03-05 10:00:00"\n'
        '"Ch","1-1","1-2"\n"Mode","Tc","Tc"\n"Scaling","Off","Off"\n"Ratio",1.0E+00,1.0E+00\n'
        '"Offset",0.0E+00,0.0E+00\n"Time","1-1[°C]","1-2[°C]","Event",\n'
        "0.000E+00, 20.10, 21.10,0,\n1.200E+02, 20.20, 21.20,0,\n2.400E+02, 20.30, 21.30,1,\n",
        ["1-1[°C]", "1-2[°C]"],
    ),
    "elapsed minutes": (
        "时间(min)\tT1(℃)\tT2(℃)\n0\t20.10\t21.10\n2\t20.20\t21.20\n4\t20.30\t21.30\n",
        ["T1(℃)", "T2(℃)"],
    ),
    "units in the cells, on a twelve-hour clock": (
        "No.,Time,Probe 1,Probe 2,Status\n1,3/25/2026 11:58:00 AM,20.10°C,21.10 ℃,OK\n"
        "2,3/25/2026 12:00:00 PM,20.20°C,21.20 ℃,OK\n3,3/25/2026 12:02:00 PM,20.30°C,21.30 ℃,OK\n",
        ["Probe 1", "Probe 2"],
    ),
    "units in the next column": (
        "Place\tDate\tTime\tValue\tUnit\tValue\tUnit\n"
        + "".join(
            f"{n}\t2026/3/5\t10:0{2 * n - 2}:00\t20.{n}0\tDEGREE C\t21.{n}0\tDEGREE C\n"
            for n in (1, 2, 3)
        ),
        ["Value [D]", "Value [F]"],
    ),
    "units before the readings, and one name for two cells of time": (
        "Part Number: 1922\nHigh Alarm: 80 °C\n\nDate/Time,Unit,Inner,Unit,Outer\n"
        + "".join(f"25/03/2026,10:0{2 * n - 2}:00,C,20.{n}0,C,+   21.{n}0\n" for n in (1, 2, 3)),
        ["Inner", "Outer"],
    ),
    "units after a colon, and days that are called seconds": (
        "Sweep Time (Sec),Scan Number,#1:oC,#2:oC\n46086.5,1,20.10,21.10\n"
        "46086.50138889,2,20.20,21.20\n46086.50277778,3,20.30,21.30\n",
        ["#1:oC", "#2:oC"],
    ),
    "no header, and the time before the date": (
        "".join(f"10:0{2 * n - 2}:00, 03/25/26, 20.{n}0 C, 21.{n}0 C\n" for n in (1, 2, 3)),
        ["[C]", "[D]"],
    ),
    "units for names, and decimal commas": (
        "Startzeit:;25.03.2026 10:00:00;Kanäle:;2\nid;Datum;Uhrzeit;°C;°C\n"
        "1;25.03.2026;10:00:00;20,10;21,10\n2;25.03.2026;10:02:00;20,20;21,20\n"
        "3;25.03.2026;10:04:00;20,30;21,30\n",
        ["°C [D]", "°C [E]"],
    ),
    "a row for each reading": (
        "Time,Channel,Reading,Unit\n"
        + "".join(
            f"10:0{2 * n - 2}:0{c},{101 + c},2{c}.{n}0,C\n" for n in (1, 2, 3) for c in (0, 1)
        ),
        ["101 Reading", "102 Reading"],
    ),
    "the newest first, with a header on each page": (
        "记录时间,温度1℃,温度2℃,上限(℃)\n2026-03-05 10:04,20.30,21.30,30\n第 1 页\n"
        "记录时间,温度1℃,温度2℃,上限(℃)\n2026-03-05 10:02,20.20,21.20,30\n"
        "2026-03-05 10:00,20.10,21.10,30\n",
        ["温度1℃", "温度2℃"],
    ),
    "a column for each part of the time": (
        "Year,Month,Day,Hour,Minute,A_degC,B_degC\n"
        + "".join(f"2026,3,5,10,{2 * n - 2},20.{n}0,21.{n}0\n" for n in (1, 2, 3)),
        ["A_degC", "B_degC"],
    ),
    "a spreadsheet's count of days": (
        "Date Time,A (C),B (C)\n46086.5,20.10,21.10\n46086.50138889,20.20,21.20\n"
        "46086.50277778,20.30,21.30\n",
        ["A (C)", "B (C)"],
    ),
    "a packed date and time": (
        "Date,Time,temp1_c,temp2_c\n20260305,095800,20.10,21.10\n20260305,100000,20.20,21.20\n"
        "20260305,100200,20.30,21.30\n",
        ["temp1_c", "temp2_c"],
    ),
    "Unix time": (
        "timestamp,A [°C],B [°C]\n"
        + "".join(f"{1772704680 + 120 * n}000,20.{n}0,21.{n}0\n" for n in (1, 2, 3)),
        ["A [°C]", "B [°C]"],
    ),
    "a web page with merged cells": (
        "<html><table><tr><td colspan=4>巡检记录</td></tr>"
        "<tr><th rowspan=2>序号</th><th rowspan=2>时间</th><th colspan=2>温度（℃）</th></tr>"
        "<tr><th>CH1</th><th>CH2</th></tr>"
        + "".join(
            f"<tr><td>{n}</td><td>10时0{2 * n - 2}分00秒</td><td>20.{n}0</td><td>21.{n}0</td></tr>"
            for n in (1, 2, 3)
        )
        + "</table></html>",
        ["温度（℃） CH1", "温度（℃） CH2"],
    ),
}


def read(text, order=None):
    return read_log(text.encode(), order)


def codes(log):
    return [problem.code for problem in log.problems]


def readings(log):
    return [(channel.unit, channel.readings) for channel in log.channels]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_log(layout):
    text, names = LAYOUTS[layout]
    log = read_log(text.encode("gb18030" if "温" in text else "utf-8"))
    assert [channel.name for channel in log.channels] == names
    assert (readings(log), log.times.seconds) == (SAME, [0, 120, 240])
    assert codes(log) == ["time_unit"] * layout.startswith("elapsed seconds")


def test_real_exports():
    cases = sorted(shared("cases/loggers").glob("*.expected.json"))
    assert cases
    for case in cases:
        expected, printed = json.loads(case.read_text("utf-8")), io.StringIO()
        call_command("read_logger", str(case).removesuffix(".expected.json"), stdout=printed)
        log = json.loads(printed.getvalue())
        summary = {"scans": len(log["seconds"]), "seconds": log["seconds"][-1], "channels": []}
        for channel, wanted in zip(log["channels"], expected["channels"], strict=True):
            found = [each for each in channel["readings"] if each] or [None]
            name = wanted["name_contains"]
            summary["channels"].append(
                {"name_contains": name if name in channel["name"] else channel["name"]}
                | {"unit": channel["unit"], "first": found[0], "last": found[-1]}
                | {"missing": channel["readings"].count(None)}
            )
        assert summary | {"date_order": log["date_order"]} == expected, case.name


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell in (cell for row in sheet.rows for cell in row if isinstance(cell.value, float)):
            cell.number_format = "0.00"
    book.save(content)
    return content.getvalue()


def test_a_workbook_goes_on_over_its_sheets():
    head = ["序号", "日期", "时间", "通道1(℃)", "通道2(℃)"]
    day = datetime(2026, 3, 5)  # noqa: DTZ001
    rows = [[n + 1, day, time(10, 2 * n), 20.1 + n / 10, 21.1 + n / 10] for n in range(3)]
    summary = [["设备", "巡检仪"], ["开始时间", day, "间隔", 120], ["最大值", 20.3, 21.3]]
    log = read_log(workbook(Summary=summary, One=[head, *rows[:2]], Two=[head, rows[2]]))
    assert (readings(log), log.times.seconds, codes(log)) == (SAME, [0, 120, 240], [])
    assert log.times.date_order == "ymd"

    twins = read_log(workbook(One=[head, *rows[:2]], Two=[head, *rows]))
    assert readings(twins) == SAME
    assert [problem.params for problem in twins.problems] == [{"place": "One!A2"}]


MARKS = "9.9E+37 -9.9E+37 +9.90000000E+37 1E9 -1.0E+09 9E9 99999 -99999 99999.9 BURNOUT OVER -OVER"


@pytest.mark.parametrize(
    "mark", [*MARKS.split(), "LLLL", "+++++", "断偶", "NAN", "-999.9", "3276.7"]
)
def test_an_overload_is_a_missing_reading(mark):
    log = read(f"时间,CH1(℃),CH2(℃)\n10:00,{mark},{mark}\n10:02,1.5,{mark}\n10:04,2.5,{mark}\n")
    assert readings(log) == [("℃", [None, "1.5", "2.5"]), ("℃", [None, None, None])]
    assert codes(log) == ["overload", "overload"]


def test_what_no_thermometer_reads_is_a_reading_of_something_else():
    log = read("Time,P (Pa),f (Hz)\n10:00,9999,1.5E9\n10:02,-999.9,3276.7\n")
    assert readings(log) == [("Pa", ["9999", "-999.9"]), ("Hz", ["1.5E9", "3276.7"])]


def test_what_is_left_out_is_told_by_its_line():
    log = read("Time,T\n10:00,20.1℃\n10:02,68.4℉\n1o:04,20.3℃\n10:06,2o.4\n10:08,20.5℃\n")
    assert readings(log) == [("℃", ["20.1", None, "20.5"])]
    assert [(each.code, each.params["line"]) for each in log.problems] == [
        ("text", 3),
        ("line_left_out", 4),
        ("line_left_out", 5),
    ]


def test_a_spreadsheet_may_have_written_negative_readings_its_own_way():
    log = read("Time,A (癈),B (癋)\n10:00,(1.10),1.25-\n10:02,(1.20),1.30-\n")
    assert readings(log) == [("℃", ["-1.10", "-1.20"]), ("°F", ["-1.25", "-1.30"])]


def test_a_dash_in_the_unit_row_is_no_unit_and_no_name():
    log = read("Time,A (°C),B,RH\n,-,-,%\n10:00,1.0,2.0,3.0\n")
    assert [(c.name, c.unit) for c in log.channels] == [("A (°C)", "℃"), ("B", ""), ("RH", "%")]


def test_a_set_up_table_gives_each_channel_its_unit_and_microseconds_are_no_channel():
    log = read(
        "Temp unit,C\nInputs\nCH,Input,Span,Unit\nCH1,DC,25,V\nCH2,TC,99,degF\nOffsets\n"
        "CH3,on,0,mV\nData\nNo.,Time,us,CH1,CH2,CH3\n"
        "1,10:00:00,0,24.0,75.0,20.1\n2,10:00:00,500000,24.1,75.1,20.2\n"
    )
    assert [(c.name, c.unit) for c in log.channels] == [("CH1", "V"), ("CH2", "°F"), ("CH3", "℃")]
    assert log.times.seconds == [0, 0.5]


@pytest.mark.parametrize(
    ("names", "first", "second", "unit"),
    [
        ("Unit,Disp Digits,Math", "Celsius,5.5,F", "Celsius,5.5,F", "℃"),
        ("Result,StatusByte", "P,0", "F,0", ""),
        ("Limit", "F", "F", ""),
        ("Scale", "F", "F", "°F"),
    ],
)
def test_an_f_beside_a_reading_is_not_always_fahrenheit(names, first, second, unit):
    log = read(f"Time,Reading,{names}\n10:00,20.1,{first}\n10:02,20.2,{second}\n")
    assert readings(log) == [(unit, ["20.1", "20.2"])]


def test_a_time_column_that_is_left_blank_still_marks_the_row_of_names():
    log = read("Unit,degC,degF\nAxis,Time,Time\nElapsed,Top,Foot\n,20.1,68.1\n,20.2,68.2\n")
    assert [(c.name, c.unit) for c in log.channels] == [("Top", "℃"), ("Foot", "°F")]


def test_a_log_may_have_no_times_and_no_units():
    log = read("次数,T1,T2\n第1次,20,21\n第2次,21,22\n最大值,21,22\n")
    assert (readings(log), log.times.seconds) == ([("", ["20", "21"]), ("", ["21", "22"])], None)


@pytest.mark.parametrize(
    ("second", "asked", "order", "seconds"),
    [
        ("03/04/2026 23:59", None, "ambiguous", [0, 60]),
        ("03/04/2026 23:59", "mdy", "mdy", [0, 60]),
        ("04/04/2026 00:00", None, "dmy", [0, 120]),
        ("03/05/2026 00:00", None, "mdy", [0, 120]),
        ("04/04/2026 23:59", None, "ambiguous", None),
        ("03/06/2026 00:00", None, "ambiguous", None),
        ("03/06/2026 00:00", "mdy", "mdy", [0, 86520]),
    ],
)
def test_a_date_order_is_shown_or_asked(second, asked, order, seconds):
    log = read(f"Time,T (C)\n03/04/2026 23:58,1.0\n{second},2.0\n", asked)
    assert (log.times.date_order, log.times.seconds) == (order, seconds)
    assert codes(log) == ["ambiguous_date"] * (order == "ambiguous")


def test_a_clock_that_is_put_back_is_pointed_out():
    log = read("Time,T\n2026-10-25 02:58,1.0\n2026-10-25 02:00,2.0\n2026-10-25 03:00,3.0\n")
    assert [(each.code, each.params) for each in log.problems] == [("time_back", {"line": 3})]


@pytest.mark.parametrize(
    ("text", "order", "code"),
    [
        ("Dear colleague,\nthe log follows tomorrow.\n", None, "no_scans"),
        ("Time,T1\n", None, "no_scans"),
        ("Time,10:00,10:02,10:04\nT1,20.1,20.2,20.3\nT2,21.1,21.2,21.3\n", None, "transposed"),
        ("Time,T1,T2\n10:00,20,1,21,1\n10:02,20,2,21,2\n", None, "ragged"),
        ("Time,T\n25/03/2026 10:00,1.0\n", "mdy", "bad_date"),
        ("Time,T\n25/03/2026 10:00,1.0\n03/26/2026 10:00,1.0\n", None, "bad_date"),
    ],
)
def test_what_cannot_be_read_is_refused(text, order, code):
    with pytest.raises(TableError) as refused:
        read(text, order)
    assert refused.value.code == code


def test_the_command_takes_a_date_order_and_names_a_bad_line(tmp_path):
    (file := tmp_path / "log.xls").write_text("Time\tT (°F)\n13/04/26 10:00\t68.0\n", "utf-16")
    call_command("read_logger", file, "--date-order", "dmy", stdout=(printed := io.StringIO()))
    assert json.loads(printed.getvalue()) == {
        "channels": [{"name": "T (°F)", "unit": "°F", "readings": ["68.0"]}],
        "seconds": [0],
        "date_order": "dmy",
        "problems": [],
    }
    with pytest.raises(CommandError, match="Line 2: “13/04/26”") as refused:
        call_command("read_logger", file, "--date-order", "mdy")
    assert refused.value.returncode == 2
