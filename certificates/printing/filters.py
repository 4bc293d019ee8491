"""The typography of printed documents, as template filters."""

import re
from collections.abc import Sequence
from datetime import date

from django import template
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString

from certificates.printing import fonts, grid
from certificates.printing.statements import standing_statements
from certificates.snapshot import Fact
from instruments.methods import each_result
from instruments.methods.tables import SCOPE_MARK, Cell, Table, Text
from instruments.methods.typed import Json
from instruments.wording import IN_ACCURACY, QUANTITY

MINUS = re.compile(r"(?:^|(?<=[\s(（\[~～=≤≥<>]))-(?=\.?\d)")
SHORT_LABEL = 8.5  # ems: one line of a label's column
SHORT_VALUE = 28  # ems: two lines of a value's

register = template.Library()
register.filter("grids", grid.lay_out)
register.filter("statements", standing_statements)


@register.filter
def symbols(words: str) -> SafeString:
    """A method's words, with `*q*` in italics and `*F*m` subscripted. Never a user's text."""
    return SafeString(QUANTITY.sub(_symbol, escape(grid.tied(figures(words)))))


@register.filter
def accuracy(words: str) -> SafeString:
    """A standard's accuracy, with the symbols of `U = 1 μm + 10⁻⁵·L, k = 2` in italics."""
    # Each sub-range begins a line, or its bounds would read as those of the one before.
    # A sum does too: after its bounds, the narrow column would part a figure from its unit.
    rows = (IN_ACCURACY.sub(_symbol, escape(row)) for row in figures(words).split("; "))
    return SafeString(";<br>".join(rows).replace(": MPE: ±(", ": MPE:<br>±("))


def _symbol(match: re.Match[str]) -> str:
    return f"<i>{match[1]}</i>" + (f"<sub>{match[2]}</sub>" if match[2] else "")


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
        mark = format_html('<sup class="mark">{}</sup>', SCOPE_MARK) if cell.outside_scope else ""
        return format_html("{}{}", f"{text} {cell.unit}".strip(), mark)
    words = both(cell.label)
    if cell.heading:
        words = SafeString(grid.LAST_WORD.sub(r'<span class="word">\g<0></span>', words, count=1))
    else:
        words = SafeString(grid.VERDICT.sub(r'<span class="word">\g<0></span>', words))
        words = format_html('<span class="inline">{}</span>', words)
    unit = format_html('<span class="unit">({})</span>', cell.unit) if cell.unit else ""
    return format_html("{}{}{}", words, unit, text and f" {text}")


@register.filter
def in_stages(as_found: Sequence[Table], as_left: Sequence[Table]) -> list[tuple[Table, str, str]]:
    """Item by item. Only the tables of what was adjusted say at which stage they were measured."""
    adjusted = {table.group for table in as_found}
    staged = [(table, "调整前", "As found") for table in as_found] + [
        (table, "调整后", "As left") if table.group in adjusted else (table, "", "")
        for table in as_left
    ]
    return sorted(staged, key=lambda each: each[0].group)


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
    return fonts.ems(fact.value.zh) <= SHORT_VALUE and not has_long_label(fact)


@register.filter
def has_long_label(fact: Fact) -> bool:
    label_ems = max(fonts.ems(fact.label.zh), fonts.ems(fact.label.en) * grid.ENGLISH / 2)
    return label_ems > SHORT_LABEL and fonts.ems(fact.value.zh) <= SHORT_VALUE


@register.filter
def coverage_factor(results: Json) -> str:
    """The k of a record's results, which its method sets; empty where none has a U."""
    return next((f"{result['k']:g}" for _, result in each_result(results) if "k" in result), "")


@register.filter
def coverage_probability(results: Json) -> str:
    """In per cent, where the method gives p instead of k."""
    return next((f"{100 * r['p']:g}" for _, r in each_result(results) if "p" in r), "")


@register.filter
def day(on: date | None) -> str:
    return f"{on.year} 年 {on.month:02} 月 {on.day:02} 日" if on else ""


@register.filter
def size_to_fit(text: str, sizes: str) -> str:
    """Of `"width largest least"` in points, the font size at which the text fills one line."""
    width, largest, least = map(float, sizes.split())
    return f"{max(least, min(largest, width / (fonts.ems(text) or 1))):.1f}pt"
