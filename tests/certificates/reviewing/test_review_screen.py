import html
from datetime import timedelta

import pytest
from django.utils import timezone

from certificates.actions import approve
from certificates.integrity.checking import integrity_faults
from certificates.models import Certificate
from certificates.reviewing.comparison import comparison_with_last
from certificates.reviewing.corrections import changes_since_return
from instruments.actions.records.review import return_session, submit
from instruments.actions.records.rows import remove_row
from instruments.actions.register import save_customer
from instruments.models import Session
from instruments.tasks import compute
from tests.bench import METHODS, PASSWORD, edit, verified_record, with_cell


@pytest.fixture
def certify(calibrator, verifier, approver, device):
    """A certificate that stands, without the cost of its PDF."""

    def certify(code="coating-adhesion"):
        session = verified_record(calibrator, verifier, device, code)
        certificate = approve(approver, session, session.revision, PASSWORD)
        Certificate.objects.filter(pk=certificate.pk).update(state="issued")
        return certificate

    return certify


def test_results_are_compared_by_their_points_and_not_by_their_rows(
    calibrator, verifier, device, certify
):
    last = certify()
    items = with_cell(last.session.items, "force.0.readings", ["987.1", "988.3", "986.5"])
    items = with_cell(items, "force.0.setting", "1000.0")
    items = with_cell(items, "force.1.setting", "2.4")
    items["force"].reverse()
    session = verified_record(calibrator, verifier, device, items=items)

    comparison = comparison_with_last(session)

    errors = {p.point: p for p in comparison.pairs if (p.now.item, p.now.key) == ("force", "error")}
    assert comparison.last == last
    assert (errors["1000.0 N"].last.row, errors["1000.0 N"].has_moved) == (0, True)
    assert errors["2.4 kN"].last is None
    assert (float(errors["15 MPa"].change), errors["15 MPa"].has_moved) == (0, False)
    assert comparison_with_last(last.session) is None


@pytest.mark.parametrize("code", METHODS)
def test_every_method_shows_its_last_results_and_its_draft_certificate(
    pages, calibrator, verifier, device, certify, code
):
    certify(code)
    session = verified_record(calibrator, verifier, device, code)

    reply = pages(verifier).get(session.get_absolute_url())

    assert all(pair.last.text == pair.now.text for pair in reply.context["comparison"].pairs)
    assert "DRAFT, not a certificate" in html.unescape(reply.text)


def test_only_the_net_change_since_the_last_return_is_shown(calibrator, verifier, submitted):
    assert changes_since_return(submitted) is None
    return_session(verifier, submitted, submitted.revision, "look again")
    first = submitted.items
    edit(calibrator, submitted, items=with_cell(first, "force.0.readings.0", "1"), remarks="x")
    edit(calibrator, submitted, items=with_cell(first, "force.0.readings.0", "997.2"), remarks="")

    assert [(c.old, c.new) for c in changes_since_return(submitted)] == [("997.1", "997.2")]


def test_what_would_stop_the_approval_is_named_in_words_beforehand(
    pages, admin, customer, verifier, submitted
):
    save_customer(admin, customer, {"address": '<b>"\U0001f9ea"</b> href="style:x"'})

    reply = pages(verifier).get(submitted.get_absolute_url())

    assert "in Customer’s address" in reply.text
    assert "&amp;lt;b&amp;gt;" in reply.text  # escaped for the draft, and again for its frame


def test_the_page_says_when_no_worker_seems_to_be_there(pages, calibrator, verifier, draft):
    def poll(phase):
        url = f"{draft.get_absolute_url()}?phase={phase}"
        return pages(verifier).get(url, headers={"HX-Request": "true"})

    submit(calibrator, draft, draft.revision)
    assert poll("working").status_code == 204

    Session.objects.update(submitted_at=timezone.now() - timedelta(minutes=1))
    assert "No worker seems to be running." in poll("working").text

    compute(draft.pk)
    assert 'id="progress"' not in poll("unattended").text


def test_a_draft_prints_although_its_standard_has_no_certificate(pages, verifier, draft):
    draft.uses.first().standard.certificates.all().delete()

    assert pages(verifier).get(f"/sessions/{draft.pk}/pdf/").status_code == 200


def test_a_calibrator_who_opens_a_draft_is_sent_to_its_form(pages, calibrator, verifier, draft):
    assert pages(calibrator).get(draft.get_absolute_url()).url == f"/sessions/{draft.pk}/edit/"
    assert pages(verifier).get(draft.get_absolute_url()).status_code == 200


def test_a_row_removed_since_the_return_is_named(calibrator, verifier, submitted):
    session = return_session(verifier, submitted, submitted.revision, "one point too many")
    remove_row(calibrator, session, session.revision, "items.force", 3)

    first = changes_since_return(session)[0]

    assert (first.name, first.old) == ("Removed", "Indication, row 4")
    assert integrity_faults() == []
