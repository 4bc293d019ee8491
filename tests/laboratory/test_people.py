import pytest
from rest_framework.test import APIClient

from laboratory.actions.people import create_token, save_person
from laboratory.models import ApiToken, User
from laboratory.refusals import Forbidden, Invalid
from tests.bench import PASSWORD, paths_of


def test_only_an_administrator_gives_roles(calibrator):
    with pytest.raises(Forbidden):
        save_person(calibrator, calibrator, {"is_approver": True})


@pytest.mark.parametrize("field", ["is_administrator", "is_active"])
def test_an_administrator_cannot_lock_themselves_out(admin, field):
    with pytest.raises(Invalid) as refused:
        save_person(admin, admin, {field: False, "is_verifier": True})

    assert paths_of(refused) == [field]


def test_a_customers_user_cannot_be_given_a_role(admin, owner):
    with pytest.raises(Invalid):
        save_person(admin, owner, {"is_calibrator": True})


def test_a_weak_password_is_refused_at_its_field_and_adds_nobody(admin):
    values = {"username": "new", "name": "New", "is_verifier": True, "password": "12345678"}
    with pytest.raises(Invalid) as refused:
        save_person(admin, User(), values)

    assert set(paths_of(refused)) == {"password"}
    assert not User.objects.filter(username="new").exists()


def test_a_token_is_stored_only_as_a_digest(calibrator):
    token = create_token(None, calibrator)

    assert token not in str(list(ApiToken.objects.values()))
    assert APIClient().get(
        "/api/v1/devices/", headers={"Authorization": f"Token {token}"}
    ).json() == {
        "next": None,
        "previous": None,
        "results": [],
    }


def test_a_deactivated_person_loses_their_token_and_their_sign_in(admin, calibrator, api, pages):
    program, browser = api(calibrator), pages(calibrator)
    save_person(admin, calibrator, {"is_active": False})

    assert program.get("/api/v1/devices/").status_code == 401
    assert browser.get("/devices/").url == "/accounts/login/?next=/devices/"


def test_signing_in_leads_home(client, calibrator):
    reply = client.post("/accounts/login/", {"username": "calibrator", "password": PASSWORD})

    assert reply.url == "/"


def test_changing_a_password_needs_the_current_one(pages, calibrator):
    browser, new = pages(calibrator), "a new long password"

    refused = browser.post("/accounts/me/", {"current_password": "wrong", "password": new})
    assert list(refused.context["form"].errors) == ["current_password"]

    browser.post("/accounts/me/", {"current_password": PASSWORD, "password": new})
    assert User.objects.get(pk=calibrator.pk).check_password(new)
    assert browser.get("/").status_code == 200


def test_an_administrator_adds_a_colleague_on_the_page(pages, admin):
    form = {"name": "New", "username": "new", "is_verifier": "on", "password": PASSWORD}

    assert pages(admin).post("/lab/people/add/", form).url == "/lab/people/"
    person = User.objects.get(username="new")
    assert person.roles == ["verifier"]
    assert person.check_password(PASSWORD)
