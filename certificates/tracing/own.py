"""A working standard that was calibrated in this lab."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from certificates.models import Certificate
from certificates.tracing.chain import chain_of, every_link
from instruments.actions.standards import save_traceability
from instruments.models import Standard, TraceabilityCertificate
from instruments.validity import last_valid_day
from laboratory.models import User
from laboratory.models.base import folded, locked
from laboratory.refusals import Invalid


@transaction.atomic
def add_own_certificate(
    user: User, entry: TraceabilityCertificate, values: Mapping[str, Any]
) -> TraceabilityCertificate:
    """Makes one of the lab's own certificates a standard's. The accuracy is still typed."""
    user.require_staff()
    certificate = locked(values["certificate"])  # so that it is not withdrawn meanwhile
    if why := _why_unfit(certificate, entry.standard):
        raise Invalid(why % {"number": certificate}, code="unfit_certificate", path="certificate")
    record, says = certificate.session, certificate.snapshot
    months = record.interval_months or record.version.interval_months
    given = {
        "source": record,
        "issuer": says.lab.name,
        "number": certificate.number,
        "calibrated_on": record.calibrated_on,
        "valid_until": last_valid_day(record.calibrated_on, months),
        "scan": certificate.pdf,
    }
    tables = {name: values[name] for name in entry.TABLES if name in values}
    return save_traceability(user, entry, tables | given)


def _why_unfit(certificate: Certificate, standard: Standard) -> str:
    if not certificate.stands:
        return _("%(number)s does not stand. Choose an issued certificate.")
    if any(link.use.standard == standard for link in every_link(chain_of(certificate.session))):
        return _("%(number)s rests on this very standard, which cannot be traceable to itself.")
    if standard.certificates.filter(source=certificate.session).exists():
        return _("This standard already has %(number)s.")
    serials = {folded(serial) for serial in (standard.serial, certificate.snapshot.device.serial)}
    if len(serials - {""}) > 1:
        return _("%(number)s is for a device with another serial number than this standard's.")
    return ""
