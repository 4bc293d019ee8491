"""A standard's history: the corrections that its traceability certificates give."""

from collections.abc import Hashable
from datetime import date
from decimal import Decimal
from typing import cast

from django.utils.translation import gettext as _

from certificates.drift.trails import Entry, History, Trail, written
from instruments.methods.problems import Place
from instruments.methods.standards.reading import read_standard
from instruments.methods.typed import text_of
from instruments.models import Standard, TraceabilityCertificate
from uncertainty.decimals import precisely, settle
from uncertainty.drift.intervals import Bounds, months_between
from uncertainty.readings import read_quantity
from uncertainty.rounding import plain_text


def standard_history(standard: Standard) -> History:
    dated = standard.certificates.filter(calibrated_on__isnull=False, valid_until__isnull=False)
    standing = dated.filter(withdrawn_on=None).order_by("calibrated_on", "id")
    found: dict[Hashable, tuple[str, dict[object, Entry]]] = {}
    interval, last_day = 0, None
    for certificate in standing:
        for key, point, entry in _entries(standard, certificate):
            # Of two for one day, the one entered later corrects the other.
            found[key] = point, {**found.get(key, ("", {}))[1], entry.day: entry}
            last_day = entry.day
            interval = max(1, months_between(entry.day, cast(date, certificate.valid_until)))
    trails = (
        Trail(_("Correction"), point, list(days.values()), interval, is_current=last_day in days)
        for point, days in found.values()
    )
    return History(trails, advises=True)


@precisely
def _entries(
    standard: Standard, certificate: TraceabilityCertificate
) -> list[tuple[Hashable, str, Entry]]:
    if not (data := read_standard(Place(), standard.data(certificate))):
        return []
    entries: list[tuple[Hashable, str, Entry]] = []
    for typed, point in zip(certificate.points, data.points, strict=True):
        at = read_quantity(text_of(typed["at"]) or "")
        given = (text_of(typed.get("correction")) or "").strip() or text_of(typed["value"])
        own, channel = (
            read_quantity(given or "").unit,
            point.channel if standard.channels > 1 else None,
        )
        row = data.accuracy_at(point.at, point.channel or 1)
        # An accuracy with a k is an uncertainty, and no limit.
        mpe = row.half_width(point.at, data.span) / own.factor if row and not row.k else None
        correction = point.correction / own.factor
        entry = Entry(
            day=cast(date, certificate.calibrated_on),
            value=_float(correction),
            U=_float(point.expanded.value / own.factor) if point.expanded else None,
            k=float(point.k),
            unit=own.symbol,
            bounds=Bounds(-_float(mpe), _float(mpe)) if mpe else Bounds(),
            text=plain_text(correction, own.symbol).replace("-", "−"),
            U_text=str(point.expanded or ""),
            limit_text="±" + written(_float(mpe), own.symbol) if mpe else "",
            certificate=certificate.pk,
            number=certificate.number,
            link="",
        )
        shown = f"{at}{point.mark}" + (f" CH{channel}" if channel else "")
        entries.append(((channel, settle(point.at), point.mark, own.dimension), shown, entry))
    return entries


def _float(number: Decimal) -> float:
    return float(settle(number))
