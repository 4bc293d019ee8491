import re

import pytest

from instruments.methods import MethodError, evaluate, library, load_method
from tests.instruments.methods.cases import ADHESION, BATH, METHODS, at


def test_a_shipped_file_is_named_for_its_code():
    assert [method.code for method in METHODS.values()] == list(METHODS)


@pytest.mark.parametrize(
    ("old", "new", "code", "place"),
    [
        ("format = 1", "format = 2", "literal_error", "format"),
        ("format = 1", "format =", "toml", ""),
        ("interval_months", "interval", "extra_forbidden", "interval"),
        (
            '"mean - nominal"',
            '"mean - nominl"',
            "unknown_name",
            "items.diameter.results.error.formula",
        ),
        ('"mean - nominal"', '"mean - "', "syntax", "items.diameter.results.error.formula"),
        (
            '"mean - nominal"',
            '"readings - nominal"',
            "shape",
            "items.diameter.results.error.formula",
        ),
        ('"mean - nominal"', '"mean - error"', "cycle", "items.diameter.results.error.formula"),
        ("mean**2", "mean", "dimension", "items.diameter.results.area.formula"),
        ('"0.5 mm"', '"0.5"', "dimension", "items.diameter.results.error.limit.within"),
        (" + scatter + caliper", " + scatter", "unused", "items.diameter.terms.caliper"),
        (
            'standard = "caliper"',
            'standard = "ruler"',
            "unknown_name",
            "items.diameter.terms.caliper.standard",
        ),
        (
            'standard = "caliper"',
            'u = "1 mm", standard = "caliper"',
            "one_way",
            "items.diameter.terms.caliper",
        ),
        ("dolly.area", "dolly.__class__", "unknown_name", "items.force.results.set_force.formula"),
        ("measured =", "scatter =", "twice", "items.force"),
        ('"nominal", "tolerance",', '"nominal",', "untypeable", "items.diameter.record"),
        ('resolution = "0.01 mm"', 'resolution = "0.01 N"', "dimension", "standards.caliper"),
    ],
)
def test_a_fault_in_a_method_is_refused_at_its_place(old, new, code, place):
    with pytest.raises(MethodError) as refusal:
        load_method(library()[ADHESION].replace(old, new, 1))
    assert (refusal.value.code, refusal.value.place) == (code, place)
    assert str(refusal.value).startswith(place)


@pytest.mark.parametrize("interval", ["2", "2 mm", "0 s"])
def test_the_interval_between_scans_is_a_time(interval):
    assert METHODS[BATH].items["temperature"].fields["scans"].rows.interval.value == 120
    with pytest.raises(MethodError) as refusal:
        load_method(library()[BATH].replace('"2 min"', f'"{interval}"'))
    assert refusal.value.place == "items.temperature.fields.scans.rows.interval"


def method(standard, model, details=""):
    """A method of one item. T stands for a title."""
    text = f"""
        format = 1
        code = "trial"
        T
        interval_months = 12
        specification = {{ T }}
        environment = {{}}
        details = {{ {details} }}
        certificate = []
        standards.standard = {{ T, {standard} }}
        [items.x]
        T
        clause = ""
        instruction = {{ zh = "", en = "" }}
        {model}
    """
    return load_method(re.sub(r"\bT\b", 'title = { zh = "", en = "" }', text))


def test_the_format_carries_a_standards_value_and_drift_as_in_ea_4_02_s3():
    resistor = method(
        'unit = "Ω"',
        """
        fields.nominal = { T, unit = "Ω" }
        fields.ratios = { T, count = 5 }
        terms.certificate = { standard = "standard", part = "certificate", at = "nominal", unit = "mΩ" }
        terms.drift = { standard = "standard", part = "drift", at = "nominal", unit = "mΩ" }
        terms.t_s = { T, half_width = "2.75 mΩ", unit = "mΩ" }
        terms.t_x = { T, half_width = "5.5 mΩ", unit = "mΩ" }
        terms.c = { T, half_width = "1e-6", distribution = "triangular", unit = "" }
        terms.scatter = { repeatability = "ratios", unit = "" }
        steps.r_s = "standard.value(nominal) + certificate + standard.drift + drift + t_s"
        results.r = { T, formula = "r_s * (1 + c) * (mean(ratios) + scatter) - t_x", unit = "Ω" }
        record = [{ columns = ["nominal", "ratios"] }]
        """,  # noqa: E501
    )
    standard = {
        "points": [{"at": "10 kΩ", "value": "10000.053 Ω", "U": "0.005 Ω", "k": 2}],
        "drift": [{"value": "0.020 Ω", "half_width": "0.010 Ω"}],
    }
    row = {"nominal": "10000", "ratios": [f"1.000010{n}" for n in (4, 7, 6, 3, 5)]}
    got = evaluate(resistor, {"standards": {"standard": standard}, "items": {"x": [row]}}).as_json()
    result = at(got, "items.x.0.r")
    assert (got["problems"], result["text"], result["U_text"]) == ([], "10000.178", "0.017")
    assert result["U"] == pytest.approx(0.01665601, rel=1e-6)


def test_the_format_carries_corrections_by_channel_and_counts_and_limits_by_condition():
    chamber = method(
        'unit = "%RH", channels = 3',
        """
        fields.setting = { T, unit = "%RH" }
        fields.scans = { T, unit = "%RH", rows = { T, count = 16 }, columns = { T, count = "3 if class <= 2 m³ else 4" } }
        steps.corrected = "scans + standard.correction(setting)"
        steps.wettest = "where_max(max(each_column(corrected)))"
        terms.scatter = { repeatability = "column(corrected, wettest)", averaged = 1, or_resolution = "standard.resolution", unit = "%RH" }
        terms.sensor = { standard = "standard", part = "certificate", channel = "wettest", at = "setting", unit = "%RH" }
        terms.stability = { standard = "standard", part = "drift", channel = "wettest", at = "setting", unit = "%RH" }
        terms.load = { T, u = "9 %RH", when = "class > 5 m³", unit = "%RH" }
        results.upper = { T, formula = "max(corrected) + scatter + sensor + stability + load - setting", unit = "%RH", limit.within = "5.0 %RH if setting <= 75 %RH else 3.0 %RH" }
        record = [{ columns = ["setting"] }, { grid = "scans" }]
        """,  # noqa: E501
        details='class = { T, unit = "m³" }',
    )
    points = [
        {"channel": n, "at": "75 %RH", "correction": f"{correction} %RH", "U": f"{expanded} %RH"}
        for n, correction, expanded in ((1, 0.8, 1.0), (2, -0.6, 1.2), (3, -0.4, 1.5))
    ]
    scans = [
        [f"{73 + 0.9 * j + 0.1 * ((i * i + 3 * i * j) % (11 + 2 * j)):.1f}" for j in (1, 2, 3)]
        for i in range(1, 17)
    ]
    record = {
        "standards": {
            "standard": {
                "resolution": "0.1 %RH",
                "points": points,
                "drift": [{"half_width": "0.5 %RH"}],
            }
        },
        "items": {"x": [{"setting": "75", "scans": scans}]},
    }
    small, large, unknown = (
        evaluate(chamber, record | {"details": {"class": size}}).as_json()
        for size in ("1", "3", "")
    )
    upper = at(small, "items.x.0.upper")
    assert (small["problems"], upper["text"], upper["limit"]["text"]) == ([], "1.9", "±5.0 %RH")
    assert upper["U"] == pytest.approx(1.950513, rel=1e-6)
    assert [problem["code"] for problem in large["problems"]] == ["too_few"]
    assert (at(unknown, "problems.0.path"), at(unknown, "problems.0.severity")) == (
        "details.class",
        "blocking",
    )
