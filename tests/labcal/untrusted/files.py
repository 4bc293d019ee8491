"""Method files as data to alter, and all that is drawn from one."""

import json
import tomllib
from types import SimpleNamespace
from unittest.mock import patch

from django.template.loader import render_to_string

from certificates.dcc import render_dcc
from certificates.printing.markup import fill
from instruments.authoring.sources import starter
from instruments.exports.readings import readings
from instruments.exports.results import budgets_sheet, results_sheet
from instruments.form.cells import filled_out
from instruments.form.tables import form_parts
from instruments.methods import blank_record, cross_check, evaluate, library
from instruments.methods.problems import Severity
from instruments.plots.items import item_plots
from labcal.authoring.previews import Specimen
from laboratory.exports import Sheet, download
from laboratory.models import Lab
from tests.certificates.dcc.checks import checked, frozen
from tests.instruments.methods.cases import FURTHER
from workbench.report import of_record

SOURCES = {"starter": starter("en")} | library() | FURTHER


def data_of(code):
    data = tomllib.loads(SOURCES[code])
    return data | {"examples": data["examples"][:1]}


def toml(data):
    """With each of the top keys on a line of its own."""
    return "".join(f"{_value(key)} = {_value(value)}\n" for key, value in data.items())


def _value(value):
    if isinstance(value, dict):
        return "{" + ",".join(f"{_value(key)}={_value(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ",".join(map(_value, value)) + "]"
    return repr(value) if isinstance(value, float) else json.dumps(value, ensure_ascii=False)


def places(holder):
    """Each value at any depth, as what holds it and its key."""
    for key in list(holder) if isinstance(holder, dict) else range(len(holder)):
        yield holder, key
        if isinstance(holder[key], dict | list):
            yield from places(holder[key])


def draw_everything(method):
    """The editor's previews and the blank form, and the documents of an example that is whole."""
    specimen = Specimen.of(method, 0)
    drawn = [
        render_to_string("instruments/authoring/panes/form.html", {"specimen": specimen}),
        specimen.certificate(Lab(name="Lab"), ""),
    ]
    blank = blank_record(method)
    list(form_parts(method, filled_out(method, blank), ()))
    drawn.append(fill("print/record.html", dict(frozen(method, blank))))
    serious = (Severity.UNREADABLE, Severity.BLOCKING)
    if not any(problem.severity in serious for problem in specimen.evaluation.problems):
        drawn += _documents(method, {"standards": {}} | specimen.record)
    return drawn


def _documents(method, record):
    says = frozen(method, record, "guard_band")
    json.dumps(says.results, allow_nan=False)
    checked(render_dcc(says, method))
    with patch("instruments.methods.evaluation.cross_check.TRIALS", 2000):
        checks = cross_check(evaluate(method, record))
    json.dumps(checks, allow_nan=False)
    for name, rows in says.results["items"].items():
        assert all(
            plot.svg() for plot in item_plots(method.items[name], record["items"][name], rows)
        )
    session = SimpleNamespace(
        **{"as_found": {}} | record | {"method": method, "record": record},
        certificates=SimpleNamespace(
            not_void=lambda: SimpleNamespace(first=lambda: SimpleNamespace(snapshot=says))
        ),
        cross_check=checks,
        number="1",
        is_draft=False,
        round_up=False,
    )
    sheets = [results_sheet(session, says.results), budgets_sheet(session, says.results)]
    download([Sheet("Readings", [], readings(session)), *sheets], "1", "xlsx")
    drawn = [fill(f"print/{name}.html", dict(says)) for name in ("certificate", "record")]
    if any(path.startswith("items.") for path in checks):  # or there is no U to report on
        with patch.object(of_record, "record_with_standards", lambda *_: record):
            drawn.append(fill("print/report/record.html", of_record.contents(session, None)))
    return drawn
