"""Between a coverage factor and a coverage probability, by the t-distribution (GUM annex G)."""

from functools import lru_cache
from math import erf, floor, inf, sqrt

from uncertainty.distributions import Number

_NORMAL_FROM = 1e12  # degrees of freedom
_GUARD = 1 + 1e-9  # so that 4.999…9 is cut down to 5


def factor(p: float, dof: float) -> float:
    return _factor(p, whole(dof))


def whole(dof: float) -> float:
    """G.6.4 cuts the degrees of freedom down to a whole number. Below 1 they stay as they are."""
    return inf if dof > _NORMAL_FROM else floor(dof * _GUARD) or dof


@lru_cache(maxsize=1024)
def _factor(p: float, dof: float) -> float:
    if dof == inf:
        from statistics import NormalDist

        return NormalDist().inv_cdf((1 + p) / 2)
    from scipy.special import stdtrit

    return float(stdtrit(dof, (1 + p) / 2))


def factors(p: float, dofs: Number) -> Number:
    """Many points share few whole numbers, and each quantile is costly."""
    import numpy as np
    from scipy.special import stdtrit

    cut = np.floor(np.minimum(dofs, _NORMAL_FROM) * _GUARD)
    distinct, positions = np.unique(np.where(cut > 0, cut, dofs), return_inverse=True)
    return stdtrit(distinct, (1 + p) / 2)[positions]


def probability(k: float, dof: float = inf) -> float:
    if dof > _NORMAL_FROM:
        return erf(k / sqrt(2))
    from scipy.special import stdtr

    return float(2 * stdtr(dof, k) - 1)
