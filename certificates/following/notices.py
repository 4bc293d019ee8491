"""A customer is told when a certificate is issued, replaced or revoked."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from certificates.models import Certificate
from instruments.models import Customer
from laboratory import mail
from laboratory.models import User

SUBJECTS = {
    Certificate.State.ISSUED: gettext_lazy("Certificate %(number)s has been issued"),
    Certificate.State.REPLACED: gettext_lazy("Certificate %(number)s has been replaced"),
    Certificate.State.REVOKED: gettext_lazy("Certificate %(number)s has been revoked"),
}


def readers_of(customer: Customer) -> dict[str, bool]:
    """Each address that hears from the lab, and whether its reader can sign in."""
    users = User.objects.filter(customer_account__customer=customer, is_active=True)
    readers = {customer.email.lower(): False} | {user.email.lower(): True for user in users}
    readers.pop("", None)
    return readers


def tell_customer(certificate: Certificate) -> None:
    """Writes to the outbox, in the transaction that gave the certificate its state."""
    state, says = Certificate.State(certificate.state), certificate.snapshot

    def compose() -> tuple[str, str]:
        lines = [
            f"{_('Device')}: {says.device.name} {says.device.serial}".strip(),
            f"{_('Date of calibration')}: {says.calibrated_on}",
        ]
        if not certificate.stands:
            lines += [f"{_('Reason')}: {certificate.reason}", _("Do not use it any more.")]
        subject = SUBJECTS[state] % {"number": certificate.number}
        return subject, "\n".join([subject, *lines])

    for address, signs_in in readers_of(certificate.customer).items():
        path = certificate.get_absolute_url() if signs_in else certificate.verification_path
        mail.send(f"{state}:{certificate.pk}:{address}", address, compose, path)
