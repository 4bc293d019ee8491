"""Correlation coefficients between inputs, which must be possible together."""

from collections.abc import Mapping

from uncertainty.budgets.numbers import between, sequence, unknown
from uncertainty.errors import BudgetError, gettext_noop

Correlations = dict[tuple[int, int], float]  # by the inputs' positions, the lower first

# An eigenvalue may be this far below zero, since a singular matrix is typed with few digits.
_ROUNDING = 1e-5


def read_correlations(raw: object, positions: Mapping[str, int]) -> Correlations:
    correlations: Correlations = {}
    for index, entry in enumerate(sequence(raw, "correlations", 0, 200 * 200)):
        path = f"correlations.{index}"
        if isinstance(entry, list | tuple):
            entry = [each.strip() if isinstance(each, str) else each for each in entry]
        if not isinstance(entry, list | tuple) or len(entry) != 3 or _same(*entry[:2]):
            template = gettext_noop("A correlation is two different inputs and their coefficient.")
            raise BudgetError(path, "wrong_shape", template)
        for side, name in enumerate(entry[:2]):
            if not isinstance(name, str) or name not in positions:
                raise unknown(f"{path}.{side}", name, positions)
        a, b = sorted(positions[name] for name in entry[:2])
        coefficient = between(entry[2], f"{path}.2", -1, 1)
        if correlations.setdefault((a, b), coefficient) != coefficient:
            template = gettext_noop("This pair has another correlation already. Keep one.")
            raise BudgetError(path, "duplicate", template)
    correlations = {pair: r for pair, r in sorted(correlations.items()) if r}
    for group in groups(correlations):
        if len(group) > 2 and not _possible(group, correlations):
            template = gettext_noop(
                "The correlations of %(names)s cannot all hold at once: their matrix is not "
                "positive semi-definite. Check the coefficients."
            )
            names = ", ".join(name for name, position in positions.items() if position in group)
            raise BudgetError("correlations", "impossible_correlations", template, names=names)
    return correlations


def _same(a: object, b: object) -> bool:
    return isinstance(a, str) and isinstance(b, str) and a == b


def groups(correlations: Correlations) -> list[list[int]]:
    """The sets of inputs that correlations tie together."""
    group_of: dict[int, set[int]] = {}
    for a, b in correlations:
        if b not in (group := group_of.setdefault(a, {a})):
            group |= group_of.get(b, {b})
            group_of.update(dict.fromkeys(group, group))
    return [sorted(group) for first, group in sorted(group_of.items()) if first == min(group)]


def matrix(group: list[int], correlations: Correlations) -> list[list[float]]:
    return [[correlations.get((min(a, b), max(a, b)), float(a == b)) for b in group] for a in group]


def _possible(group: list[int], correlations: Correlations) -> bool:
    from numpy.linalg import eigvalsh

    return bool(eigvalsh(matrix(group, correlations))[0] >= -_ROUNDING)
