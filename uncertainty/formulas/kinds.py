"""What a formula gives, known before any reading: its shape and its dimension."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from difflib import get_close_matches
from fractions import Fraction

from uncertainty.errors import FormulaError, gettext_noop, shown
from uncertainty.formulas.agreement import PLAIN, Kind, Shape, common, require
from uncertainty.formulas.evaluation import COMPARISONS
from uncertainty.formulas.parsing import Call, Formula, Name, Node, Operation, constant, written
from uncertainty.formulas.series import REDUCTIONS
from uncertainty.readings import Quantity
from uncertainty.units import unit

MOST_KNOWN = 50  # names that a message lists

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
_DISAGREE = gettext_noop("%(one)s and %(other)s do not agree, in “%(part)s”. Check the units.")
_CANNOT = {
    "add": gettext_noop("%(one)s and %(other)s cannot be added, in “%(part)s”. Check the units."),
    "subtract": gettext_noop(
        "%(other)s cannot be subtracted from %(one)s, in “%(part)s”. Check the units."
    ),
    **dict.fromkeys(
        ("in", *COMPARISONS),
        gettext_noop("%(one)s and %(other)s cannot be compared, in “%(part)s”. Check the units."),
    ),
}
_TAKES = gettext_noop("“%(part)s” has %(one)s where it needs %(other)s. Check the units.")

Kinds = Callable[[str], Kind]


def kind_of(formula: Formula, kinds: Kinds) -> Kind:
    return _kind(formula.tree, kinds)


def unknown_name(name: str, known: Sequence[str]) -> FormulaError:
    return FormulaError(
        "unknown_name",
        gettext_noop("“%(name)s” is not known here. Use one of: %(known)s."),
        name=name,
        known=", ".join(get_close_matches(name, known) or known[:MOST_KNOWN]) or "—",
    )


class _Part:
    """Is written out only if a message needs it."""

    def __init__(self, node: Node) -> None:
        self.node = node

    def __str__(self) -> str:
        return shown(written(self.node), 80)

    def agree(self, kinds: Sequence[Kind], shape: Shape, operator: str = "") -> Kind:
        return replace(common(kinds, _CANNOT.get(operator, _DISAGREE), part=self), shape=shape)

    def takes(self, kind: Kind, shapes: Sequence[Shape], like: Kind = PLAIN) -> Kind:
        common([require(kind, shapes), like], _TAKES, part=self)
        return kind


def _kind(node: Node, kinds: Kinds) -> Kind:
    match node:
        case Quantity(number, own):
            return Kind.of(own.symbol) if number or own.symbol else Kind()
        case Name(name):
            return PLAIN if name == "pi" else kinds(name)
        case Operation("power", (base, exponent)):
            return _power(_Part(node), _kind(base, kinds), _kind(exponent, kinds), exponent)
        case Operation(name, operands):
            return _operation(_Part(node), name, [_kind(each, kinds) for each in operands])
        case Call(function, arguments):
            return _call(_Part(node), function, [_kind(each, kinds) for each in arguments], kinds)
    return Kind("word")


def _operation(part: _Part, name: str, operands: list[Kind]) -> Kind:
    if name == "pick":
        return _selection(part, name, operands)
    if name == "if":
        require(operands[0], ["condition"])
        require(operands[2], [operands[1].shape])
        return part.agree(operands[1:], operands[1].shape)
    if name in ("and", "or", "not", "in", *COMPARISONS):
        words = operands[0].shape == "word" and name in ("in", "==", "!=")
        shape: Shape = (
            "condition" if name in ("and", "or", "not") else "word" if words else "number"
        )
        part.agree([require(operand, [shape]) for operand in operands], shape, name)
        return Kind("condition")
    shape = _widest(operands)
    if name in ("multiply", "divide"):
        return replace(operands[0].times(operands[1], 1 if name == "multiply" else -1), shape=shape)
    return part.agree(operands, shape, name)


def _power(part: _Part, base: Kind, exponent: Kind, typed: Node) -> Kind:
    shape = _widest([base, part.takes(exponent, _NUMERIC)])
    if (power := constant(typed)) is None:
        return Kind(shape, part.takes(base, _NUMERIC).dimension)
    return _raised(base, Fraction(power))


def _raised(base: Kind, power: Fraction) -> Kind:
    return replace(PLAIN.times(base, power), shape=base.shape)


def _call(part: _Part, function: str, arguments: list[Kind], kinds: Kinds) -> Kind:
    single = ("given", "abs", "sqrt", *_PURE, *_TRIGONOMETRIC)
    if function in REDUCTIONS and arguments:
        lines = len(arguments) == 1 and arguments[0].shape == "lines"
        numbers = arguments if lines else [require(each, _NUMERIC) for each in arguments]
        kind = part.agree(numbers, "series" if lines else "number")
        return Kind.of("", kind.shape) if function == "count" else kind
    if function in _SELECTIONS and function != "pick":
        return _selection(part, function, arguments)
    if function not in (*single, *REDUCTIONS) and "." not in function:
        raise unknown_name(function, [*REDUCTIONS, *list(_SELECTIONS)[1:], *single])
    _count(function, arguments, 1)
    if function == "given":
        return Kind("condition")
    if "." in function:
        provided = require(kinds(function), ["function"])
        part.takes(arguments[0], ["number"], provided)
        return replace(provided, shape=provided.gives, gives="number")
    argument = require(arguments[0], _NUMERIC)
    if function in ("abs", "sqrt"):
        return _raised(argument, Fraction(1, 2 if function == "sqrt" else 1))
    if function in _PURE or argument.dimension != unit("rad").dimension:
        part.takes(argument, _NUMERIC)
    return Kind.of("", argument.shape)


def _selection(part: _Part, function: str, arguments: list[Kind]) -> Kind:
    shapes, gives = _SELECTIONS[function]
    _count(function, arguments, len(shapes))
    for argument, shape in zip(arguments, shapes, strict=True):
        part.takes(argument, [shape], PLAIN if shape == "number" else Kind())
    return replace(PLAIN if function.startswith("where") else arguments[0], shape=gives)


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
