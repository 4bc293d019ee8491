"""Saved budgets: their actions, their API and the worker's runs."""

import pytest

from laboratory.models import AuditEvent
from laboratory.refusals import Invalid
from laboratory.work import LONG, queue_of
from tests.bench import paths_of
from tests.uncertainty.cases import case as published
from uncertainty import evaluate
from workbench import tasks
from workbench.models import Budget
from workbench.tasks import simulate

URL = "/api/v1/budgets/"


def actions(budget):
    return list(AuditEvent.objects.about(budget).values_list("action", flat=True))


def test_what_a_get_returns_a_post_accepts(api, calibrator):
    client = api(calibrator)
    body = {"name": "H.1", "definition": published("gum-h1"), "units": {"d": "nm"}}
    first = client.post(URL, body, format="json").json()
    second = client.post(URL, client.get(f"{URL}{first['id']}/").json(), format="json").json()

    assert (first["result"]["text"], first["result"]["U_text"]) == ("50000838", "92")
    assert second["result"] == first["result"]
    assert client.get(URL).json()["results"] == [second, first]


@pytest.mark.parametrize(
    ("values", "path"),
    [
        ({"definition": []}, "definition"),
        ({"definition": {"model": "x", "inputs": {"x": {"u": 1}}}}, "definition.inputs.x.value"),
        ({"units": {"nobody": "m"}}, "units"),
        ({"units": {"d": ["m"]}}, "units.d"),
        ({"name": ""}, "name"),
    ],
)
def test_a_faulty_budget_is_refused_by_field(api, calibrator, values, path):
    body = {"name": "H.1", "definition": published("gum-h1")} | values

    assert paths_of(api(calibrator).post(URL, body, format="json")) == [path]
    assert not Budget.objects.exists()


def test_a_customer_sees_and_saves_no_budget(api, pages, owner, save, submitted):
    pk, client, browser = save().pk, api(owner), pages(owner)

    assert client.get(URL).json()["results"] == []
    assert client.post(URL, {}, format="json").status_code == 403
    assert browser.get("/workbench/").status_code == 403
    assert browser.post("/workbench/inputs/").status_code == 403
    for path in (f"budgets/{pk}/", f"budgets/{pk}/report/", f"sessions/{submitted.pk}/report/"):
        assert client.get(f"/api/v1/{path}").status_code == 404
        assert (
            browser.get(f"/workbench/{path}" if "budgets" in path else f"/{path}").status_code
            == 404
        )


def test_a_change_is_in_the_history_with_its_old_value(pages, calibrator, save):
    budget = save(save(), coverage={"p": "0.95"})

    assert AuditEvent.objects.about(budget).last().says["changes"] == {
        "definition.coverage.p": ["0.99", "0.95"]
    }
    assert "0.99" in pages(calibrator).get(f"/history/budgets/{budget.pk}/").text


def test_a_long_run_is_done_once_and_its_seed_reproduces_it(save, impatient):
    budget = save(monte_carlo={"trials": 20_000, "seed": 7})
    assert "monte_carlo" not in budget.result
    assert list(Budget.objects.owed_run()) == [budget]
    assert queue_of(simulate) == LONG

    simulate(budget.pk)
    simulate(budget.pk)

    budget.refresh_from_db()
    stored = budget.result["monte_carlo"]
    assert stored.pop("histogram")
    assert stored == evaluate(budget.definition)["monte_carlo"]
    assert (stored["seed"], actions(budget)) == (7, ["created", "computed"])


def test_a_run_reports_its_progress_and_ends_when_its_budget_changes(save, impatient, monkeypatch):
    budget, seen, run = save(), [], tasks.result_of

    def interrupted(definition, round_up, progress):
        progress(1, 4)
        seen.append((Budget.objects.get().progress, Budget.objects.owed_run().count()))
        save(budget, coverage={"k": "3"})
        return run(definition, round_up, progress=progress)

    monkeypatch.setattr(tasks, "REPORT_SECONDS", 0)
    monkeypatch.setattr(tasks, "result_of", interrupted)
    simulate(budget.pk)

    assert seen == [(25, 0)]
    assert Budget.objects.owed_run().get().result["k"] == 3


def test_a_run_that_no_worker_would_do_is_refused_at_once(save):
    inputs = {f"x{n}": {"value": 1, "u": 1} for n in range(200)}

    with pytest.raises(Invalid) as refused:
        save(model="+".join(inputs), inputs=inputs, monte_carlo={"trials": 10**7})

    assert paths_of(refused) == ["definition.monte_carlo.trials"]


def test_a_trial_outside_the_domain_ends_a_long_run_with_a_warning(save, impatient):
    budget = save(model="sqrt(d - 190) + l_s + d_alpha + theta + alpha_s + d_theta")
    simulate(budget.pk)

    budget.refresh_from_db()
    assert not budget.is_running
    assert budget.result["warnings"][-1]["code"] == "domain"


def test_a_failed_run_shows_its_cause_and_can_be_tried_again(
    save, impatient, monkeypatch, pages, api, calibrator
):
    budget = save()
    with monkeypatch.context() as patch:
        patch.setattr(tasks, "result_of", lambda *_, **__: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            simulate(budget.pk)

    assert "ZeroDivisionError" in pages(calibrator).get(budget.get_absolute_url()).text
    assert api(calibrator).get(f"{URL}{budget.pk}/report/").status_code == 409
    assert api(calibrator).post(f"{URL}{budget.pk}/retry/").json()["failure"] == ""
    assert list(Budget.objects.owed_run()) == [budget]
