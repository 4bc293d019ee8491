"""From a standard's JSON to its data, with each fault at its path."""

import re
from dataclasses import dataclass
from decimal import Decimal

from instruments.methods.problems import Place, Problem, Severity
from instruments.methods.standards.data import Accuracy, Drift, Point, Range, Standard, size
from instruments.methods.tables import Text
from instruments.methods.typed import MAX_ROWS, Json, is_blank, text_at
from uncertainty.decimals import precisely
from uncertainty.errors import ReadingError, gettext_noop
from uncertainty.readings import KEYBOARD, Quantity, read_quantity

_KEYS = ("range", "resolution", "channels", "accuracy", "mpe", "expanded", "points", "drift")
_PARTS = ("absolute", "relative", "full_scale")
_OF_POINT = ("channel", "at", "mark", "value", "correction", "U", "k")
_OF_DRIFT = ("channel", "at", "mark", "value", "half_width")
MARK = re.compile(r"\*{1,3}|#[^\s+#]{1,20}")
_TITLES = {
    key: Text(zh=zh, en=en)
    for key, (zh, en) in {
        "range": ("测量范围", "Range"),
        "from": ("下限", "From"),
        "to": ("上限", "To"),
        "resolution": ("分辨力", "Resolution"),
        "channels": ("通道数", "Channels"),
        "channel": ("通道", "Channel"),
        "accuracy": ("准确度", "Accuracy"),
        "mpe": ("最大允许误差", "MPE"),
        "expanded": ("扩展不确定度", "Expanded uncertainty"),
        "absolute": ("固定项", "Absolute part"),
        "relative": ("读数比例项", "Part of the reading"),
        "full_scale": ("满量程比例项", "Part of full scale"),
        "k": ("包含因子", "Coverage factor"),
        "points": ("证书校准点", "Certified points"),
        "at": ("校准点", "Point"),
        "mark": ("标记", "Mark"),
        "value": ("量值", "Value"),
        "correction": ("修正值", "Correction"),
        "U": ("扩展不确定度", "Expanded uncertainty"),
        "drift": ("漂移", "Drift"),
        "half_width": ("区间半宽", "Half-width"),
        "item": ("校准项目", "Item"),
        "result": ("校准结果", "Result"),
        "of": ("范围所指的量", "Quantity of the range"),
    }.items()
}


def check_standard(data: object) -> list[Problem]:
    """What keeps a standard's data from being read. Paths start inside the standard."""
    place = Place()
    read_standard(place, data)
    return place.problems


@precisely
def read_standard(place: Place, raw: object) -> Standard | None:
    before = len(place.problems)
    top = Part(place, place.mapping(raw, _KEYS), [])
    whole = top.part("range", ("from", "to")).range()
    resolution, channels = top.quantity("resolution", positive=True), top.count("channels")
    rows = top.rows("accuracy", ("channel", "from", "to", "mpe", "expanded"))
    if top.given("mpe") or top.given("expanded"):
        rows.append(Part(place, {key: top.raw.get(key) for key in ("mpe", "expanded")}, top.found))
    accuracy = tuple(_accuracy(row, whole, channels) for row in rows)
    points = tuple(_point(row, channels) for row in top.rows("points", _OF_POINT))
    drifts = tuple(_drift(row, channels, points) for row in top.rows("drift", _OF_DRIFT))
    _check_one_kind(top.found)
    if len(place.problems) > before:
        return None
    quantities = tuple(quantity for _, quantity in top.found)
    return Standard(whole, resolution, channels, accuracy, points, drifts, quantities)


@dataclass
class Part:
    """One object of the JSON. A blank is a value that is not stated."""

    place: Place
    raw: Json
    found: list[tuple[Place, Quantity]]

    def at(self, key: str) -> Place:
        return self.place.at(key, _TITLES[key])

    def given(self, key: str) -> bool:
        raw = self.raw.get(key)
        return not all(map(is_blank, raw.values() if isinstance(raw, dict) else [raw]))

    def refuse(self, key: str | None, code: str, template: str, **params: object) -> None:
        (self.at(key) if key else self.place).report(Severity.UNREADABLE, code, template, **params)

    def part(self, key: str, keys: tuple[str, ...]) -> "Part":
        return Part(self.at(key), self.at(key).mapping(self.raw.get(key), keys), self.found)

    def rows(self, key: str, keys: tuple[str, ...]) -> list["Part"]:
        place = self.at(key)
        return [
            Part(place.row(index), place.row(index).mapping(raw, keys), self.found)
            for index, raw in enumerate(place.sequence(self.raw.get(key), MAX_ROWS))
        ]

    def _read(self, key: str, positive: bool) -> Quantity | None:
        if key not in self.raw or not (text := text_at(self.at(key), self.raw[key])):
            return None
        try:
            quantity = read_quantity(text.removeprefix("±") if positive else text)
        except ReadingError as error:
            self.at(key).refuse(error)
            return None
        if positive and (quantity.number < 0 or not (quantity.number or key in _PARTS)):
            self.refuse(key, "domain", gettext_noop("This must be above zero. Correct it."))
        return quantity

    def quantity(self, key: str, *, positive: bool = False) -> Quantity | None:
        if quantity := self._read(key, positive):
            self.found.append((self.at(key), quantity))
            # Units carry no offset, so 273.15 K would be taken for 273.15 ℃.
            if key in ("from", "to", "at") and quantity.unit.symbol in ("K", "mK"):
                self.refuse(key, "wrong_unit", gettext_noop("Give this temperature in ℃."))
        return quantity

    def ratio(self, key: str) -> Quantity | None:
        ratio = self._read(key, positive=True)
        if ratio and (ratio.unit.dimension or (not ratio.unit.symbol and ratio.number * 10 >= 1)):
            template = gettext_noop("Give this as a percentage or a small ratio: %(examples)s.")
            self.refuse(key, "wrong_unit", template, examples="0.1 %, 1e-3")
        return ratio

    def k(self) -> Decimal:
        k = self._read("k", positive=False)
        if k and (k.unit.symbol or not 1 <= k.number <= 10):
            self.refuse("k", "domain", gettext_noop("This must lie from 1 to 10. Correct it."))
        return k.number if k else Decimal(2)

    def count(self, key: str, most: int | None = None) -> int | None:
        if not (count := self._read(key, positive=False)):
            return None
        most = most or MAX_ROWS
        if count.unit.symbol or not 1 <= count.number <= most or count.number % 1:
            template = gettext_noop("This must be a whole number from 1 to %(most)s. Correct it.")
            self.refuse(key, "domain", template, most=most)
            return None
        return int(count.number)

    def mark(self) -> str:
        mark = (text_at(self.at("mark"), self.raw.get("mark")) or "").translate(KEYBOARD)
        if mark and not (MARK.fullmatch(mark) and mark.isprintable()):
            template = gettext_noop("A mark is *, ** or ***, or # and a name, such as #2.")
            self.refuse("mark", "mark", template)
        return mark

    def range(self) -> Range:
        span = Range(self.quantity("from"), self.quantity("to"))
        if span.low > span.high:
            self.refuse("to", "domain", gettext_noop("The range ends below its start. Correct it."))
        return span


def _accuracy(row: Part, whole: Range, channels: int | None) -> Accuracy:
    if row.given("mpe") == row.given("expanded"):
        template = gettext_noop("Give either an MPE or an expanded uncertainty.")
        row.refuse("mpe", "accuracy", template)
        return Accuracy()
    part = row.part("mpe", _PARTS) if row.given("mpe") else row.part("expanded", (*_PARTS, "k"))
    before = len(row.place.problems)
    sizes = (
        part.quantity("absolute", positive=True),
        part.ratio("relative"),
        part.ratio("full_scale"),
    )
    if len(row.place.problems) == before and not any(map(size, sizes)):
        part.refuse("absolute", "domain", gettext_noop("This must be above zero. Correct it."))
    if sizes[2] and not (whole.start and whole.end and whole.low < whole.high):
        template = gettext_noop("A part of full scale needs the range. Give both of its ends.")
        part.refuse("full_scale", "no_range", template)
    k = None if row.given("mpe") else part.k()
    return Accuracy(*sizes, k, row.range(), row.count("channel", channels))


def _point(row: Part, channels: int | None) -> Point:
    if not row.given("at") or row.given("value") == row.given("correction"):
        template = gettext_noop("Give the point, and either its value or its correction.")
        row.refuse("value" if row.given("at") else "at", "point", template)
    at, value = size(row.quantity("at")), row.quantity("value")
    correction = value.value - at if value else size(row.quantity("correction"))
    expanded = row.quantity("U", positive=True)
    return Point(at, correction, expanded, row.k(), row.count("channel", channels), row.mark())


def _drift(row: Part, channels: int | None, points: tuple[Point, ...]) -> Drift:
    before, at, mark = len(row.place.problems), row.quantity("at"), row.mark()
    listed = at and any(point.is_at(at.value, mark) for point in points)
    if (at or mark) and not listed and len(row.place.problems) == before:
        template = gettext_noop("No certified value has this point and mark. Correct it.")
        row.refuse("at", "point", template)
    value, half_width = size(row.quantity("value")), row.quantity("half_width", positive=True)
    return Drift(value, half_width, row.count("channel", channels), at.value if at else None, mark)


def _check_one_kind(found: list[tuple[Place, Quantity]]) -> None:
    first = next((quantity for _, quantity in found if quantity.unit.symbol), None)
    for place, quantity in found:
        if first and quantity.unit.dimension != first.unit.dimension:
            place.report(
                Severity.UNREADABLE,
                "wrong_unit",
                gettext_noop("“%(text)s” cannot be converted to %(unit)s. Give it such a unit."),
                text=str(quantity),
                unit=first.unit.symbol,
            )
