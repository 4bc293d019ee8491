"""Pieces of a set that are used together at one point, as a row names them: `100 + 20 + 20*`."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeVar

from instruments.methods.problems import Place, Severity
from instruments.methods.standards.data import Point, Standard
from instruments.methods.standards.reading import MARK
from instruments.methods.standards.serving import Serving
from uncertainty import terms
from uncertainty.decimals import ZERO
from uncertainty.errors import ReadingError, gettext_noop, shown
from uncertainty.formulas import MissingError
from uncertainty.readings import KEYBOARD, Quantity, read_quantity
from uncertainty.units import unit

Stated = TypeVar("Stated")

_PIECE = re.compile(rf"(.*?)({MARK.pattern})?$", re.S)


@dataclass(frozen=True)
class Piece:
    name: str
    standard: Standard
    point: Point

    def term(self, part: str) -> terms.Term | None:
        return self.standard.term(part, self.point.at, mark=self.point.mark)

    def figure(self, name: str) -> Decimal | None:
        standard, point = self.standard, self.point
        if name == "accuracy":
            row = standard.accuracy_at(point.at, 1)
            return row.comparable(point.at, standard.span) if row else None
        if name == "drift":
            drift = standard.drift_of(1, point.at, point.mark)
            return drift.value if drift else ZERO
        figures = {"nominal": point.at, "correction": point.correction}
        return figures.get(name, point.at + point.correction)


@dataclass(frozen=True)
class Pieces:
    place: Place
    serving: Serving
    each: list[Piece]  # none for a point without load

    @classmethod
    def read(cls, place: Place, serving: Serving, text: str) -> "Pieces | None":
        """None, with the reason reported, unless each is one piece of the role's standards."""
        try:
            named = [
                _named(part, serving.role.unit) for part in text.translate(KEYBOARD).split("+")
            ]
        except ReadingError:
            template = gettext_noop("Name the pieces by their nominal values, as in 50 + 20 + 20*.")
            place.report(Severity.UNREADABLE, "pieces", template)
            return None
        if not serving.standards:
            return None
        pieces: list[Piece] = []
        for nominal, mark in named:
            if nominal.number or mark:
                if not (piece := _find(place, serving, nominal, mark, pieces)):
                    return None
                serving.check_accuracy(piece.standard, piece.point.at)
                pieces.append(piece)
        return cls(place, serving, pieces)

    def total(self, name: str) -> Decimal:
        return sum((self._stated(piece, piece.figure(name)) for piece in self.each), ZERO)

    def term(self, part: str) -> terms.Term:
        """The pieces were calibrated against the same references, so their errors go together."""
        return terms.together([self._stated(piece, piece.term(part)) for piece in self.each])

    def _stated(self, piece: Piece, figure: Stated | None) -> Stated:
        if figure is None:
            self.serving.report_silent(self.place, piece.name)
            raise MissingError
        return figure


def _named(text: str, symbol: str) -> tuple[Quantity, str]:
    """A bare number is in the role's unit."""
    number, mark = _PIECE.findall(text.strip())[0]
    nominal = read_quantity(number)
    return nominal if nominal.unit.symbol else Quantity(nominal.number, unit(symbol)), mark


def _find(
    place: Place, serving: Serving, nominal: Quantity, mark: str, taken: list[Piece]
) -> Piece | None:
    name = shown(f"{nominal}{mark}")
    found = [
        Piece(name, standard, point)
        for standard in serving.standards
        for point in standard.points
        if point.is_at(nominal.value, mark)
        and nominal.unit.dimension == unit(serving.role.unit).dimension
    ]
    if not found:
        template = gettext_noop(
            "The standards (%(role)s) have no certified value for %(piece)s. Correct it, or add "
            "the piece to their data."
        )
    elif len(found) > 1:
        template = gettext_noop(
            "The standards (%(role)s) have more than one %(piece)s. Give each its mark in their "
            "data."
        )
    elif any(piece.point is found[0].point for piece in taken):
        template = gettext_noop("%(piece)s is named twice. Add the other one's mark, as in 20*.")
    else:
        return found[0]
    place.report(Severity.BLOCKING, "pieces", template, role=serving.role.title, piece=name)
    return None
