"""Reads one typed value: a number, a choice or a text."""

from collections.abc import Callable
from decimal import Decimal

from instruments.methods.format.fields import Field
from instruments.methods.problems import Place, Severity
from instruments.methods.typed import UNSTORABLE, text_at
from uncertainty.errors import ReadingError, gettext_noop, shown
from uncertainty.readings import read_number
from uncertainty.units import spelled

MAX_TEXT = 500

_DOMAINS: dict[str, tuple[Callable[[Decimal], bool], str]] = {
    "positive": (lambda n: n > 0, gettext_noop("This must be above zero. Correct it.")),
    "not negative": (lambda n: n >= 0, gettext_noop("This cannot be negative. Correct it.")),
    "a count": (
        lambda n: n >= 1 and n == n.to_integral_value(),
        gettext_noop("This must be a whole number, 1 or more. Correct it."),
    ),
    "a percentage": (
        lambda n: 0 <= n <= 100,
        gettext_noop("This must lie from 0 to 100. Correct it."),
    ),
}


def number_in(field: Field, text: str, symbol: str) -> Decimal:
    """A size, such as a tolerance, may be typed with ±."""
    return read_number(text.removeprefix("±") if field.must_be == "not negative" else text, symbol)


def read_value(place: Place, field: Field, raw: object, symbol: str) -> Decimal | str | None:
    """None, with the reason reported, if it is faulty. It must not be blank."""
    if field.type == "check" and isinstance(raw, bool):
        raw = "pass" if raw else "fail"
    if (text := text_at(place, raw)) is None:
        return None
    if field.shape == "word":
        return _word(place, field, text)
    try:
        number = number_in(field, text, symbol)
    except ReadingError as error:
        place.refuse(error)
        return None
    domain = "a count" if field.row_of else field.must_be
    if domain and not _DOMAINS[domain][0](number):
        place.report(Severity.BLOCKING, "domain", _DOMAINS[domain][1])
        return None
    if field.at_least or field.at_most:
        _check_bounds(place, field, number)
    return number


def _check_bounds(place: Place, field: Field, number: Decimal) -> None:
    low, high = field.bounds
    if (low is not None and number < low) or (high is not None and number > high):
        place.report(
            Severity.DEVIATION,
            "out_of_range",
            gettext_noop(
                "%(value)s is outside what the method asks for, %(range)s. Correct it, or state "
                "a deviation."
            ),
            value=shown(f"{number:f}"),
            range=field.requirement,
        )


def _word(place: Place, field: Field, text: str) -> str | None:
    options = [option.value for option in field.options]
    if not options:
        if len(text) <= MAX_TEXT and not UNSTORABLE.search(text):
            return text
        template = gettext_noop("This must be plain text of at most %(limit)s characters.")
        place.report(Severity.UNREADABLE, "bad_text", template, limit=MAX_TEXT)
        return None
    text = text if text in options else spelled(text)
    if text not in options:
        place.report(
            Severity.UNREADABLE,
            "unknown_choice",
            gettext_noop("“%(name)s” is not known here. Use one of: %(known)s."),
            name=shown(text),
            known=", ".join(options),
        )
        return None
    if field.judged and text == "fail":
        template = gettext_noop("This check failed, so the device fails any decision rule.")
        place.report(Severity.NOTE, "device_failed", template)
    elif field.type == "check" and text == "fail":
        template = gettext_noop("This check failed. Put it right, or state a deviation.")
        place.report(Severity.DEVIATION, "check_failed", template)
    return text


def report_blank(place: Place, severity: Severity) -> None:
    template = (
        gettext_noop("This is blank. Fill it in.")
        if severity is Severity.BLOCKING
        else gettext_noop("This is blank. Fill it in, or state a deviation.")
    )
    place.report(severity, "blank", template)
