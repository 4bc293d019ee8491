"""The value of a formula, in coherent SI units. `kind_of` must have accepted it first."""

import operator
from collections.abc import Callable
from decimal import Overflow
from typing import Any

from uncertainty.decimals import PI, precisely, settle
from uncertainty.effort import spend
from uncertainty.formulas import series
from uncertainty.formulas.parsing import Call, Formula, Name, Node, Operation
from uncertainty.formulas.series import Grid, MissingError, Value
from uncertainty.propagation import Scalar, too_large, value_of
from uncertainty.readings import Quantity

Scope = Callable[[str], Value]

COMPARISONS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "==": operator.eq, "!=": operator.ne,
}  # fmt: skip
_SELECTIONS: dict[str, Callable[..., Value | None]] = {
    "each_row": lambda grid: Grid(grid.rows, by_row=True),
    "each_column": lambda grid: Grid(grid.columns, by_row=True),
    "column": lambda grid, position: series.pick(grid.columns, position),
    "where_max": lambda cells: series.position_of_extreme(cells, 1),
    "where_min": lambda cells: series.position_of_extreme(cells, -1),
}


@precisely
def compute(formula: Formula, scope: Scope) -> Value:
    """Raises `MissingError` for want of a value, as the scope does, and `DomainError`."""
    try:
        value: Value = _value(formula.tree, scope)
    except Overflow:
        raise too_large() from None
    return value


def _value(node: Node, scope: Scope) -> Any:
    value: Value | None
    spend(1)
    match node:
        case Name(name):
            value = PI if name == "pi" else scope(name)
        case Operation(name, operands):
            value = _operate(name, operands, scope)
        case Call(function, arguments):
            value = _call(function, arguments, scope)
        case _:
            value = node.value if isinstance(node, Quantity) else node
    if value is None:
        raise MissingError
    spend(series.size(value))
    return value


def _operate(name: str, operands: tuple[Node, ...], scope: Scope) -> Value | None:
    values = (
        _value(operand, scope) for operand in operands
    )  # lazy: a branch not taken needs nothing
    if name == "if":
        chosen: Value = _value(operands[1 if next(values) else 2], scope)
        return chosen
    if name in ("and", "or", "not"):
        return all(values) if name == "and" else any(values) == (name == "or")
    if name == "in":
        first, *options = map(_settled, values)
        return first in options
    if name in COMPARISONS:
        return bool(COMPARISONS[name](*map(_settled, values)))
    return series.pick(*values) if name == "pick" else series.elementwise(name, *values)


def _call(function: str, arguments: tuple[Node, ...], scope: Scope) -> Value | None:
    try:
        values = [_value(argument, scope) for argument in arguments]
    except MissingError:
        return False if function == "given" else None
    if function == "given":
        return True
    if function in series.REDUCTIONS:
        return series.reduction(function, values)
    if function in _SELECTIONS:
        return _SELECTIONS[function](*values)
    if "." in function:
        provided: Value = _value(Name(function), scope)(*values)
        return provided
    return series.elementwise("log" if function == "ln" else function, *values)


def _settled(value: Scalar | str) -> Any:
    return settle(value_of(value)) if isinstance(value, Scalar) else value
