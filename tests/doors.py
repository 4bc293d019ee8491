"""Signing in as a person does, and their authenticator app."""

import base64
import hmac
import re
import time

from django.test import Client

from laboratory.access import codes
from laboratory.actions.second_factor import turn_on
from laboratory.models import AuditEvent
from tests.bench import PASSWORD

NEW_PASSWORD = "another long phrase"


def sign_in(username, password=PASSWORD, browser=None, **more):
    browser = browser or Client()
    return browser.post("/accounts/login/", {"username": username, "password": password, **more})


def is_signed_in(browser):
    return browser.get("/accounts/me/").status_code == 200


def trail(row):
    return [event.action for event in AuditEvent.objects.about(row)]


def link_in(message):
    return re.search(r"^https://lab\.example\.com(/\S+)", message.get_content(), re.M)[1]


def app_code(key, steps_ahead=0):
    """RFC 6238, written out, so that the product is checked against more than itself."""
    step = int(time.time()) // 30 + steps_ahead
    digest = hmac.digest(base64.b32decode(key.replace(" ", "")), step.to_bytes(8), "sha1")
    offset = digest[-1] & 15
    return f"{(int.from_bytes(digest[offset : offset + 4]) & 0x7FFFFFFF) % 10**6:06d}"


def enrol(person):
    """Turns two-step sign-in on, using up the present code. Gives the key and recovery codes."""
    key = codes.key_to_type(seed := codes.new_seed())
    _, recovery = turn_on(person, seed, app_code(key), PASSWORD)
    person.refresh_from_db()
    return key, recovery
