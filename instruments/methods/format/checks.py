"""What a method must hold as a whole: every name known, nothing unused, nothing untypeable."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from instruments.methods.format.faults import MOST_FAULTS, Faults
from instruments.methods.format.fields import Field
from instruments.methods.format.items import Item
from instruments.methods.format.method import Method, Role
from instruments.methods.format.names import MethodError, Names, at, field_kind, known
from instruments.methods.format.placing import check_layout, check_typeable
from uncertainty.errors import RefusalError, gettext_noop
from uncertainty.formulas import PLAIN, Kind, kind_of, require
from uncertainty.readings import read_number
from uncertainty.units import unit


class _Found(list[MethodError]):
    @contextmanager
    def apart(self) -> Iterator[None]:
        """Notes a fault, and goes on to what does not depend on it."""
        try:
            yield
        except MethodError as error:
            self.extend([] if error in self else [error])
            if len(self) == MOST_FAULTS:
                raise Faults(self) from None


def check(method: Method) -> None:
    found = _Found()
    _check_definitions(method, found)
    if not found:
        _check_formulas(method, found)
    for name, item in method.items.items():
        with found.apart():
            _check_points(f"items.{name}", item)
        before = len(found)
        for index, layout in enumerate(item.record):
            with found.apart():
                check_layout(method, f"items.{name}.record.{index}", layout, name)
        if len(found) == before:  # a misspelt column also leaves its field without one
            with found.apart():
                check_typeable(f"items.{name}.record", item)
    for index, layout in enumerate(method.certificate):
        with found.apart():
            check_layout(method, f"certificate.{index}", layout)
    if found:
        raise Faults(found)


def _check_definitions(method: Method, found: _Found) -> None:
    """All that the formulas rest on."""
    for section, fields in (("environment", method.environment), ("details", method.details)):
        for name, field in fields.items():
            with found.apart(), at(f"{section}.{name}"):
                require(field_kind(field), ["number", "word"])
                _check_field(method, f"{section}.{name}", field, fields, [])
                if section == "details" and name in method.environment:
                    raise _twice(name)
    for name, role in method.standards.items():
        with found.apart():
            _check_role(f"standards.{name}", role)
    for position, (name, item) in enumerate(method.items.items()):
        place, earlier = f"items.{name}", list(method.items)[:position]
        for key, field in item.fields.items():
            with found.apart():
                _check_field(method, f"{place}.fields.{key}", field, item.fields, earlier)
        with found.apart():
            _check_distinct(place, item)
        for key, term in item.terms.items():
            with found.apart():
                known(f"{place}.terms.{key}.standard", term.standard, method.standards)
                of_role = [n for n, f in item.fields.items() if f.pieces_of == term.standard]
                known(f"{place}.terms.{key}.pieces", term.pieces, of_role)


def _check_formulas(method: Method, found: _Found) -> None:
    items: dict[str, Names] = {}
    for name, item in method.items.items():
        items[name] = names = Names(method, name, dict(items))
        for key in item.results:
            with found.apart(), at(f"{names.place}.results.{key}.formula"):
                names.defined(key)
    _check_used(items, "terms", found)  # only now, since a later item may use an earlier one's
    for names in items.values():
        _check_conditions(names, found)
    _check_used(items, "steps", found)


def _check_role(place: str, role: Role) -> None:
    stated = [role.range.start, role.range.to, role.resolution]
    with at(place):
        for quantity in (*stated, role.accuracy.absolute if role.accuracy else None):
            if quantity:
                require(Kind.of(quantity.unit.symbol), ["number"], Kind.of(role.unit))
        if role.accuracy and role.accuracy.relative:
            require(Kind.of(role.accuracy.relative.unit.symbol), ["number"], Kind.of("%"))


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
            require(kind_of(count, shared_kind), ["number"], PLAIN)
        for symbol in beside[field.unit_from].choices if field.unit_from else ():
            unit(symbol)
        if field.read_on:
            measures = Kind.of(method.standards[field.read_on].unit)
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


def _check_conditions(names: Names, found: _Found) -> None:
    item, method = names.item, names.method
    for name, result in item.results.items():
        for key, formula in result.limit.formulas.items() if result.limit else ():
            with found.apart():
                names.formula(f"results.{name}.limit.{key}", formula, result.unit, "number")
        with found.apart():
            where = f"results.{name}.unit_from"
            choosers = [key for key, field in item.fields.items() if field.choices]
            known(f"{names.place}.{where}", result.unit_from, choosers)
            for symbol in item.fields[result.unit_from].choices if result.unit_from else ():
                names.formula(where, result.formula, symbol, "number")
    for index, rule in enumerate(item.rules):
        with found.apart():
            places = [*item.fields, *method.details, *method.environment, *method.standards]
            known(f"{names.place}.rules.{index}.at", rule.at, places)
            names.formula(f"rules.{index}.holds", rule.holds, None, "condition")


def _check_distinct(place: str, item: Item) -> None:
    """Only a result may share a name, with the field that it sums up."""
    taken = [*item.steps, *item.terms, *(item.fields | item.results)]
    for name, times in Counter(taken).items():
        if times > 1:
            raise MethodError(place, _twice(name))


def _twice(name: str) -> RefusalError:
    template = gettext_noop("“%(name)s” is defined twice. Rename one of them.")
    return RefusalError("twice", template, name=name)


def _check_used(items: dict[str, Names], key: str, found: _Found) -> None:
    if found:
        return  # a faulty formula was not read to its end, and an unused term not at all
    template = gettext_noop("No result uses this. Add it to a formula, or remove it.")
    for names in items.values():
        for name in getattr(names.item, key):
            if name not in names.checked:
                with found.apart(), at(f"{names.place}.{key}.{name}"):
                    raise RefusalError("unused", template)


def _check_points(place: str, item: Item) -> None:
    points = [name for name, field in item.fields.items() if field.point]
    for key, rows in (("points", item.points), ("suggested", item.suggested)):
        for index, row in enumerate(rows):
            for name, text in row.items():
                known(f"{place}.{key}.{index}", name, points)
                _check_value(f"{place}.{key}.{index}.{name}", item.fields[name], text)
