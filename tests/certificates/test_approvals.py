import pytest

from certificates.models import Certificate
from instruments.actions.records.review import return_session, submit, verify
from instruments.tasks import compute
from tests.bench import PASSWORD, verified_record


@pytest.fixture
def three(calibrator, verifier, device):
    return [verified_record(calibrator, verifier, device) for _ in range(3)]


def ticked(sessions):
    return [f"{session.pk}:{session.revision}" for session in sessions]


def test_a_record_that_changed_since_it_was_shown_is_named_and_the_rest_are_approved(
    pages, calibrator, verifier, approver, three
):
    form = {"shown": ticked(three), "password": PASSWORD}
    again = return_session(verifier, three[1], three[1].revision, "look again")
    again = submit(calibrator, again, again.revision)
    compute(again.pk)
    verify(verifier, again, again.revision)

    page = pages(approver).post("/approvals/", form, follow=True).text

    assert f"{again.number} was not approved. This record has changed since you saw it." in page
    approved = Certificate.objects.order_by("sequence").values_list("sequence", "session")
    assert list(approved) == [(1, three[0].pk), (2, three[2].pk)]


def test_a_wrong_password_approves_none_and_keeps_the_ticks(pages, approver, three):
    reply = pages(approver).post("/approvals/", {"shown": ticked(three[:2]), "password": "no"})

    assert reply.status_code == 400
    assert reply.text.count(" checked>") == 2
    assert not Certificate.objects.exists()


def test_ticking_nothing_readable_says_what_to_do(pages, approver):
    reply = pages(approver).post("/approvals/", {"shown": ["x", "9:"], "password": PASSWORD})

    assert "Tick the records" in reply.text


def test_the_api_answers_for_each_record(api, verifier, approver, three):
    shown = [{"session": each.pk, "revision": each.revision} for each in three[:2]]
    shown[0]["revision"] -= 1
    body = {"sessions": shown, "password": PASSWORD}
    assert api(verifier).post("/api/v1/approvals/", body).status_code == 403

    stale, approved = api(approver).post("/api/v1/approvals/", body).json()

    assert (stale["certificate"], stale["refusal"]["code"]) == (None, "stale")
    assert (approved["certificate"], approved["refusal"]) == (Certificate.objects.get().pk, None)
