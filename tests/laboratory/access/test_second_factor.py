import pytest
from django.test import Client

from certificates.actions import approve
from laboratory.actions.lab import save_lab
from laboratory.actions.people import save_person
from laboratory.actions.resets import make_link
from laboratory.models import SecondFactor
from laboratory.refusals import Forbidden
from tests.bench import PASSWORD
from tests.doors import NEW_PASSWORD, app_code, enrol, is_signed_in, sign_in, trail

TURN_ON, TURN_OFF = "/accounts/me/two-step/on/", "/accounts/me/two-step/off/"
SECOND_STEP = "/accounts/login/code/"


@pytest.fixture
def required(admin, lab):
    save_lab(admin, lab, {"approvers_need_second_factor": True})


def gets_in(code):
    browser = Client()
    sign_in("approver", browser=browser)
    browser.post(SECOND_STEP, {"code": code})
    return is_signed_in(browser)


def test_turning_it_on_takes_a_code_and_the_password_and_ends_other_access(approver, pages, api):
    browser, elsewhere, program = pages(approver), pages(approver), api(approver)
    key = browser.get(TURN_ON).context["key"]
    for code, password in [("12345", PASSWORD), (app_code(key), "wrong")]:
        assert browser.post(TURN_ON, {"code": code, "password": password}).status_code == 400

    done = browser.post(TURN_ON, {"code": app_code(key), "password": PASSWORD})

    stored = str(list(SecondFactor.objects.values()))
    secrets = [key, *done.context["codes"]]
    assert len(set(secrets)) == 11
    assert not any(each.replace(" ", "").replace("-", "") in stored for each in secrets)
    assert is_signed_in(browser)
    assert not is_signed_in(elsewhere)
    assert program.get("/api/v1/devices/").status_code == 401


def test_the_password_alone_signs_nobody_in(client, approver):
    key, _ = enrol(approver)

    assert sign_in("approver", browser=client, next="/devices/").url == SECOND_STEP
    assert not is_signed_in(client)
    assert client.post(SECOND_STEP, {"code": app_code(key, 1)}).url == "/devices/"
    assert is_signed_in(client)


def test_a_code_alone_signs_nobody_in(client, approver):
    key, _ = enrol(approver)

    assert client.post(SECOND_STEP, {"code": app_code(key, 1)}).url == "/accounts/login/"


def test_a_new_password_ends_a_half_finished_sign_in(client, admin, approver):
    key, _ = enrol(approver)
    sign_in("approver", browser=client)
    save_person(admin, approver, {"password": NEW_PASSWORD})

    assert client.post(SECOND_STEP, {"code": app_code(key, 1)}).url == "/accounts/login/"


def test_each_code_works_once_and_only_near_its_time(approver):
    key, recovery = enrol(approver)
    code = app_code(key, 1)

    assert not gets_in(app_code(key, 3))
    assert [gets_in(code), gets_in(code)] == [True, False]
    assert [gets_in(recovery[0].upper()), gets_in(recovery[0])] == [True, False]


def test_the_right_password_buys_no_more_guesses_at_the_code(approver):
    _, recovery = enrol(approver)

    assert not any(gets_in(code) for code in [*["wrong"] * 5, recovery[0]])
    assert len(SecondFactor.objects.get().recovery_digests) == 10


def test_an_approver_who_owes_it_can_only_turn_it_on(required, approver, verified, pages, api):
    assert pages(approver).get("/devices/").url == TURN_ON
    assert pages(approver).post("/accounts/me/tokens/").url == TURN_ON
    assert pages(approver).get(TURN_ON).status_code == 200
    assert api(approver).get("/api/v1/devices/").json()["code"] == "second_factor_needed"
    with pytest.raises(Forbidden):
        approve(approver, verified, verified.revision, PASSWORD)
    assert is_signed_in(pages(verified.verifier))

    enrol(approver)
    assert approve(approver, verified, verified.revision, PASSWORD).approver == approver


def test_a_token_and_the_password_do_not_sign_without_a_code(required, approver, verified, api):
    key, _ = enrol(approver)
    program = api(approver)
    seen = {"If-Match": program.get(f"/api/v1/sessions/{verified.pk}/")["ETag"]}

    def sign(headers):
        body = {"session": verified.pk, "password": PASSWORD}
        return program.post("/api/v1/certificates/", body, headers=seen | headers)

    assert sign({}).json()["code"] == "code_needed"
    assert sign({"One-Time-Code": "12345"}).json()["code"] == "wrong_code"
    assert sign({"One-Time-Code": app_code(key, 1)}).status_code == 201


def test_a_password_reset_does_not_skip_the_code(client, approver):
    enrol(approver)
    client.post(make_link(None, approver), {"password": NEW_PASSWORD})

    assert sign_in("approver", NEW_PASSWORD, client).url == SECOND_STEP
    assert not is_signed_in(client)


def test_turning_it_off_takes_a_code(approver, pages):
    _, recovery = enrol(approver)
    browser = pages(approver)

    assert browser.post(TURN_OFF, {"code": "12345", "password": PASSWORD}).status_code == 400
    browser.post(TURN_OFF, {"code": recovery[0], "password": PASSWORD})
    assert sign_in("approver").url == "/"


def test_only_another_administrator_resets_it(admin, approver, api, pages):
    enrol(approver)
    browser, body = pages(approver), {"password": PASSWORD}
    route = f"/api/v1/people/{approver.pk}/reset-two-step/"
    assert api(approver).post(route, body).status_code == 403
    assert api(admin).post(route, {"password": "wrong"}).status_code == 400

    assert api(admin).post(route, body).status_code == 200

    assert "second_factor_off" in trail(approver)
    assert not is_signed_in(browser)
    assert sign_in("approver").url == "/"
    enrol(admin)
    assert pages(admin).post(f"/lab/people/{admin.pk}/reset-two-step/", body).status_code == 403
