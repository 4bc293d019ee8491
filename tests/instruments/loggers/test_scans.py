from math import exp, sin

import numpy as np
import pytest

from instruments.loggers.reading import read_log
from instruments.loggers.scans.converting import conversion
from instruments.loggers.scans.mapping import in_file_order
from instruments.loggers.scans.preview import Choices, preview_of


def log_of(seconds, *channels, unit="℃"):
    """Each channel is a function of the time, in seconds."""
    head = ["Time (s)", *(f"T{n + 1} ({unit})" for n in range(len(channels)))]
    rows = ([t, *(channel(t) for channel in channels)] for t in seconds)
    return read_log("\n".join(",".join(map(str, row)) for row in (head, *rows)).encode())


def previewed(log, count=4, setting=None, channels=None, interval=120, **choices):
    names = channels or in_file_order(log, "℃")
    return preview_of(log, Choices(names, interval, **choices), "℃", count, setting)


def told(preview):
    return [(each.path, each.code) for each in preview.place.problems]


def own_time(seconds):
    return f"{seconds / 10:.1f}"


def test_the_nearest_scans_are_picked_as_they_are():
    preview = previewed(log_of(range(0, 900, 50), own_time), start=60)
    assert [(scan.line, scan.late, scan.readings) for scan in preview.scans] == [
        (3, 0, ["5.0"]),
        (5, -20, ["15.0"]),
        (8, 10, ["30.0"]),
        (10, -10, ["40.0"]),
    ]
    assert [note.message() for note in preview.notes] == [
        "These scans lie up to 20 s from their due times: 2.",
        "In this window the readings drift or jump beyond their scatter.",
    ]


def test_a_missing_reading_takes_the_whole_scan_from_a_neighbour():
    log = log_of(range(0, 400, 10), own_time, lambda t: "OVER" if t == 120 else own_time(t))
    preview = previewed(log, start=0)
    assert (preview.scans[1].readings, preview.scans[1].late) == (["11.0", "11.0"], -10)
    assert told(preview) == [("start", "neighbour"), ("start", "unsettled")]


@pytest.mark.parametrize(
    ("seconds", "start", "code"),
    [
        (range(0, 3000, 300), 0, "no_scan"),
        ([0, 120, 360, 480], 0, "no_scan"),
        ([0, 1000, 1120, 1240, 1360], 500, "no_scan"),
        (range(0, 600, 60), 240, "too_short"),
        (range(0, 600, 60), 10**6, "too_short"),
        (range(600, 1300, 120), 0, "missing_reading"),
        ([0, 120, 240, 10, 130, 250, 360], 0, "clock_back"),
    ],
)
def test_a_window_that_the_log_cannot_fill_is_refused(seconds, start, code):
    preview = previewed(log_of(seconds, lambda t: "OVER" if t == 720 else "1.0"), start=start)
    pause = [("start", "pause")] * (1000 in seconds)
    assert (told(preview), preview.scans) == ([*pause, ("start", code)], ())


def test_a_pause_is_told_in_the_minutes_that_the_start_is_given_in():
    log = log_of([*range(0, 610, 10), *range(900, 1500, 10)], own_time)
    assert [each.message().split(",")[0] for each in previewed(log, start=480).problems] == [
        "The log has no scans from 10 min to 15 min.",
        "Scan 3 is due at 12 min",
    ]


def test_channels_that_cannot_serve_are_refused_at_their_sensors():
    log = read_log(b"Time,A (C),B (V),C (C),D\n10:00,1.0,2.0,OVER,4.0\n")
    assert in_file_order(log, "℃") == ["A (C)", "C (C)"]
    preview = previewed(log, channels=["A (C)", "B (V)", "C (C)", "A (C)", "E", "", "D"])
    assert told(preview) == [
        ("channels.1", "wrong_unit"),
        ("channels.2", "no_readings"),
        ("channels.3", "channel_twice"),
        ("channels.4", "unknown_channel"),
        ("channels", "unmapped"),
        ("channels", "no_unit"),
    ]


def test_times_that_nobody_gives_are_asked_for():
    log = read_log(b"No.,T (C)\n1,1.0\n2,2.0\n3,3.0\n")
    assert told(previewed(log, interval=None)) == [
        ("spacing", "required"),
        ("interval", "required"),
    ]
    scans = previewed(log, count=2, spacing=60).scans
    assert [scan.readings for scan in scans] == [["1.0"], ["3.0"]]


@pytest.mark.parametrize(
    ("logged", "wanted", "readings", "converted"),
    [
        ("°F", "℃", ["66.515", "32", "-40.0"], ["19.1750", "0.0000", "-40.0000"]),
        ("°F", "℃", ["122.1", "31.9"], ["50.06", "-0.06"]),
        ("K", "℃", ["323.2"], ["50.05"]),
        ("mV", "V", ["12.50"], ["0.01250"]),
        ("MPa", "kPa", ["0.1013"], ["101.3"]),
        ("%rH", "%RH", ["45.0"], ["45.0"]),
        ("℃", "℃", ["2.0150E+01", "5.90"], ["20.150", "5.90"]),
    ],
)
def test_a_conversion_loses_no_digit(logged, wanted, readings, converted):
    assert conversion(logged, wanted).texts(readings) == converted


@pytest.mark.parametrize(("logged", "wanted"), [("%RH", "℃"), ("°F", "%RH"), ("mK", "℃")])
def test_another_dimension_has_no_conversion(logged, wanted):
    assert conversion(logged, wanted) is None


def day_of_a_bath(seed):
    """An hour in the room, two at 5 ℃ and two at 50 ℃, each approached in some 40 minutes."""
    noise = np.random.default_rng(seed)

    def reading(t):
        since, start, end = (t - 10800, 5, 50) if t > 10800 else (max(t - 3600, 0), 22, 5)
        swing = 0.03 * sin(t / 70)
        return f"{end + (start - end) * exp(-since / 360) + swing + noise.normal(0, 0.03):.2f}"

    return log_of(range(0, 18000, 30), *[reading] * 5)


@pytest.mark.parametrize("seed", range(3))
def test_the_first_stable_window_at_the_setting_is_proposed(seed):
    log = day_of_a_bath(seed)
    for setting, changed, step in ((5, 3600, 17), (50, 10800, 45)):
        preview = previewed(log, 16, setting)
        left = step * exp(-(preview.start - changed) / 360)
        assert preview.proposal.stable
        assert 0.005 < left < 0.15, "within the scatter, and not long after"
    assert previewed(log, 16).start < 300


def test_a_log_that_never_settles_is_said_not_to():
    log = log_of(range(0, 3600, 60), lambda t: f"{50 - 30 * exp(-t / 3000):.2f}")
    proposal = previewed(log, 16, 50).proposal
    assert (proposal.stable, proposal.start) == (False, 1740)
