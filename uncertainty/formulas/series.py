"""Series and grids of readings. A blank is None: it is skipped, and never counts as zero."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial, reduce
from itertools import zip_longest
from typing import Any

from uncertainty.decimals import settle
from uncertainty.effort import spend
from uncertainty.propagation import Scalar, apply, value_of
from uncertainty.terms import bessel

Series = Sequence[Scalar | None]


class MissingError(Exception):
    """A formula needs a value that was not given."""


@dataclass(frozen=True)
class Grid:
    rows: Sequence[Series]
    by_row: bool = False  # a reduction then gives one value for each row

    @property
    def columns(self) -> list[Series]:
        return list(zip_longest(*self.rows))


Numbers = Scalar | Series | Grid
Value = Numbers | bool | str | Callable[..., Numbers]


def size(value: Value) -> int:
    """The cells of a series, or of the rectangle that holds a grid."""
    if isinstance(value, Grid):
        return len(value.rows) * max(map(len, value.rows), default=0)
    return len(value) if isinstance(value, list | tuple) else 0


def elementwise(operation: str, *operands: Numbers | None) -> Numbers | None:
    """Series pair by position. Beside a grid, a series runs along each row."""
    if any(operand is None for operand in operands):
        return None
    if grids := [operand for operand in operands if isinstance(operand, Grid)]:
        height = min(len(grid.rows) for grid in grids)
        spend(height * sum(len(o) for o in operands if isinstance(o, Sequence)))
        stacks = [o.rows if isinstance(o, Grid) else [o] * height for o in operands]
        return Grid([_paired(operation, row) for row in zip(*stacks, strict=False)])
    if any(isinstance(operand, list | tuple) for operand in operands):
        return _paired(operation, operands)
    return apply(operation, *(o for o in operands if isinstance(o, Scalar)))


def _paired(operation: str, operands: Sequence[Numbers | None]) -> Series:
    length = max(len(o) for o in operands if isinstance(o, Sequence))
    lines: list[Any] = [o if isinstance(o, Sequence) else [o] * length for o in operands]
    return [None if None in cells else apply(operation, *cells) for cells in zip_longest(*lines)]


def present(numbers: Numbers) -> list[Scalar]:
    if isinstance(numbers, Grid):
        return [cell for row in numbers.rows for cell in row if cell is not None]
    if isinstance(numbers, Sequence):
        return [cell for cell in numbers if cell is not None]
    return [numbers]


def _total(cells: list[Scalar]) -> Scalar:
    return reduce(partial(apply, "add"), cells)


def _range(cells: list[Scalar]) -> Scalar:
    return apply("subtract", max(cells, key=value_of), min(cells, key=value_of))


# Each with the fewest readings that give it a meaning.
REDUCTIONS: dict[str, tuple[int, Callable[[list[Scalar]], Scalar]]] = {
    "count": (0, lambda cells: Decimal(len(cells))),
    "sum": (1, _total),
    "mean": (1, lambda cells: apply("divide", _total(cells), Decimal(len(cells)))),
    "max": (1, partial(max, key=value_of)),
    "min": (1, partial(min, key=value_of)),
    "range": (2, _range),
    "stdev": (2, lambda cells: bessel([value_of(cell) for cell in cells])),
}


def reduction(name: str, arguments: Sequence[Numbers]) -> Numbers | None:
    fewest, function = REDUCTIONS[name]

    def reduced(cells: list[Scalar]) -> Scalar | None:
        return function(cells) if len(cells) >= fewest else None

    if isinstance(arguments[0], Grid) and arguments[0].by_row:
        return [reduced(present(row)) for row in arguments[0].rows]
    return reduced([cell for argument in arguments for cell in present(argument)])


def position_of_extreme(series: Series, sign: int) -> Decimal | None:
    """Counts from 1, and gives the earliest on a tie."""
    sizes = {n: sign * settle(value_of(c)) for n, c in enumerate(series, 1) if c is not None}
    return Decimal(max(sizes, key=sizes.__getitem__)) if sizes else None


def pick(lines: Series | Sequence[Series], position: Scalar) -> Numbers | None:
    number = value_of(position)
    return lines[int(number) - 1] if 1 <= number <= len(lines) and number % 1 == 0 else None
