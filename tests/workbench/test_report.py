import re

import pytest
from django.utils.html import strip_tags

from certificates.printing.markup import fill
from instruments.actions.standards import save_standard
from instruments.models import LabMethod, Session
from laboratory.models import AuditEvent
from laboratory.refusals import WrongState
from tests.bench import METHODS, case, complete_draft, edit
from workbench.actions import save_budget
from workbench.models import Budget
from workbench.report import of_budget, of_record


def plain(markup):
    return "".join(strip_tags(markup).split())


def words(session, lab):
    return plain(fill("print/report/record.html", of_record.contents(session, lab)))


@pytest.mark.parametrize("code", METHODS)
def test_every_u_is_listed_and_the_largest_is_worked_in_full(calibrator, device, lab, code):
    contents = of_record.contents(complete_draft(calibrator, device, code), lab)

    expected = case(f"{code}.complete.expected")["items"]
    for chapter in contents["chapters"]:
        rows = expected.pop(chapter.name)
        for name, table in zip(chapter.symbols, chapter.tables, strict=True):
            scale = 60 if table["unit"] == "′" else 1
            halves = [row[name]["U"] * scale / 2 for row in rows]
            assert [float(row["u"]) for row in table["rows"]] == pytest.approx(halves, rel=0.005)
        [worked] = [each for each in chapter.measurands if each.symbol == chapter.leading]
        [table] = [each for each in chapter.tables if each["symbol"] == chapter.leading]
        assert worked.U_text == table["largest"]
    assert set(expected) <= {"appearance"}
    assert "[U+" not in fill("print/report/record.html", contents)


def test_each_term_shows_how_its_figure_came_about(calibrator, device, lab):
    text = words(complete_draft(calibrator, device, "delineator-bath"), lab)

    # The height: 210.0, 209.0, 210.2 and 210.8 mm, on a rule of 0.5 mm and ±0.1 mm.
    assert "s=qmax−qminC=1.8mm2.06=0.874mmus(δ1)=sm=0.874mm4=0.437mm" in text
    assert "ur(δ1)=r23=0.5mm23=0.144mm重复性与分辨力反映同一效应，只计较大者us(δ1)" in text
    assert "u(δ2)=a3=0.1mm3=0.0577mm" in text
    assert "uc(y1)=0.4372+0.05772=0.4407mm" in text
    assert "u(δ2)=Uk=0.1℃2=0.05℃" in text
    assert "DRAFT" in text


def test_a_submitted_records_report_is_a_logged_download(pages, verifier, submitted, text_of):
    text = text_of(pages(verifier).get(f"/sessions/{submitted.pk}/report/"))

    assert "y2=0.007mm，U=0.027mm（k=2）" in text
    assert "DRAFT" not in text
    assert AuditEvent.objects.about(submitted).last().says["changes"]["document"][1] == "report"


def test_the_register_does_not_change_a_submitted_records_report(admin, lab, submitted):
    before = words(submitted, lab)
    save_standard(
        admin, submitted.standards["caliper"][0], {"name": "Other", "resolution": "0.001 mm"}
    )

    assert words(Session.objects.get(), lab) == before


def test_stored_budgets_that_the_readings_do_not_give_are_not_explained(lab, submitted):
    submitted.results["items"]["diameter"][0]["mean"]["budget"][0]["u"] *= 2

    with pytest.raises(WrongState, match="no longer follow"):
        of_record.contents(submitted, lab)


def test_a_draft_is_reported_as_far_as_it_goes(api, calibrator, draft, lab):
    session = edit(calibrator, draft, items={"diameter": draft.items["diameter"][:1]})
    assert [chapter.name for chapter in of_record.contents(session, lab)["chapters"]] == [
        "diameter"
    ]

    edit(calibrator, draft, items={})
    assert (
        api(calibrator).get(f"/api/v1/sessions/{draft.pk}/report/").json()["code"]
        == "no_uncertainty"
    )


def test_a_budgets_report_works_gum_h1_through(api, calibrator, save, text_of):
    text = text_of(api(calibrator).get(f"/api/v1/budgets/{save().pk}/report/"))

    for said in (
        "75nm3=25nm",
        "=−575nm/℃",
        "=31.67nm",
        "νeff=16.8",
        "l=50000838nm，U=92nm",
        "seed1",
    ):
        assert said in text


def test_correlations_enter_the_sum_under_the_root(calibrator, lab):
    inputs = {"a": {"value": 1, "u": 3, "description": "<q>"}, "b": {"value": 1, "u": 4}}
    definition = {"model": "a - b", "inputs": inputs, "correlations": [["a", "b", 0.5]]}
    budget = save_budget(calibrator, Budget(), {"name": "<q>", "definition": definition})

    page = fill("print/report/budget.html", of_budget.contents(budget, lab))

    assert "r(a,b)=0.5uc(y)=32+42−12=3.606" in plain(page)
    assert "<q>" not in page


def test_a_u_that_was_raised_to_the_cmc_says_so(calibrator, device, lab):
    cmc = {"item": "height", "result": "height", "absolute": "2 mm"}
    LabMethod.objects.filter(code="delineator-bath").update(scope=[cmc])

    text = words(complete_draft(calibrator, device, "delineator-bath"), lab)

    assert "=2×0.4407mm=0.8814mm" in text
    assert "U=2.0mm（k=2）评定值小于实验室的校准和测量能力" in text


@pytest.mark.parametrize(
    ("model", "x"),
    [
        ("x - x", {"value": 1, "u": 1}),
        ("sqrt(x)", {"value": 0, "u": 0}),
        ("x**2", {"value": 0, "u": 1}),
        ("x", {"readings": ["5", "5"]}),
        ("x", {"readings": ["1", "2"]}),
        ("x", {"value": "1e100", "u": "1e99"}),
        ("x", {"value": "-1e-90", "u": "1e-99"}),
        ("x", {"value": 1, "u": 1, "distribution": "t", "dof": 0.5}),
    ],
)
def test_an_awkward_budget_has_its_page_and_its_report(pages, calibrator, lab, model, x):
    definition = {"model": model, "inputs": {"x": x}, "monte_carlo": {"trials": 2000}}
    budget = save_budget(calibrator, Budget(), {"name": "Awkward", "definition": definition})

    page = pages(calibrator).get(budget.get_absolute_url()).text
    for markup in (page, fill("print/report/budget.html", of_budget.contents(budget, lab))):
        assert f"U={budget.result['U_text']}" in plain(markup)
        assert not re.search(r"\b(None|nan|inf)\b", markup)
