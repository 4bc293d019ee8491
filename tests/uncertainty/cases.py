"""The published and the awkward budgets, and small ones for tests to build."""

import json
from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[1] / "cases" / "budgets"
NAMES = sorted(path.name.removesuffix(".expected.json") for path in FOLDER.glob("*.expected.json"))


def case(name):
    return json.loads((FOLDER / f"{name}.json").read_text())


def expected(name):
    return case(f"{name}.expected")


REFUSED = [name for name in NAMES if "refused" in expected(name)]
EVALUATED = [name for name in NAMES if name not in REFUSED]


def assert_matches(result, name):
    wanted = expected(name)
    for key in wanted.keys() & {"value", "u", "dof", "k", "U"}:
        assert result[key] == (wanted[key] and pytest.approx(wanted[key], rel=1e-6)), key
    figures = dict(wanted.get("monte_carlo", {}))
    tolerance = figures.pop("tolerance", None)
    for key, figure in figures.items():
        assert result["monte_carlo"][key] == pytest.approx(figure, abs=tolerance), key
    assert result["warnings"] or not wanted.get("warning")


def budget(model, correlations=None, coverage=None, monte_carlo=None, **inputs):
    """An input may be given as (value, u)."""
    stated = {
        name: {"value": each[0], "u": each[1]} if isinstance(each, tuple) else each
        for name, each in inputs.items()
    }
    options = {"correlations": correlations, "coverage": coverage, "monte_carlo": monte_carlo}
    return {"model": model, "inputs": stated, **options}


def codes(result):
    return [(warning["path"], warning["code"]) for warning in result["warnings"]]
