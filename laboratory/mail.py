"""The outbox. `send` writes a message's row, and a worker delivers it after the commit."""

import base64
import smtplib
from collections.abc import Callable
from datetime import timedelta
from urllib.parse import urlsplit

from cryptography.fernet import Fernet
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage
from django.core.validators import validate_email
from django.utils import timezone, translation
from django.utils.crypto import salted_hmac

from laboratory.models import Lab, Mail
from laboratory.work import DOCUMENTS, queue, task_in

LANGUAGES = ("zh-hans", "en")
PAUSE = timedelta(minutes=5)
PATIENCE = timedelta(days=3)


def is_set_up() -> bool:
    return bool(settings.EMAIL_HOST)


def send(key: str, recipient: str, compose: Callable[[], tuple[str, str]], path: str = "") -> bool:
    """Puts a message in the outbox, unless one with this key has ever been there.

    `compose` gives the subject and the text, and is called once in each language. A link to
    `path` follows the text. False means that there is no mail server, or no usable address.
    """
    try:
        validate_email(recipient)
    except ValidationError:
        return False
    if not is_set_up():
        return False
    subjects, texts = zip(*(_in(language, compose) for language in LANGUAGES), strict=True)
    link = [settings.PUBLIC_URL + path] if path else []
    body = "\n\n".join([*dict.fromkeys(texts), *link, f"-- \n{Lab.current().name}\n"])
    message = {
        "recipient": recipient,
        "subject": " ".join(" / ".join(dict.fromkeys(subjects)).split()),  # a header is one line
        "sealed_body": _cipher().encrypt(body.encode()).decode(),
    }
    mail, is_new = Mail.objects.get_or_create(key=key, defaults=message)
    if is_new:
        queue(deliver.delay, mail.pk)
    return True


def _in(language: str, compose: Callable[[], tuple[str, str]]) -> tuple[str, str]:
    with translation.override(language):
        subject, text = compose()
        return str(subject), str(text)


def _cipher() -> Fernet:
    key = salted_hmac("labcal.mail", "", algorithm="sha256").digest()
    return Fernet(base64.urlsafe_b64encode(key))


@task_in(DOCUMENTS)
def deliver(mail_id: int) -> None:
    """Sends a message that is owed. Putting off its next try claims it, without holding a lock."""
    row = Mail.objects.filter(pk=mail_id)
    if not (is_set_up() and row.owed().update(next_try_at=timezone.now() + PAUSE)):
        return
    mail = row.get()
    try:
        _message_of(mail).send()
    except Exception as error:  # the network's, the server's, or a key that has been lost
        row.update(failure=f"{type(error).__name__}: {error}".replace("\0", ""))
        if _is_final(error) or timezone.now() > mail.created_at + PATIENCE:
            row.update(state=Mail.State.FAILED, sealed_body="")
        if isinstance(error, TimeoutError | smtplib.SMTPServerDisconnected):
            # A silent server must not keep the worker from certificates, once for each message.
            Mail.objects.owed().update(next_try_at=timezone.now() + PAUSE / 2)
    else:
        row.update(state=Mail.State.SENT, sealed_body="", failure="")


def _message_of(mail: Mail) -> EmailMessage:
    # A message that is sent again after a crash has the same id, so that it is seen as one.
    name = salted_hmac("labcal.message-id", mail.key, algorithm="sha256").hexdigest()[:24]
    headers = {
        "Message-ID": f"<{name}@{urlsplit(settings.PUBLIC_URL).hostname}>",
        "Auto-Submitted": "auto-generated",
    }
    body = _cipher().decrypt(mail.sealed_body).decode()
    return EmailMessage(mail.subject, body, to=[mail.recipient], headers=headers)


def _is_final(error: Exception) -> bool:
    """RFC 5321 §4.2.1: a 5yz reply to the recipient will not change by asking again."""
    return isinstance(error, smtplib.SMTPRecipientsRefused) and all(
        code >= 500 for code, _ in error.recipients.values()
    )
