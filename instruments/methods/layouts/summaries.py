"""One numbered table of results, across items."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import groupby

from instruments.methods.format.layouts import Layout, Section
from instruments.methods.layouts.cells import LIMIT, VERDICT, heading, numbered, order_notes
from instruments.methods.layouts.columns import Sheet
from instruments.methods.tables import Cell, Table, Text

NUMBER = Text(zh="序号", en="No.")


def summary_table(
    sheets: Mapping[str, Sheet],
    details: Mapping[str, Cell],
    layout: Layout,
    *,
    verdicts: bool = False,
) -> Table | None:
    verdicts = verdicts and any(section.item for section in layout.sections)
    width = sum(len(head.over) or head.span for head in layout.headings) + 2 * verdicts
    body: list[list[Cell]] = []
    notes = list(layout.notes)
    titled = groupby(layout.sections, key=lambda section: section.title)
    for number, (title, group) in enumerate(titled, 1):
        sections, lines = list(group), []
        for section in sections:
            if section.detail and section.detail in details:
                across = {"colspan": max(width - section.span, 1)}
                lines.append([details[section.detail].model_copy(update=across)])
            elif section.item:
                lines += _lines(sheets[section.item], section, verdicts)
                notes += order_notes(sheets[section.item].lines if verdicts else [], section.cells)
        if lines:
            label = heading(title, rows=len(lines), columns=sections[0].span)
            lines[0][:0] = [numbered(number, rows=len(lines)), label]
            body += lines
    if not body:
        return None
    depth = 1 + any(head.over for head in layout.headings)
    top = [
        heading(NUMBER, rows=depth),
        *(
            heading(h.title, rows=1 if h.over else depth, columns=len(h.over) or h.span)
            for h in layout.headings
        ),
        *(heading(title, rows=depth) for title in (LIMIT, VERDICT) if verdicts),
    ]
    second = [heading(title) for head in layout.headings for title in head.over]
    head = tuple(tuple(cells) for cells in (top, second) if cells)
    return Table(title=layout.title, head=head, body=tuple(map(tuple, body)), notes=tuple(notes))


def _lines(sheet: Sheet, section: Section, verdicts: bool) -> list[list[Cell]]:
    lines = []
    for line in sheet.lines:
        printed = replace(
            line, medium="certificate"
        )  # a field is typed elsewhere, and only named here
        cells = [
            (printed if column.field else line)
            .cell(column, with_unit=True)
            .model_copy(update={"colspan": column.span})
            for column in section.cells
        ]
        lines.append([*cells, *(line.judgement(section.cells) if verdicts else ())])
    if lines and section.subtitle:
        lines[0].insert(0, heading(section.subtitle, rows=len(lines)))
    return lines
