"""Correlated inputs: drawn as normals (JCGM 101 §6.4.8), then given their own distributions."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from numpy.polynomial.hermite_e import hermegauss, hermevander
from numpy.random import Generator

from uncertainty.distributions import Input
from uncertainty.monte_carlo.draws import QUANTILES, Array

CORRELATABLE = ("normal", "t", *QUANTILES)
_ORDERS = 30


class Joint:
    def __init__(self, inputs: Sequence[Input], correlations: Sequence[Sequence[float]]) -> None:
        self.inputs = inputs
        wanted = np.array(correlations)
        shaped = any(each.distribution in QUANTILES for each in inputs)
        series = np.array([_hermite(each) for each in inputs]) if shaped else None
        normal = wanted if series is None else _before_shaping(wanted, series)
        # The symmetric root, which a singular matrix has too, and which is unique.
        values, vectors = np.linalg.eigh(normal)
        root = (vectors * np.sqrt(np.where(values > 1e-12, values, 0))) @ vectors.T
        self.root = root / np.linalg.norm(root, axis=1, keepdims=True)
        reached = self.root @ self.root.T
        if series is not None:
            reached = sum(np.outer(a, a) * reached ** (n + 1) for n, a in enumerate(series.T))
        self.shortfall = float(np.abs(reached - wanted).max())

    def draw(self, random: Generator, count: int) -> list[Array]:
        normals = self.root @ random.standard_normal((len(self.inputs), count))
        # t inputs with the same degrees of freedom share one χ²: a multivariate t.
        dofs = sorted({each.shape for each in self.inputs if each.distribution == "t"})
        widths = {dof: np.sqrt(dof / random.chisquare(dof, count)) for dof in dofs}
        return [
            each.value
            + each.u * (z * widths[each.shape] if each.distribution == "t" else _shaped(each, z))
            for each, z in zip(self.inputs, normals, strict=True)
        ]


def _shaped(each: Input, normal: Array) -> Array:
    if each.distribution not in QUANTILES:
        return normal
    from scipy.special import ndtr

    return QUANTILES[each.distribution](ndtr(normal), each.shape)


def _hermite(each: Input) -> Array:
    """The shaping's Hermite series. Normals with correlation r come out with Σ aₙbₙrⁿ."""
    nodes, weights = hermegauss(100)
    norms = np.sqrt(np.cumprod(np.arange(1.0, _ORDERS + 1)))
    series = (weights * _shaped(each, nodes)) @ hermevander(nodes, _ORDERS)[:, 1:] / norms
    return np.asarray(series / np.linalg.norm(series))


def _before_shaping(wanted: Array, series: Array) -> Array:
    """Shaping weakens a correlation, so the normals are given that much more."""
    grid = np.linspace(-1, 1, 401)
    powers = grid[:, None] ** np.arange(1, _ORDERS + 1)
    normal = wanted.copy()
    for a, b in combinations(range(len(wanted)), 2):
        if wanted[a, b]:
            curve = powers @ (series[a] * series[b])
            normal[a, b] = normal[b, a] = np.interp(wanted[a, b], curve, grid)
    return normal
