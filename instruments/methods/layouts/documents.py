"""All the tables of a record, or of a certificate."""

from instruments.methods.evaluation.fields import read_shared
from instruments.methods.evaluation.record import AS_FOUND
from instruments.methods.format.layouts import Layout
from instruments.methods.format.method import Method
from instruments.methods.layouts.cells import Line, Medium
from instruments.methods.layouts.columns import Sheet, columns_table
from instruments.methods.layouts.facts import facts
from instruments.methods.layouts.grids import grid_table
from instruments.methods.layouts.summaries import summary_table
from instruments.methods.problems import Place
from instruments.methods.tables import SCOPE_MARK, Cell, Table, Text
from instruments.methods.typed import MAX_ROWS, Json, as_list, as_mapping
from uncertainty.decimals import precisely

OUTSIDE_SCOPE = Text(
    zh=f"标 {SCOPE_MARK} 的结果不在本实验室的认可范围内。",
    en=f"Results marked {SCOPE_MARK} are outside the laboratory’s accredited scope.",
)


@precisely
def record_tables(
    method: Method,
    record: object,
    results: Json | None,
    section: str = "items",
    *,
    form: bool = False,
) -> dict[str, tuple[Table, ...]]:
    """Each item's tables, of which the first bears its title. `form` shows what is optional too."""
    sheets = _sheets(method, record, results, section, "form" if form else "record")
    tables = {}
    for group, (name, item) in enumerate(method.items.items(), 1):
        drawn = [table for layout in item.record if (table := _table(sheets, name, layout, {}))]
        drawn = [each.model_copy(update={"group": group}) for each in drawn if form or each.body]
        tables[name] = tuple(
            table if n or table.title else table.model_copy(update={"title": item.title})
            for n, table in enumerate(drawn)
        )
    return tables


@precisely
def certificate_tables(
    method: Method,
    record: object,
    results: Json | None,
    section: str = "items",
    verdicts: bool = False,
) -> tuple[Table, ...]:
    """Only rows with results, and tables with such rows. Both sections number them alike."""
    stages = {
        each: _sheets(method, record, results, each, "certificate")
        for each in ("as_found", "items")
    }
    sheets, other = stages[section], stages["as_found" if section == "items" else "items"]
    stated = zip(method.details, facts(method, record, "details"), strict=True)
    details = {
        name: Cell(label=fact.printed) if fact.entry.choices else Cell(text=fact.printed.zh)
        for name, fact in stated
        if fact.printed.zh
    }
    measured = {name for each in stages.values() for name, sheet in each.items() if sheet.lines}
    own_details = details if section == "items" else {}
    tables, number = [], 0
    for whole in method.certificate:
        parts = tuple(s for s in whole.sections if s.item in measured or s.detail in details)
        if whole.sections and not parts:
            continue
        layout = whole.model_copy(update={"sections": parts})
        table = _table(sheets, layout.item or "", layout, own_details, verdicts)
        if table and table.body:
            number += 1
            title = layout.title or (method.items[layout.item].title if layout.item else None)
            title = title and Text(zh=f"{number}. {title.zh}", en=title.en)
            tables.append(
                _with_footnote(table).model_copy(update={"title": title, "group": number})
            )
        elif (twin := _table(other, layout.item or "", layout, details)) and twin.body:
            number += 1
    return tuple(tables)


def _with_footnote(table: Table) -> Table:
    if not any(cell.outside_scope for cells in table.body for cell in cells):
        return table
    return table.model_copy(update={"notes": (*table.notes, OUTSIDE_SCOPE)})


def _table(
    sheets: dict[str, Sheet],
    item: str,
    layout: Layout,
    details: dict[str, Cell],
    verdicts: bool = False,
) -> Table | None:
    if layout.sections:
        return summary_table(sheets, details, layout, verdicts=verdicts)
    if layout.grid:
        return grid_table(sheets[item], layout)
    return columns_table(sheets[item], layout, verdicts=verdicts)


def _sheets(
    method: Method, record: object, results: Json | None, section: str, medium: Medium
) -> dict[str, Sheet]:
    shared = read_shared(Place(), method, as_mapping(record))
    typed, computed = (as_mapping(as_mapping(each).get(section)) for each in (record, results))
    root = Place().at(section, None if section == "items" else AS_FOUND)
    sheets = {}
    for name, item in method.items.items():
        place, outcomes = root.at(name, item.title), as_list(computed.get(name))
        lines = [
            Line(
                item,
                n + 1,
                place.row(n),
                as_mapping(row),
                outcomes[n] if n < len(outcomes) else {},
                medium,
            )
            for n, row in enumerate(as_list(typed.get(name))[:MAX_ROWS])
        ]
        kept = [line for line in lines if line.results or medium != "certificate"]
        sheets[name] = Sheet(item, kept, medium, shared, method.coverage)
    return sheets
