"""Runs a model on draws, and sums up its values (JCGM 101 §7.4 to 7.7)."""

from collections.abc import Iterator, Sequence
from math import fsum, sqrt

import numpy as np

from uncertainty.formulas.program import Program
from uncertainty.monte_carlo.draws import Array

CHUNK = 16_384  # trials at a time: the steps then stay in the processor's cache


def chunks(values: Array) -> Iterator[Array]:
    return (values[start : start + CHUNK] for start in range(0, len(values), CHUNK))


def run(program: Program, draws: Sequence[Array | float], out: Array) -> None:
    """Fills `out`, with NaN or infinity where the model has no value. The draws are kept."""
    values: list[Array | float | None] = list(program.floats)
    for slot, drawn in zip(program.inputs.values(), draws, strict=True):
        values[slot] = drawn
    with np.errstate(all="ignore"):
        for (slot, name, a, b), spent in zip(program.steps, program.spent, strict=True):
            operands = (values[a],) if b is None else (values[a], values[b])
            room = None
            for free in spent:
                room = values[free] if isinstance(values[free], np.ndarray) else room
                values[free] = None
            values[slot] = getattr(np, name)(*operands, out=room)
    out[:] = values[-1]


def moments(values: Array) -> tuple[float, float]:
    """The mean and the standard deviation, without a second array. Not finite if a value is not."""
    near, sums, squares = float(values[:1024].mean()), [], []
    for chunk in chunks(values):
        offsets = chunk - near
        sums.append(float(offsets.sum()))
        squares.append(float(np.einsum("i,i", offsets, offsets)))
    if not np.isfinite(sum(squares)):
        return np.nan, np.nan
    shift = fsum(sums) / len(values)
    return near + shift, sqrt(max(fsum(squares) - fsum(sums) * shift, 0) / (len(values) - 1))


def resolved(values: Array) -> bool:
    """False where the draws are lost in a float's last digits. The values must be unsorted."""
    sample = values[:1000]
    return len(np.unique(sample)) > 0.3 * len(sample)


def covered(values: Array, centre: float, half_width: float) -> float:
    """The part of the values that lies within centre ± half-width."""
    low, high = centre - half_width, centre + half_width
    outside = (np.count_nonzero(c < low) + np.count_nonzero(c > high) for c in chunks(values))
    return (len(values) - int(sum(outside))) / len(values)


class Intervals:
    """§7.7. An interval runs from `lows[r]` to `highs[r]`. Only these two tails need sorting."""

    def __init__(self, values: Array, p: float) -> None:
        """Reorders the values."""
        inside = min(int(p * len(values) + 0.5), len(values) - 1)
        count = len(values) - inside
        values.partition(count)
        if inside > count:
            values[count:].partition(inside - count)
        self.lows, self.highs = values[:count], values[inside:]
        self.lows.sort()
        self.highs.sort()
        self._middle = (count - 1) // 2

    def _at(self, r: int) -> tuple[float, float]:
        return float(self.lows[r]), float(self.highs[r])

    def symmetric(self) -> tuple[float, float]:
        return self._at(self._middle)

    def shortest(self) -> tuple[float, float]:
        return self._at(int((self.highs - self.lows).argmin()))

    def noise(self) -> float:
        """The standard error of the symmetric interval's ends: their ranks scatter by √r."""
        step = int(sqrt(self._middle))
        below, above = self._at(self._middle - step), self._at(self._middle + step)
        return max(above[0] - below[0], above[1] - below[1]) / 2


def histogram(values: Array, bins: int, interval: tuple[float, float]) -> dict[str, list[float]]:
    """Over the interval and the central 99.8 %, so that a long tail does not flatten it."""
    low, high = Intervals(values, 0.998).symmetric()
    edges = np.linspace(min(low, interval[0]), max(high, interval[1]), bins + 1)
    return {"edges": edges.tolist(), "counts": np.histogram(values, edges)[0].tolist()}
