import json
import math
import random
from decimal import Decimal, localcontext

import GTC
import pytest

from instruments.methods import evaluate, overall_verdict, read_record
from tests.instruments.methods.cases import (
    ADHESION,
    BATH,
    COMPRESSION,
    FOLDER,
    METHODS,
    TUBE,
    at,
    complete,
    problems,
    results,
)


@pytest.mark.parametrize("kind", ["complete", "example"])
@pytest.mark.parametrize("code", METHODS)
def test_the_worked_records_are_reproduced(code, kind):
    got = evaluate(
        METHODS[code], read_record((FOLDER / f"{code}.{kind}.json").read_bytes())
    ).as_json()
    expected = json.loads((FOLDER / f"{code}.{kind}.expected.json").read_bytes())
    assert (got["problems"] == []) == (kind == "complete")
    for item, rows in expected["items"].items():
        for row, ours in zip(rows, got["items"][item], strict=True):
            for name, result in row.items():
                assert ("U" in ours[name]) == ("U" in result)
                for key, value in result.items():
                    tolerance = {"value": 1e-9, "U": 1e-6}.get(key)
                    assert ours[name][key] == (
                        pytest.approx(value, rel=tolerance) if tolerance else value
                    )


@pytest.mark.parametrize(
    ("code", "path"),
    [
        (TUBE, "items.swing_angle.0.left"),
        (ADHESION, "items.force.2.readings"),
        (BATH, "items.temperature.0.scans"),
    ],
)
def test_the_order_of_readings_changes_nothing(code, path):
    chance, readings = random.Random(path), at(complete(code), path)
    for _ in range(10):
        assert results(code, {path: chance.sample(readings, len(readings))}) == results(code)


def test_a_change_of_unit_changes_nothing():
    chance = random.Random(2)
    for _ in range(20):
        newtons = Decimal(chance.randrange(9000, 11000)) / 10
        row = {"readings": [str(chance.randrange(990, 1010)) for _ in range(3)]}
        in_n = {"items.force.0": row | {"setting": str(newtons), "unit": "N", "resolution": "10"}}
        in_kn = {
            "items.force.0": row
            | {"setting": str(newtons / 1000), "unit": "kN", "resolution": "0.01"},
            "standards.caliper": {"mpe": {"absolute": "20 μm"}, "resolution": "1e-5 m"},
        }
        assert results(ADHESION, in_n) == results(ADHESION, in_kn)


def test_a_pressure_budget_agrees_with_gtc_term_by_term():
    uniform, s = GTC.type_b.uniform, GTC.type_a.standard_uncertainty
    readings = [4724.5, 4704.7, 4694.1]
    mean = sum(readings) / 3
    terms = {
        "scatter": GTC.ureal(0, s(readings)),
        "force_gauge": GTC.ureal(0, uniform(mean / 1000)),
        "diameter.0.scatter": GTC.ureal(0, s([20.02, 20, 20])),
        "diameter.0.caliper": GTC.ureal(0, uniform(0.02)),
    }
    force = (
        15
        * math.pi
        / 4
        * (60.02 / 3 + terms["diameter.0.scatter"] + terms["diameter.0.caliper"]) ** 2
    )
    error = 100 * (mean + terms["scatter"] + terms["force_gauge"] - force) / force
    budget = at(results(ADHESION), "items.force.2.relative_error.budget")
    assert {
        line["name"]: line["sensitivity"] * line["u"] for line in budget if not line["dropped"]
    } == {
        name: pytest.approx(GTC.reporting.u_component(error, term)) for name, term in terms.items()
    }


def test_identical_readings_take_the_resolution_and_list_the_scatter_as_dropped():
    budget = at(
        results(BATH, {"items.height.0.readings": ["210"] * 4}), "items.height.0.height.budget"
    )
    assert [(line["name"], line["type"], line["dropped"], line["u"]) for line in budget] == [
        ("scatter.resolution", "B", False, pytest.approx(0.25 / 3**0.5)),
        ("scatter", "A", True, 0),
        ("ruler", "B", False, pytest.approx(0.1 / 3**0.5)),
    ]


@pytest.mark.parametrize(
    ("code", "changes", "path", "value"),
    [
        (TUBE, {}, "swing_angle.0.left.text", "59°37′"),
        (TUBE, {}, "swing_angle.0.left.U_text", "16′"),
        (
            TUBE,
            {},
            "swing_angle.0.left.limit",
            {"lower": 58, "upper": 62, "text": "±2°", "reference": False},
        ),
        (TUBE, {"items.swing_angle.0.tolerance": "±20′"}, "swing_angle.0.right.within", True),
        (TUBE, {"items.swing_angle.0.tolerance": "±20′"}, "swing_angle.0.left.within", False),
        (TUBE, {"items.swing_angle.0.tolerance": "20′"}, "swing_angle.0.left.limit.text", "±0°20′"),
        (TUBE, {"items.appearance.0.holes_actual": "24"}, "appearance.0.holes_error.within", False),
        (ADHESION, {}, "force.0.repeatability.text", "0.18"),
        (ADHESION, {}, "force.2.set_force.text", "4715.5"),
        (
            ADHESION,
            {"items.force.0.readings": ["1009", "1010", "1011"]},
            "force.0.relative_error.within",
            True,
        ),
        (
            ADHESION,
            {"items.force.0.readings": ["1009", "1010", "1011.001"]},
            "force.0.relative_error.within",
            False,
        ),
        (COMPRESSION, {}, "force.0.error.text", "-0.016"),
        (COMPRESSION, {}, "time.0.error.limit.reference", True),
        (
            COMPRESSION,
            {"items.time.0.tolerance": "0.2"},
            "time.0.error.limit",
            {"lower": -0.2, "upper": 0.2, "text": "±0.2 s", "reference": False},
        ),
        (
            COMPRESSION,
            {"items.time.0.indication": ["14.7", "15.3", "15", "15", "15"]},
            "time.0.error.value",
            -0.3,
        ),
        (BATH, {}, "temperature.0.fluctuation.text", "±0.24"),
        (BATH, {}, "temperature.0.uniformity.limit.text", "≤1.0 ℃"),
        (
            BATH,
            {"items.temperature.0.setting": "4.59"},
            "temperature.0.upper_deviation.within",
            True,
        ),
        (BATH, {"items.height.0.readings": ["169.9"] * 4}, "height.0.height.within", False),
        (BATH, {"items.height.0.tolerance": "220"}, "height.0.height.limit.text", "≥220 mm"),
    ],
)
def test_results_are_printed_and_judged_as_the_method_says(code, changes, path, value):
    assert at(results(code, changes)["items"], path) == value


def test_a_lab_may_round_u_up():
    assert at(results(BATH, round_up=True), "items.height.0.height.U_text") == "0.89"


def test_the_callers_decimal_context_changes_nothing():
    expected = results(TUBE)
    with localcontext(prec=3):
        assert results(TUBE) == expected


def test_readings_as_found_are_evaluated_but_decide_no_verdict():
    row = at(complete(ADHESION), "items.force.2") | {"readings": ["4500", "4501", "4502"]}
    got = results(ADHESION, {"as_found": {"force": [row]}})
    assert got["problems"] == []
    assert at(got, "as_found.force.0.relative_error.within") is False
    assert overall_verdict(got) == "pass"
    assert overall_verdict(results(ADHESION, {"items.force.2": row})) == "fail"
    assert overall_verdict(None) is None


@pytest.mark.parametrize("code", METHODS)
def test_a_complete_record_has_no_problems(code):
    assert problems(code) == []
