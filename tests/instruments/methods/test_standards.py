import pytest

from instruments.methods import check_standard, describe_standard, unsuitable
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


def mpe(**parts):
    return {"mpe": parts}


def span(start, end):
    return {"range": {"from": start, "to": end}}


@pytest.mark.parametrize(
    ("code", "role", "change", "short"),
    [
        (TUBE, "stopwatch", mpe(absolute="0.02 s", relative="1e-5"), "accuracy"),
        (TUBE, "protractor", mpe(absolute="0.1°"), "accuracy"),
        (TUBE, "protractor", {"resolution": "10′"}, "resolution"),
        (TUBE, "protractor", span("0°", "320°") | mpe(absolute="±300″"), None),
        (TUBE, "microscope", span("0 mm", "200 mm") | mpe(absolute="4 μm"), "accuracy"),
        (TUBE, "microscope", {"resolution": "1 μm"}, "resolution"),
        (TUBE, "microscope", {"resolution": None}, "incomplete"),
        (TUBE, "tape", mpe(absolute="1 s") | {"resolution": "1 s"}, "kind"),
        (ADHESION, "force_gauge", mpe(relative="0.3%"), None),
        (ADHESION, "force_gauge", {"mpe": None, "expanded": {"relative": "0.3%", "k": 2}}, None),
        (ADHESION, "force_gauge", mpe(relative="0.5%"), "accuracy"),
        (ADHESION, "force_gauge", {"mpe": None}, "incomplete"),
        (ADHESION, "caliper", {"resolution": "0.02 mm"}, "resolution"),
        (ADHESION, "caliper", mpe(absolute="0.02") | {"resolution": "0.01"}, "kind"),
        (COMPRESSION, "force_sensor", mpe(relative="0.2%"), "accuracy"),
        (COMPRESSION, "timer", span("0.02 μs", "300 s"), None),
        (COMPRESSION, "timer", span("0 s", "4 min"), "range"),
        (COMPRESSION, "timer", mpe(absolute="0.2 s"), "accuracy"),
        (COMPRESSION, "gauge_block", mpe(absolute="0.003 mm"), "accuracy"),
        (BATH, "thermometer", span("-50 ℃", "60 ℃") | {"channels": 5, "resolution": "10 mK"}, None),
        (BATH, "thermometer", span("10 ℃", "100 ℃"), "range"),
        (BATH, "thermometer", {"channels": 4}, "channels"),
        (BATH, "thermometer", {"resolution": "0.1 ℃"}, "resolution"),
        (BATH, "thermometer", {"expanded": {"absolute": "0.4 ℃"}}, "accuracy"),
        (BATH, "ruler", span("0 mm", "15 cm"), "range"),
        (BATH, "ruler", {"resolution": "1 mm"}, "resolution"),
        (BATH, "ruler", mpe(absolute="0.15 mm"), "accuracy"),
    ],
)
def test_a_standard_must_meet_its_role(code, role, change, short):
    standard = complete(code)["standards"][role] | change
    found = [problem.code for problem in unsuitable(METHODS[code], role, standard)]
    assert found == ([f"standard_{short}"] if short else [])
    in_record = problems(code, {f"standards.{role}": standard})
    assert in_record[:1] == [(f"standards.{role}", each, "blocking") for each in found]


def test_a_part_of_full_scale_is_judged_at_the_readings():
    sensor = span("0 N", "2 kN") | mpe(full_scale="0.05%")
    assert unsuitable(METHODS[COMPRESSION], "force_sensor", sensor) == []
    assert problems(COMPRESSION, {"standards.force_sensor": sensor}) == [
        ("standards.force_sensor", "standard_accuracy", "blocking")
    ]


def test_a_reading_outside_the_standards_range_is_reported_at_its_cell():
    changes = {"standards.ruler.range": {"to": "300 mm"}, "items.height.0.readings.1": "2090"}
    assert problems(BATH, changes) == [("items.height.0.readings.1", "standard_range", "blocking")]


def test_accuracy_is_taken_from_the_sub_range_and_the_channel_of_the_reading():
    rows = [
        {"to": "20 ℃", **mpe(absolute="0.1 ℃")},
        {"channel": 1, "to": "20 ℃", "expanded": {"absolute": "0.2 ℃"}},
    ]
    got = results(BATH, {"standards.thermometer": {"resolution": "0.01 ℃", "accuracy": rows}})
    assert at(got, "items.temperature.0.upper_deviation.budget.2.u") == 0.1
    assert at(got, "items.temperature.0.lower_deviation.budget.2.u") == pytest.approx(0.1 / 3**0.5)
    assert {(p["path"], p["code"]) for p in got["problems"]} == {
        ("items.temperature.1", "standard_coverage")
    }


def test_of_several_standards_the_narrowest_that_covers_the_reading_serves():
    small, large = (
        span("0 N", "50 N") | mpe(relative="0.06%"),
        span("0 N", "2 kN") | mpe(relative="0.03%"),
    )
    got = results(COMPRESSION, {"standards.force_sensor": [large, small]})
    u = [at(got, f"items.force.{row}.relative_error.budget.0.u") * 3**0.5 for row in (0, 2)]
    assert (got["problems"], u) == ([], pytest.approx([3.996 * 6e-4, 200.2 * 3e-4]))
    assert problems(COMPRESSION, {"standards.force_sensor": [small]})[0][1] == "standard_range"


@pytest.mark.parametrize(
    ("standard", "path"),
    [
        ({"accuracy": [mpe(absolute="abc")]}, "accuracy.0.mpe.absolute"),
        ({"accuracy": [{"from": "0 mm"}]}, "accuracy.0.mpe"),
        (
            {"channels": 2, "accuracy": [{"channel": 3, **mpe(absolute="1 mm")}]},
            "accuracy.0.channel",
        ),
        (mpe(absolute="-1 mm"), "mpe.absolute"),
        (mpe(absolute="0 mm"), "mpe.absolute"),
        (mpe(relative="0.1"), "mpe.relative"),
        (mpe(full_scale="0.1%"), "mpe.full_scale"),
        ({"expanded": {"absolute": "1 mm", "k": "0"}}, "expanded.k"),
        (span("5 mm", "1 mm"), "range.to"),
        (span("0 ℃", "373 K"), "range.to"),
        (span("0 mm", "1 m") | {"resolution": "1 s"}, "resolution"),
        ({"points": [{"at": "1 Ω"}]}, "points.0.value"),
        ({"drift": "1 Ω"}, "drift"),
        ({"acuracy": []}, "acuracy"),
    ],
)
def test_a_fault_in_a_standard_is_reported_at_its_field(standard, path):
    assert [problem.path for problem in check_standard(standard)] == [path]


@pytest.mark.parametrize(
    ("standard", "printed"),
    [
        (
            span("0 mm", "300 mm") | mpe(absolute="1 μm", relative="1e-5"),
            ("(0～300) mm", "MPE: ±(1 μm + 1×10⁻⁵·L)"),
        ),
        ({"expanded": {"absolute": "0.1 ℃", "k": "2"}}, ("", "U = 0.1 ℃ (k = 2)")),
        (
            span("0.02 μs", "300 s") | {"expanded": {"relative": "1%"}},
            ("0.02 μs～300 s", "Urel = 1 % (k = 2)"),
        ),
        (
            span("0°", "360°") | {"accuracy": [{"to": "90°", **mpe(full_scale="0.1%")}]},
            ("0°～360°", "≤ 90°: MPE: ±0.1 %FS"),
        ),
    ],
)
def test_a_standard_is_described_as_certificates_do(standard, printed):
    description = describe_standard(standard)
    assert (description.range, description.accuracy) == printed
