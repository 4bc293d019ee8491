"""Real writers at once, each on a PostgreSQL connection of its own."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Barrier

import pytest
from django.core.files.storage import default_storage
from django.db import connection

from certificates.actions import approve, replace
from certificates.models import Certificate
from certificates.tasks import issue
from instruments.actions.records.review import return_session
from instruments.models import Session
from laboratory.refusals import Refusal
from tests.bench import PASSWORD, verified_record

pytestmark = pytest.mark.django_db(transaction=True)


def at_once(actions):
    """Runs the actions together, and says of each whether it was taken."""
    start = Barrier(len(actions))

    def run(action):
        connection.ensure_connection()
        start.wait()
        try:
            action()
        except Refusal:
            return False
        finally:
            connection.close()
        return True

    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(run, actions))


def approval(approver, session):
    return partial(approve, approver, session, session.revision, PASSWORD)


def test_numbers_stay_unique_and_gapless(calibrator, verifier, approver, device):
    sessions = [verified_record(calibrator, verifier, device) for _ in range(10)]

    taken = at_once([approval(approver, session) for session in sessions * 2])

    assert taken.count(True) == 10
    assert sorted(Certificate.objects.values_list("sequence", flat=True)) == list(range(1, 11))
    assert {certificate.session for certificate in Certificate.objects.all()} == set(sessions)


def test_of_an_approval_and_a_return_one_is_taken(verifier, approver, verified):
    returning = partial(return_session, verifier, verified, verified.revision, "wait")

    approved, returned = at_once([approval(approver, verified), returning])

    assert approved != returned
    assert Session.objects.get().state == ("approved" if approved else "draft")
    assert Certificate.objects.exists() == approved


def test_two_workers_on_one_certificate_leave_one_pdf(approved):
    at_once([partial(issue, approved.pk)] * 2)

    stored = default_storage.listdir("certificates")[1]
    assert [f"certificates/{name}" for name in stored] == [Certificate.objects.get().pdf]


def test_two_approvers_at_once_open_one_replacement(approver, issued):
    taken = at_once([partial(replace, approver, issued, "a wrong address")] * 2)

    assert sorted(taken) == [False, True]
    assert Session.objects.count() == 2
