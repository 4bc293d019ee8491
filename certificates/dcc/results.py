"""An item's results: a list for each row, with its point, its figures, limits and verdicts."""

import re
from collections.abc import Iterator
from decimal import Decimal

from certificates.dcc.elements import Element, dcc, group, leaf, named, typed, words
from certificates.dcc.quantities import (
    DOUBLE,
    Figure,
    figure,
    printed_real,
    quantity,
    real,
    series,
)
from certificates.dcc.rows import Printed
from certificates.dcc.statements import DECISION_RULE, conformity
from certificates.snapshot import Snapshot
from instruments.methods import DECISION_RULES, VERDICTS, verdict_of
from instruments.methods.format.fields import Field
from instruments.methods.format.items import Result
from instruments.methods.layouts.cells import LIMIT, Line, label_of, tidy
from instruments.methods.problems import both
from instruments.methods.tables import Text
from instruments.methods.typed import Json
from uncertainty.rounding import places_of, rounded

FOR_REFERENCE = Text(zh="此限值仅供参考。", en="This limit is for reference.")
HALF_WIDTH = Text(zh="数值为区间的半宽度（±）。", en="The value is a half-width (±).")
OUTSIDE_SCOPE = Text(
    zh="† 此结果不在本实验室的认可范围内。",
    en="† This result is outside the laboratory’s accredited scope.",
)


def item_result(snapshot: Snapshot, printed: Printed) -> Element | None:
    rows = [row for line in printed.lines if (row := _row(snapshot, printed, line)) is not None]
    if not rows:
        return None
    notes = words("description", *printed.notes) if printed.notes else None
    return dcc("result", words("name", printed.item.title), notes, dcc("data", rows))


def _row(snapshot: Snapshot, printed: Printed, line: Line) -> Element | None:
    quantities = [
        *(each for name in printed.fields for each in _entries(printed, line, name)),
        *(
            _result(snapshot, printed, line, name)
            for name in printed.results
            if name in line.results
        ),
    ]
    if not quantities:
        return None
    name = named(f"第 {line.number} 行", f"Row {line.number}")
    return dcc("list", name, quantities, id=_id(line.place.path))


def _id(path: str) -> str:
    """A method may name things in any script, which an XML name may not."""
    return re.sub(r"[^A-Za-z0-9_.]", lambda found: f"-{ord(found[0]):X}-", path)


def _entries(printed: Printed, line: Line, name: str) -> Iterator[Element]:
    field, raw = printed.item.fields[name], line.typed.get(name)
    title, symbol = words("name", field.title), line.unit_of(field)
    if raw is None:
        return
    if field.shape == "word":
        label = label_of(field, raw)
        yield quantity(title, words("noQuantity", label) if label else typed("noQuantity", raw))
    elif field.shape == "number":
        kind = "basic_nominalValue" if name == printed.item.point else ""
        yield quantity(title, printed_real(tidy(field, raw, symbol), symbol), refType=kind)
    elif field.columns is None:
        yield quantity(title, _readings(field, {n: text for (n,), text in raw.items()}, symbol))
    else:
        for sensor in sorted({sensor for _, sensor in raw}):
            scans = {scan: text for (scan, each), text in raw.items() if each == sensor}
            of = field.columns.title
            title = named(
                f"{field.title.zh}，{of.zh} {sensor + 1}", f"{field.title.en}, {of.en} {sensor + 1}"
            )
            yield quantity(title, _readings(field, scans, symbol))


def _readings(field: Field, texts: dict[int, str], symbol: str) -> Element:
    return series([tidy(field, texts.get(n), symbol) for n in range(max(texts) + 1)], symbol)


def _result(snapshot: Snapshot, printed: Printed, line: Line, name: str) -> Element:
    spec, result = printed.item.results[name], line.results[name]
    notes = [both(formula)] if (formula := printed.formula(name)) else []
    notes += [HALF_WIDTH] if spec.plus_minus else []
    outside = snapshot.outside_scope == "all" or "outside_scope" in result
    about = [
        _limits(spec, result, judged=bool(snapshot.conformity)) if "limit" in result else None,
        _outside_scope() if outside else None,
    ]
    is_error = name.rpartition("_")[2] == "error"
    return quantity(
        words("name", spec.title),
        words("description", *notes) if notes else None,
        printed_real(result["text"], result["unit"], result),
        group("measurementMetaData", about),
        id=_id(f"{line.place.path}.{name}"),
        refType="basic_measurementError" if is_error else "basic_measuredValue",
    )


def _outside_scope() -> Element:
    declaration = words("declaration", OUTSIDE_SCOPE)
    return dcc("metaData", declaration, leaf("dcc:valid", "false"), refType="basic_isInCMC")


def _limits(spec: Result, result: Json, *, judged: bool) -> Element:
    """A verdict is given only where the customer asked for one."""
    text = result["limit"]["text"]
    said = [Text(zh=f"{LIMIT.zh}：{text}", en=f"{LIMIT.en}: {text}")]
    said += [FOR_REFERENCE] if result["limit"]["reference"] else []
    bounds = dcc("data", _bounds(spec, result))
    if not (judged and (verdict := verdict_of(result))):
        return dcc("metaData", words("description", *said), bounds)
    return dcc(
        "metaData",
        words("description", *said),
        leaf("dcc:convention", DECISION_RULES[result.get("judged_by", "simple")].name.en),
        words("declaration", VERDICTS[verdict].name),
        conformity(verdict),
        bounds,
        refId=DECISION_RULE,
        refType="basic_conformity",
    )


def _bounds(spec: Result, result: Json) -> Iterator[Element]:
    """In the unit of the value, so that they compare with it as they are."""
    limit, scale = result["limit"], 60 if result["unit"] == "°" else 1
    bound = figure(limit["text"], result["unit"])
    size = bound.number * (scale if bound.symbol == "°" else 1)
    symbol = figure(result["text"], result["unit"]).symbol
    for side, zh, en in (("lower", "下限", "Lower limit"), ("upper", "上限", "Upper limit")):
        if limit[side] is None:
            continue
        if spec.limit and spec.limit.about:  # only the distance from the nominal value is printed
            number = DOUBLE.normalize(Decimal(limit[side]) * scale)
            number = rounded(number, max(places_of(number), places_of(size)))
        else:
            number = size.copy_sign(Decimal(limit[side]))
        kind = f"basic_toleranceLimit{side.capitalize()}"
        yield quantity(named(zh, en), real(Figure(number, symbol)), refType=kind)
