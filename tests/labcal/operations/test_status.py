import os

import pytest

from certificates.models import Certificate
from labcal.backup.history import record_backup
from labcal.operations import workers
from laboratory import mail
from laboratory.models import Mail


def test_a_worker_that_has_gone_silent_is_down_but_users_are_served(
    lab, client, settings, tmp_path
):
    settings.DATA_DIR = tmp_path
    (tmp_path / "workers").mkdir()
    for queue in ("results", "documents"):
        (sign := tmp_path / "workers" / f"{queue}@server.7").touch()
    os.utime(sign, (0, 0))

    health = client.get("/healthz")
    workers.forget_dead()

    assert health.status_code == 200
    assert health.json()["workers"] == {"results": "ok", "documents": "down", "long": "down"}
    assert [sign.name for sign in (tmp_path / "workers").iterdir()] == ["results@server.7"]


def test_the_page_shows_failures_and_the_last_backup(admin, approved, pages, tmp_path):
    assert "never been backed up" in pages(admin).get("/lab/status/").text
    Certificate.objects.update(failure="<b>100% full</b>")
    (backup := tmp_path / "monday.labcal").touch()
    record_backup(backup, encrypted=True)

    page = pages(admin).get("/lab/status/").text

    assert f"{approved.number}</a>: &lt;b&gt;100% full&lt;/b&gt;" in page
    assert "monday.labcal" in page


def test_a_retry_sends_mail_that_was_put_off(
    admin, mailbox, pages, api, monkeypatch, django_capture_on_commit_callbacks
):
    mail.send("due:1", "customer@example.com", lambda: ("Due", "It is due."))
    Mail.objects.update(failure="TimeoutError", next_try_at="2999-01-01T00:00Z")
    work = {each["name"]: each for each in api(admin).get("/api/v1/status/").json()["work"]}
    assert work["mail"]["failures"] == [{"id": Mail.objects.get().pk, "failure": "TimeoutError"}]
    monkeypatch.setattr(mail.deliver, "delay", mail.deliver)

    with django_capture_on_commit_callbacks(execute=True):
        pages(admin).post("/lab/status/retry/")

    assert len(mailbox.messages) == 1


@pytest.mark.parametrize("role", ["approver", "owner"])
def test_the_status_is_for_administrators(request, role, pages, api):
    user = request.getfixturevalue(role)

    for client, root in ((pages(user), "/lab"), (api(user), "/api/v1")):
        assert client.get(f"{root}/status/").status_code == 403
        assert client.post(f"{root}/status/retry/").status_code == 403
