import pytest
from django.core.management import call_command
from django.test import Client

from laboratory.actions.people import save_person
from laboratory.actions.resets import make_link
from laboratory.models import AuditEvent, Mail
from tests.bench import PASSWORD
from tests.doors import NEW_PASSWORD, enrol, is_signed_in, link_in, sign_in


def ask(name):
    return Client().post("/accounts/reset/", {"name_or_email": name}, follow=True)


def test_a_mailed_link_sets_a_password_once_and_ends_all_access(
    client, admin, calibrator, mailbox, api, pages
):
    save_person(admin, calibrator, {"email": "calibrator@example.com"})
    program, browser = api(calibrator), pages(calibrator)
    ask("Calibrator@example.com")
    link = link_in(mailbox.collect()[0])
    stored = [*Mail.objects.values(), *AuditEvent.objects.values()]
    assert link.split("/")[-2] not in str(stored)

    assert client.post(link, {"password": "123"}).status_code == 400
    assert client.post(link, {"password": NEW_PASSWORD}).url == "/accounts/login/"

    assert client.get(link).status_code == 404
    assert not is_signed_in(browser)
    assert program.get("/api/v1/devices/").status_code == 401
    assert sign_in("calibrator", NEW_PASSWORD).url == "/"


def test_asking_tells_nothing_and_floods_nobody(admin, mailbox, monkeypatch):
    monkeypatch.setattr("laboratory.actions.resets.SECONDS_BETWEEN_MAILS", 10**12)
    save_person(admin, admin, {"email": "admin@example.com"})

    said = {str(*ask(name).context["messages"]) for name in ("admin", "admin", "nobody")}

    assert len(said) == len(mailbox.collect()) == 1


def test_without_mail_an_administrator_hands_a_link_over(client, admin, calibrator, pages):
    assert "This lab sends no e-mail" in ask("calibrator").text
    page = f"/lab/people/{calibrator.pk}/reset-link/"
    assert pages(calibrator).post(page, {"password": PASSWORD}).status_code == 403

    link = pages(admin).post(page, {"password": PASSWORD}).context["link"]

    client.post(link, {"password": NEW_PASSWORD})
    assert sign_in("calibrator", NEW_PASSWORD).url == "/"


def test_an_administrators_token_alone_makes_no_link(admin, approver, api, settings):
    settings.PUBLIC_URL = "https://lab.example.com"
    route = f"/api/v1/people/{approver.pk}/reset-link/"

    assert api(admin).post(route, {"password": "wrong"}).status_code == 400
    link = api(admin).post(route, {"password": PASSWORD}).json()["link"]
    assert link.startswith("https://lab.example.com/accounts/reset/")


@pytest.mark.parametrize("cause", ["age", "deactivation", "another person"])
def test_a_link_is_void_after(cause, client, admin, calibrator, settings):
    link = make_link(admin, calibrator)
    assert client.get(link).status_code == 200

    if cause == "age":
        settings.PASSWORD_RESET_TIMEOUT = -1
    elif cause == "deactivation":
        for active in (False, True):
            save_person(admin, calibrator, {"is_active": active})
    else:
        link = link.replace(f"/{calibrator.pk}/", f"/{admin.pk}/")

    assert client.post(link, {"password": NEW_PASSWORD}).status_code == 404


def test_the_only_administrator_gets_back_in_from_the_console(client, admin, capsys):
    enrol(admin)
    call_command("reset_password", "admin", "--two-step")

    client.post(capsys.readouterr().out.strip(), {"password": NEW_PASSWORD})

    assert sign_in("admin", NEW_PASSWORD).url == "/"
