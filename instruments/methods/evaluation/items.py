"""Reads the rows of one item, and says which readings and points it still lacks."""

from decimal import Decimal

from instruments.methods.evaluation.fields import Reader
from instruments.methods.evaluation.model import Context, Row
from instruments.methods.evaluation.values import report_blank
from instruments.methods.format.items import Item
from instruments.methods.problems import Place, Severity
from instruments.methods.typed import MAX_ROWS, Json, as_list, untouched
from uncertainty.decimals import settle
from uncertainty.errors import DomainError, gettext_noop
from uncertainty.formulas import MissingError, Value


def read_rows(
    context: Context, place: Place, item: Item, raw: object, *, whole: bool
) -> list[Row | None]:
    """None stands for a row without readings. `whole` asks for every point of the method."""
    rows: list[Row | None] = []
    waiting: list[Reader] = []
    for index, each in enumerate(place.sequence(raw, MAX_ROWS)):
        within = place.row(index)
        typed = within.mapping(each, item.fields)
        idle = untouched(item.fields, typed)
        reader = Reader(within, item.fields, typed, context.shared, {} if idle else context.serving)
        reader.read()
        rows.append(None if idle else _row(context, item, reader))
        waiting += [reader] if idle else []
    if whole:
        _check_points(place, item, [row.reader for row in rows if row], waiting)
    return rows


def _row(context: Context, item: Item, reader: Reader) -> Row:
    for name in reader.blanks:
        spec = item.fields[name]
        place = reader.place.at(name, spec.title)
        first_cell = spec.count and as_list(reader.raw.get(name))
        report_blank(place.cell(0) if first_cell else place, Severity.BLOCKING)
    row = Row(context, item, reader)
    for rule in item.rules:
        place = _place_of(row, rule.at)
        try:
            if not rule.holds.names & reader.faulty and not row.compute(rule.holds):
                place.report(Severity(rule.severity), "rule", "%(message)s", message=rule.message)
        except MissingError:
            continue
        except DomainError as error:
            place.refuse(error, Severity.BLOCKING)
    return row


def _place_of(row: Row, name: str) -> Place:
    """Of a field of the row, or else of the record, or else of a role."""
    if name in row.item.fields:
        return row.place.at(name, row.item.fields[name].title)
    method = row.context.method
    key = next(k for k in ("details", "environment", "standards") if name in getattr(method, k))
    return row.context.root.at(key).at(name, getattr(method, key)[name].title)


def _check_points(place: Place, item: Item, done: list[Reader], waiting: list[Reader]) -> None:
    if not done:
        if not item.optional:
            template = gettext_noop("This item has no readings. Add them, or state a deviation.")
            place.report(Severity.DEVIATION, "item_left_out", template)
        return
    named = item.point_fields
    prescribed = [Reader(Place(), item.fields, point).read() for point in item.points]
    missing = [point for point in prescribed if not any(_is_at(item, r, point) for r in done)]
    # A point whose setting cannot be read has its own problem, and may well be a missing one.
    unknown = sum(any(name not in reader.values for name in named) for reader in done)
    points = {tuple(str(_settled(r.values.get(name))) for name in named) for r in done}
    if len(missing) > unknown:
        place.report(
            Severity.DEVIATION,
            "too_few_points",
            gettext_noop("No readings at %(points)s. Add them, or state a deviation."),
            points=", ".join(_written(item, point.raw) for point in missing),
        )
    elif (found := len(points) if named and not unknown else len(done)) < item.rows:
        place.report(
            Severity.DEVIATION,
            "too_few_points",
            gettext_noop(
                "Too few points: %(found)s of %(count)s. Add the rest, or state a deviation."
            ),
            found=found,
            count=item.rows,
        )
    for reader in waiting:
        planned = any(name in reader.values and item.fields[name].default is None for name in named)
        if planned and not any(_is_at(item, reader, point) for point in missing):
            template = gettext_noop("This row has no readings, so it is left out.")
            reader.place.report(Severity.NOTE, "row_left_out", template)


def _settled(value: Value | None) -> object:
    return settle(value).normalize() if isinstance(value, Decimal) else value


def _is_at(item: Item, reader: Reader, point: Reader) -> bool:
    return all(_near(item, reader.values.get(name), point.values.get(name)) for name in point.raw)


def _near(item: Item, value: Value | None, wanted: Value | None) -> bool:
    if isinstance(value, Decimal) and isinstance(wanted, Decimal):
        return abs(settle(value) - settle(wanted)) <= abs(wanted) * Decimal(str(item.points_within))
    return value == wanted


def _written(item: Item, point: Json) -> str:
    return " ".join(f"{text} {item.fields[name].unit}".strip() for name, text in point.items())
