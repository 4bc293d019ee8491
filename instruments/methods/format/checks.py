"""What a method must hold as a whole: every name known, nothing unused, nothing untypeable."""

from collections import Counter

from instruments.methods.format.fields import Field
from instruments.methods.format.items import Item
from instruments.methods.format.layouts import Columns, Layout
from instruments.methods.format.method import Method, Role
from instruments.methods.format.names import MethodError, Names, at, field_kind, known
from uncertainty.errors import RefusalError, gettext_noop
from uncertainty.formulas import Kind, kind_of, require
from uncertainty.readings import read_number
from uncertainty.units import NO_DIMENSION, unit


def check(method: Method) -> None:
    for section, fields in (("environment", method.environment), ("details", method.details)):
        for name, field in fields.items():
            with at(f"{section}.{name}"):
                require(field_kind(field), ["number", "word"])
            _check_field(method, f"{section}.{name}", field, fields, [])
    for name, role in method.standards.items():
        _check_role(f"standards.{name}", role)
    earlier: dict[str, Names] = {}
    for name, item in method.items.items():
        for key, field in item.fields.items():
            _check_field(method, f"items.{name}.fields.{key}", field, item.fields, list(earlier))
        names = Names(method, name, dict(earlier))
        _check_distinct(names.place, item)
        _check_results(names)
        earlier[name] = names
    _check_used(earlier, "terms")  # only now, since a later item may use what an earlier defines
    for names in earlier.values():
        _check_conditions(names)
    _check_used(earlier, "steps")
    for names in earlier.values():
        _check_rows(names)
    for index, layout in enumerate(method.certificate):
        _check_layout(method, f"certificate.{index}", layout, layout.item or "")
        if method.p:
            _check_k_is_stated(f"certificate.{index}", layout)


def _check_role(place: str, role: Role) -> None:
    stated = [role.range.start, role.range.to, role.resolution]
    with at(place):
        for quantity in (*stated, role.accuracy.absolute if role.accuracy else None):
            if quantity:
                require(
                    Kind("number", quantity.unit.dimension), ["number"], unit(role.unit).dimension
                )
        if role.accuracy and role.accuracy.relative:
            require(Kind("number", role.accuracy.relative.unit.dimension), ["number"], NO_DIMENSION)


def _check_field(
    method: Method, place: str, field: Field, beside: dict[str, Field], earlier: list[str]
) -> None:
    in_row = place.startswith("items.")
    known(f"{place}.row_of", field.row_of, earlier)
    known(f"{place}.read_on", field.read_on, method.standards)
    known(f"{place}.pieces_of", field.pieces_of, method.standards if in_row else [])
    if field.judged and not (field.type == "check" and place.startswith("details.")):
        template = gettext_noop("Only a check in the details can be judged. Move it there.")
        raise MethodError(f"{place}.judged", RefusalError("judged", template))
    known(f"{place}.paired_with", field.paired_with, [n for n, f in beside.items() if f.count])
    known(f"{place}.unit_from", field.unit_from, [n for n, f in beside.items() if f.choices])
    shared = method.environment | method.details

    def shared_kind(name: str) -> Kind:
        known(place, name, shared)
        return field_kind(shared[name])

    with at(place):
        for count in field.counts:
            require(kind_of(count, shared_kind), ["number"], NO_DIMENSION)
        for symbol in beside[field.unit_from].choices if field.unit_from else ():
            unit(symbol)
        if field.read_on:
            measures = unit(method.standards[field.read_on].unit).dimension
            require(field_kind(field), ["number", "series", "grid"], measures)
    if field.default is not None:
        _check_value(f"{place}.default", field, field.default)


def _check_value(place: str, field: Field, text: str) -> None:
    if field.options:
        known(place, text, [option.value for option in field.options])
    elif field.shape != "word":
        with at(place):
            require(field_kind(field), ["number"])
            read_number(text, field.unit)


def _check_results(names: Names) -> None:
    item, place = names.item, names.place
    for name, term in item.terms.items():
        known(f"{place}.terms.{name}.standard", term.standard, names.method.standards)
        of_role = [key for key, field in item.fields.items() if field.pieces_of == term.standard]
        known(f"{place}.terms.{name}.pieces", term.pieces, of_role)
    for name in item.results:
        names.defined(name)


def _check_conditions(names: Names) -> None:
    item, method = names.item, names.method
    for name, result in item.results.items():
        for key, formula in result.limit.formulas.items() if result.limit else ():
            names.formula(f"results.{name}.limit.{key}", formula, result.unit, "number")
    for index, rule in enumerate(item.rules):
        places = [*item.fields, *method.details, *method.environment, *method.standards]
        known(f"{names.place}.rules.{index}.at", rule.at, places)
        names.formula(f"rules.{index}.holds", rule.holds, None, "condition")


def _check_distinct(place: str, item: Item) -> None:
    """Only a result may share a name, with the field that it sums up."""
    taken = [*item.steps, *item.terms, *(item.fields | item.results)]
    for name, times in Counter(taken).items():
        if times > 1:
            template = gettext_noop("“%(name)s” is defined twice. Rename one of them.")
            raise MethodError(place, RefusalError("twice", template, name=name))


def _check_used(items: dict[str, Names], key: str) -> None:
    for names in items.values():
        for name in getattr(names.item, key):
            if name not in names.checked:
                template = gettext_noop("No result uses this. Add it to a formula, or remove it.")
                raise MethodError(f"{names.place}.{key}.{name}", RefusalError("unused", template))


def _check_rows(names: Names) -> None:
    item, place = names.item, names.place
    for key, rows in (("points", item.points), ("suggested", item.suggested)):
        for index, row in enumerate(rows):
            for name, text in row.items():
                known(
                    f"{place}.{key}.{index}", name, [n for n, f in item.fields.items() if f.point]
                )
                _check_value(f"{place}.{key}.{index}.{name}", item.fields[name], text)
    shown = {layout.grid for layout in item.record}
    for index, layout in enumerate(item.record):
        _check_layout(names.method, f"{place}.record.{index}", layout, place.partition(".")[2])
        shown |= {leaf.field for column in layout.columns for leaf in column.leaves()}
    for name in item.fields:
        if name not in shown:
            template = gettext_noop("The record has no place to type “%(name)s”. Add a column.")
            raise MethodError(f"{place}.record", RefusalError("untypeable", template, name=name))


def _check_layout(method: Method, place: str, layout: Layout, owner: str) -> None:
    for index, section in enumerate(layout.sections):
        known(f"{place}.sections.{index}.detail", section.detail, method.details)
        known(f"{place}.sections.{index}.item", section.item, method.items)
        if section.item:
            item = method.items[section.item]
            _check_columns(
                f"{place}.sections.{index}.cells", section.cells, item, ["number", "word"]
            )
    if not layout.sections:
        known(f"{place}.item", owner, method.items)
        item = method.items[owner]
        _check_columns(f"{place}.columns", layout.columns, item, ["number", "word", "series"])
        known(f"{place}.grid", layout.grid, [n for n, f in item.fields.items() if f.rows])
        for name in layout.largest_U:
            known(f"{place}.largest_U", name, item.results)


def _check_columns(place: str, columns: Columns, item: Item, shapes: list[str]) -> None:
    for index, column in enumerate(columns):
        for leaf in column.leaves():
            fields = [name for name, field in item.fields.items() if field.shape in shapes]
            known(f"{place}.{index}", leaf.field, fields)
            known(f"{place}.{index}", leaf.of_result, item.results)


def _check_k_is_stated(place: str, layout: Layout) -> None:
    """With p, no heading can state k, and a U means little without it."""
    for columns in (layout.columns, *(section.cells for section in layout.sections)):
        leaves = [leaf for column in columns for leaf in column.leaves()]
        for name in (leaf.U for leaf in leaves):
            if name and all(leaf.k != name for leaf in leaves):
                template = gettext_noop(
                    'With p, each point has its own k. Add { k = "%(name)s" } beside its U.'
                )
                raise MethodError(place, RefusalError("k_missing", template, name=name))
