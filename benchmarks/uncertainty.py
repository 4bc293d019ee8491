"""The engine beside GTC and MetroloPy, on GUM H.1 and JCGM 101 §9.3. The answers must agree.

Each peer is handed plain numbers and a model written in Python, and gives only the figures that
are compared. Our side also reads and checks the budget, and gives shares, texts and warnings.
"""

import json
import math
import tracemalloc
from pathlib import Path

import GTC
import metrolopy
import numpy as np
from scipy.special import stdtrit

from benchmarks.measuring import Row, time_ratio
from uncertainty import evaluate

CASES = Path(__file__).parents[1] / "tests" / "cases" / "budgets"
GAUGE = json.loads((CASES / "gum-h1.json").read_text())
MASS = json.loads((CASES / "jcgm101-9.3.json").read_text())
LENGTHS = np.linspace(1e6, 1e8, 1000)
U_ALPHA, U_D_ALPHA, U_D_THETA = (half_width / math.sqrt(3) for half_width in (2e-6, 1e-6, 0.05))


def gauge_by_gtc(length, k=None):
    l_s, d = GTC.ureal(length, 25, 18), GTC.ureal(215, 9.7, 25.6)
    alpha_s, theta = GTC.ureal(1.15e-5, U_ALPHA), GTC.ureal(-0.1, 0.41)
    d_alpha, d_theta = GTC.ureal(0, U_D_ALPHA, 50), GTC.ureal(0, U_D_THETA, 2)
    y = l_s + d - l_s * (d_alpha * theta + alpha_s * d_theta)
    return y.x, y.u * (k or GTC.reporting.k_factor(math.floor(y.df), 99))


def gauges_by_gtc(k=None):
    """The inputs that the points share are made once."""
    d, alpha_s, theta = (
        GTC.ureal(215, 9.7, 25.6),
        GTC.ureal(1.15e-5, U_ALPHA),
        GTC.ureal(-0.1, 0.41),
    )
    d_alpha, d_theta = GTC.ureal(0, U_D_ALPHA, 50), GTC.ureal(0, U_D_THETA, 2)
    answers = []
    for length in LENGTHS.tolist():
        l_s = GTC.ureal(length, 25, 18)
        y = l_s + d - l_s * (d_alpha * theta + alpha_s * d_theta)
        answers.append((y.x, y.u * (k or GTC.reporting.k_factor(math.floor(y.df), 99))))
    return np.transpose(answers)


def gauge_by_hand(length, k=None):
    """Derivatives worked out on paper."""
    a, b = (length * 0.1 * U_D_ALPHA) ** 2, (length * 1.15e-5 * U_D_THETA) ** 2
    variance = 25**2 + 9.7**2 + a + b
    if not k:
        dof = variance**2 / (25**4 / 18 + 9.7**4 / 25.6 + a * a / 50 + b * b / 2)
        cut, where = (
            np.unique(np.floor(dof), return_inverse=True) if np.ndim(dof) else (dof // 1, ())
        )
        k = stdtrit(cut, 0.995)[where]
    return length + 215, k * variance**0.5


def gauge(length, k=None):
    inputs = GAUGE["inputs"] | {"l_s": GAUGE["inputs"]["l_s"] | {"value": length}}
    budget = GAUGE | {"inputs": inputs, "coverage": {"k": k} if k else {"p": 0.99}}

    def work():
        result = evaluate(budget)
        return result["value"], result["U"]

    return work


def mass(trials=10**6):
    figures = evaluate(MASS | {"monte_carlo": MASS["monte_carlo"] | {"trials": trials}})
    return [figures["monte_carlo"][key] for key in ("value", "u", "low", "high")]


def mass_model(m, dm, rho_a, rho_w, rho_r):
    return (m + dm) * (1 + (rho_a - 1.2) * (1 / rho_w - 1 / rho_r)) - 100000


def mass_by_metrolopy():
    densities = (
        metrolopy.gummy(metrolopy.UniformDist(center=centre, half_width=half_width))
        for centre, half_width in ((1.2, 0.1), (8000, 1000), (8000, 50))
    )
    y = mass_model(metrolopy.gummy(100000, 0.05), metrolopy.gummy(1.234, 0.02), *densities)
    y.p, y.cimethod = 0.95, "shortest"
    y.sim(10**6)
    return [y.xsim, y.usim, *y.cisim]


def mass_by_hand(trials=10**6, chunk=20_000, tail=50_000):
    random, y = np.random.Generator(np.random.SFC64(1)), np.empty(trials)
    for start in range(0, trials, chunk):
        y[start : start + chunk] = mass_model(
            random.standard_normal(chunk) * 0.05 + 100000,
            random.standard_normal(chunk) * 0.02 + 1.234,
            random.random(chunk) * 0.2 + 1.1,
            random.random(chunk) * 2000 + 7000,
            random.random(chunk) * 100 + 7950,
        )
    mean, u = y.mean(), y.std(ddof=1)
    y.partition(tail)
    y[tail:].partition(trials - 2 * tail)
    lows, highs = np.sort(y[:tail]), np.sort(y[-tail:])
    shortest = (highs - lows).argmin()
    return [mean, u, lows[shortest], highs[shortest]]


def peak_bytes(work):
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def race(work, peer_name, at_least, ours, peer, by_hand, *, calls=1, **tolerance):
    for other in (peer, by_hand):
        np.testing.assert_allclose(ours(), other(), **tolerance or {"rtol": 1e-9})
    unit = f"× {peer_name}'s speed"
    yield Row(work, time_ratio(peer, ours, calls=calls), unit, at_least=at_least)
    yield Row(f"{work}: the limit, numpy by hand", time_ratio(peer, by_hand, calls=calls), unit)


def rows():
    one = 50000623.0
    rivals = (lambda: gauge_by_gtc(one), lambda: gauge_by_hand(one))
    yield from race("One budget, its formula parsed", "GTC", 1, gauge(one), *rivals, calls=200)
    for work, k, target in (("k from p", None, 10), ("k given", 2, 100)):
        rivals = (lambda k=k: gauges_by_gtc(k), lambda k=k: gauge_by_hand(LENGTHS, k))
        yield from race(f"1,000 points, {work}", "GTC", target, gauge(LENGTHS, k), *rivals, calls=3)
    rivals = (mass_by_metrolopy, mass_by_hand)
    yield from race("10⁶ trials with the interval", "MetroloPy", 1.4, mass, *rivals, atol=0.0066)
    memory = peak_bytes(mass) / peak_bytes(mass_by_metrolopy)
    yield Row("10⁶ trials: peak memory", memory, "× MetroloPy's", at_most=0.25)
    longer = time_ratio(lambda: mass(10**7), mass, rounds=5)
    yield Row("10⁷ trials", longer, "× the time of 10⁶", at_most=12)
    each = peak_bytes(lambda: mass(10**7)) / 10**7
    yield Row("10⁷ trials: peak memory", each, "bytes a trial", at_most=16)
