"""How each term of a record came about. Results keep only its u, so the record is read again."""

from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from instruments.methods import Method
from instruments.methods.evaluation.fields import read_shared
from instruments.methods.evaluation.items import read_rows
from instruments.methods.evaluation.model import Context, Row, Source
from instruments.methods.format import items
from instruments.methods.problems import Place
from instruments.methods.standards.describing import allowance_text
from instruments.methods.standards.pieces import Pieces
from instruments.methods.standards.serving import Serving
from instruments.methods.tables import Text
from instruments.methods.typed import Json
from uncertainty.formulas import Formula, MissingError
from uncertainty.formulas.series import present
from uncertainty.propagation import value_of
from uncertainty.rounding import plain_text, rounded, value_text
from uncertainty.terms import Term
from uncertainty.units import unit
from workbench.maths import number
from workbench.report import working

LONGEST_RANGE = 9  # beyond which the range method gives way to Bessel's formula
PARTS = {
    "accuracy": Text(zh="准确度（MPE/√3 或 *U*/*k*）", en="accuracy (MPE/√3 or *U*/*k*)"),
    "certificate": Text(zh="证书值（*U*/*k*）", en="certified value (*U*/*k*)"),
    "drift": Text(zh="漂移（*a*/√3）", en="drift (*a*/√3)"),
}


def read_again(method: Method, record: Json) -> Context:
    """With the rows as left, which are those that a certificate stands on."""
    root = Place()
    serving = {
        role: Serving.read(root, method, role, record["standards"].get(role))
        for role in method.standards
    }
    context = Context(method, root, read_shared(root, method, record), serving)
    for name, item in method.items.items():
        typed = record["items"].get(name)
        context.rows[name] = read_rows(context, root.at("items").at(name), item, typed, whole=False)
    return context


def working_of(term: Term, source: Source) -> working.Working:
    name, _, rival = source.name.partition(".")
    row, spec = source.row, source.row.item.terms[name]
    u = float(term.u / unit(spec.unit).factor)
    if rival:
        return working.resolution(u, spec.unit)
    if spec.repeatability:
        return replace(_scatter(row, spec, u), from_study=bool(_series(row, spec.study)))
    if spec.pieces:
        return _pieces(row.pieces(spec.pieces), spec)
    if spec.standard and spec.at:
        return _standard(
            row, spec, term, u, row.context.serving[spec.standard], row.number(spec.at)
        )
    if spec.half_width:
        return working.bounded(u, spec.unit, term.distribution)
    return working.stated(u)


def _scatter(row: Row, spec: items.Term, u: float) -> working.Working:
    own = _series(row, spec.repeatability)
    readings = _series(row, spec.study) or own
    averaged = float(row.number(spec.averaged)) if spec.averaged else len(own)
    shown = [number(written(reading, spec.unit, bare=True)) for reading in readings]
    if spec.estimator == "range" and 1 < len(readings) <= LONGEST_RANGE:
        spread = (max(readings) - min(readings)) / unit(spec.unit).factor
        return working.by_range(u, spec.unit, shown, averaged, float(spread))
    return working.bessel(u, spec.unit, shown, averaged)


def _series(row: Row, formula: Formula | None) -> list[Decimal]:
    with suppress(MissingError):
        return [value_of(cell) for cell in present(row.compute(formula))] if formula else []
    return []


def written(value: Decimal, symbol: str, *, bare: bool = False) -> str:
    symbol = "°" if symbol == "′" else symbol  # an angle is read in degrees and minutes
    own = value / unit(symbol).factor
    if symbol == "°":
        return value_text(own, 0 if rounded(own * 60, 9) == rounded(own * 60, 0) else 2, symbol)
    return plain_text(own, "" if bare else symbol)


def _pieces(pieces: Pieces, spec: items.Term) -> working.Working:
    terms = {piece.name: piece.term(spec.part) for piece in pieces.each}
    each = {name: float(term.u / unit(spec.unit).factor) for name, term in terms.items() if term}
    return working.added(each, spec.unit, PARTS[spec.part]) if each else working.stated(0)


def _standard(
    row: Row, spec: items.Term, term: Term, u: float, serving: Serving, reading: Decimal
) -> working.Working:
    if spec.part == "drift":
        drift = Text(zh="取标准器的漂移。", en="The standard’s drift.")
        return working.bounded(u, spec.unit, term.distribution, source=drift)
    channel = int(row.number(spec.channel)) if spec.channel else 1
    at = written(reading, serving.role.unit) + (f" (CH{channel})" if spec.channel else "")
    for standard in (each for each in serving.standards if each.range.covers(reading)):
        point, stated = standard.point_at(reading, channel), standard.accuracy_at(reading, channel)
        if spec.part == "certificate" and point:
            source = Text(zh=f"取溯源证书的 {at} 点。", en=f"The certificate’s point {at}.")
            return working.certified(u, spec.unit, float(point.k), source)
        if spec.part == "accuracy" and stated and stated.term(reading, standard.span).u == term.u:
            says = allowance_text(stated).replace("U", "*U*").replace("k =", "*k* =")
            zh, en = ("", "") if stated.k else ("最大允许误差 ", "an MPE of ")
            source = Text(
                zh=f"溯源证书给出{zh or ' '}{says}，在 {at} 处取值。",
                en=f"Its certificate gives {en}{says}, taken at {at}.",
            )
            if stated.k:
                return working.certified(u, spec.unit, float(stated.k), source)
            return working.bounded(u, spec.unit, term.distribution, source=source)
    return working.stated(u)
