import subprocess

import pytest

from workbench.actions import save_budget
from workbench.models import Budget
from workbench.pages.example import end_gauge


@pytest.fixture
def save(calibrator):
    """Saves GUM H.1, with these keys of its definition replaced."""

    def save(budget=None, **keys):
        example = end_gauge()
        example.definition |= {"monte_carlo": {"trials": 20_000}} | keys
        values = {name: getattr(example, name) for name in Budget.TYPED}
        return save_budget(calibrator, budget or Budget(), values)

    return save


@pytest.fixture
def impatient(monkeypatch):
    """Makes a run of 20,000 trials a long one."""
    monkeypatch.setattr("workbench.evaluation.QUICK_DRAWS", 1000)


@pytest.fixture
def text_of():
    """A downloaded PDF's text, without its spaces."""

    def text_of(reply):
        assert reply["Content-Type"] == "application/pdf"
        text = subprocess.check_output(["pdftotext", "-raw", "-", "-"], input=reply.getvalue())
        return "".join(text.decode().split())

    return text_of
