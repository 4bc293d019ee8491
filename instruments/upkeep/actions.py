from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from instruments.actions.standards import refuse_future
from instruments.models import IntermediateCheck, Outage
from instruments.wording import refusal_at
from laboratory import audit
from laboratory.models import User
from laboratory.refusals import Invalid
from uncertainty.decimals import WORKING
from uncertainty.errors import ReadingError
from uncertainty.readings import read_number
from uncertainty.units import spelled


def record_check(
    user: User, check: IntermediateCheck, values: Mapping[str, Any]
) -> IntermediateCheck:
    """Adds a check, whose outcome follows from its numbers."""
    user.require_staff()
    values = {"checked_by": user, **values, "unit": spelled(values.get("unit", ""))}
    refuse_future(values["checked_on"], "checked_on")
    if not values["checked_by"].is_staff:
        message = _("Choose one of the lab's own people.")
        raise Invalid(message, code="not_staff", path="checked_by")
    numbers = {name: _number(values, name) for name in check.NUMBERS}
    value, reference, limit = numbers.values()
    if limit <= 0:
        raise Invalid(_("The limit must be greater than 0."), code="not_positive", path="limit")
    values |= {name: f"{number:f}" for name, number in numbers.items()}
    values["passed"] = WORKING.subtract(value, reference).copy_abs() <= limit
    return audit.write(user, check, values)


def _number(values: Mapping[str, Any], name: str) -> Decimal:
    text = values[name].removeprefix("±") if name == "limit" else values[name]
    try:
        return read_number(text, values["unit"])
    except ReadingError as error:
        raise refusal_at(name, error) from error


@transaction.atomic
def save_outage(user: User, outage: Outage, values: Mapping[str, Any]) -> Outage:
    user.require_staff()
    if outage.pk and values.get("standard", outage.standard) != outage.standard:
        raise Invalid(_("A period stays with its standard."), code="unchangeable", path="standard")
    outage = audit.write(user, outage, values)
    if outage.back_on and outage.back_on < outage.out_on:
        message = _("This date is before the period begins.")
        raise Invalid(message, code="before_start", path="back_on")
    return outage
