"""The appendix's tables with a control in each typed cell, and the order in which they are read."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from instruments.form.cells import SECTIONS, Address, address_of
from instruments.methods import Method, record_tables
from instruments.methods.evaluation.fields import prescribed, read_shared
from instruments.methods.format.fields import Field
from instruments.methods.format.items import Item
from instruments.methods.format.layouts import Column, Layout
from instruments.methods.problems import Place
from instruments.methods.tables import Entry, Table
from instruments.methods.typed import Json, as_list, as_mapping, is_blank
from uncertainty.formulas import Value


@dataclass(frozen=True)
class Control:
    entry: Entry
    field: Field
    step: int = 0  # its turn within its item
    spare: bool = False  # beyond the readings that the method asks for
    given: bool = False  # settled beforehand, so Enter passes it unless it is blank
    redraws: bool = False  # other tables are headed or sized by it


@dataclass(frozen=True)
class FormPart:
    section: str
    name: str
    item: Item
    adjusted: bool
    tables: tuple[Table, ...]
    controls: dict[str, Control]
    folded: dict[str, Field]  # optional, blank, and not asked for

    @property
    def path(self) -> str:
        return f"{self.section}.{self.name}"

    @property
    def grid(self) -> Field | None:
        return next((field for field in self.item.fields.values() if field.rows), None)


def form_parts(method: Method, record: Json, opened: Collection[str]) -> Iterator[FormPart]:
    """`opened` names the optional fields that were asked for, as in `items.force.study`."""
    shared = read_shared(Place(), method, record)
    for name, item in method.items.items():
        adjusted = bool(as_list(as_mapping(record.get("as_found")).get(name)))
        for section in SECTIONS if adjusted else ("items",):
            rows = [as_mapping(row) for row in record[section][name]]
            folded = {
                key: field
                for key, field in item.fields.items()
                if field.optional
                and f"{section}.{name}.{key}" not in opened
                and key not in _always_shown(item)
                and all(is_blank(row.get(key)) for row in rows)
            }
            shown = method.model_copy(update={"items": {name: _without(item, folded)}})
            tables = record_tables(shown, record, None, section, form=True)[name]
            controls = _controls(method, record, tables, shared)
            yield FormPart(section, name, item, adjusted, tables, controls, folded)


def _always_shown(item: Item) -> set[str | None]:
    columns = (column for layout in item.record for column in layout.columns)
    return {leaf.field for column in columns for leaf in column.leaves() if leaf.always}


def _without(item: Item, folded: Mapping[str, Field]) -> Item:
    """The item without the columns of these fields, or of results that need one of them."""
    lacking = {name for name, field in folded.items() if field.default is None}
    idle = {name for name, result in item.results.items() if result.formula.names & lacking}

    def kept(columns: tuple[Column, ...]) -> tuple[Column, ...]:
        return tuple(
            column.model_copy(update={"columns": kept(column.columns)})
            for column in columns
            if column.field not in folded
            and column.of_result not in idle
            and (not column.columns or kept(column.columns))
        )

    layouts: list[Layout] = [
        layout.model_copy(update={"columns": kept(layout.columns)})
        for layout in item.record
        if layout.grid not in folded
    ]
    return item.model_copy(update={"record": tuple(layouts)})


def _controls(
    method: Method, record: Json, tables: tuple[Table, ...], shared: Mapping[str, Value]
) -> dict[str, Control]:
    entries = [c.entry for table in tables for cells in table.body for c in cells if c.entry]
    at = {entry.path: address_of(method, entry.path) for entry in entries}
    drawn = {(a.row, a.name, a.indices): n for n, a in enumerate(at.values())}

    def turn(entry: Entry) -> tuple[object, ...]:
        """As drawn, but a grid scan by scan, a run's readings together, and studies last."""
        address = at[entry.path]
        field, row, name, indices = address.field, address.row, address.name, address.indices
        beside = (row, name, (0, 0)) if field.rows else (row, field.paired_with or name, indices)
        position = drawn.get(beside, drawn[row, name, indices])
        return field.optional and bool(indices), row, position, indices, bool(field.paired_with)

    return {
        entry.path: Control(
            entry,
            at[entry.path].field,
            step,
            spare=_is_spare(at[entry.path], shared),
            given=_is_given(at[entry.path], record),
            redraws=len(tables) > 1 and _names_its_row(method, at[entry.path]),
        )
        for step, entry in enumerate(sorted(entries, key=turn))
    }


def _is_given(address: Address, record: Json) -> bool:
    """Which row of another item is meant must be asked, once there is more than one."""
    field = address.field
    return field.point and len(as_list(record[address.section].get(field.row_of))) < 2


def _names_its_row(method: Method, address: Address) -> bool:
    item = method.items[address.item]
    points = ((name, item.fields[name].unit_from) for name in item.naming_fields)
    return address.name in next(points, ())


def _is_spare(address: Address, shared: Mapping[str, Value]) -> bool:
    counts = zip(address.indices, address.field.counts, strict=True)
    return any(address.field.optional or n >= prescribed(count, shared) for n, count in counts)
