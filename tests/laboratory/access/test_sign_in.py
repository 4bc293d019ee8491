from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection, transaction
from django.utils import timezone

from certificates.models import Certificate
from laboratory.actions.people import confirm_password, save_person
from laboratory.models import AuditEvent, Tally
from laboratory.refusals import Refusal, refusal_of
from laboratory.web import throttling
from tests.bench import PASSWORD
from tests.doors import is_signed_in, sign_in, trail


def lock_out(username):
    for _ in range(5):
        sign_in(username, "wrong")


def refusal_in(reply):
    return list(reply.context["form"].non_field_errors())


def test_five_wrong_passwords_lock_that_person_and_nobody_at_the_same_address(calibrator):
    lock_out("calibrator")

    assert "Try again in 15 min" in refusal_in(sign_in("calibrator"))[0]
    assert sign_in("admin").url == "/"
    assert trail(calibrator)[-6:] == [*["sign_in_failed"] * 5, "locked_out"]


def test_a_right_password_starts_the_count_again(calibrator):
    for _ in range(2):
        for _ in range(4):
            sign_in("calibrator", "wrong")
        assert sign_in("calibrator").url == "/"


def test_a_lockout_cools_off(calibrator):
    lock_out("calibrator")
    Tally.objects.update(until=timezone.now())

    assert sign_in("calibrator").url == "/"


def test_only_an_administrator_lifts_a_lockout(admin, calibrator, pages, api):
    lock_out("calibrator")
    assert "Lift the lockout" in pages(admin).get(calibrator.get_absolute_url()).text

    assert api(calibrator).post(f"/api/v1/people/{calibrator.pk}/unlock/").status_code == 403
    assert sign_in("calibrator").status_code == 400

    pages(admin).post(f"/lab/people/{calibrator.pk}/unlock/")
    assert sign_in("calibrator").url == "/"
    assert "lockout_lifted" in trail(calibrator)


def test_the_answers_do_not_tell_which_names_exist(calibrator):
    known, unknown = (
        [refusal_in(sign_in(name, "wrong")) for _ in range(6)] for name in ("calibrator", "nobody")
    )

    assert known == unknown
    assert known[0] != known[5]


def test_wrong_passwords_at_signing_lock_signing_and_sign_in(approver, verified, api):
    program = api(approver)
    headers = {"If-Match": program.get(f"/api/v1/sessions/{verified.pk}/")["ETag"]}

    replies = [
        program.post(
            "/api/v1/certificates/", {"session": verified.pk, "password": password}, headers=headers
        )
        for password in [*["wrong"] * 5, PASSWORD]
    ]

    assert [reply.status_code for reply in replies] == [*[400] * 5, 429]
    assert 0 < int(replies[-1]["Retry-After"]) <= 901
    assert not Certificate.objects.exists()
    assert sign_in("approver").status_code == 400


def test_wrong_current_passwords_stay_counted(calibrator, pages):
    for _ in range(5):
        pages(calibrator).post("/accounts/me/", {"current_password": "no", "password": PASSWORD})

    assert sign_in("calibrator").status_code == 400


def test_a_wrong_password_cannot_be_checked_where_a_rollback_would_forget_it(calibrator):
    with pytest.raises(RuntimeError, match="durable"), transaction.atomic():
        confirm_password(calibrator, "wrong")


def test_guesses_at_once_get_five_answers_and_right_passwords_all_pass(transactional_db, approver):
    def confirm(password):
        try:
            refusal = refusal_of(lambda: confirm_password(approver, password))
            return refusal.code if isinstance(refusal, Refusal) else "right"
        finally:
            connection.close()

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(confirm, [PASSWORD] * 8)) == ["right"] * 8
        answers = sorted(pool.map(confirm, ["wrong"] * 8))

    assert answers == ["locked_out"] * 3 + ["wrong_password"] * 5


def test_sign_ins_sign_outs_and_role_changes_are_in_the_trail(client, admin, calibrator):
    sign_in("calibrator", browser=client)
    client.post("/accounts/logout/")
    save_person(admin, calibrator, {"is_verifier": True})

    came, went, changed, authorised = list(AuditEvent.objects.about(calibrator))[-4:]
    assert (came.action, came.says["changes"]) == ("signed_in", {"address": [None, "127.0.0.1"]})
    assert went.action == "signed_out"
    assert (changed.actor, changed.says["changes"]) == (admin, {"is_verifier": [False, True]})
    assert authorised.action == "authorised"
    assert not is_signed_in(client)


def test_a_persons_page_leads_to_their_sign_ins(admin, calibrator, pages):
    sign_in("calibrator")
    browser, history = pages(admin), f"/history/people/{calibrator.pk}/"

    assert history in browser.get(f"/lab/people/{calibrator.pk}/access/").text
    assert "Signed in" in browser.get(history).text


def test_a_sign_in_does_not_make_the_persons_open_form_stale(admin, calibrator, pages):
    browser, page = pages(admin), calibrator.get_absolute_url()
    form = {"name": "Renamed", "username": "calibrator", "is_calibrator": "on", "is_active": "on"}
    form["events_seen"] = browser.get(page).context["form"].initial["events_seen"]
    sign_in("calibrator")

    assert browser.post(page, form).status_code == 302
    assert browser.post(page, form).status_code == 400


@pytest.mark.parametrize(
    ("wanted", "reached"),
    [("/devices/?q=1", "/devices/?q=1"), ("//example.com/", "/"), ("logout", "/"), ("/a\nb", "/")],
)
def test_signing_in_leads_only_to_our_own_pages(admin, wanted, reached):
    assert sign_in("admin", next=wanted).url == reached


def test_a_throttled_page_says_when_to_come_back(admin, monkeypatch):
    monkeypatch.setattr(throttling, "REQUESTS_A_MINUTE", 1)
    sign_in("one")

    refused = sign_in("another")

    assert (refused.status_code, refused.context["refusal"].code) == (429, "throttled")
    assert 0 < int(refused["Retry-After"]) <= 61


def test_deactivation_is_for_good_also_after_reactivation(admin, calibrator, api, pages):
    program, browser = api(calibrator), pages(calibrator)
    save_person(admin, calibrator, {"is_active": False})
    assert sign_in("calibrator").status_code == 400
    save_person(admin, calibrator, {"is_active": True})

    assert program.get("/api/v1/devices/").status_code == 401
    assert not is_signed_in(browser)
    sign_in("calibrator", browser=browser)
    assert is_signed_in(browser)


def test_knowing_who_asks_costs_one_query_beside_the_session(
    approver, pages, api, django_assert_num_queries
):
    browser, program = pages(approver), api(approver)

    with django_assert_num_queries(2):
        browser.get("/accounts/me/two-step/off/")  # only a redirect
    with django_assert_num_queries(2):
        program.get("/api/v1/people/")
