"""docs/uncertainty.md says what the engine gives today."""

import doctest
from decimal import Decimal
from pathlib import Path

import pytest

from tests.uncertainty.cases import NAMES, case, expected
from uncertainty import evaluate

PAGE = Path(__file__).parents[2] / "docs" / "uncertainty.md"


def line(example, method, published, ours):
    """Our figures stand to the decimal places of the published ones."""
    places = {
        key: max(0, -Decimal(str(figure)).normalize().as_tuple().exponent)
        for key, figure in published.items()
        if key != "monte_carlo"
    }
    cells = (
        ", ".join(f"{key} {figures[key]:z.{n}f}" for key, n in places.items())
        for figures in (published, ours)
    )
    return f"| {example} | {method} | {' | '.join(cells)} |"


def lines(name):
    published, result = dict(expected(name)["published"]), evaluate(case(name))
    source = case(name)["source"]
    if name == "nist-tn1900-e3":
        del published["u"]  # which is its Monte Carlo u
    yield line(source, "first order", published, result)
    if "monte_carlo" in published:
        yield line(source, "Monte Carlo", published["monte_carlo"], result["monte_carlo"])


@pytest.mark.parametrize("name", [name for name in NAMES if "published" in expected(name)])
def test_the_table_has_each_published_example_beside_our_result(name):
    assert set(lines(name)) <= set(PAGE.read_text().splitlines())


def test_the_examples_run_as_shown():
    failed, attempted = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")

    assert (failed, attempted > 0) == (0, True)
