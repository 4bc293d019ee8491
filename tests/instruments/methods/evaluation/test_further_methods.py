import pytest

from instruments.methods import certificate_tables, conformity_statement, load_method, run_example
from tests.instruments.methods.cases import FURTHER, at, further, listed

RESISTOR, CHAMBER, GAUGE = "standard-resistor", "climatic-chamber", "pressure-gauge"
STANDARD = "standards.pressure_standard"


@pytest.mark.parametrize("code", FURTHER)
def test_the_worked_examples_pass_without_a_problem(code):
    method = load_method(FURTHER[code])
    compared = [each for example in method.examples for each in run_example(method, example)]
    assert (method.code, {each.agrees for each in compared}) == (code, {True})
    assert further(code)["problems"] == []


def test_the_resistors_budget_is_that_of_ea_4_02():
    result = at(further(RESISTOR), "items.resistance.0.resistance")
    milliohms = [round(1000 * line["contribution"], 4) for line in result["budget"]]
    assert milliohms == [2.5, 5.7736, 1.5877, 4.0826, 0.7071, 3.1754]
    assert "limit" not in result
    for tolerance, within in (("0.179", True), ("0.178", False)):
        got = further(RESISTOR, {"items.resistance.0.tolerance": tolerance})
        assert at(got, "items.resistance.0.resistance.within") is within


def test_a_drift_that_is_given_by_point_is_never_taken_for_none():
    got = further(RESISTOR, {"standards.reference.drift.0.at": "10 kΩ"})
    assert listed(got)[0] == ("items.resistance.0", "standard_ambiguous", "blocking")


def test_a_chamber_over_two_cubic_metres_needs_more_sensors():
    assert further(CHAMBER, {"details.volume": "2"})["problems"] == []
    assert listed(further(CHAMBER, {"details.volume": "2.1"})) == [
        (f"items.{item}.0.scans", "too_few", "deviation") for item in ("temperature", "humidity")
    ]
    assert ("details.volume", "blank", "blocking") in listed(
        further(CHAMBER, {"details.volume": ""})
    )


@pytest.mark.parametrize("channels", [3, 20, None])
def test_each_sensor_that_was_read_needs_its_correction_and_no_other_does(channels):
    changes = {"standards.hygrometer.channels": channels}
    assert further(CHAMBER, changes)["problems"] == []
    got = further(CHAMBER, changes | {"items.humidity.0.scans": [["75", "75", "75", "99"]] * 16})
    assert (listed(got), got["items"]["humidity"]) == (
        [("items.humidity.0", "standard_coverage", "blocking")],
        [{}],
    )
    assert "75 %RH (CH4)" in got["problems"][0]["message"]


@pytest.mark.parametrize(("setting", "limit"), [("75", "±5.0 %RH"), ("76", "±3.0 %RH")])
def test_a_chambers_limit_follows_the_setting(setting, limit):
    points = [{"at": f"{setting} %RH", "correction": "0 %RH", "U": "1 %RH"}]
    changes = {"items.humidity.0.setting": setting, "standards.hygrometer.points": points}
    stated = at(further(CHAMBER, changes), "items.humidity.0.upper_deviation.limit")
    assert (stated["text"], stated["reference"]) == (limit, True)


def test_a_table_of_details_alone_has_no_columns_for_verdicts():
    method, got = load_method(FURTHER[GAUGE]), further(GAUGE, decision_rule="simple")
    tables = certificate_tables(method, method.examples[0].record, got, verdicts=True)
    assert [each.head[0][-1].label.en for each in tables] == ["Value or finding", *["Verdict"] * 2]


def test_the_gauge_fails_on_one_tapping_and_passes_on_its_limits():
    got = further(GAUGE, decision_rule="simple")
    failed = [
        (number, name)
        for number, row in enumerate(got["items"]["indication"])
        for name, result in row.items()
        if result["verdict"] != "pass"
    ]
    assert (got["verdict"], failed) == ("fail", [(4, "tapping")])


@pytest.mark.parametrize(("found", "problems"), [("pass", 0), ("fail", 1)])
def test_a_judged_check_counts_in_the_verdict_and_needs_no_deviation(found, problems):
    changes = {"items.indication.4.rising_before": "2.01", "details.zero": found}
    got = further(GAUGE, changes, decision_rule="simple")
    assert (got["verdict"], got["checks"]["zero"]) == (found, found)
    assert listed(got) == [("details.zero", "device_failed", "note")] * problems
    assert conformity_statement(got).en.startswith("One or more of the checks") == (found == "fail")


@pytest.mark.parametrize(
    ("changes", "problems"),
    [
        ({f"{STANDARD}.accuracy.0.mpe.full_scale": "0.25 %"}, []),
        ({f"{STANDARD}.accuracy.0.mpe.full_scale": "0.26 %"}, [(STANDARD, "rule", "blocking")]),
        ({f"{STANDARD}.range.to": "16 MPa"}, [(STANDARD, "rule", "blocking")]),
        (
            {"items.indication.5.setting": "2.6"},
            [("items.indication.5.setting", "rule", "blocking")],
        ),
    ],
)
def test_the_standard_may_have_a_quarter_of_the_gauges_mpe(changes, problems):
    assert listed(further(GAUGE, changes)) == problems
