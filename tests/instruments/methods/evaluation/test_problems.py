import json
import random

import pytest

from instruments.methods import blank_record, certificate_tables, evaluate, facts, record_tables
from tests.instruments.methods.cases import (
    ADHESION,
    BATH,
    COMPRESSION,
    METHODS,
    TUBE,
    at,
    complete,
    problems,
    results,
)


@pytest.mark.parametrize(
    ("code", "path", "typed", "problem", "severity"),
    [
        (ADHESION, "items.force.0.readings.2", "1,234", "ambiguous_number", "unreadable"),
        (ADHESION, "items.force.0.readings.2", "abc", "not_a_number", "unreadable"),
        (ADHESION, "items.force.0.readings.2", "1e999", "exponent", "unreadable"),
        (ADHESION, "items.force.0.readings.2", float("nan"), "not_a_number", "unreadable"),
        (ADHESION, "items.force.0.readings.2", True, "wrong_shape", "unreadable"),
        (ADHESION, "items.force.0.readings.2", [], "wrong_shape", "unreadable"),
        (ADHESION, "items.force.0.readings", "997.1", "wrong_shape", "unreadable"),
        (ADHESION, "items.force.0.readings.1", "", "blank", "deviation"),
        (ADHESION, "items.force.0.readings", ["997", "998"], "too_few", "deviation"),
        (ADHESION, "items.force.0.study", ["997", ""], "too_few", "blocking"),
        (ADHESION, "items.force.0.unit", "kg", "unknown_choice", "unreadable"),
        (ADHESION, "items.force.0.setting", "0", "domain", "blocking"),
        (ADHESION, "items.force.0.resolution", None, "blank", "blocking"),
        (ADHESION, "items.force.0.colour", "red", "unknown_name", "unreadable"),
        (ADHESION, "items.force.2.dolly", "3", "no_such_row", "blocking"),
        (ADHESION, "items.force.2.dolly", "1.5", "domain", "blocking"),
        (ADHESION, "items.torque", [], "unknown_name", "unreadable"),
        (
            ADHESION,
            "items.force",
            complete(ADHESION)["items"]["force"][:1] * 3,
            "too_few_points",
            "deviation",
        ),
        (TUBE, "items.swing_angle.0.left.0", "59°75′", "bad_angle", "unreadable"),
        (TUBE, "items.swing_angle.0.tube", "R\0", "bad_text", "unreadable"),
        (TUBE, "items.angular_velocity.1.times.0", "0", "domain", "blocking"),
        (TUBE, "items.aperture.0.tolerance", "-0.02", "domain", "blocking"),
        (TUBE, "items.appearance.0.radius", "1200", "rule", "note"),
        (TUBE, "items.water_flow", [], "item_left_out", "deviation"),
        (TUBE, "items.aperture.3", {"nominal": "0.4"}, "row_left_out", "note"),
        (TUBE, "standards.tape", None, "standard_missing", "blocking"),
        (TUBE, "details.condition", " ", "blank", "deviation"),
        (COMPRESSION, "items.force.0.reference.1", "0", "domain", "blocking"),
        (COMPRESSION, "items.force.0.reference.1", "", "blank", "blocking"),
        (COMPRESSION, "items.force.0.indication.4", "", "blank", "blocking"),
        (
            COMPRESSION,
            "items.time",
            complete(COMPRESSION)["items"]["time"][1:],
            "too_few_points",
            "deviation",
        ),
        (COMPRESSION, "details.precheck", "fail", "check_failed", "deviation"),
        (COMPRESSION, "environment.vibration", False, "check_failed", "deviation"),
        (COMPRESSION, "environment.supply", "", "blank", "deviation"),
        (BATH, "items.temperature.0.scans.3.2", "", "blank", "deviation"),
        (BATH, "items.temperature.0.scans.3", "5.1", "wrong_shape", "unreadable"),
        (BATH, "items.temperature.0.scans", [["5"] * 4 + [""]] * 16, "too_few", "deviation"),
        (
            BATH,
            "items.temperature.0.scans",
            [["5"] * 5] * 9 + [[""] * 5] * 7,
            "too_few",
            "deviation",
        ),
        (BATH, "environment.surroundings", "fail", "check_failed", "deviation"),
        (BATH, "environment.temperature", "", "blank", "blocking"),
        (BATH, "environment.humidity", None, "blank", "blocking"),
        (BATH, "environment.humidity", "150", "domain", "blocking"),
    ],
)
def test_a_fault_gives_one_problem_at_its_own_field(code, path, typed, problem, severity):
    assert problems(code, {path: typed}) == [(path, problem, severity)]


@pytest.mark.parametrize(
    ("code", "path", "low", "high"),
    [
        (TUBE, "environment.temperature", 15, 25),
        (TUBE, "environment.humidity", 30, 80),
        (ADHESION, "environment.temperature", 21, 25),
        (ADHESION, "environment.humidity", None, 80),
        (ADHESION, "environment.drift", None, 2),
        (ADHESION, "environment.soak", 30, None),
        (COMPRESSION, "environment.temperature", 21, 30),
        (COMPRESSION, "environment.humidity", 50, 55),
        (COMPRESSION, "environment.supply", -10, 10),
        (BATH, "environment.temperature", 15, 35),
        (BATH, "environment.humidity", None, 85),
        (BATH, "details.settling", 30, None),
    ],
)
def test_a_condition_may_reach_its_bounds_but_not_pass_them(code, path, low, high):
    for bound, step in ((low, -0.1), (high, 0.1)):
        if bound is not None:
            assert problems(code, {path: bound}) == []
            assert problems(code, {path: bound + step}) == [(path, "out_of_range", "deviation")]


def test_a_blank_is_left_out_and_a_faulty_reading_withholds_only_its_own_results():
    blank, faulty = (results(ADHESION, {"items.force.0.readings.1": typed}) for typed in ("", "x"))
    assert at(blank, "items.force.0.mean.value") == 996.8
    assert list(at(faulty, "items.force.0")) == ["set_force"]
    assert at(faulty, "items.force.1") == at(results(ADHESION), "items.force.1")


def test_a_skipped_run_keeps_the_other_runs_paired():
    got = results(COMPRESSION, {"items.force.0.reference.0": "", "items.force.0.indication.0": ""})
    assert at(got, "items.force.0.error.value") == -0.016
    assert {problem["severity"] for problem in got["problems"]} == {"deviation"}


def test_without_its_standard_a_result_has_a_value_and_no_u():
    height = at(results(BATH, {"standards.ruler": None}), "items.height.0.height")
    assert (height["value"], "U" in height) == (210, False)


@pytest.mark.parametrize("code", METHODS)
def test_an_untouched_form_gives_one_problem_for_each_item(code):
    method = METHODS[code]
    found = evaluate(method, {"items": blank_record(method)["items"]}).problems
    assert [problem.code for problem in found] == ["item_left_out"] * len(method.items) + [
        "no_results"
    ]


def test_an_untouched_point_is_named_once():
    (problem,) = results(
        COMPRESSION, {"items.force.1": blank_record(METHODS[COMPRESSION])["items"]["force"][1]}
    )["problems"]
    assert problem["message"] == "Force: No readings at 20 N. Add them, or state a deviation."


def test_a_message_names_its_field_in_the_language_asked_for():
    (problem,) = evaluate(
        METHODS[BATH], complete(BATH, {"items.temperature.1.scans.2.4": "x"})
    ).problems
    assert (
        problem.message("zh-hans", lambda template: "“%(text)s”不是数字。")
        == "温度，第 2 行，测量值，测量组 3，测量点 5：“x”不是数字。"
    )


def test_a_record_holds_at_most_20000_readings():
    assert problems(BATH, {"items.height.0.readings": ["210"] * 19_840}) == []
    assert problems(BATH, {"items.height.0.readings": ["210"] * 19_841}) == [
        ("items", "too_many", "unreadable")
    ]


def paths(data, prefix=""):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield f"{prefix}{key}"
        if isinstance(value, dict | list):
            yield from paths(value, f"{prefix}{key}.")


@pytest.mark.parametrize("code", METHODS)
def test_no_json_breaks_the_evaluation_or_its_tables(code):
    deep = []
    for _ in range(5000):
        deep = [deep]
    junk = [
        None,
        True,
        0,
        -1,
        10**5000,
        1e308,
        "",
        "9e100",
        "1e-100",
        "\ud800",
        "%s",
        [],
        {},
        [[]],
        [None, "1"],
        [{}],
        {"\0": 1},
        deep,
    ]
    chance, method, everywhere = random.Random(code), METHODS[code], list(paths(complete(code)))
    for _ in range(100):
        chosen = sorted(chance.sample(everywhere, 3), key=len, reverse=True)
        record = complete(code, {path: chance.choice(junk) for path in chosen})
        got = evaluate(method, record).as_json()
        assert b"\\u0000" not in json.dumps(got, allow_nan=False, ensure_ascii=False).encode()
        assert list(record_tables(method, record, got, form=chance.random() < 0.5)) == list(
            method.items
        )
        certificate_tables(method, record, got, verdicts=True)
        facts(method, record, "environment")
    assert all(evaluate(method, whole).problems for whole in junk)
