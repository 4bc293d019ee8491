"""What stands around a table and between its rows: titles, totals, signatures and remarks."""

import re
from collections.abc import Mapping

from instruments.registers.reading.layout import Layout
from instruments.spreadsheets import Row, Spanned

_SIGNED = "|".join(
    map(r"\s*".join, ("制表", "填表", "编制", "审核", "批准", "复核", "打印", "导出"))
)
_FOOTER = re.compile(
    rf"([合总小共]\s*计|共\s*\d+\s*[台件套条家个].*|({_SIGNED})\s*(人|日期|时间)?|负责人|日\s*期"
    r"|备\s*注|说\s*明|注\d?|以下空白|第\s*\d+\s*页.*|page \d+.*"
    r"|(sub|grand )?totals?|sum|count|notes?|remarks?|date|end of (report|list)"
    r"|(prepared|compiled|checked|approved|printed|exported|generated)( (by|on|at))?)"
    r"\s*([:：].*|\d.*)?",
    re.I | re.S,
)
_SECTION = re.compile(r"[一二三四五六七八九十]+、|[(（][一二三四五六七八九十]+[)）]")
_FIGURE = re.compile(r"[\d.,]+\s*\w?")
_CUSTOMER = re.compile(
    r"(?:(?:委托|送检|客户)(?:单位|方|名称)?|单位名称|customer|client)\s*[:：]\s*"
    r"(.*?)(?:\s+\S+[:：].*)?",
    re.I,
)


def words_of(row: Row) -> list[str]:
    return list(dict.fromkeys(filter(None, row.cells)))


def customer_in(row: Row) -> str:
    """A customer's own list names them over the table: 委托单位：…"""
    words = words_of(row)
    for word, beside in zip(words, [*words[1:], ""], strict=True):
        found = _CUSTOMER.fullmatch(word)
        if found and not re.search("[:：]", name := found[1] or beside):
            return name
    return ""


class Asides:
    """Is shown a table's rows in their order."""

    def __init__(self, layout: Layout) -> None:
        self.above = {tuple(row.cells) for row in (*layout.preamble, *layout.header)}
        self.is_wide = len(layout.places) > 1
        self.next_number = layout.header[-1].number + 1
        self.is_under_footer = False

    def include(self, row: Row, texts: Mapping[str, str]) -> bool:
        """The `texts` are those of the columns that are read."""
        follows_a_gap, self.next_number = row.number > self.next_number, row.number + 1
        words, said = words_of(row), set(texts.values()) - {""}
        if _is_footer(words[0], said):
            self.is_under_footer = True
            return True
        if not said or tuple(row.cells) in self.above or _CUSTOMER.fullmatch(words[0]):
            return True
        if len(words) == 1 and (
            any(isinstance(cell, Spanned) for cell in row.cells)
            or _SECTION.match(words[0])
            or (self.is_under_footer and self.is_wide)
            or (follows_a_gap and row.cells[0] and not texts["name"])
        ):
            return True
        self.is_under_footer = False
        return False


def _is_footer(first: str, said: set[str]) -> bool:
    if not _FOOTER.fullmatch(first):
        return False
    # Total is also a customer's name, and then there is more in its row than figures and labels.
    only_labels = all(_FOOTER.fullmatch(text) or _FIGURE.fullmatch(text) for text in said)
    return only_labels or ":" in first or not first.isascii()
