"""Certificates put straight on the shelf, for tests of lists and dates that draw no PDF."""

from hashlib import sha256
from itertools import count

from django.db import transaction
from django.utils import timezone

from certificates.following.due import redate
from certificates.models import Certificate
from instruments.models import LabMethod, Session
from laboratory import files
from laboratory.models import User

numbers = count(1)


def shelve(device, calibrated_on, state="issued", **of_the_record):
    signer, number = User.objects.earliest("id"), next(numbers)
    session = Session.objects.create(
        device=device,
        version=LabMethod.objects.first().current,
        calibrator=signer,
        calibrated_on=calibrated_on,
        state="approved",
        **of_the_record,
    )
    pdf = b"%%PDF-%d" % number
    certificate = Certificate.objects.create(
        session=session,
        customer=device.customer,
        number=f"OLD/{number}",
        sequence=number,
        approver=signer,
        issued_on=calibrated_on,
        issued_at=None if state == "approved" else timezone.now(),
        state=state,
        pdf=files.store("certificates", pdf, ".pdf"),
        sha256=sha256(pdf).hexdigest(),
        dcc=files.store("dcc", b"<dcc%d/>" % number, ".xml"),
    )
    with transaction.atomic():
        redate(device)
    return certificate
