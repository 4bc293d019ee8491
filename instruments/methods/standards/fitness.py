"""Whether standards meet what their role asks. What one does not state is not checked."""

from collections.abc import Sequence
from decimal import Decimal

from instruments.methods.format.method import Method, Role
from instruments.methods.problems import Place, Problem, Severity
from instruments.methods.standards.data import Accuracy, Range, Standard
from instruments.methods.standards.describing import allowance_text
from instruments.methods.standards.reading import read_standard
from uncertainty.decimals import ZERO, precisely, settle
from uncertainty.errors import gettext_noop
from uncertainty.units import unit

_LEAST, _GREATEST = Decimal("1e-15"), Decimal("1e15")


@precisely
def unsuitable(method: Method, role: str, data: object) -> list[Problem]:
    """Why a standard cannot serve in a role, whatever the readings. Paths start inside it."""
    place = Place(names=(method.standards[role].title,))
    standard = read_for_role(place, method, role, data)
    if standard and not method.standards[role].several:
        check_range(place, method.standards[role], [standard])
    return place.problems


def read_for_role(place: Place, method: Method, name: str, raw: object) -> Standard | None:
    """None if it cannot be computed with. One that is merely not good enough is returned."""
    role, standard = method.standards[name], read_standard(place, raw)
    if standard is None or not _measures(place, role, standard):
        return None
    terms = [term for item in method.items.values() for term in item.terms.values()]
    if not standard.accuracy and any(t.standard == name and t.part == "accuracy" for t in terms):
        template = gettext_noop("The budget needs its accuracy. Add it to the standard's data.")
        place.report(Severity.BLOCKING, "standard_incomplete", template)
    if not standard.resolution and f"{name}.resolution" in method.names_used:
        template = gettext_noop("The budget needs its resolution. Add it to the standard's data.")
        place.report(Severity.BLOCKING, "standard_incomplete", template)
    finest, has = role.resolution, standard.resolution
    if finest and has and settle(has.value) > settle(finest.value):
        template = gettext_noop(
            "Its resolution is %(has)s, and the method needs %(needs)s or finer. Choose another."
        )
        _short(place, "standard_resolution", template, has, finest)
    if standard.channels and standard.channels < role.channels:
        template = gettext_noop(
            "It has %(has)s sensors, and the method needs %(needs)s. Choose another."
        )
        _short(place, "standard_channels", template, standard.channels, role.channels)
    probes = [(row, end) for row in standard.accuracy for end in _ends(standard, row)]
    if probes and not any(accurate(role, standard, row, end) for row, end in probes):
        report_inaccurate(place, role, standard.accuracy[0])
    return standard


def _ends(standard: Standard, row: Accuracy) -> tuple[Decimal, Decimal]:
    """Accuracy is linear in the reading: if it is good enough anywhere, it is so at an end."""
    low = max(row.range.low, standard.range.low, _LEAST)
    return low, min(row.range.high, standard.range.high, _GREATEST)


def accurate(role: Role, standard: Standard, row: Accuracy, reading: Decimal) -> bool:
    if role.accuracy is None:
        return True
    has = row.comparable(reading, standard.span)
    return settle(has) <= settle(_needed(role).half_width(reading, ZERO))


def _needed(role: Role) -> Accuracy:
    return Accuracy(role.accuracy.absolute, role.accuracy.relative) if role.accuracy else Accuracy()


def report_inaccurate(place: Place, role: Role, row: Accuracy, at: str = "") -> None:
    template = gettext_noop(
        "Its accuracy is %(has)s, and the method needs %(needs)s or better. Choose another."
    )
    has = allowance_text(row) + (f" @ {at}" if at else "")
    _short(place, "standard_accuracy", template, has, allowance_text(_needed(role)))


def check_range(place: Place, role: Role, standards: Sequence[Standard]) -> None:
    """Several standards in one role cover the method's range between them."""
    needed = Range(role.range.start, role.range.to)
    ends = [end.value for end in (needed.start, needed.end) if end]
    if not all(any(standard.range.covers(end) for standard in standards) for end in ends):
        template = gettext_noop(
            "Its range is %(has)s, and the method needs it to cover %(needs)s. Choose another."
        )
        has = ", ".join(str(standard.range) for standard in standards)
        _short(
            place,
            "standard_range",
            template,
            has,
            needed if len(ends) > 1 else needed.start or needed.end,
        )


def _measures(place: Place, role: Role, standard: Standard) -> bool:
    for quantity in standard.quantities:
        if quantity.unit.dimension != unit(role.unit).dimension:
            place.report(
                Severity.BLOCKING if quantity.unit.listed else Severity.UNREADABLE,
                "standard_kind",
                gettext_noop(
                    "“%(text)s” cannot be converted to %(unit)s. Correct the standard's data, or "
                    "choose another."
                ),
                text=str(quantity),
                unit=role.unit or "1",
            )
            return False
    return True


def _short(place: Place, code: str, template: str, has: object, needs: object) -> None:
    place.report(Severity.BLOCKING, code, template, has=str(has), needs=str(needs))
