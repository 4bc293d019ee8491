"""Fields: what the calibrator types or chooses."""

from decimal import Decimal
from typing import Annotated, Any, Literal, Self

import pydantic
from pydantic import (
    AfterValidator,
    PlainSerializer,
    PlainValidator,
    ValidationInfo,
    field_validator,
    model_validator,
)

from instruments.methods.problems import both
from instruments.methods.tables import Choice, Frozen, Text
from uncertainty import formulas, readings, units
from uncertainty.errors import RefusalError, gettext_noop
from uncertainty.formulas.parsing import constant

MAX_NAME = 60  # a role's name is stored, and so is a grid's path
MAX_TITLE = 300  # it is repeated in the name of each cell
MAX_COUNT = 200
MAX_FORMULAS = 40_000


def _at_most(limit: int, *texts: str) -> None:
    if max(map(len, texts)) > limit:
        template = gettext_noop("This may have at most %(max_length)s characters.")
        raise RefusalError("string_too_long", template, max_length=limit)


def _title(title: Text) -> Text:
    _at_most(MAX_TITLE, title.zh, title.en)
    return title


def _count(count: formulas.Formula) -> formulas.Formula:
    _at_most(MAX_TITLE, count.text)
    number = constant(count.tree)
    if number is not None and not (1 <= number <= MAX_COUNT and number % 1 == 0):
        template = gettext_noop("A count is a whole number from 1 to %(limit)s. Correct it.")
        raise RefusalError("count", template, limit=MAX_COUNT)
    return count


def most(entries: int) -> Any:
    return pydantic.Field(max_length=entries)


def _formula(text: object, info: ValidationInfo) -> formulas.Formula:
    if isinstance(text, bool) or not isinstance(text, str | int | float):
        raise RefusalError("syntax", gettext_noop("A formula is text. Put it in quotes."))
    if info.context is not None:  # it holds the length of the file's formulas so far
        info.context["formulas"] += len(str(text))
        if info.context["formulas"] > MAX_FORMULAS:
            template = gettext_noop("The formulas may have %(limit)s characters in all. Use fewer.")
            raise RefusalError("formulas_too_long", template, limit=MAX_FORMULAS)
    return formulas.parse(str(text))


def _name(name: str) -> str:
    _at_most(MAX_NAME, name)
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
    formulas.Formula,
    PlainValidator(_formula, json_schema_input_type=str | float),
    PlainSerializer(str),
]
Quantity = Annotated[
    readings.Quantity,
    PlainValidator(
        lambda text: readings.read_quantity(str(text)), json_schema_input_type=str | float
    ),
    PlainSerializer(str),
]
Count = Annotated[Formula, AfterValidator(_count)]
Title = Annotated[Text, AfterValidator(_title)]
Short = Annotated[str, pydantic.Field(max_length=MAX_TITLE)]
Name = Annotated[str, AfterValidator(_name)]
Symbol = Annotated[str, AfterValidator(lambda symbol: units.unit(symbol).symbol)]
Small = Annotated[int, pydantic.Field(ge=1, le=100)]
Share = Annotated[float, pydantic.Field(ge=0, le=1)]

PASSED = Text(zh="符合", en="Pass")
FAILED = Text(zh="不符合", en="Fail")


class Axis(Frozen):
    title: Title
    count: Count
    """How many the method prescribes: a number, or a formula of the record's details."""
    positions: Annotated[tuple[tuple[Share, Share, Share], ...], most(MAX_COUNT)] = ()
    """Where each sensor sits, as fractions of the length, width and height."""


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
    """What the calibrator types or chooses: a number in `unit`, unless it says otherwise."""

    title: Title
    hint: Text | None = None
    type: Literal["number", "text", "check"] = "number"
    """A check is 'pass' or 'fail'."""
    judged: bool = False
    """For a check in the details: it counts in the verdict, and failing it is no deviation."""
    choices: dict[Short, Title] | tuple[Short, ...] = ()
    """A list of words, or a table from each word to its label."""
    row_of: Name | None = None
    """An earlier item. The field is a row's number, and FIELD.NAME reads that row."""
    pieces_of: Name | None = None
    """A role. The field names the pieces of it that are used together: 100 + 20 + 20*."""
    unit: Symbol = ""
    unit_from: Name | None = None
    """The choice that gives this number's unit, row by row."""

    count: Count | None = None
    """Makes it a series of this many readings: a number, or a formula of the record's details."""
    cells: Small = 1
    """The cells that the form offers for a series, where that is more than its count."""
    paired_with: Name | None = None
    """Another series, read in the same runs."""
    rows: Scans | None = None
    """Makes it a grid, with a row for each scan."""
    columns: Axis | None = None
    """A grid's sensors. Column n is the standard's channel n."""

    optional: bool = False
    default: Short | None = None
    """What a blank stands for."""
    point: bool = False
    """Part of the calibration point: it carries over to the next calibration."""
    must_be: Literal["positive", "not negative", "a count", "a percentage"] | None = None
    read_on: Name | None = None
    """The role whose range must cover it."""
    at_least: str | None = None
    """In the field's unit. A smaller value needs a written deviation."""
    at_most: str | None = None
    """In the field's unit. A larger value needs a written deviation."""

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        one_way(self, "type", "choices", "row_of", "pieces_of", "count", "rows", or_none=True)
        one_way(self, "unit", "unit_from", "pieces_of", or_none=True)
        if (self.rows is None) != (self.columns is None):
            raise RefusalError("grid", gettext_noop("A grid needs both rows and columns."))
        _ = self.bounds
        return self

    @property
    def shape(self) -> formulas.Shape:
        if self.choices or self.pieces_of or self.type != "number":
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
