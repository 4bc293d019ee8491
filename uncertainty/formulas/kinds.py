"""What a formula gives, known before any reading: its shape and its dimension."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from fractions import Fraction
from typing import Literal

from uncertainty.errors import FormulaError, gettext_noop
from uncertainty.formulas.evaluation import COMPARISONS
from uncertainty.formulas.parsing import Call, Formula, Name, Node, Operation, constant
from uncertainty.formulas.series import REDUCTIONS
from uncertainty.readings import Quantity
from uncertainty.units import NO_DIMENSION, Dimension, product, unit

Shape = Literal["number", "series", "grid", "lines", "word", "condition", "function"]
_NUMERIC: tuple[Shape, ...] = ("number", "series", "grid")
_PURE = ("exp", "ln", "log10")
_TRIGONOMETRIC = ("sin", "cos", "tan")
# A selection's arguments, and what it gives.
_SELECTIONS: dict[str, tuple[tuple[Shape, ...], Shape]] = {
    "pick": (("series", "number"), "number"),
    "column": (("grid", "number"), "series"),
    "each_row": (("grid",), "lines"),
    "each_column": (("grid",), "lines"),
    "where_max": (("series",), "number"),
    "where_min": (("series",), "number"),
}


@dataclass(frozen=True)
class Kind:
    shape: Shape = "number"
    dimension: Dimension | None = None  # None fits any: a zero, or a unit chosen in the row
    gives: Shape = "number"  # for a function, which takes one number of its own dimension


Kinds = Callable[[str], Kind]


def kind_of(formula: Formula, kinds: Kinds) -> Kind:
    return _kind(formula.tree, kinds)


def require(kind: Kind, shapes: Sequence[Shape], dimension: Dimension | None = None) -> Kind:
    if kind.shape not in shapes:
        raise FormulaError(
            "shape",
            gettext_noop("The formula has a %(found)s where it needs a %(needed)s. Correct it."),
            found=kind.shape,
            needed=shapes[0],
        )
    _common([kind, Kind(dimension=dimension)])
    return kind


def unknown_name(name: str, known: Sequence[str]) -> FormulaError:
    return FormulaError(
        "unknown_name",
        gettext_noop("“%(name)s” is not known here. Use one of: %(known)s."),
        name=name,
        known=", ".join(get_close_matches(name, known) or known),
    )


def _kind(node: Node, kinds: Kinds) -> Kind:
    match node:
        case Quantity(number, written):
            return Kind("number", written.dimension if number or written.symbol else None)
        case Name(name):
            return Kind("number", NO_DIMENSION) if name == "pi" else kinds(name)
        case Operation("power", (base, exponent)):
            return _power(_kind(base, kinds), _kind(exponent, kinds), exponent)
        case Operation(name, operands):
            return _operation(name, [_kind(operand, kinds) for operand in operands])
        case Call(function, arguments):
            return _call(function, [_kind(argument, kinds) for argument in arguments], kinds)
    return Kind("word")


def _operation(name: str, operands: list[Kind]) -> Kind:
    if name == "pick":
        return _selection(name, operands)
    if name == "if":
        require(operands[0], ["condition"])
        require(operands[2], [operands[1].shape])
        return Kind(operands[1].shape, _common(operands[1:]))
    if name in ("and", "or", "not", "in", *COMPARISONS):
        words = operands[0].shape == "word" and name in ("in", "==", "!=")
        shape: Shape = (
            "condition" if name in ("and", "or", "not") else "word" if words else "number"
        )
        _common([require(operand, [shape]) for operand in operands])
        return Kind("condition")
    if name in ("multiply", "divide"):
        a, b = (operand.dimension for operand in operands)
        power = 1 if name == "multiply" else -1
        return Kind(_widest(operands), None if a is None or b is None else product(a, b, power))
    return Kind(_widest(operands), _common(operands))


def _power(base: Kind, exponent: Kind, written: Node) -> Kind:
    shape = _widest([base, require(exponent, _NUMERIC, NO_DIMENSION)])
    if (power := constant(written)) is None:
        return Kind(shape, require(base, _NUMERIC, NO_DIMENSION).dimension)
    return _raised(base, Fraction(power))


def _raised(base: Kind, power: Fraction) -> Kind:
    return replace(base, dimension=base.dimension and product(NO_DIMENSION, base.dimension, power))


def _call(function: str, arguments: list[Kind], kinds: Kinds) -> Kind:
    single = ("given", "abs", "sqrt", *_PURE, *_TRIGONOMETRIC)
    if function in REDUCTIONS and arguments:
        lines = len(arguments) == 1 and arguments[0].shape == "lines"
        dimension = _common(arguments if lines else [require(a, _NUMERIC) for a in arguments])
        return Kind(
            "series" if lines else "number", NO_DIMENSION if function == "count" else dimension
        )
    if function in _SELECTIONS and function != "pick":
        return _selection(function, arguments)
    if function not in (*single, *REDUCTIONS) and "." not in function:
        raise unknown_name(function, [*REDUCTIONS, *list(_SELECTIONS)[1:], *single])
    _count(function, arguments, 1)
    if function == "given":
        return Kind("condition")
    if "." in function:
        provided = require(kinds(function), ["function"])
        require(arguments[0], ["number"], provided.dimension)
        return Kind(provided.gives, provided.dimension)
    argument = require(arguments[0], _NUMERIC)
    if function in ("abs", "sqrt"):
        return _raised(argument, Fraction(1, 2 if function == "sqrt" else 1))
    if function in _PURE or argument.dimension != unit("rad").dimension:
        require(argument, _NUMERIC, NO_DIMENSION)
    return Kind(argument.shape, NO_DIMENSION)


def _selection(function: str, arguments: list[Kind]) -> Kind:
    shapes, gives = _SELECTIONS[function]
    _count(function, arguments, len(shapes))
    for argument, shape in zip(arguments, shapes, strict=True):
        require(argument, [shape], NO_DIMENSION if shape == "number" else None)
    return Kind(gives, NO_DIMENSION if function.startswith("where") else arguments[0].dimension)


def _count(function: str, arguments: list[Kind], count: int) -> None:
    if len(arguments) != count:
        raise FormulaError(
            "arguments",
            gettext_noop("%(name)s() takes %(count)s argument(s). Correct the call."),
            name=function,
            count=count,
        )


def _widest(operands: list[Kind]) -> Shape:
    return max((require(operand, _NUMERIC).shape for operand in operands), key=_NUMERIC.index)


def _common(operands: list[Kind]) -> Dimension | None:
    dimensions = {operand.dimension for operand in operands if operand.dimension is not None}
    if len(dimensions) > 1:
        raise FormulaError(
            "dimension",
            gettext_noop(
                "The dimensions do not agree: %(dimensions)s. Check the units, and give each "
                "number its own."
            ),
            dimensions=" ≠ ".join(sorted(map(_written, dimensions))),
        )
    return dimensions.pop() if dimensions else None


def _written(dimension: Dimension) -> str:
    return "·".join(b if p == 1 else f"{b}^{p}" for b, p in sorted(dimension)) or "1"
