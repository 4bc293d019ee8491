"""The demo lab's five years."""

import json
from datetime import date
from itertools import pairwise
from math import hypot
from statistics import correlation

TESTER, STEADY = "FZ24-0862-H", "FZ24-0862-S"


def calibrations(lab, serial):
    """The results of each that stands or waits, by its day, the oldest first."""
    rows = lab.sql(
        """SELECT calibrated_on, results FROM instruments_session s
        JOIN instruments_device d ON d.id = s.device_id
        LEFT JOIN certificates_certificate c ON c.session_id = s.id
        WHERE serial = ? AND (c.state = 'issued' OR s.state = 'submitted') ORDER BY 1""",
        serial,
    )
    return {date.fromisoformat(day): json.loads(results) for day, results in rows}


def has_moved(before, after):
    return abs(after["value"] - before["value"]) > hypot(before["U"], after["U"])


def test_two_devices_were_calibrated_each_year_and_neither_is_overdue(first_demo):
    for serial, count in ((TESTER, 6), (STEADY, 5)):
        days = list(calibrations(first_demo, serial))
        assert [round((b - a).days / 365, 1) for a, b in pairwise(days)] == [1.0] * (count - 1)
        ((due,),) = first_demo.sql("SELECT due_on FROM instruments_device WHERE serial = ?", serial)
        assert date.fromisoformat(due) > days[-1]


def test_one_device_drifts_is_adjusted_and_drifts_again(first_demo):
    years = list(calibrations(first_demo, TESTER).values())
    left = [year["items"]["force"][-1]["relative_error"] for year in years]
    found = years[2]["as_found"]["force"][-1]["relative_error"]
    errors = [result["value"] for result in left]

    assert errors[0] < errors[1] < 1 < found["value"] - found["U"]
    assert abs(errors[2]) < left[2]["U"] < errors[3] < errors[4] < errors[5] < 1
    assert has_moved(*left[-2:])


def test_the_other_device_never_moves(first_demo):
    years = [
        [each for rows in year["items"].values() for row in rows for each in row.values()]
        for year in calibrations(first_demo, STEADY).values()
    ]
    pairs = [pair for two in pairwise(years) for pair in zip(*two, strict=True) if "U" in pair[0]]

    assert pairs
    assert not [pair for pair in pairs if has_moved(*pair)]


def test_one_standard_s_checks_are_steady_and_another_s_rise_within_their_limit(first_demo):
    def trend(number):
        checks = first_demo.sql(
            """SELECT julianday(checked_on), value, passed FROM instruments_intermediatecheck c
            JOIN instruments_standard s ON s.id = c.standard_id WHERE number = ?""",
            number,
        )
        days, values, passed = zip(*checks, strict=True)
        assert max(days) - min(days) > 2 * 365
        assert all(passed)
        return correlation(days, [float(value) for value in values])

    assert abs(trend("BZ-006")) < 0.3
    assert trend("BZ-011") > 0.9
