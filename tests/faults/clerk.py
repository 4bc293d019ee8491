"""A process beside a running lab that stocks it and inspects it, so that Django starts only once.

It answers each line of JSON, `[function, *arguments]`, with one.
"""

import io
import json
import sys

import django

django.setup()

from django.core.files.base import ContentFile  # noqa: E402
from django.core.management import call_command  # noqa: E402
from django.db import connection  # noqa: E402
from PIL import Image  # noqa: E402

from certificates.models import Certificate  # noqa: E402
from labcal.demo.register import examples, found_demo  # noqa: E402
from labcal.demo.work import Bench  # noqa: E402
from laboratory.actions.lab import save_lab  # noqa: E402
from laboratory.actions.people import create_token, set_password  # noqa: E402
from laboratory.models import AuditEvent, Lab, User  # noqa: E402


def found(password):
    found_demo()
    people = {person.username: person for person in User.objects.all()}
    set_password(None, people["approver"], password)
    Image.new("RGB", (8, 8)).save(logo := io.BytesIO(), "PNG")
    save_lab(people["admin"], Lab.current(), {"logo": ContentFile(logo.getvalue())})
    return {username: create_token(None, person) for username, person in people.items()}


def verified(count):
    sessions = [Bench().verified(examples()["coating-adhesion"], 0) for _ in range(count)]
    return [{"id": session.pk, "etag": f'"{session.revision}"'} for session in sessions]


def owed():
    return Certificate.objects.owed_pdf().count()


def inspect():
    call_command("check_integrity", stdout=sys.stderr)
    return [
        {
            "session": certificate.session_id,
            "sequence": certificate.sequence,
            "pdf": certificate.pdf,
            "events": [event.action for event in AuditEvent.objects.about(certificate)],
        }
        for certificate in Certificate.objects.order_by("sequence")
    ]


for line in sys.stdin:
    function, *arguments = json.loads(line)
    connection.close_if_unusable_or_obsolete()
    print(json.dumps(globals()[function](*arguments)), flush=True)
