from itertools import pairwise

import pytest
from lxml import html

from tests.uncertainty.cases import EVALUATED
from tests.uncertainty.cases import case as published
from workbench.actions import save_budget
from workbench.models import Budget


def cells(reply):
    """What a browser would send."""
    form = html.fromstring(reply.text).get_element_by_id("workbench")
    return {name: text.removeprefix("\n") for name, text in form.form_values()}


@pytest.fixture
def browser(pages, calibrator):
    return pages(calibrator)


@pytest.fixture
def example(browser):
    return cells(browser.get("/workbench/?example")) | {"monte_carlo.trials": "20 000"}


def test_the_example_gives_the_published_result_and_stores_nothing(browser, example):
    page = html.fromstring(browser.post("/workbench/", example).text)

    stated = " ".join(page.find_class("stated")[0].text_content().split())
    assert stated == "l = 50000838 nm, U = 92 nm (k = 2.92)"
    assert not Budget.objects.exists()


def test_the_histogram_and_the_curve_hold_the_same_probability(browser, example):
    plot = browser.post("/workbench/", example).context["plot"]

    for points in (plot.outline, plot.curve):
        steps = pairwise(points)
        assert sum((b.x - a.x) * (a.y + b.y) / 2 for a, b in steps) == pytest.approx(1, abs=0.003)
    assert plot.first_order == pytest.approx((-92.5, 92.5), abs=0.1)


READINGS = {"inputs.d.way": "readings"}
PAIR = {"correlations.1.0": "d", "correlations.1.1": "theta", "correlations.1.2": "0.5"}


@pytest.mark.parametrize(
    ("typed", "at"),
    [
        ({"model": "l_s + (d"}, "model"),
        ({"model": "2"}, "model"),
        ({"model": "l_s + new"}, "inputs.new.value"),
        ({"model": "l_s / d_theta"}, "model"),
        ({"inputs.d.value": "1,234"}, "inputs.d.value"),
        ({"inputs.d.size": "-1"}, "inputs.d.size"),
        ({"inputs.d.unit": "m" * 21}, "inputs.d.unit"),
        ({"inputs.d.way": "half_width"}, "inputs.d.distribution"),
        ({"inputs.l_s.k": ""}, "inputs.l_s.k"),
        ({"inputs.d_theta.distribution": "trapezoidal"}, "inputs.d_theta.shape"),
        (READINGS | {"inputs.d.readings": "1, 2, x"}, "inputs.d.readings"),
        (READINGS | {"inputs.d.readings": "1", "inputs.d.pooled": "0.1"}, "inputs.d.pooled"),
        (PAIR | {"correlations.1.2": "2"}, "correlations.1.2"),
        (PAIR | {"correlations.1.1": "nobody"}, "correlations.1.1"),
        ({"coverage": "95"}, "coverage"),
        ({"monte_carlo.trials": "many"}, "monte_carlo.trials"),
        ({"name": "", "save": ""}, "name"),
    ],
)
def test_a_fault_shows_at_its_field_and_everything_is_kept(browser, example, typed, at):
    reply = browser.post("/workbench/", example | typed)

    assert (reply.status_code, list(reply.context["form"].errors)) == (400, [at])
    sent = {path: text for path, text in (example | typed).items() if text and "csrf" not in path}
    assert sent.items() <= cells(reply).items()


def test_every_published_budget_passes_through_the_form_unchanged(browser, calibrator):
    for name in EVALUATED:
        definition = published(name) | {"monte_carlo": {"trials": 2000}}
        budget = save_budget(calibrator, Budget(), {"name": name, "definition": definition})
        url = f"{budget.get_absolute_url()}edit/"

        reply = browser.post(url, cells(browser.get(url)) | {"save": ""}, follow=True)

        assert reply.redirect_chain, name
        assert reply.context["budget"].result == budget.result, name


def test_a_second_editor_does_not_overwrite_the_first_unawares(browser, save):
    budget = save()
    url = f"{budget.get_absolute_url()}edit/"
    opened = cells(browser.get(url))
    save(budget, coverage={"k": "3"})

    assert "Someone else changed this" in browser.post(url, opened | {"save": ""}).text
    assert Budget.objects.get().result["k"] == 3


def test_a_users_text_stays_text(browser, example):
    typed = dict.fromkeys(
        ("name", "symbol", "unit", "inputs.d.unit", "inputs.d.description"), "<q>"
    )

    assert (
        "<q>" not in browser.post("/workbench/", example | typed | {"save": ""}, follow=True).text
    )
    listed = browser.get("/workbench/budgets/").text
    assert ("<q>" in listed, "92\u00a0&lt;q&gt;" in listed) == (False, True)
