"""A multimeter, whose rows are in mV or in V."""

import pytest

from instruments.methods import certificate_tables, evaluate, load_method
from instruments.methods.format.names import MethodError
from instruments.plots.items import item_plots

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
