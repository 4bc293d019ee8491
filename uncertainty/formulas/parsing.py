"""From a formula's text to its tree.

Every name, number and word is swapped for a placeholder before `ast` sees the text. So `lambda`
is a name like any other, digits stay decimal, and a number may carry a unit: `0.2 s`.
"""

import ast
import re
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate

from uncertainty.errors import FormulaError, gettext_noop, shown
from uncertainty.readings import KEYBOARD, Quantity, read_quantity

MAX_LENGTH = 2000
MAX_DEPTH = 50
KEYWORDS = ("if", "else", "and", "or", "not", "in")

_LONG_SUM = 16
_Term = tuple[ast.operator, ast.expr]
_LETTER = r"(?:[^\W\d_]|[%°′″℃])"
_TOKEN = re.compile(
    rf"""(?P<word>'[^']*'|"[^"]*")
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?
        (?:[ ]*(?!(?:{"|".join(KEYWORDS)})\b){_LETTER}+(?:[/·]{_LETTER}+)*)?)
    |(?P<name>[^\W\d]\w*(?:\.[^\W\d]\w*)?)
    |(?P<sign>\*\*|[<>=!]=|[-+*/()\[\],<>])
    |(?P<unit>[°′″℃]{_LETTER}*)
    |(?P<other>\S)""",
    re.VERBOSE,
)
_UNQUOTED = re.compile(r"""('[^']*'|"[^"]*")|[^'"]+""")
_TYPESET = KEYBOARD | str.maketrans("×÷", "*/")
_OPERATORS: dict[type[ast.AST], str] = {
    ast.Add: "add", ast.Sub: "subtract", ast.Mult: "multiply", ast.Div: "divide",
    ast.Pow: "power", ast.USub: "negative", ast.Not: "not", ast.And: "and", ast.Or: "or",
    ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!=",
}  # fmt: skip
_FORMS = {
    "add": "{} + {}", "subtract": "{} - {}", "multiply": "{} * {}", "divide": "{} / {}",
    "power": "{}**{}", "negative": "-{}", "not": "not {}", "pick": "{}[{}]",
    "if": "{1} if {0} else {2}",
}  # fmt: skip


@dataclass(frozen=True)
class Name:
    name: str


@dataclass(frozen=True)
class Operation:
    operator: str
    operands: tuple["Node", ...]


@dataclass(frozen=True)
class Call:
    function: str
    arguments: tuple["Node", ...]


Node = Quantity | str | Name | Operation | Call


@dataclass(frozen=True)
class Formula:
    text: str
    tree: Node
    names: frozenset[str]  # with the dotted functions, which its scope provides

    def __str__(self) -> str:
        return self.text

    @property
    def depth(self) -> int:
        return _depth(self.tree)


def parse(text: str) -> Formula:
    if len(text) > MAX_LENGTH:
        raise _too_large()
    leaves: dict[str, Node] = {}
    tokens = []
    plain = _UNQUOTED.sub(lambda part: part[1] or part[0].translate(_TYPESET), text)
    for match in _TOKEN.finditer(plain):
        if match[0] == "^":
            raise FormulaError("syntax", gettext_noop("Write a power with **, as in x**2."))
        if match.lastgroup == "unit":
            template = gettext_noop(
                "“%(unit)s” is a unit, and needs a number before it. To divide by it, write "
                "/ 1 %(unit)s."
            )
            raise FormulaError("syntax", template, unit=shown(match[0]))
        if match.lastgroup == "other":
            raise FormulaError(
                "syntax",
                gettext_noop("“%(text)s” has no meaning in a formula. Correct it."),
                text=shown(match[0]),
            )
        if match.lastgroup == "sign" or match[0] in KEYWORDS:
            tokens.append(match[0])
        else:
            tokens.append(f"x{len(leaves)}")
            leaves[tokens[-1]] = _leaf(match)
    try:
        tree = _Reader(leaves).node(ast.parse(" ".join(tokens), mode="eval").body, 1)
    except (SyntaxError, KeyError):
        open_brackets = accumulate((each == "(") - (each == ")") for each in tokens)
        if max(open_brackets, default=0) > MAX_DEPTH:  # Python's own parser stops at 200
            raise _too_large() from None
        raise FormulaError(
            "syntax",
            gettext_noop("“%(text)s” is not a formula. Check its brackets and operators."),
            text=shown(text),
        ) from None
    except (RecursionError, MemoryError):
        raise _too_large() from None
    return Formula(text, tree, frozenset(_names(tree)))


def constant(node: Node) -> Decimal | None:
    """The value of a number as written, with its sign."""
    if isinstance(node, Operation) and node.operator == "negative":
        inner = constant(node.operands[0])
        return None if inner is None else -inner
    return node.value if isinstance(node, Quantity) else None


def written(node: Node) -> str:
    """A part of a formula, for a message. Any operation within another stands in brackets."""
    match node:
        case Name(name):
            return name
        case Call(function, arguments):
            return f"{function}({', '.join(map(written, arguments))})"
        case Operation(operator, operands):
            parts = [
                f"({written(o)})" if isinstance(o, Operation) else written(o) for o in operands
            ]
            if operator == "in":
                return f"{parts[0]} in ({', '.join(parts[1:])})"
            if operator in _FORMS:
                return _FORMS[operator].format(*parts)
            return f" {operator} ".join(parts)
    return f"'{node}'" if isinstance(node, str) else str(node)


def _depth(node: Node) -> int:
    match node:
        case Operation(_, inner) | Call(_, inner):
            return 1 + max(map(_depth, inner), default=0)
    return 1


def _leaf(match: re.Match[str]) -> Node:
    if match.lastgroup == "number":
        return read_quantity(match[0])
    return match[0][1:-1] if match.lastgroup == "word" else Name(match[0])


def _names(node: Node) -> set[str]:
    match node:
        case Name(name):
            return {name}
        case Operation(_, operands):
            return set().union(*map(_names, operands))
        case Call(function, arguments):
            return ({function} if "." in function else set()).union(*map(_names, arguments))
    return set()


@dataclass
class _Reader:
    """The allow-list: whatever `node` does not name is a syntax error."""

    leaves: dict[str, Node]

    def node(self, source: ast.expr, depth: int) -> Node:  # noqa: C901 - one case for each form
        if depth > MAX_DEPTH:
            raise _too_large()

        def nodes(*sources: ast.expr) -> tuple[Node, ...]:
            return tuple(self.node(each, depth + 1) for each in sources)

        match source:
            case ast.Name(placeholder):
                return self.leaves[placeholder]
            case ast.UnaryOp(ast.UAdd(), operand):
                return nodes(operand)[0]
            case ast.UnaryOp(unary, operand):
                return Operation(_OPERATORS[type(unary)], nodes(operand))
            case ast.BinOp() if len(terms := _terms(source)) > _LONG_SUM:
                return nodes(_regrouped(terms))[0]
            case ast.BinOp(left, binary, right):
                return Operation(_OPERATORS[type(binary)], nodes(left, right))
            case ast.BoolOp(logical, values):
                return Operation(_OPERATORS[type(logical)], nodes(*values))
            case ast.Compare(left, [ast.In()], [ast.Tuple(options) | ast.List(options)]):
                return Operation("in", nodes(left, *options))
            case ast.Compare(left, [comparison], [right]):
                return Operation(_OPERATORS[type(comparison)], nodes(left, right))
            case ast.IfExp(test, body, otherwise):
                return Operation("if", nodes(test, body, otherwise))
            case ast.Subscript(series, position):
                return Operation("pick", nodes(series, position))
            case ast.Call(ast.Name(placeholder), arguments, []):
                if isinstance(function := self.leaves[placeholder], Name):
                    return Call(function.name, nodes(*arguments))
        raise SyntaxError


def _terms(source: ast.expr) -> list[_Term]:
    """The terms of a sum, each with its sign."""
    terms: list[_Term] = []
    while isinstance(source, ast.BinOp) and isinstance(source.op, ast.Add | ast.Sub):
        terms.append((source.op, source.right))
        source = source.left
    return [(ast.Add(), source), *reversed(terms)]


def _regrouped(terms: list[_Term]) -> ast.expr:
    """A sum of 200 inputs is long, not deep, so it is bracketed into short sums."""
    if len(terms) > _LONG_SUM:
        starts = range(0, len(terms), _LONG_SUM)
        groups = [_regrouped(terms[start : start + _LONG_SUM]) for start in starts]
        return _regrouped([(ast.Add(), ast.UnaryOp(ast.UAdd(), group)) for group in groups])
    (sign, total), *rest = terms
    total = ast.UnaryOp(ast.USub(), total) if isinstance(sign, ast.Sub) else total
    for sign, term in rest:
        total = ast.BinOp(total, sign, term)
    return total


def _too_large() -> FormulaError:
    return FormulaError(
        "formula_too_large",
        gettext_noop(
            "A formula may be %(length)s characters long and %(depth)s deep. Split it into steps."
        ),
        length=MAX_LENGTH,
        depth=MAX_DEPTH,
    )
