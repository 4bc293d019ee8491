"""What is plotted of an item of any method: its results over its points, and its grids."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from django.utils.translation import gettext as _

from instruments.methods import VERDICTS
from instruments.methods.format.fields import Field
from instruments.methods.format.items import Item
from instruments.methods.layouts.cells import POINT, Line
from instruments.methods.problems import Place
from instruments.methods.typed import Json, as_list, as_mapping, text_of
from instruments.plots.captions import sentences, with_unit
from instruments.plots.drawing import Limit, Plot, Point, Series
from instruments.plots.scales import linear, places
from instruments.wording import in_language
from uncertainty.errors import RefusalError
from uncertainty.readings import read_number
from uncertainty.units import unit

APART = 0.14  # of a point's width, between the results that share it


def item_plots(item: Item, typed: object, results: Sequence[Json]) -> list[Plot]:
    """`typed` is the item's rows in the record, and `results` the same rows in its results."""
    lines = [
        Line(item, number, Place(), as_mapping(row), _at(results, number - 1), "record")
        for number, row in enumerate(as_list(typed), start=1)
    ]
    plots = [_over_points(item, names, lines) for names in _plotted_together(item)]
    for name, field in item.fields.items():
        plots += [_over_scans(field, line.typed.get(name), line.point()) for line in lines]
    return [plot for plot in plots if plot]


def _at(results: Sequence[Json], index: int) -> Json:
    return results[index] if index < len(results) else {}


def _plotted_together(item: Item) -> Iterator[list[str]]:
    """The results that are judged, or else all. Those with one unit and one limit share a plot."""
    judged = {name: result for name, result in item.results.items() if result.limit}
    groups: dict[object, list[str]] = {}
    for name, result in (judged or item.results).items():
        limit = result.limit
        key = (result.unit, str(limit), str(limit.replaced_by)) if limit else name
        groups.setdefault(key, []).append(name)
    yield from groups.values()


def _over_points(item: Item, names: list[str], lines: list[Line]) -> Plot | None:
    lines = [line for line in lines if line.results.keys() & names]
    found = [line.results[name] for line in lines for name in names if name in line.results]
    has_bars, has_limits = (any(key in result for result in found) for key in ("U", "limit"))
    if not (len(lines) > 1 or (has_bars and has_limits)):
        return None  # one bare number reads better in the table
    spec = item.results[names[0]]
    # Limits about 60° and about 180° would be hairlines on one scale, so their middles become 0.
    centred = bool(spec.limit and spec.limit.about) and all(len(_bounds(r)) == 2 for r in found)
    labels = [line.point() or str(line.number) for line in lines]
    if len(set(labels)) < len(labels):
        labels = [f"#{line.number} {line.point()}" for line in lines]
    series, limits, said = [], {}, []
    for order, name in enumerate(names):
        title, points = in_language(item.results[name].title), []
        for x, line in enumerate(lines):
            if result := line.results.get(name):
                zero = sum(_bounds(result)) / 2 if centred else 0
                beside = (order - (len(names) - 1) / 2) * APART
                scale = float(unit(result["unit"]).factor / unit(spec.unit).factor)
                value, *bounds = ((y - zero) * scale for y in (result["value"], *_bounds(result)))
                points.append(Point(x + beside, value, result.get("U", 0) * scale))
                limits[x] = [Limit(x - 0.5, x + 0.5, bound) for bound in bounds]
                said.append(f"{title}, {labels[x]}: {_in_words(result)}")
        series.append(Series(title, points))
    drawn = [limit for each in limits.values() for limit in each]
    reach = [p.y + side * p.bar for each in series for p in each.points for side in (-1, 1)]
    title = with_unit(", ".join(each.name for each in series), spec.unit)
    notes = {
        _("Bars show ±U."): has_bars,
        _("Dashed lines are the limits."): has_limits,
        _("0 is the middle of the limits."): centred,
    }
    return Plot(
        x=places(in_language(POINT), labels),
        y=linear(title, [*reach, *(limit.y for limit in drawn)]),
        series=series,
        limits=drawn,
        alternative=" ".join(said),
        note=sentences(note for note, applies in notes.items() if applies),
    )


def _bounds(result: Json) -> list[float]:
    limit = result.get("limit", {})
    return [limit[side] for side in ("lower", "upper") if limit.get(side) is not None]


def _in_words(result: Json) -> str:
    parts = [_with_symbol(result["text"], result["unit"])]
    if "U_text" in result:
        parts.append("U = " + _with_symbol(result["U_text"], result["unit"]))
    if "verdict" in result:
        parts.append(in_language(VERDICTS[result["verdict"]].name))
    elif "within" in result:
        parts.append(_("within its limits") if result["within"] else _("outside its limits"))
    return ", ".join(parts) + "."


def _over_scans(field: Field, grid: object, point: str) -> Plot | None:
    if not (field.rows and field.columns):
        return None
    scans, columns = as_list(grid), dict[int, list[Point]]()
    for x, scan in enumerate(scans):
        for column, cell in enumerate(as_list(scan)):
            with suppress(RefusalError):  # a blank or a slip is flagged at its cell, not here
                reading = float(read_number(text_of(cell) or "", field.unit))
                columns.setdefault(column, []).append(Point(x, reading))
    if not columns:
        return None
    sensor = in_language(field.columns.title).capitalize()
    series = [Series(f"{sensor} {n + 1}", columns[n], joined=True) for n in sorted(columns)]
    title = " · ".join(filter(None, [with_unit(in_language(field.title), field.unit), point]))
    numbers = [str(n + 1) for n in range(len(scans))]
    return Plot(
        x=places(in_language(field.rows.title).capitalize(), numbers),
        y=linear(title, (p.y for each in series for p in each.points)),
        series=series,
        alternative=" ".join([f"{title}.", *map(_span, series)]),
    )


def _span(series: Series) -> str:
    readings = [point.y for point in series.points]
    span: dict[str, Any] = {"name": series.name, "low": min(readings), "high": max(readings)}
    return _("%(name)s: from %(low)s to %(high)s.") % span


def _with_symbol(text: str, unit: str) -> str:
    return text if not unit or unit in text else f"{text} {unit}"
