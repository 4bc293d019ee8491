import pytest
from django.utils import timezone
from django.utils.translation import get_language

from labcal.celery import app
from labcal.operations.sweeping import Sweep
from laboratory import mail
from laboratory.models import Mail

TO = "customer@example.com"


def notice():
    return {"en": ("Due", "It is due."), "zh-hans": ("到期", "即将到期。")}[get_language()]


def test_a_message_arrives_in_both_languages_with_a_public_link(lab, mailbox):
    assert mail.send("due:1", TO, notice, "/devices/1/")

    [message] = mailbox.collect()
    assert (message["Subject"], message["From"]) == ("到期 / Due", "lab@example.com")
    assert message.get_content_type() == "text/plain"
    assert message.get_content().splitlines() == [
        *("即将到期。", "", "It is due.", "", "https://lab.example.com/devices/1/", ""),
        *("-- ", lab.name),
    ]


def test_a_key_is_sent_once_however_often_it_is_written_or_delivered(lab, mailbox):
    for _ in range(2):
        mail.send("due:1", TO, notice)
        Mail.objects.update(next_try_at=timezone.now())
        mail.deliver(Mail.objects.get().pk)

    assert len(mailbox.messages) == 1


def test_a_worker_is_asked_after_the_commit_and_again_by_the_sweep(
    lab, mailbox, monkeypatch, django_capture_on_commit_callbacks
):
    asked = []
    monkeypatch.setattr(mail.deliver, "delay", asked.append)
    app.control.purge()
    with django_capture_on_commit_callbacks(execute=True):
        mail.send("due:1", TO, notice)
        assert asked == []
    Sweep(["documents"])()
    mailbox.collect()
    Sweep(["documents"])()

    assert asked == [Mail.objects.get().pk] * 2


def test_a_link_is_never_in_the_database_in_clear_and_is_gone_once_sent(lab, mailbox):
    mail.send("reset:1", TO, notice, "/a-secret/")
    assert "a-secret" not in str(Mail.objects.values().get())

    mailbox.collect()

    assert Mail.objects.values_list("state", "sealed_body").get() == ("sent", "")


def test_users_text_cannot_forge_a_header(lab, mailbox):
    forged = "x\r\nBcc: other@example.com\u2028Cc: other@example.com"
    assert not mail.send("one", TO + "\r\nBcc: other@example.com", notice)
    mail.send("two", TO, lambda: (forged, forged))

    [message] = mailbox.collect()
    assert (message["Bcc"], message["Cc"], mailbox.recipients) == (None, None, [TO])


def test_a_failure_is_kept_and_shown_and_the_message_is_tried_again(admin, mailbox, pages):
    mailbox.reply = "451 Busy now"
    mail.send("due:1", TO, notice)
    mailbox.collect()
    assert "Busy now" in pages(admin).get("/lab/outbox/").text

    mailbox.reply = "250 OK"
    assert mailbox.collect() == []
    Mail.objects.update(next_try_at=timezone.now())
    assert len(mailbox.collect()) == 1


@pytest.mark.parametrize(("reply", "waited"), [("550 No", 0), ("451 Busy", 1)])
def test_a_hopeless_message_is_given_up_and_its_text_erased(lab, mailbox, reply, waited):
    mailbox.reply = reply
    mail.send("due:1", TO, notice)
    Mail.objects.update(created_at=timezone.now() - waited * mail.PATIENCE)

    mailbox.collect()

    assert Mail.objects.values_list("state", "sealed_body").get() == ("failed", "")


def test_without_a_server_nothing_is_stored_and_the_outbox_says_so(admin, pages):
    assert not mail.send("due:1", TO, notice)
    assert not Mail.objects.exists()
    assert "This lab sends no e-mail" in pages(admin).get("/lab/outbox/").text


def test_only_an_administrator_sees_the_outbox(admin, calibrator, mailbox, pages, api):
    mail.send("due:1", TO, notice)

    assert pages(calibrator).get("/lab/outbox/").status_code == 403
    assert api(calibrator).get("/api/v1/outbox/").json()["results"] == []
    assert api(admin).get("/api/v1/outbox/").json()["results"][0]["recipient"] == TO
