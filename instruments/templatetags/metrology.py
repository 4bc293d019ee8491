"""A method's words and a budget's figures, as a page shows them."""

import re
from collections.abc import Iterable, Mapping

from django import template
from django.utils.html import conditional_escape, escape, format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext

from instruments.methods import VERDICTS, check_message
from instruments.methods.format.fields import Axis
from instruments.methods.tables import Text
from instruments.methods.typed import Json
from instruments.wording import DISTRIBUTIONS, IN_ACCURACY, QUANTITY, in_language, language
from uncertainty.decisions import Verdict

SIGNS = {
    r"\s*\*\*\s*2(?![\w.])": "²",
    r"\s*\*\*\s*3(?![\w.])": "³",
    r"\s*\*\*\s*": "^",
    r"\s*\*\s*": " × ",
    r"(?<![0-9][eE])-": "−",
    r"\bpi\b": "π",
    r"\bsqrt\b": "√",
    r"\bnot in\b": "∉",
    r"\bin\b": "∈",
    "<=": "≤",
    ">=": "≥",
    "==": "=",
    "!=": "≠",
    "'": "",
}

register = template.Library()


@register.filter
def said(text: Text | dict[str, str] | None) -> SafeString:
    """The words in the reader's language, with each `*quantity*` in italics."""
    words = dict(text)[language()] if text else ""
    words = words.replace("(*k* = ", "(*k*\u00a0=\u00a0")
    return SafeString(QUANTITY.sub(_symbol, escape(words)))


@register.filter
def accuracy(words: str) -> SafeString:
    return SafeString(IN_ACCURACY.sub(_symbol, ";<br>".join(map(escape, words.split("; ")))))


@register.filter
def distribution(name: str) -> str:
    return str(DISTRIBUTIONS[name])


def _symbol(match: re.Match[str]) -> str:
    return f"<var>{match[1]}</var>" + (f"<sub>{match[2]}</sub>" if match[2] else "")


@register.filter
def colon(name: str) -> SafeString:
    """A name before what is said of it. The colon and its space are the language's own."""
    return SafeString(gettext("%(name)s: ") % {"name": conditional_escape(name)})


@register.filter
def notation(formula: object) -> str:
    """A method's formula with the signs of print instead of a keyboard's."""
    text = " ".join(str(formula).split())
    for typed, sign in SIGNS.items():
        text = re.sub(typed, sign, text)
    return _as_cases(text)


def _as_cases(formula: str) -> str:
    """A chain of choices in words, case by case. One within brackets stays as it was typed."""
    choice = re.fullmatch(r"([^()]+?) if (.+?) else (.+)", formula)
    if not choice or " if " in choice[2]:
        return formula
    parts = {"then": choice[1], "condition": choice[2], "otherwise": _as_cases(choice[3])}
    return gettext("%(then)s if %(condition)s; otherwise %(otherwise)s") % parts


@register.filter
def signed(text: str) -> str:
    """A result with a true minus sign."""
    return "−" + text[1:] if text.startswith("-") else text


@register.filter
def figure(value: float) -> str:
    """A budget's working figure, to three digits. What is reported is rounded elsewhere."""
    return signed(f"{float(f'{value:.3g}'):g}")


@register.filter
def plainly(text: Text) -> str:
    """The words without markup, for an attribute or an option."""
    return in_language(text)


@register.filter
def at(by_path: Mapping[str, object], path: str) -> object:
    return by_path.get(path)


@register.filter
def pairs(by_name: Mapping[str, object]) -> Iterable[tuple[str, object]]:
    """Of a method's names. A template's `.items` would find a field that is called so."""
    return by_name.items()


@register.filter
def finding(check: Json) -> str:
    return check_message(check, gettext)


@register.filter
def verdict_badge(verdict: Verdict) -> SafeString:
    tone = {"pass": "good", "fail": "bad"}.get(verdict, "warn")
    return format_html('<span class="badge {}">{}</span>', tone, said(VERDICTS[verdict].name))


@register.inclusion_tag("instruments/sheet/positions.html")
def positions(axis: Axis) -> dict[str, object]:
    """Each sensor in an oblique view of the space, and the spot on the floor below it."""
    marks = []
    for along, across, up in axis.positions:
        floor = 130 - 35 * across
        marks.append((round(15 + 150 * along + 50 * across), round(floor - 85 * up), round(floor)))
    return {"axis": axis, "marks": marks}
