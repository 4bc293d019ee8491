from datetime import date
from decimal import Decimal

import pytest

from instruments.spreadsheets import date_orders, read_date, serial_stamp, split_stamp


@pytest.mark.parametrize(
    "text",
    [
        *("2026年3月5日", "26年3月5日", "2026.3.5", "20260305", "2026/03/05", "２０２６－３－５"),
        *("5 Mar 2026", "05-MAR-26", "March 5th, 2026", "2026-03-05T08:00:00+08:00"),
        "2026年03月05日08时30分",
    ],
)
def test_a_date_that_shows_its_order_needs_none(text):
    assert read_date(text) == read_date(text, "mdy") == date(2026, 3, 5)


@pytest.mark.parametrize("text", ["2026-02-30", "2026-3", "46086", "1.2.3", "0001-1-1", "甲", ""])
def test_what_is_no_date_gives_none(text):
    assert read_date(text) is None


def test_an_ambiguous_date_is_not_guessed():
    assert read_date("03/04/2026") is None
    assert read_date("03/04/2026", "dmy") == date(2026, 4, 3)
    assert read_date("13/04/2026", "mdy") is None


@pytest.mark.parametrize(
    ("texts", "orders"),
    [
        (["03/04/2026"], ["dmy", "mdy"]),
        (["04.09.21 00:15:00"], ["ymd", "dmy", "mdy"]),
        (["03/04/2026", "4/19/2026", "n/a"], ["mdy"]),
        (["03/04/2026", "2026-04-19", "19 Apr 2026"], ["dmy", "mdy"]),
        (["2026-04-03"], ["ymd"]),
        (["13/04/2026", "04/13/2026"], []),
        (["08:00"], []),
    ],
)
def test_the_other_dates_show_the_order(texts, orders):
    assert date_orders(texts) == orders


@pytest.mark.parametrize(
    ("text", "day", "seconds", "zone"),
    [
        ("6/03/2023 12:03:21:361", "6/03/2023", "43401.361", 0),
        ("4/19/2024 2:37:37 PM", "4/19/2024", "52657", 0),
        ("2026/3/5 上午 12:00:01", "2026/3/5", "1", 0),
        ("2026/3/5 下午1:00", "2026/3/5", "46800", 0),
        ("2026-03-05T00:00:01,5-03:30", "2026-03-05", "1.5", -12600),
        ("126:00:00", "", "453600", 0),
    ],
)
def test_a_time_is_parted_from_its_date(text, day, seconds, zone):
    assert split_stamp(text) == (day, Decimal(seconds), zone)


def test_a_spreadsheets_serial_is_a_date_and_maybe_a_time():
    assert serial_stamp("46086") == ("2026-03-05", None, 0)
    assert serial_stamp("46086.33334") == ("2026-03-05", 28801, 0)
    assert serial_stamp("2026") is None
