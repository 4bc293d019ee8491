"""The standards that serve one role in one record, as formulas and terms see them."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, partial

from instruments.methods.format.method import Method, Role
from instruments.methods.problems import Place, Severity
from instruments.methods.standards.data import Range, Standard
from instruments.methods.standards.fitness import (
    accurate,
    check_range,
    read_for_role,
    report_inaccurate,
)
from instruments.methods.typed import is_blank
from uncertainty.decimals import settle
from uncertainty.errors import gettext_noop
from uncertainty.formulas import MissingError, Series, Value
from uncertainty.propagation import Scalar, value_of
from uncertainty.rounding import plain_text
from uncertainty.terms import Term, bounded, certified
from uncertainty.units import unit

MAX_IN_A_ROLE = 20


@dataclass
class Serving:
    place: Place
    role: Role
    standards: list[Standard]  # empty if any of them cannot be computed with
    given: bool

    @classmethod
    def read(cls, within: Place, method: Method, name: str, raw: object) -> "Serving":
        role = method.standards[name]
        place = within.at(name, role.title)
        if is_blank(raw):
            return cls(place, role, [], given=False)
        if isinstance(raw, list):
            each = place.sequence(raw, MAX_IN_A_ROLE if role.several else 1)
            read = [read_for_role(place.at(n), method, name, one) for n, one in enumerate(each)]
        else:
            read = [read_for_role(place, method, name, raw)]
        standards = [standard for standard in read if standard] if all(read) else []
        if standards:
            check_range(place, role, standards)
        return cls(place, role, standards, given=True)

    @cached_property
    def ranges(self) -> list[tuple[Decimal, Decimal]]:
        return [(standard.range.low, standard.range.high) for standard in self.standards]

    def covers(self, reading: Decimal) -> bool:
        reading = settle(reading)
        return not self.ranges or any(low <= reading <= high for low, high in self.ranges)

    def report_outside(self, place: Place, reading: Decimal) -> None:
        place.report(
            Severity.BLOCKING,
            "standard_range",
            gettext_noop(
                "%(reading)s is outside the range of the standard (%(role)s), %(range)s. Check "
                "the reading, or choose another standard."
            ),
            reading=self._written(reading),
            role=self.role.title,
            range=", ".join(str(standard.range) for standard in self.standards),
        )

    def term(self, place: Place, part: str, reading: Decimal, channel: int) -> Term:
        """Of several that cover the reading the narrowest serves, and of equals the worst."""
        covering = [standard for standard in self.standards if standard.range.covers(reading)]
        if not covering:
            if self.standards and not place.reported("standard_range"):
                self.report_outside(place, reading)
            raise MissingError
        stated = [
            (standard, term)
            for standard in covering
            if (term := _term(standard, part, reading, channel))
        ]
        if not stated:
            if part != "accuracy" or all(standard.accuracy for standard in covering):
                self._report_silent(place, reading, channel)
            raise MissingError
        standard, term = min(stated, key=lambda pair: (_width(pair[0].range), -pair[1].u))
        row = standard.accuracy_at(reading, channel)
        short = row and not accurate(self.role, standard, row, reading)
        if row and short and not self.place.reported("standard_accuracy"):
            report_inaccurate(self.place, self.role, row, self._written(reading))
        return term

    def attribute(self, name: str, place: Place) -> Value:
        if not self.standards:
            raise MissingError
        if name in ("value", "correction"):
            return partial(self._certified, place, name)
        if name == "drift":
            drifts = [self._only(place, self.standards).drift_of(n) for n in self._channels()]
            return self._each([drift.value if drift else Decimal(0) for drift in drifts])
        stated = [
            s.span if name == "full_scale" else s.resolution.value if s.resolution else None
            for s in self.standards
        ]
        if not all(stated):
            raise MissingError
        return max(size for size in stated if size)

    def _certified(self, place: Place, name: str, at: Scalar) -> Series | Decimal:
        """Only at a point of the certificate: how to interpolate is not ours to guess."""
        where, values = value_of(at), []
        standard = self._only(
            place, [s for s in self.standards if s.point_at(where, 1)] or self.standards[:1]
        )
        for channel in self._channels():
            if not (point := standard.point_at(where, channel)):
                self._report_silent(place, where, channel)
                raise MissingError
            values.append(point.correction + (where if name == "value" else 0))
        return self._each(values)

    def _only(self, place: Place, standards: list[Standard]) -> Standard:
        if len(standards) > 1:
            template = gettext_noop("Several standards (%(role)s) could be meant. Choose one.")
            place.report(Severity.BLOCKING, "standard_ambiguous", template, role=self.role.title)
            raise MissingError
        return standards[0]

    def _channels(self) -> range:
        count = self.standards[0].channels or self.role.channels
        return range(1, (count if self.role.channels > 1 else 1) + 1)

    def _each(self, values: list[Decimal]) -> Series | Decimal:
        return values if self.role.channels > 1 else values[0]

    def _report_silent(self, place: Place, reading: Decimal, channel: int) -> None:
        place.report(
            Severity.BLOCKING,
            "standard_coverage",
            gettext_noop(
                "The data of the standard (%(role)s) do not cover %(reading)s. Complete them, or "
                "choose another standard."
            ),
            role=self.role.title,
            reading=self._written(reading) + (f" (CH{channel})" if self.role.channels > 1 else ""),
        )

    def _written(self, reading: Decimal) -> str:
        own = unit(self.role.unit)
        return plain_text(reading / own.factor, own.symbol)


def _width(span: Range) -> Decimal:
    return span.high - span.low


def _term(standard: Standard, part: str, reading: Decimal, channel: int) -> Term | None:
    if standard.channels and channel > standard.channels:
        return None
    if part == "certificate":
        point = standard.point_at(reading, channel)
        return certified(point.expanded.value, point.k) if point and point.expanded else None
    if part == "drift":
        drift = standard.drift_of(channel)
        return bounded(drift.half_width.value) if drift and drift.half_width else None
    row = standard.accuracy_at(reading, channel)
    return row.term(reading, standard.span) if row else None
