from datetime import timedelta

import pytest
from django.utils import timezone
from rest_framework.test import APIClient

from laboratory.models import ApiToken
from tests.bench import PASSWORD

ORDER = {"name": "Logger", "days": 30, "password": PASSWORD}


def works(token):
    headers = {"Authorization": f"Token {token}"}
    return APIClient().get("/api/v1/devices/", headers=headers).status_code == 200


def test_a_token_is_shown_once_and_works_until_it_is_revoked(calibrator, pages):
    browser = pages(calibrator)
    token = browser.post("/accounts/me/tokens/", ORDER).context["new_token"]
    page = browser.get("/accounts/me/").text
    assert ("Logger" in page, token in page, works(token)) == (True, False, True)

    browser.post(f"/accounts/tokens/{ApiToken.objects.get().pk}/revoke/")

    assert not works(token)


def test_a_token_expires(calibrator, api):
    made = api(calibrator).post("/api/v1/tokens/", ORDER).json()
    stored = ApiToken.objects.filter(pk=made["id"])
    assert round((stored.get().expires_at - timezone.now()) / timedelta(1)) == 30
    assert works(made["token"])

    stored.update(expires_at=timezone.now())

    assert not works(made["token"])


@pytest.mark.parametrize(
    ("field", "value"), [("days", 0), ("days", 10**20), ("name", "x" * 61), ("password", "wrong")]
)
def test_a_bad_order_is_refused_at_its_field(calibrator, api, field, value):
    refused = api(calibrator).post("/api/v1/tokens/", ORDER | {field: value})

    assert [problem["path"] for problem in refused.json()["problems"]] == [field]


def test_only_its_owner_and_an_administrator_know_of_a_token(admin, calibrator, verifier, api):
    program = api(calibrator)
    route = f"/api/v1/tokens/{ApiToken.objects.get().pk}/revoke/"

    assert api(verifier).post(route).status_code == 404
    assert api(admin).post(route).json()["revoked_at"]
    assert program.get("/api/v1/devices/").status_code == 401
