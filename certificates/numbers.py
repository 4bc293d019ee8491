"""Certificate numbers: never reused, and none missing within a series."""

from dataclasses import dataclass

from django.db.models import Max
from django.utils.translation import gettext as _

from certificates.models import Certificate
from laboratory.models import Lab
from laboratory.numbering import number_in, series_on
from laboratory.refusals import WrongState


@dataclass(frozen=True)
class Number:
    pattern: str
    series: str
    sequence: int

    def __str__(self) -> str:
        return number_in(self.series, self.sequence)


def next_number(lab: Lab) -> Number:
    """The number after the last one stored, so a rollback leaves no gap. Lock the lab first."""
    pattern = lab.number_pattern
    series = series_on(pattern, lab.today())
    if last := Certificate.objects.filter(series=series).aggregate(last=Max("sequence"))["last"]:
        sequence = last + 1
    elif Certificate.objects.filter(pattern=pattern).exists():
        sequence = 1  # a new year, month or day
    else:
        sequence = lab.first_number
    number = Number(pattern, series, sequence)
    if Certificate.objects.filter(number=str(number)).exists():
        raise WrongState(
            _(
                "The next number, %(number)s, was already used under an earlier pattern. "
                "Ask an administrator to change the pattern or the starting number."
            )
            % {"number": number},
            code="number_taken",
        )
    return number
