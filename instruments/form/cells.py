"""A record as cells: each has a dotted path, such as `items.force.0.readings.2`, and a text."""

import re
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from instruments.methods import Method, blank_record, blank_row
from instruments.methods.format.fields import Field
from instruments.methods.typed import (
    MAX_ROWS,
    UNSTORABLE,
    Json,
    as_list,
    as_mapping,
    cell_text,
)
from laboratory.refusals import Invalid

SECTIONS = ("as_found", "items")  # in the order in which they are measured
MAX_TEXT = 2000

_INDEX = re.compile(r"0|[1-9][0-9]{0,3}")


@dataclass(frozen=True)
class Address:
    """Where a cell stands. `item` is empty in the environment and the details."""

    section: str
    item: str
    row: int
    name: str
    field: Field
    indices: tuple[int, ...] = ()


def address_of(method: Method, path: str) -> Address:
    match path.split("."):
        case ["environment" | "details" as section, name] if name in getattr(method, section):
            return Address(section, "", 0, name, getattr(method, section)[name])
        case [section, item, row, name, *rest] if section in SECTIONS and item in method.items:
            field = method.items[item].fields.get(name)
            if field and len(rest) == len(field.counts) and all(map(_is_index, (row, *rest))):
                return Address(section, item, int(row), name, field, tuple(map(int, rest)))
    raise no_such_place()


def no_such_place() -> Invalid:
    return Invalid(_("This record has no such cell. Reload the page."), code="unknown_cell")


def _is_index(step: str) -> bool:
    return bool(_INDEX.fullmatch(step)) and int(step) < MAX_ROWS


def check_storable(text: str) -> None:
    if UNSTORABLE.search(text):
        message = _("This holds a character that cannot be stored. Type it again.")
        raise Invalid(message, code="bad_text")
    if len(text) > MAX_TEXT:
        message = _("This has %(length)d characters. Shorten it to %(limit)d.")
        raise Invalid(message % {"length": len(text), "limit": MAX_TEXT}, code="too_long")


def rows_of(method: Method, record: Json, section: str, item: str) -> list[Any]:
    """An item's rows, kept in the record. One that the API left out gets the method's points."""
    items = record.setdefault(section, {})
    if not as_list(items.get(item)):
        items[item] = blank_record(method)["items"][item]
    return as_list(items[item])


def filled_out(method: Method, record: Json) -> Json:
    """A copy of the record in which every item has rows."""
    record = deepcopy(record)
    for item in method.items:
        rows_of(method, record, "items", item)
    return record


def text_at(method: Method, record: Json, address: Address) -> str:
    """What a cell holds. The record gains the rows and the cells that it needs to hold it."""
    holder, key = _slot(method, record, address)
    return cell_text(holder[key])


def put(method: Method, record: Json, address: Address, text: str) -> None:
    holder, key = _slot(method, record, address)
    holder[key] = text


def _slot(method: Method, record: Json, address: Address) -> tuple[Any, str | int]:
    holder: Any = record.setdefault(address.section, {})
    if address.item:
        rows = rows_of(method, record, address.section, address.item)
        rows += [blank_row(method, address.item) for _ in range(len(rows), address.row + 1)]
        holder = rows[address.row] = as_mapping(rows[address.row])
    key: str | int = address.name
    holder.setdefault(key, "")
    for index in address.indices:
        holder[key] = line = as_list(holder[key])
        line += [""] * (index + 1 - len(line))
        holder, key = line, index
    return holder, key


def cells_of(value: object, path: str = "") -> Iterator[tuple[str, str]]:
    """Every cell that is not blank."""
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from cells_of(inner, f"{path}.{key}" if path else str(key))
    elif text := cell_text(value):
        yield path, text
