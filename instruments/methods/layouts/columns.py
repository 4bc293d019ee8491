"""A table with a line for each row of an item, under merged headings."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import ceil

from instruments.methods.evaluation.fields import prescribed
from instruments.methods.format.items import Item
from instruments.methods.format.layouts import Column, Layout
from instruments.methods.layouts.cells import (
    FACTOR,
    FREEDOM,
    LIMIT,
    NOTHING,
    POINT,
    VERDICT,
    Line,
    Medium,
    heading,
    listed,
    numbered,
    order_notes,
    size_of_u,
    texts_of,
    uncertainty_title,
)
from instruments.methods.problems import both
from instruments.methods.tables import Cell, Table, Text
from instruments.methods.typed import Json, as_list, filled, is_blank
from uncertainty.formulas import Value
from uncertainty.units import unit


@dataclass
class _Head:
    cell: Cell
    under: list["_Head"] = field(default_factory=list)

    @property
    def width(self) -> int:
        return sum(head.width for head in self.under) or 1

    @property
    def depth(self) -> int:
        return 1 + max((head.depth for head in self.under), default=0)


@dataclass(frozen=True)
class Sheet:
    """The rows of one item, and all that drawing them needs."""

    item: Item
    lines: list[Line]
    medium: Medium
    shared: Mapping[str, Value]
    coverage: str

    def length(self, name: str, line: Line) -> int:
        """The cells that a series takes in this row."""
        spec, typed = self.item.fields[name], as_list(line.typed.get(name))
        count = prescribed(spec.counts[0], self.shared)
        return (
            max(count, spec.cells, len(typed))
            if self.medium == "form"
            else max(count, filled(typed))
        )

    def width(self, column: Column) -> int:
        """Readings beyond those that the method offers go on further lines, so the page holds."""
        if not column.field or not (spec := self.item.fields[column.field]).count:
            return 0
        offered = max(prescribed(spec.count, self.shared), spec.cells)
        longest = max((self.length(column.field, line) for line in self.lines), default=offered)
        return min(longest, column.wrap or max(offered, 3))

    def shows(self, column: Column) -> bool:
        if self.medium == "form" or column.always or column.text is not None:
            return True
        if column.columns:
            return any(map(self.shows, column.columns))
        if column.field:
            typed = (not is_blank(line.typed.get(column.field)) for line in self.lines)
            return not self.item.fields[column.field].optional or any(typed)
        computed = [line for line in self.lines if line.results]
        return not computed or any(line.cell(column).text not in ("", NOTHING) for line in computed)


def columns_table(sheet: Sheet, layout: Layout, *, verdicts: bool = False) -> Table | None:
    columns = [column for column in layout.columns if sheet.shows(column)]
    leaves = [leaf for column in columns for leaf in column.leaves() if sheet.shows(leaf)]
    if all(leaf.point for leaf in leaves):
        return None  # all that it was there for is optional, and blank
    heads = [head for column in columns for head in _heads(sheet, column)]
    judged = slice(any(leaf.limit for leaf in leaves), 2) if verdicts else slice(0)
    heads += [_Head(heading(LIMIT)), _Head(heading(VERDICT))][judged]
    widths = [sheet.width(leaf) for leaf in leaves]
    body = []
    for line in sheet.lines:
        first, *rest = _lines(sheet, line, leaves, widths)
        first += [_tall(cell, 1 + len(rest)) for cell in list(line.judgement(leaves))[judged]]
        body += [tuple(cells) for cells in (first, *rest)]
    rows = [line.results for line in sheet.lines]
    notes = (*largest_notes(sheet.item, layout, rows), *layout.notes)
    if verdicts:
        notes += tuple(order_notes(sheet.lines, leaves, limits=not judged.start))
    return Table(title=layout.title, head=_head_rows(heads), body=tuple(body), notes=notes)


def _heads(sheet: Sheet, column: Column) -> list[_Head]:
    under = [head for each in column.columns if sheet.shows(each) for head in _heads(sheet, each)]
    if (width := sheet.width(column)) > 1:
        under = [_Head(numbered(n + 1)) for n in range(width)]
        if column.numbers_only:
            return under
    title, symbol = both(""), ""
    if column.field:
        title, symbol = sheet.item.fields[column.field].title, sheet.item.fields[column.field].unit
    elif name := column.result or column.U:
        result = sheet.item.results[name]
        title = uncertainty_title(sheet.coverage) if column.U else result.title
        symbol = "" if result.unit == "°" or result.unit_from else result.unit
    elif column.of_result or column.point:
        title = POINT if column.point else FACTOR if column.k else FREEDOM if column.dof else LIMIT
    under = under or ([_Head(heading(both(column.formula)))] if column.formula else [])
    return [_Head(heading(column.title or title, symbol), under)]


def _head_rows(heads: list[_Head]) -> tuple[tuple[Cell, ...], ...]:
    rows = []
    for left in range(max(head.depth for head in heads), 0, -1):
        spans = [{"colspan": head.width, "rowspan": 1 if head.under else left} for head in heads]
        rows.append(tuple(h.cell.model_copy(update=s) for h, s in zip(heads, spans, strict=True)))
        heads = [each for head in heads for each in head.under]
    return tuple(rows)


def _lines(sheet: Sheet, line: Line, leaves: list[Column], widths: list[int]) -> list[list[Cell]]:
    pairs = list(zip(leaves, widths, strict=True))
    lengths = {
        leaf.field: sheet.length(leaf.field, line) for leaf, width in pairs if width and leaf.field
    }
    height = max(
        (ceil(lengths[str(leaf.field)] / width) for leaf, width in pairs if width), default=1
    )
    lines: list[list[Cell]] = [[] for _ in range(height)]
    for leaf, width in pairs:
        if not (width and leaf.field):
            lines[0].append(_tall(line.cell(leaf), height))
            continue
        spec, typed = sheet.item.fields[leaf.field], as_list(line.typed.get(leaf.field))
        place = line.place.at(leaf.field, spec.title)
        for n in range(height * width):
            raw = typed[n] if n < len(typed) else None
            lines[n // width].append(line.entry(place.cell(n), spec, raw, line.unit_of(spec)))
    return lines


def _tall(cell: Cell, rows: int) -> Cell:
    return cell.model_copy(update={"rowspan": rows}) if rows > 1 else cell


def largest_notes(item: Item, layout: Layout, rows: list[Json]) -> list[Text]:
    """The largest U among the results of these rows, where the layout asks for it."""
    stated, factors = [], []
    for name in layout.largest_U:
        results = [row[name] for row in rows if "U" in row.get(name, {})]
        if results:
            result = max(results, key=size_of_u)
            symbol = "" if result["unit"] == "°" else result["unit"]
            largest = unit(symbol).after(result["U_text"])
            stated.append((item.results[name].title, f"*U* = {largest}"))
            factors.append(f" (*k* = {texts_of(result)['k']})")
    if not stated:
        return []
    if len(set(factors)) == 1:  # said once, at the end
        factors[:-1] = [""] * (len(factors) - 1)
    each = listed([(title, U + k) for (title, U), k in zip(stated, factors, strict=True)])
    return [
        Text(
            zh=f"测量范围内扩展不确定度的最大值：{each.zh}",
            en=f"Largest expanded uncertainty over the range: {each.en}",
        )
    ]
