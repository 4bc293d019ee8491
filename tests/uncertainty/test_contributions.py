import random
from decimal import Decimal

import GTC
import numpy
import pytest

from uncertainty import terms
from uncertainty.contributions import budget_of
from uncertainty.formulas import compute, parse
from uncertainty.propagation import Uncertain


def model(text, inputs):
    scope = {name: Uncertain.of(term) for name, term in inputs.items()}
    return compute(parse(text), scope.__getitem__)


@pytest.mark.parametrize(
    ("text", "peer"),
    [
        ("(3 + x) * (2 + y) / (5 - x)", lambda x, y: (3 + x) * (2 + y) / (5 - x)),
        ("(3 + x) ** (2 + y)", lambda x, y: (3 + x) ** (2 + y)),
        ("sqrt(3 + x) - exp(y)", lambda x, y: GTC.sqrt(3 + x) - GTC.exp(y)),
        ("ln(3 + x) * log10(2 + y)", lambda x, y: GTC.log(3 + x) * GTC.log10(2 + y)),
        (
            "sin(1 + x) * cos(9 + y) + tan(-x - 1)",
            lambda x, y: GTC.sin(1 + x) * GTC.cos(9 + y) + GTC.tan(-x - 1),
        ),
        ("abs(x - 2) + x + x + y", lambda x, y: 2 - x + x + x + y),
    ],
)
def test_a_budget_agrees_with_gtc(text, peer):
    chance = random.Random(text)
    u = {name: chance.uniform(0.001, 0.1) for name in "xy"}
    ours = model(text, {name: terms.Term(Decimal(size)) for name, size in u.items()})
    theirs = peer(*(GTC.ureal(0, size) for size in u.values()))
    budget = budget_of(ours)
    assert float(ours.value) == pytest.approx(theirs.x, rel=1e-12)
    assert float(budget.u) == pytest.approx(theirs.u, rel=1e-12)
    assert float(sum(line.share for line in budget.lines)) == pytest.approx(1)


def test_a_term_used_twice_is_one_term():
    inputs = {"x": terms.Term(Decimal(1))}
    assert [budget_of(model(text, inputs)).u for text in ("x + x", "x - x")] == [2, 0]


@pytest.mark.parametrize(
    ("distribution", "peer"),
    [
        ("rectangular", GTC.type_b.uniform),
        ("triangular", GTC.type_b.triangular),
        ("arcsine", GTC.type_b.arcsine),
    ],
)
def test_type_b_takes_the_half_width(distribution, peer):
    assert float(terms.bounded(Decimal("0.5"), distribution).u) == pytest.approx(peer(0.5))


def test_the_range_method_gives_way_to_bessel_beyond_nine_readings():
    readings = [Decimal(n * n) for n in range(10)]
    nine, ten = (terms.scatter(readings[:n], 4, "range") for n in (9, 10))
    assert (float(nine.u), nine.dof) == (pytest.approx(64 / 2.97 / 2), Decimal("6.8"))
    assert float(ten.u) == pytest.approx(
        GTC.type_a.standard_deviation([n * n for n in range(10)]) / 2
    )


def test_a_result_keeps_a_model_that_numpy_can_evaluate():
    x = terms.Term(Decimal(1))
    draws = numpy.linspace(-1, 1, 5)

    def replay(node):
        if isinstance(node, Decimal):
            return float(node)
        return (
            getattr(numpy, node.operation)(*map(replay, node.operands)) if node.operands else draws
        )

    result = model("-ln(mean(2, 4) + x) ** 2 / abs(5 - x)", {"x": x})
    assert replay(result) == pytest.approx(-(numpy.log(3 + draws) ** 2) / (5 - draws))
