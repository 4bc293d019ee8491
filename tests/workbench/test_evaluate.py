"""`labcal budget` and its twin in the API."""

import json

import pytest
from django.core.management import CommandError, call_command
from django.urls import path
from drf_spectacular.generators import SchemaGenerator
from rest_framework.test import APIClient

from tests.processes import Installation
from tests.uncertainty.cases import (
    EVALUATED,
    FOLDER,
    REFUSED,
    assert_matches,
    budget,
    case,
    expected,
)
from workbench.api import EvaluateBudget

URL = "/api/v1/budgets/evaluate/"
ROUTES = [path(URL[1:], EvaluateBudget.as_view())]


@pytest.fixture(autouse=True)
def route(settings):
    class Routes:
        urlpatterns = ROUTES

    settings.ROOT_URLCONF = Routes


def test_the_command_and_the_api_give_the_same_answer_to_each_case(api, calibrator, capsys):
    client = api(calibrator)
    for name in EVALUATED:
        call_command("budget", FOLDER / f"{name}.json")
        printed = json.loads(capsys.readouterr().out)

        assert_matches(printed, name)
        assert client.post(URL, case(name)).json() == printed


@pytest.mark.parametrize("name", REFUSED)
def test_both_name_the_field_of_a_refusal(api, calibrator, name):
    with pytest.raises(CommandError, match=expected(name)["refused"]) as refusal:
        call_command("budget", FOLDER / f"{name}.json")
    reply = api(calibrator).post(URL, case(name))

    (problem,) = reply.json()["problems"]
    assert (refusal.value.returncode, reply.status_code) == (2, 400)
    assert str(refusal.value) == f"{problem['path']}: {problem['message']}"


def test_the_command_needs_no_database_and_leaves_nothing_behind(tmp_path):
    installation = Installation(tmp_path, {"DATABASE_URL": "postgresql:///nowhere?host=/none"})

    done = installation.labcal("budget", FOLDER / "ea402-s2.json")

    assert (done.returncode, done.stderr, json.loads(done.stdout)["U_text"]) == (0, "", "0.059")
    assert not list(tmp_path.iterdir())


def test_a_request_that_would_hold_the_server_is_refused(api, calibrator):
    inputs = {f"x{n}": (1, 1) for n in range(200)}
    long = budget("+".join(inputs), monte_carlo={"trials": 10**7}, **inputs)

    for body, field in ((long, "monte_carlo.trials"), (budget("x", x=([1], 1)), "inputs.x.value")):
        reply = api(calibrator).post(URL, body)
        assert (reply.status_code, reply.json()["problems"][0]["path"]) == (400, field)


def test_only_the_labs_staff_may_evaluate(api, owner):
    assert api(owner).post(URL, case("gum-h1")).status_code == 403
    assert APIClient().post(URL, case("gum-h1")).status_code == 401


def test_the_schema_describes_it():
    schema = SchemaGenerator(patterns=ROUTES).get_schema(public=True)

    assert schema["paths"][URL]["post"]["operationId"] == "budgets_evaluate"
