"""The calibration points of an item that have an uncertainty."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from instruments.methods.evaluation.model import Context, Row
from instruments.methods.typed import Json
from uncertainty.formulas import MissingError, Value
from uncertainty.propagation import Scalar, value_of
from uncertainty.rounding import plain_text
from workbench.maths import Html, equation, joined, number, with_unit
from workbench.report.notation import Notation
from workbench.report.terms import written

LONGEST_SERIES = 12  # beyond which the raw record is the place to look


@dataclass(frozen=True)
class Point:
    index: int
    name: str
    row: Row
    results: Json  # as stored; only those with a U

    def values(self, notation: Notation) -> list[Html]:
        """What the model's symbols are worth here, so that a reader can work it through."""
        row, values = self.row, []
        for (item, letter, name), meaning in notation.meanings.items():
            if item != notation.item or letter == "δ":
                continue
            if letter == "x":
                typed = row.reader.numbers[name]
                if 0 < len(typed) <= LONGEST_SERIES:
                    own = _unit(row, name)
                    texts = [number(plain_text(n, own if own == "°" else "")) for n in typed]
                    listed = with_unit(joined(", ", texts), "" if own == "°" else own)
                    values.append(equation(meaning.symbol, listed))
                elif isinstance(value := _of_the_record(row, name), Scalar):
                    values.append(equation(meaning.symbol, written(value_of(value), meaning.unit)))
            elif (
                letter != "z"
                and name not in self.results
                and isinstance(value := row.defined(name), Scalar)
            ):
                values.append(equation(meaning.symbol, written(value_of(value), meaning.unit)))
        return [*values, *self._looked_up(notation)]

    def _looked_up(self, notation: Notation) -> Iterator[Html]:
        for symbol, (formula, own) in notation.look_ups.items():
            with suppress(MissingError):
                found = self.row.compute(formula)
                texts = [
                    "—" if each is None else number(written(each, own, bare=True))
                    for each in (found if isinstance(found, list) else [found])
                ]
                yield equation(symbol, with_unit(joined(", ", texts), "" if own == "°" else own))


def _of_the_record(row: Row, name: str) -> Value | None:
    """A detail, or a figure of a standard."""
    with suppress(MissingError):
        return row.lookup(name)
    return None


def points_of(context: Context, item: str, results: Json) -> list[Point]:
    """Each is named by its setting, and by its number where that does not tell it apart."""
    rows = {index: row for index, row in enumerate(context.rows[item]) if row}
    settings = {index: _setting(row) for index, row in rows.items()}
    counts, points = Counter(settings.values()), []
    for index, stored in enumerate(results["items"].get(item, ())):
        if with_u := {name: result for name, result in stored.items() if "U" in result}:
            name = settings[index]
            name = name if name and counts[name] == 1 else f"#{index + 1} {name}".strip()
            points.append(Point(index, name, rows[index], with_u))
    return points


def _setting(row: Row) -> str:
    if not (name := row.item.point):
        return ""
    return next((plain_text(n, _unit(row, name)) for n in row.reader.numbers[name]), "")


def _unit(row: Row, name: str) -> str:
    field = row.item.fields[name]
    return str(row.reader.values.get(field.unit_from)) if field.unit_from else field.unit
