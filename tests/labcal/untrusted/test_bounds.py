"""Each limit on a method file in docs/limits.md, in a process that is short of memory."""

from copy import deepcopy

import pytest
from django.http import HttpResponse

from instruments.methods import Severity, cross_check, evaluate, load_method
from instruments.methods.checking import check_file
from tests.labcal.test_limits import capped
from tests.labcal.untrusted.files import SOURCES, data_of, draw_everything, toml

TITLE = {"zh": "", "en": ""}
WIDE = {"item": "length", "columns": [{"U": "error"}] * 290}
MODEL = "mean(readings) + scatter - nominal - block"


def starter(changes):
    """With a new value at each dotted path, where `item` stands for its only item."""
    data = data_of("starter")
    for path, value in changes.items():
        *steps, last = path.replace("item.", "items.length.").split(".")
        holder = data
        for step in steps:
            holder = holder[int(step) if step.isdigit() else step]
        holder[last] = value
    return toml(data)


def chain(links, link, first=MODEL):
    steps = {f"s{n + 1}": link.format(f"s{n}") for n in range(links)} | {"s0": first}
    return starter({"item.steps": steps, "item.results.error.formula": f"s{links}"})


def grid(scans, sensors, rows=1, more=()):
    axes = {"rows": {"title": TITLE, "count": scans}, "columns": {"title": TITLE, "count": sensors}}
    record = [*data_of("starter")["items"]["length"]["record"], {"grid": "g"}]
    field = {"title": TITLE, "optional": True, **axes}
    return starter({"item.fields.g": field, "item.record": record, "item.rows": rows} | dict(more))


def nested(depth):
    return "nominal" if depth == 0 else {"title": TITLE, "columns": [nested(depth - 1)]}


def measured(readings, formula):
    changes = {"examples.0.record.item.0.readings": ["1", "2"] * (readings // 2)}
    return starter(changes | {"item.results.error.formula": f"{MODEL} + {formula}"})


def many(path, part):
    return lambda n: starter({path: {f"n{each}": part for each in range(n)}})


LIMITS = {  # the file, a size that loads, one that does not, and the words that say so
    "length": (lambda n: SOURCES["starter"].ljust(n), 200_000, 200_001, "200000"),
    "a dotted key": (lambda n: SOURCES["starter"] + "a." * n + "#" * (not n), 0, 90_000, "20 deep"),
    "brackets": (lambda n: SOURCES["starter"] + "a = " * bool(n) + "[" * n, 0, 90_000, "20 deep"),
    "open quotes": (lambda n: SOURCES["starter"] + '"\\' * n, 0, 90_000, "not valid TOML"),
    "columns in columns": (lambda n: starter({"certificate.0.columns": [nested(n)]}), 6, 9, "20"),
    "a long key": (lambda n: starter({"x" * n: [[0] * 900] * 50} if n else {}), 0, 90_000, "2000"),
    "an interval": (lambda n: starter({"interval_months": n}), 240, 2**63, "240"),
    "a number": (
        lambda n: starter({"k": 2}).replace('"k" = 2', f"k = 0x{n}"),
        2,
        "f" * 9000,
        "1e100",
    ),
    "no number": (
        lambda n: starter({"examples.0.record.item.0.nominal": float(n)}),
        50,
        "nan",
        "finite",
    ),
    "a name": (lambda n: SOURCES["starter"].replace("block", "b" * n), 60, 61, "60 char"),
    "a title": (lambda n: starter({"title.en": "x" * n}), 300, 301, "300 char"),
    "a text": (lambda n: starter({"item.instruction.en": "x" * n}), 2000, 2001, "2000 char"),
    "details": (many("details", {"title": TITLE}), 100, 101, "100 entries"),
    "roles": (
        lambda n: many("standards", {"title": TITLE, "unit": "mm"})(n).replace('"n0"', "block"),
        50,
        51,
        "50 entries",
    ),
    "examples": (lambda n: starter({"examples": data_of("starter")["examples"] * n}), 50, 51, "50"),
    "a count": (lambda n: starter({"item.fields.readings.count": n}), 200, 10**9, "1 to 200"),
    "cells": (lambda n: grid(200, 90, rows=n), 1, 100, "20000 cells"),
    "an example's cells": (
        lambda n: grid(
            "n",
            "n",
            more={"details": {"n": {"title": TITLE}}, "examples.0.record.details": {"n": n}},
        ),
        100,
        200,
        "20000 cells",
    ),
    "a table's width": (
        lambda n: starter({"certificate.0.columns": ["readings"] * n}),
        100,
        101,
        "300 columns",
    ),
    "headings": (lambda n: starter({"certificate": [WIDE] * n}), 6, 45, "20000 cells"),
    "a chain": (lambda n: chain(n, "{0} + {0}"), 25, 99, "150 deep"),
    "formulas": (lambda n: chain(n, "{} + 0".ljust(1900) + "+ 0"), 20, 99, "40000 char"),
    "powers": (lambda n: chain(1, f"({{}}**{n})**0 * 1 mm"), 1000, "1e99", "too high"),
    "work": (lambda n: measured(1000, "+".join(["mean(readings + block)"] * n)), 2, 80, "steps"),
}


@pytest.mark.parametrize("limit", LIMITS)
def test_what_is_within_a_limit_loads_and_what_is_beyond_is_refused_by_name(limit):
    file, within, beyond, words = LIMITS[limit]

    def said(size):
        report = check_file(file(size))
        faults = "\n".join(fault.message() for fault in report.faults)
        return HttpResponse(faults, status=200 if report.method else 400)

    assert (reply := said(within)).status_code == 200, reply.text
    status, text = capped(lambda: said(beyond))
    assert (status, words in text) == (400, True), text


def test_the_deepest_chain_that_loads_can_be_computed_and_set_in_a_report():
    def nesting(depth):
        return check_file(chain(3, "abs(" * depth + "{}" + ")" * depth)).method

    assert nesting(41) is None
    assert len(draw_everything(nesting(40))) == 6


def test_a_record_that_would_take_too_long_is_refused(monkeypatch):
    monkeypatch.setattr("instruments.methods.evaluation.record.MAX_STEPS", 50_000)
    method = load_method(measured(1000, "+".join(["mean(readings + block)"] * 80)))

    (problem,) = evaluate(method, method.examples[0].record).problems

    assert (problem.severity, "50000 steps" in problem.message()) == (Severity.UNREADABLE, True)


def test_monte_carlo_does_not_hold_an_array_for_each_reading():
    twice = {"item.steps": {"a": "readings + block"}}
    twice["item.results.error.formula"] = "mean(a) + mean(a * 2) + scatter"
    method = load_method(starter(twice))
    record = deepcopy(method.examples[0].record)
    record["items"]["length"][0]["readings"] *= 200  # 600 arrays of 0.8 MB
    cross_check(evaluate(method, method.examples[0].record))  # so that the child need not import

    reply = capped(lambda: HttpResponse(str(cross_check(evaluate(method, record)))))

    assert (reply[0], "'trials': 100000" in reply[1]) == (200, True), reply


def test_a_u_too_small_to_store_blocks_the_record():
    method = load_method(starter({"item.results.error.formula": f"({MODEL})" + " * 1e-99" * 4}))

    problems = evaluate(method, method.examples[0].record).problems

    assert "no_uncertainty" in [problem.code for problem in problems]


def test_a_text_that_is_being_written_pushes_no_method_out_of_memory():
    before = load_method.cache_info()
    check_file(SOURCES["starter"] + "# typed")
    assert load_method.cache_info() == before
