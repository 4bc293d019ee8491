"""What the pages of the apps below this one show of certificates."""

from typing import Any

from django import template
from django.utils.translation import gettext as _
from django_tables2 import Column, Table

from certificates.models import Certificate
from certificates.numbers import next_number
from certificates.pages.certificates import CertificateTable
from certificates.signing import check_key, current_key
from instruments.models import Device
from instruments.pages.tables import UNBROKEN
from laboratory.models import Lab
from laboratory.pages.lists import plain_table
from laboratory.refusals import Refusal, refusal_of

register = template.Library()


@register.simple_tag
def next_certificate_number() -> str:
    try:
        number = next_number(Lab.current())
    except Refusal as refusal:
        return refusal.message
    return _("As saved, the next certificate will be %(number)s.") % {"number": number}


@register.simple_tag(takes_context=True)
def certificates_of(context: Any, device: Device) -> Table:
    rows = Certificate.objects.visible_to(context["user"]).filter(session__device=device).listed()
    empty = _("No certificates yet.")
    calibrated_on = Column(_("Date of calibration"), "session__calibrated_on", attrs=UNBROKEN)
    return plain_table(
        rows,
        CertificateTable,
        empty,
        exclude=["device", "customer"],
        extra_columns=[("calibrated_on", calibrated_on)],
        sequence=["number", "calibrated_on", "..."],
    )


@register.inclusion_tag("certificates/key_warning.html", takes_context=True)
def signing_key_warning(context: Any) -> dict[str, Any]:
    """Tells those who sign, and those who can mend it, of a key that fails or soon will."""
    user = context["user"]
    if not (user.is_administrator or user.is_approver):
        return {}
    fault = refusal_of(check_key)
    key = None if fault else current_key()
    ends_on = Lab.current().day_of(key.valid_until) if key and key.expires_soon else None
    return {"fault": fault, "ends_on": ends_on, "may_renew": user.is_administrator}
