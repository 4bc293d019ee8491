"""Fields: what the calibrator types or chooses."""

from decimal import Decimal
from typing import Annotated, Literal, Self

import pydantic
from pydantic import (
    AfterValidator,
    PlainSerializer,
    PlainValidator,
    field_validator,
    model_validator,
)

from instruments.methods.problems import both
from instruments.methods.tables import Choice, Frozen, Text
from uncertainty import formulas, readings, units
from uncertainty.errors import RefusalError, gettext_noop


def _formula(text: object) -> formulas.Formula:
    if isinstance(text, bool) or not isinstance(text, str | int):
        raise RefusalError("syntax", gettext_noop("A formula is text. Put it in quotes."))
    return formulas.parse(str(text))


def _name(name: str) -> str:
    if name == "pi" or formulas.parse(name).names != {name} or "." in name:
        raise RefusalError(
            "bad_name",
            gettext_noop("“%(name)s” cannot be a name. Use letters, digits and _."),
            name=name,
        )
    return name


def one_way(part: Frozen, *keys: str, or_none: bool = False) -> None:
    """Refuses a part of the file that gives more than one of these keys, or none."""
    given = sum(key in part.model_fields_set for key in keys)
    if given > 1 or not (given or or_none):
        raise RefusalError(
            "one_way", gettext_noop("Give just one of: %(keys)s."), keys=", ".join(keys)
        )


Formula = Annotated[
    formulas.Formula, PlainValidator(_formula, json_schema_input_type=str), PlainSerializer(str)
]
Quantity = Annotated[
    readings.Quantity,
    PlainValidator(lambda text: readings.read_quantity(str(text)), json_schema_input_type=str),
    PlainSerializer(str),
]
Name = Annotated[str, AfterValidator(_name)]
Symbol = Annotated[str, AfterValidator(lambda symbol: units.unit(symbol).symbol)]
Small = Annotated[int, pydantic.Field(ge=1, le=100)]
Share = Annotated[float, pydantic.Field(ge=0, le=1)]

PASSED = Text(zh="符合", en="Pass")
FAILED = Text(zh="不符合", en="Fail")


class Axis(Frozen):
    title: Text
    count: Formula
    positions: tuple[tuple[Share, Share, Share], ...] = ()  # of the length, width and height


class Scans(Axis):
    interval: Quantity | None = None
    """The time from one scan to the next, such as "2 min"."""

    @field_validator("interval")
    @classmethod
    def _is_a_time(cls, interval: readings.Quantity) -> readings.Quantity:
        if interval.unit.dimension != units.unit("s").dimension or interval.number <= 0:
            raise RefusalError("interval", gettext_noop("Give a time above zero, such as 2 min."))
        return interval


class Field(Frozen):
    title: Text
    hint: Text | None = None
    type: Literal["number", "text", "check"] = "number"
    choices: dict[str, Text] | tuple[str, ...] = ()
    row_of: Name | None = None
    unit: Symbol = ""
    unit_from: Name | None = None

    count: Formula | None = None
    cells: Small = 1
    paired_with: Name | None = None
    rows: Scans | None = None
    columns: Axis | None = None

    optional: bool = False
    default: str | None = None
    point: bool = False
    must_be: Literal["positive", "not negative", "a count", "a percentage"] | None = None
    read_on: Name | None = None
    at_least: str | None = None
    at_most: str | None = None

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        one_way(self, "type", "choices", "row_of", "count", "rows", or_none=True)
        one_way(self, "unit", "unit_from", or_none=True)
        if (self.rows is None) != (self.columns is None):
            raise RefusalError("grid", gettext_noop("A grid needs both rows and columns."))
        _ = self.bounds
        return self

    @property
    def shape(self) -> formulas.Shape:
        if self.choices or self.type != "number":
            return "word"
        return "grid" if self.rows else "series" if self.count else "number"

    @property
    def options(self) -> tuple[Choice, ...]:
        labels = {"pass": PASSED, "fail": FAILED} if self.type == "check" else self.choices
        if not isinstance(labels, dict):
            labels = {value: both(value) for value in labels}
        return tuple(Choice(value=value, label=label) for value, label in labels.items())

    @property
    def bounds(self) -> tuple[Decimal | None, Decimal | None]:
        low, high = (
            None if bound is None else readings.read_number(bound, self.unit)
            for bound in (self.at_least, self.at_most)
        )
        return low, high

    @property
    def requirement(self) -> str:
        low, high = self.bounds
        if low is None and high is None:
            return ""
        span = f"≤ {high}" if low is None else f"≥ {low}" if high is None else f"({low}～{high})"
        return units.unit(self.unit).after(span)

    @property
    def counts(self) -> tuple[formulas.Formula, ...]:
        if self.rows and self.columns:
            return self.rows.count, self.columns.count
        return (self.count,) if self.count else ()
