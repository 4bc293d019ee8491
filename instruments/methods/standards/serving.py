"""The standards that serve one role in one record, as formulas and terms see them."""

from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, partial

from instruments.methods.format.method import Method, Role
from instruments.methods.format.names import AT_A_READING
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
from uncertainty.effort import spend
from uncertainty.errors import gettext_noop
from uncertainty.formulas import MissingError, Series, Value
from uncertainty.formulas.series import present
from uncertainty.propagation import Scalar, value_of
from uncertainty.rounding import plain_text
from uncertainty.terms import Term
from uncertainty.units import unit

MAX_IN_A_ROLE = 20
SILENT = gettext_noop(
    "The data of the standard (%(role)s) do not cover %(reading)s. Complete them, or "
    "choose another standard."
)
NO_POINT = gettext_noop(
    "The standard (%(role)s) has no certified point at %(reading)s. Add it to the certified "
    "values of its traceability certificate, or choose another standard."
)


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

    @cached_property
    def _search(self) -> int:
        """The steps that looking for one figure takes."""
        return 1 + sum(len(s.accuracy) + len(s.points) + len(s.drifts) for s in self.standards) // 4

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
            reading=self.written(reading),
            role=self.role.title,
            range=", ".join(str(standard.range) for standard in self.standards),
        )

    def term(self, place: Place, part: str, reading: Decimal, channel: int) -> Term:
        return self._stated(place, part, reading, channel)[1]

    def _stated(
        self, place: Place, part: str, reading: Decimal, channel: int
    ) -> tuple[Standard, Term]:
        """Of several that cover the reading the narrowest serves, and of equals the worst."""
        spend(self._search)
        covering = [standard for standard in self.standards if standard.range.covers(reading)]
        if not covering:
            if self.standards and not place.reported("standard_range"):
                self.report_outside(place, reading)
            raise MissingError
        stated = [(each, term) for each in covering if (term := each.term(part, reading, channel))]
        if not stated:
            said = part == "accuracy" and self.place.reported("standard_incomplete")
            if not said or all(standard.accuracy for standard in covering):
                listed = any(standard.point_at(reading, channel) for standard in covering)
                lacks_point = part == "certificate" and not listed
                self._report_silent_channel(place, reading, channel, lacks_point=lacks_point)
            raise MissingError
        standard, term = min(stated, key=lambda pair: (_width(pair[0].range), -pair[1].u))
        self.check_accuracy(standard, reading, channel)
        return standard, term

    def check_accuracy(self, standard: Standard, reading: Decimal, channel: int = 1) -> None:
        row = standard.accuracy_at(reading, channel)
        short = row and not accurate(self.role, standard, row, reading)
        if row and short and not self.place.reported("standard_accuracy"):
            report_inaccurate(self.place, self.role, row, self.written(reading))

    def attribute(self, name: str, place: Place, used: Collection[int] = ()) -> Value:
        """`used` holds the channels that the row has readings of, where it has a grid."""
        if not self.standards:
            raise MissingError
        if name in AT_A_READING:
            return partial(self._at, place, name, used)
        if name == "drift":
            return self._drift(place, used)
        stated = [
            s.span if name == "full_scale" else s.resolution.value if s.resolution else None
            for s in self.standards
        ]
        if not all(stated):
            raise MissingError
        return max(size for size in stated if size)

    def _drift(self, place: Place, used: Collection[int]) -> Series | Scalar:
        standard = self._only(place, self.standards)
        if any(row.at is not None and row.value for row in standard.drifts):
            template = gettext_noop(
                "The standard (%(role)s) has a drift for each point, and the method needs one for "
                "all. Correct its data, or choose another."
            )
            place.report(Severity.BLOCKING, "standard_ambiguous", template, role=self.role.title)
            raise MissingError
        spend(self._search * len(self._channels(used)))
        drifts = [standard.drift_of(channel) for channel in self._channels(used)]
        return self._each([drift.value if drift else Decimal(0) for drift in drifts])

    def _at(self, place: Place, name: str, used: Collection[int], at: Scalar) -> Series | Scalar:
        """A sensor that was read needs its figure, or its readings would drop out unseen."""
        figure = self._accuracy if name == "accuracy" else partial(self._certified, name)
        values: list[Decimal | None] = []
        for channel in self._channels(used):
            needed = channel in used or not used or self.role.channels == 1
            try:
                values.append(figure(place if needed else Place(), value_of(at), channel))
            except MissingError:
                if needed:
                    raise
                values.append(None)
        return self._each(values)

    def _accuracy(self, place: Place, reading: Decimal, channel: int) -> Decimal | None:
        standard = self._stated(place, "accuracy", reading, channel)[0]
        row = standard.accuracy_at(reading, channel)
        return row.comparable(reading, standard.span) if row else None

    def _certified(self, name: str, place: Place, at: Decimal, channel: int) -> Decimal:
        """Only at a point of the certificate: how to interpolate is not ours to guess."""
        spend(self._search)
        listing = [each for each in self.standards if each.point_at(at, 1)]
        standard = self._only(place, listing or self.standards[:1])
        point = standard.point_at(at, channel)
        if not point or channel > (standard.channels or channel):
            self._report_silent_channel(place, at, channel, lacks_point=not point)
            raise MissingError
        return point.correction + (at if name == "value" else 0)

    def _only(self, place: Place, standards: list[Standard]) -> Standard:
        if len(standards) > 1:
            template = gettext_noop("Several standards (%(role)s) could be meant. Choose one.")
            place.report(Severity.BLOCKING, "standard_ambiguous", template, role=self.role.title)
            raise MissingError
        return standards[0]

    def _channels(self, used: Collection[int]) -> range:
        count = max([self.standards[0].channels or self.role.channels, *used])
        return range(1, (count if self.role.channels > 1 else 1) + 1)

    def _each(self, values: Series) -> Series | Scalar:
        return values if self.role.channels > 1 else present(values)[0]

    def _report_silent_channel(
        self, place: Place, reading: Decimal, channel: int, *, lacks_point: bool
    ) -> None:
        sensor = f" (CH{channel})" if self.role.channels > 1 else ""
        self.report_silent(
            place, self.written(reading) + sensor, NO_POINT if lacks_point else SILENT
        )

    def report_silent(self, place: Place, reading: str, template: str = SILENT) -> None:
        role = self.role.title
        place.report(Severity.BLOCKING, "standard_coverage", template, role=role, reading=reading)

    def written(self, reading: Decimal) -> str:
        own = unit(self.role.unit)
        return plain_text(reading / own.factor, own.symbol)


def _width(span: Range) -> Decimal:
    return span.high - span.low
