"""The typography of printed documents, as template filters."""

import re
from collections.abc import Sequence
from datetime import date

from django import template
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString

from certificates.printing import fonts, grid
from certificates.snapshot import Fact
from instruments.methods.tables import Cell, Text

QUANTITY = re.compile(r"\*([^*\s]+)\*")
UNCERTAINTY = re.compile(r"(?<![A-Za-z0-9])(U|k)(?=(?:rel|ᵣₑₗ)?\s*[=＝])")
MINUS = re.compile(r"(?:^|(?<=[\s(（\[~～=≤≥<>]))-(?=\.?\d)")
SHORT_FACT = 28  # ems: two lines in half the page's width

register = template.Library()
register.filter("grids", grid.lay_out)


@register.filter
def symbols(words: str) -> SafeString:
    """A method's words, with each `*q*` in italics. Never for what a user typed."""
    return SafeString(QUANTITY.sub(r"<i>\1</i>", escape(figures(words))))


@register.filter
def accuracy(words: str) -> SafeString:
    """A standard's accuracy, with the symbols of `U = 0.1 %, k = 2` in italics."""
    return SafeString(UNCERTAINTY.sub(r"<i>\1</i>", escape(figures(words))))


@register.filter
def figures(words: str) -> str:
    """With a true minus sign before negative numbers. Not for names or serial numbers."""
    return MINUS.sub("−", words)


@register.simple_tag
def label(zh: str, en: str) -> SafeString:
    if not en or en == zh:
        return symbols(zh)
    return format_html('{} <small lang="en">{}</small>', symbols(zh), symbols(en))


@register.filter
def both(text: Text) -> SafeString:
    return label(text.zh, text.en)


@register.filter
def content(cell: Cell) -> SafeString:
    text = figures(cell.text) if cell.result or grid.is_number(cell.text) else cell.text
    if cell.label is None:
        return escape(f"{text} {cell.unit}".strip())
    unit = f" ({cell.unit})" if cell.unit else ""
    english = cell.label.en if cell.label.en != cell.label.zh else ""
    words = label(cell.label.zh + unit, english)
    return format_html("{} {}", words, text) if text else words


@register.filter
def two_abreast(facts: Sequence[Fact]) -> list[list[Fact]]:
    """Lines of two facts, but for a long one, which has a line to itself."""
    lines: list[list[Fact]] = []
    for fact in facts:
        if lines and len(lines[-1]) == 1 and _is_short(lines[-1][0]) and _is_short(fact):
            lines[-1].append(fact)
        else:
            lines.append([fact])
    return lines


def _is_short(fact: Fact) -> bool:
    return fonts.ems(fact.value.zh) <= SHORT_FACT


@register.filter
def day(on: date | None) -> str:
    return f"{on.year} 年 {on.month:02} 月 {on.day:02} 日" if on else ""


@register.filter
def size_to_fit(text: str, sizes: str) -> str:
    """Of `"width largest least"` in points, the font size at which the text fills one line."""
    width, largest, least = map(float, sizes.split())
    return f"{max(least, min(largest, width / (fonts.ems(text) or 1))):.1f}pt"
