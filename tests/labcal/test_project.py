from importlib.metadata import version

import pytest
from django.core.management import call_command

from certificates.signing import current_key
from labcal.command import main
from labcal.founding import first_run_token
from laboratory.models import Lab
from tests.bench import PASSWORD


@pytest.mark.django_db
def test_every_change_to_a_model_has_its_migration(capsys):
    call_command("makemigrations", check=True, dry_run=True)

    assert "No changes detected" in capsys.readouterr().out


def test_the_api_schema_is_valid_and_complete(capsys):
    call_command("spectacular", validate=True, fail_on_warn=True)

    assert "/api/v1/sessions/{id}/return/" in capsys.readouterr().out


@pytest.mark.parametrize("path", ["schema/", "schema/?format=json", "docs/", "docs/?script="])
def test_the_api_reference_is_open_to_read(client, path):
    assert client.get(f"/api/v1/{path}").status_code == 200


def test_an_unknown_api_route_has_the_one_shape_of_errors(client):
    assert client.get("/api/v1/nothing/").json()["code"] == "not_found"


@pytest.mark.django_db
def test_the_first_run_link_works_once(client):
    link = f"/first-run/{first_run_token()}/"
    form = {"lab_name": "新实验室", "address": "某路 1 号", "time_zone": "Asia/Shanghai"}
    form |= {"name": "Founder", "username": "founder"}
    assert client.post(link, form | {"password": "short"}).status_code == 400

    home = client.post(link, form | {"password": PASSWORD}, follow=True)

    assert home.context["user"].is_administrator
    assert Lab.current().name == "新实验室"
    assert current_key() is not None
    assert client.get(link).status_code == 404


def test_a_post_without_its_slash_is_sent_on_as_a_post(client):
    reply = client.post("/api/v1/customers")

    assert (reply.status_code, reply.url) == (308, "/api/v1/customers/")


@pytest.mark.parametrize(
    ("arguments", "said"), [(["--version"], f"LabCal {version('labcal')}"), ([], "check_integrity")]
)
def test_the_command_speaks_of_labcal_and_not_of_django(monkeypatch, capsys, arguments, said):
    monkeypatch.setattr("sys.argv", ["labcal", *arguments])

    main()

    printed = capsys.readouterr().out
    assert said in printed
    assert "flush" not in printed
