"""Figures, symbols and formulas as HTML, set as in print (GB 3102.11). Every text is escaped."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from decimal import Decimal

from django.utils.html import conditional_escape, format_html
from django.utils.safestring import SafeString

from uncertainty.formulas.parsing import Call, Name, Node, Operation

Html = SafeString

RADICAL = (
    b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 10 20" preserveAspectRatio="none">'
    b'<path d="M0 12.6l2.6-1.6l2.8 6.6L9.5 0h.5v.8L5.3 20h-.5L1.6 12.4l-1.3.7z"/></svg>'
)
_LETTERS = "αβγδεζηθικλμνξπρστυφχψω"
_GREEK = {unicodedata.name(c).split()[-1].lower().replace("md", "mbd"): c for c in _LETTERS}
_GREEK |= {name.title(): letter.upper() for name, letter in _GREEK.items()}
_SUM, _PRODUCT, _POWER, _ATOM = range(1, 5)  # how tightly each binds; a condition is 0
_SIGNS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_FUNCTIONS = {"log10": "lg", "where_max": "argmax", "where_min": "argmin"}


def joined(sign: str, parts: Iterable[object]) -> Html:
    return Html(sign.join(conditional_escape(str(part)) for part in parts))


def equation(*sides: object) -> Html:
    return joined(" = ", sides)


def number(text: str) -> Html:
    digits, _, power = text.replace("-", "−").partition("e")
    power = re.sub(r"^\+?(−?)0*", r"\1", power)
    return format_html("{}×10<sup>{}</sup>", digits, power) if power else joined("", [digits])


def figure(value: float | Decimal | None, unit: str = "", digits: int = 3) -> Html:
    """A working figure. What is reported is rounded elsewhere."""
    if value is None:
        return Html("—")
    short = Decimal(f"{float(value):.{digits - 1}e}")
    if abs(float(short) - float(value)) <= abs(float(value)) * 1e-12:  # it has no more digits
        short = short.normalize() + 0
    plain = not short or -5 < short.adjusted() < max(digits, 6)
    return with_unit(number(f"{short:f}" if plain else f"{short:e}"), unit)


def beside(value: float | None, u: float, unit: str = "") -> Html:
    """A value to the place of the third digit of its uncertainty."""
    if not value or not u:
        return figure(value, unit, 12)
    digits = Decimal(value).adjusted() - Decimal(u).adjusted() + 3
    return figure(value, unit, min(digits, 15)) if digits > 0 else figure(0, unit)


def degrees_of_freedom(dof: float | None) -> Html:
    return Html("∞") if dof is None else figure(dof)


def with_unit(text: object, unit: str) -> Html:
    return joined("" if not unit or unit[0] in "°′″" else "\u00a0", [text, unit])


def symbol(letter: str, index: object = "") -> Html:
    italic = format_html("<i>{}</i>", letter)
    return format_html("{}<sub>{}</sub>", italic, index) if index != "" else italic


def named(name: str) -> Html:
    """`alpha_s` is α with the subscript s, and `x1` is x with 1."""
    parts = [_GREEK.get(part, part) for part in re.split(r"_|(?<=[^\W\d_])(?=\d+$)", name)]
    return symbol(parts[0], ",".join(parts[1:])) if all(parts) else symbol(name)


def u_of(of: Html, index: str = "") -> Html:
    return format_html("{}({})", symbol("u", index), of)


def fraction(above: object, below: object) -> Html:
    return format_html('<span class="over"><span>{}</span><span>{}</span></span>', above, below)


def root(of: object) -> Html:
    return format_html('<span class="root"><span>{}</span></span>', of)


def mean(of: Html) -> Html:
    return format_html('<span class="mean">{}</span>', of)


def squared(of: object) -> Html:
    return format_html("{}<sup>2</sup>", of)


def bracketed(inner: Html) -> Html:
    tall = 'class="over"' in inner or 'class="cases"' in inner
    return format_html('<span class="fence">{}</span>' if tall else "({})", inner)


class Setter:
    """Sets a formula, with the brackets that its meaning needs and no others."""

    def __init__(self, symbol_of: Callable[[str], Html]) -> None:
        self.symbol_of = symbol_of

    def set(self, node: Node, binding: int = 0) -> Html:
        html, own = self._bound(node)
        return bracketed(html) if own < binding else html

    def _bound(self, node: Node) -> tuple[Html, int]:
        match node:
            case Name(name):
                return self.symbol_of(name), _ATOM
            case Call(function, arguments):
                return self._call(function, arguments)
            case Operation(operator, operands):
                return self._arithmetic(operator, operands) or self._choice(operator, operands)
            case str():
                return joined("", [node]), _ATOM
        written = f"{node.number:f}" if abs(node.number.adjusted()) < 9 else f"{node.number:e}"
        whole = not node.unit.symbol and "e" not in written
        return with_unit(number(written), node.unit.symbol), _ATOM if whole else _PRODUCT

    def _arithmetic(self, operator: str, operands: tuple[Node, ...]) -> tuple[Html, int] | None:
        a, b = operands[0], operands[-1]
        match operator:
            case "add":  # brackets that the author set on the right are kept
                return joined(" + ", [self.set(a, _SUM), self.set(b, _PRODUCT)]), _SUM
            case "subtract":
                return joined(" − ", [self.set(a, _SUM), self.set(b, _PRODUCT)]), _SUM
            case "negative":
                return joined("", ["−", self.set(a, _PRODUCT)]), _SUM
            case "multiply":
                return joined(" · ", [self.set(a, _PRODUCT), self.set(b, _PRODUCT)]), _PRODUCT
            case "divide":
                return fraction(self.set(a), self.set(b)), _POWER
            case "power":
                return format_html("{}<sup>{}</sup>", self.set(a, _ATOM), self.set(b)), _POWER
        return None

    def _choice(self, operator: str, operands: tuple[Node, ...]) -> tuple[Html, int]:
        first, *rest = (self.set(each, _SUM if operator != "if" else 0) for each in operands)
        match operator:
            case "pick":
                return format_html("{}[{}]", self.set(operands[0], _ATOM), *rest), _ATOM
            case "if":
                cases = '<span class="cases"><span>{}，　{}</span><span>{}，　其他 otherwise</span>'
                return format_html(cases + "</span>", rest[0], first, rest[1]), 0
            case "in":
                return format_html("{} ∈ {{{}}}", first, joined(", ", rest)), 0
            case "not":
                return format_html("not {}", first), 0
        sign = conditional_escape(_SIGNS.get(operator, operator))
        return joined(f" {sign} ", [first, *rest]), 0

    def _call(self, function: str, arguments: tuple[Node, ...]) -> tuple[Html, int]:
        inner = joined(", ", map(self.set, arguments))
        match function:
            case "sqrt":
                return root(inner), _POWER
            case "abs":
                return format_html("|{}|", inner), _ATOM
            case "mean" if len(arguments) == 1:
                return mean(inner), _ATOM
        name = self.symbol_of(function) if "." in function else _FUNCTIONS.get(function, function)
        return joined("", [name, bracketed(inner)]), _ATOM
