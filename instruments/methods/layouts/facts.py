"""The record's own fields: its environment and its details."""

from dataclasses import dataclass
from typing import Literal

from instruments.methods.format.fields import Field
from instruments.methods.format.method import Method
from instruments.methods.layouts.cells import label_of, tidy
from instruments.methods.problems import both
from instruments.methods.tables import Entry, Text
from instruments.methods.typed import as_mapping, text_of
from uncertainty.units import unit


@dataclass(frozen=True)
class Fact:
    entry: Entry
    unit: str
    requirement: str
    typed: str
    printed: Text  # empty while it is blank
    hint: Text | None


def facts(method: Method, record: object, section: Literal["environment", "details"]) -> list[Fact]:
    fields = method.environment if section == "environment" else method.details
    typed = as_mapping(as_mapping(record).get(section))
    return [_fact(f"{section}.{name}", field, typed.get(name)) for name, field in fields.items()]


def _fact(path: str, field: Field, raw: object) -> Fact:
    text = tidy(field, raw, field.unit)
    printed = both(unit(field.unit).after(text) if text and field.unit != "°" else text)
    entry = Entry(path=path, name=field.title, choices=field.options)
    return Fact(
        entry,
        field.unit,
        field.requirement,
        text_of(raw) or "",
        label_of(field, raw) or printed,
        field.hint,
    )
