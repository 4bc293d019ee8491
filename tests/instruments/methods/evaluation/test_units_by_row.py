"""A multimeter, whose rows are in mV or in V."""

import pytest
from lxml import etree

from instruments.form.cells import filled_out
from instruments.form.tables import form_parts
from instruments.methods import certificate_tables, evaluate, load_method
from instruments.methods.format.names import MethodError
from instruments.methods.layouts.cells import Line
from instruments.methods.problems import Place
from instruments.pages.scope import CapabilityLine
from instruments.plots.items import item_plots
from tests.certificates.dcc.checks import dcc_of, find
from workbench.report.notation import Notation

METER = """
format = 1
code = "meter"
title = { zh = "表", en = "Meter" }
interval_months = 12
specification.title = { zh = "规范", en = "Specification" }
environment = {}
standards.source = { title = { zh = "源", en = "Source" }, unit = "V" }

[items.dc]
title = { zh = "电压", en = "Voltage" }
clause = "1"
instruction = { zh = "读数。", en = "Read." }
record = [{ columns = ["unit", "setting", "reading", { result = "error" }] }]

[items.dc.fields]
unit = { title = { zh = "单位", en = "Unit" }, choices = ["mV", "V"], point = true }
setting = { title = { zh = "标准值", en = "Applied" }, unit_from = "unit", point = true }
reading = { title = { zh = "示值", en = "Reading" }, unit_from = "unit" }

[items.dc.terms]
applied = { standard = "source", at = "setting", unit = "V" }

[items.dc.results.error]
title = { zh = "误差", en = "Error" }
formula = "reading - setting - applied"
unit = "V"
limit = { within = "0.005 * setting" }

[[certificate]]
item = "dc"
columns = ["setting", { result = "error" }, { U = "error" }, { limit = "error" }]
largest_U = ["error"]
"""
BY_ROW = METER.replace("limit = { within", 'unit_from = "unit"\nlimit = { within')
ROWS = [
    {"unit": "mV", "setting": "100", "reading": "100.2"},
    {"unit": "V", "setting": "5", "reading": "5.003"},
]
RECORD = {
    "standards": {"source": {"expanded": {"absolute": "20 uV", "relative": "0.01 %"}}},
    "items": {"dc": ROWS},
}


def evaluated(text):
    method = load_method(text)
    return method, evaluate(method, RECORD).as_json()


def test_a_row_is_named_by_its_setting_though_its_unit_comes_first():
    method, results = evaluated(METER)

    [plot] = item_plots(method.items["dc"], ROWS, results["items"]["dc"])

    assert "Error, 100 mV: 0.000200 V, U = 0.000030 V" in plot.alternative


def test_a_result_is_stated_in_its_rows_unit_and_compared_across_them():
    method, results = evaluated(BY_ROW)

    [table] = certificate_tables(method, RECORD, results)
    [plot] = item_plots(method.items["dc"], ROWS, results["items"]["dc"])

    assert [[f"{cell.text} {cell.unit}".strip() for cell in row] for row in table.body] == [
        ["100 mV", "0.200 mV", "0.030 mV", "±0.500 mV"],
        ["5 V", "0.00300 V", "0.00052 V", "±0.025 V"],
    ]
    assert [cell.unit for cell in table.head[0]] == [""] * 4
    assert "0.00052 V" in table.notes[0].en
    assert [point.y for point in plot.series[0].points] == pytest.approx([0.0002, 0.003])


def test_every_unit_offered_must_measure_the_result():
    with pytest.raises(MethodError) as refusal:
        load_method(BY_ROW.replace('["mV", "V"]', '["mV", "A"]'))

    assert "results.error.unit_from" in str(vars(refusal.value))


def test_a_limit_that_is_a_part_of_a_negative_setting_fails_no_device():
    record = RECORD | {"items": {"dc": [{"unit": "V", "setting": "-5", "reading": "-5.003"}]}}

    results = evaluate(load_method(METER), record).as_json()

    assert [(p["code"], p["severity"]) for p in results["problems"]] == [
        ("negative_limit", "blocking")
    ]
    assert "within" not in results["items"]["dc"][0]["error"]


RANGE_FIRST = METER.replace('["unit", "setting"', '["unit", "span", "setting"').replace(
    "setting = {",
    'span = { title = { zh = "量程", en = "Range" }, unit = "V", point = true }\nsetting = {',
)


def test_the_point_is_where_the_standard_is_used_and_a_stored_scope_keeps_its_meaning():
    method, rows = load_method(RANGE_FIRST), [ROWS[1] | {"span": "60"}]
    cmc = {"item": "dc", "result": "error", "from": "0 V", "to": "10 V", "absolute": "0.1 mV"}
    line = type("Line", (CapabilityLine,), {"method": method})
    typed = line(cmc | {"result": "dc.error"}, user=None)

    def results(scope):
        found = evaluate(method, RECORD | {"items": {"dc": rows}}, scope=[scope]).as_json()
        return found["items"]["dc"]

    dcc = etree.fromstring(dcc_of(method, RECORD | {"items": {"dc": rows}}))
    assert find(dcc, "//*[@refType='basic_nominalValue']//si:value/text()") == ["5"]
    assert Line(method.items["dc"], 1, Place(), rows[0], {}, "record").point() == "5 V"
    assert "outside_scope" in results(cmc)[0]["error"]
    assert line.shown(cmc)["of"] == "dc.span"
    assert typed.is_valid()
    assert typed.stored() == cmc | {"of": "setting"}
    assert "outside_scope" not in results(typed.stored())[0]["error"]


@pytest.mark.parametrize("text", [METER, RANGE_FIRST], ids=["unit first", "range first"])
def test_the_form_is_redrawn_when_the_cells_that_name_a_row_change(text):
    apart = '"reading"] }, { columns = [{ point = true }, { result'
    method = load_method(text.replace('"reading", { result', apart))

    [part] = form_parts(method, filled_out(method, RECORD | {"items": {"dc": ROWS[:1]}}), ())

    redrawing = {path for path, control in part.controls.items() if control.redraws}
    assert redrawing == {"items.dc.0.unit", "items.dc.0.setting"}


@pytest.mark.parametrize(
    ("limit", "reading", "printed"),
    [
        ("0.005 * reading + 2 mV", "5.003", ("0.003", "±0.027 V", True)),  # 0.027015
        ("0.0054 * reading", "5.0271", ("0.027", "±0.027 V", True)),  # 0.02714634
        ("0.00537 * reading", "5.027", ("0.027", "±0.02699 V", False)),  # 0.02699499
        ("0.0125 * setting", "5.003", ("0.003", "±0.0625 V", True)),
        ("0.00003 * reading", "5.000", ("0.000", "±0.00015 V", True)),
        ("0.027015 V if setting > 1 V else 1 V", "5.003", ("0.003", "±0.027015 V", True)),
    ],
)
def test_a_computed_limit_has_the_digits_that_its_result_needs(limit, reading, printed):
    record = {
        "standards": {"source": {"expanded": {"absolute": "12 mV"}}},
        "items": {"dc": [ROWS[1] | {"reading": reading}]},
    }

    results = evaluate(load_method(METER.replace("0.005 * setting", limit)), record).as_json()

    error = results["items"]["dc"][0]["error"]
    assert (error["text"], error["limit"]["text"], error["within"]) == printed


def test_a_unit_without_a_number_is_told_how_to_divide_by_it():
    with pytest.raises(MethodError) as refusal:
        load_method(METER.replace("0.005 * setting", "11.5e-6 /℃ * 2 ℃ * setting"))

    assert "write / 1 ℃" in str(refusal.value)
    load_method(METER.replace("0.005 * setting", "11.5e-6 / 1 ℃ * 2 ℃ * setting"))


def test_a_missing_certified_point_is_called_so():
    method = load_method(METER.replace('at = "setting"', 'at = "setting", part = "certificate"'))

    problem, _ = evaluate(method, RECORD).problems

    assert "has no certified point at 0.100 V" in problem.message("en", str)


def test_the_report_keeps_the_sign_of_a_difference():
    notation = Notation(load_method(METER.replace('"误差"', '"误差 Δ*t*"')), "dc")

    assert notation.result("error") == "Δ<i>t</i>"
    assert "Δ" not in notation.legend[0].title
