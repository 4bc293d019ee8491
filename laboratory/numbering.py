"""Certificate number patterns, such as `JZ{YYYY}-{NNNNN}`."""

import re
from datetime import date

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

COUNTER = re.compile(r"\{(N{1,9})\}")
DATE_PARTS = {"{YYYY}": "%Y", "{YY}": "%y", "{MM}": "%m", "{DD}": "%d"}


def series_on(pattern: str, day: date) -> str:
    """The pattern with its date filled in. The numbers of one series run without a gap."""
    for part, directive in DATE_PARTS.items():
        pattern = pattern.replace(part, day.strftime(directive))
    return pattern


def number_in(series: str, sequence: int) -> str:
    return COUNTER.sub(lambda counter: str(sequence).zfill(len(counter[1])), series)


def validate_pattern(pattern: str) -> None:
    fixed_text, counters = COUNTER.subn("", series_on(pattern, date.max))
    if counters != 1:
        raise ValidationError(
            _("Put one running number in the pattern, such as {NNNN} for four digits."),
            code="counter_needed",
        )
    if "{" in fixed_text or "}" in fixed_text:
        raise ValidationError(
            _("Only {YYYY}, {YY}, {MM}, {DD} and {NNNN} may stand in braces."), code="unknown_part"
        )
    if not fixed_text.isprintable():
        raise ValidationError(_("Use only characters that can be printed."), code="unprintable")
