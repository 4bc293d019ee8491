"""A standard's range and accuracy, as a certificate prints them."""

from dataclasses import dataclass
from decimal import Decimal

from instruments.methods.problems import Place
from instruments.methods.standards.data import Accuracy, Standard
from instruments.methods.standards.reading import read_standard
from uncertainty.decimals import precisely
from uncertainty.readings import Quantity
from uncertainty.units import unit

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SYMBOLS = {unit("m").dimension: "L", unit("s").dimension: "T", unit("N").dimension: "F"}


@dataclass(frozen=True)
class Description:
    range: str = ""
    accuracy: str = ""


@precisely
def describe_standard(data: object) -> Description:
    """Empty where the data state nothing, or cannot be read."""
    standard = read_standard(Place(), data)
    if standard is None:
        return Description()
    rows = [_row(row) for row in standard.accuracy] or _points(standard)
    return Description(str(standard.range), "; ".join(rows))


def allowance_text(accuracy: Accuracy) -> str:
    absolute, relative, full_scale = (
        part if part and part.number else None
        for part in (accuracy.absolute, accuracy.relative, accuracy.full_scale)
    )
    parts = [str(absolute)] if absolute else []
    if relative:
        reading = _SYMBOLS.get(absolute.unit.dimension, "x") if absolute else "x"
        parts.append(_ratio(relative) + (f"·{reading}" if absolute or full_scale else ""))
    if full_scale:
        parts.append(
            f"{_ratio(full_scale)}FS"
            if full_scale.unit.symbol == "%"
            else f"{_ratio(full_scale)} FS"
        )
    total = " + ".join(parts)
    if accuracy.k:
        return f"U{'rel' if relative and len(parts) == 1 else ''} = {total} (k = {accuracy.k})"
    return f"±({total})" if len(parts) > 1 else f"±{total}"


def _ratio(ratio: Quantity) -> str:
    if ratio.unit.symbol:
        return str(ratio)
    if ratio.number >= Decimal("1e-3"):
        return f"{(ratio.number * 100).normalize():f} %"
    power = ratio.number.adjusted()
    return f"{ratio.number.scaleb(-power):f}×10{str(power).translate(_RAISED)}"


def _row(row: Accuracy) -> str:
    where = " ".join(filter(None, [f"CH{row.channel}" if row.channel else "", str(row.range)]))
    return f"{where}{': ' if where else ''}{'' if row.k else 'MPE: '}{allowance_text(row)}"


def _points(standard: Standard) -> list[str]:
    """A standard known only at its points is described by their largest U."""
    stated = [Accuracy(point.expanded, k=point.k) for point in standard.points if point.expanded]
    largest = max(stated, key=lambda row: row.half_width(Decimal(0), Decimal(0)), default=None)
    return [allowance_text(largest)] if largest else []
