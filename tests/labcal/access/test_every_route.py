"""Every address and each of its verbs, as every role, as another customer and as nobody.

The other customer also tries the verbs that an address does not take.
"""

import io
import re
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, resolve
from PIL import Image

from certificates.actions import approve
from certificates.printing import typesetter
from certificates.tasks import issue
from certificates.tracing.findings import open_finding
from instruments.actions.orders import save_order
from instruments.actions.outside import save_outside
from instruments.actions.records.review import submit
from instruments.actions.standards import save_traceability
from instruments.authoring.actions import start_draft
from instruments.authoring.sources import starter
from instruments.invitations.actions import invite
from instruments.loggers.actions import add_file
from instruments.models import Finding, IntermediateCheck, Order, Outage, OutsideCalibration
from instruments.registers.actions import upload_register
from instruments.tasks import compute
from instruments.upkeep.actions import record_check, save_outage
from labcal.founding import first_run_token
from laboratory.actions.lab import save_lab
from laboratory.actions.people import create_token
from laboratory.actions.resets import make_link
from laboratory.models import AuditEvent, Mail
from tests.bench import PASSWORD, complete_draft, standards_for, verified_record
from tests.uploads import logger_file, register_file
from workbench.actions import save_budget
from workbench.models import Budget

STAFF = {"admin", "calibrator", "verifier", "approver"}
USERS = STAFF | {"owner", "outsider"}
GROUPS = {"-": set(), "staff": STAFF, "users": USERS, "anyone": USERS | {"nobody"}}
WRITES = ("POST", "PUT", "PATCH", "DELETE")
DRAWN = {}


def rules():
    for line in (Path(__file__).parent / "table.txt").read_text().splitlines():
        if line and not line.startswith("#"):
            address, *who = line.split()
            readers, writers = (
                set().union(*(GROUPS.get(name, {name}) for name in names.split(",")))
                for names in who
            )
            yield address, readers, writers


def routes(patterns, before="/"):
    for pattern in patterns:
        route = before + str(pattern.pattern).strip("^$")
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, route)
        else:
            yield route


def outline(route):
    return re.sub(r"(\*/)*\*", "*", re.sub(r"\(\?P<.*?\)|<.*?>|\{.*?\}", "*", route))


def test_every_route_is_in_the_table():
    in_table = {outline(address) for address, *_ in rules()}

    assert {outline(route) for route in routes(get_resolver().url_patterns)} == in_table


@pytest.fixture
def things(admin, lab, hire, calibrator, verifier, approver, owner, customer, device, today):
    """What stands in the table's braces."""

    def scan():
        return SimpleUploadedFile("scan.pdf", b"%PDF-1.7")

    draft, submitted = (complete_draft(calibrator, device) for _ in range(2))
    compute(submit(calibrator, submitted, submitted.revision).pk)
    verified, *signed = (verified_record(calibrator, verifier, device) for _ in range(3))
    issued, approved = (approve(approver, each, each.revision, PASSWORD) for each in signed)
    issue(issued.pk)
    standard = draft.standards["caliper"][0]
    Image.new("RGB", (9, 9)).save(logo := io.BytesIO(), "PNG")
    save_lab(admin, lab, {"logo": SimpleUploadedFile("logo.png", logo.getvalue())})
    order = {"customer": customer, "received_on": today, "lines": [{"device": device}]}
    outside = {"device": device, "issuer": "计量院", "calibrated_on": today, "scan": scan()}
    spare = standards_for(admin, "delineator-bath")["ruler"]  # its finding holds none of the work
    check = {"standard": spare, "checked_on": today, "compared": "量块"}
    check |= {"value": "1", "reference": "1", "limit": "1", "unit": "mm"}
    budget = {"model": "x", "inputs": {"x": {"value": 1, "distribution": "normal", "u": 1}}}
    invited = invite(admin, customer)
    bath = complete_draft(calibrator, device, "delineator-bath")
    create_token(None, owner)
    return {
        "draft": draft,
        "submitted": submitted,
        "verified": verified,
        "issued": issued,
        "approved": approved,
        "customer": customer,
        "device": device,
        "standard": standard,
        "person": owner,
        "colleague": verifier,
        "check": record_check(admin, IntermediateCheck(), check),
        "outage": save_outage(
            admin, Outage(), {"standard": spare, "out_on": today, "reason": "修"}
        ),
        "finding": open_finding(
            admin, Finding(), {"standard": spare, "since": today, "description": "差"}
        ),
        "budget": save_budget(admin, Budget(), {"name": "B", "definition": budget}),
        "token": owner.tokens.get(),
        "order": save_order(admin, Order(), order),
        "outside": save_outside(admin, OutsideCalibration(), outside),
        "traceability": save_traceability(admin, standard.certificates.get(), {"scan": scan()}),
        "invitation": invited.invitation,
        "mail": Mail.objects.create(key="k", recipient="owner@customer.example", subject="Hello"),
        "method": draft.method.code,
        "method_draft": start_draft(calibrator, starter("en"), "why"),
        "logger_file": add_file(calibrator, bath, logger_file()),
        "register": "devices",
        "register_import": upload_register(admin, "devices", register_file()),
        "image": "logo",
        "session_history": f"sessions/{verified.pk}",
        "certificate_history": f"certificates/{issued.pk}",
        "secret_certificate": issued.token,
        "secret_first_run": first_run_token(),
        "secret_invitation": invited.path.split("/")[-2],
        "secret_reset": "/".join(make_link(None, hire("forgetful", "verifier")).split("/")[-3:-1]),
    }


@pytest.fixture
def ask(request, pages, things, monkeypatch):
    """`ask(who, verb, path)` gives the reply and whether anything changed, and then undoes it."""
    people = {name: request.getfixturevalue(name) for name in USERS}
    tokens = {name: create_token(None, person) for name, person in people.items()}
    cookies = {
        name: pages(person).cookies.output(attrs=[], header="") for name, person in people.items()
    }
    client, events = Client(raise_request_exception=False), AuditEvent.objects.count()
    # Each document is drawn once, however many people ask for it.
    typeset = typesetter.typeset
    monkeypatch.setattr(
        typesetter,
        "typeset",
        lambda name, *rest: DRAWN.get(name) or DRAWN.setdefault(name, typeset(name, *rest)),
    )

    def ask(who, verb, path):
        kind, body = (
            "application/x-www-form-urlencoded",
            f"revision=1&reason=why&password={PASSWORD}",
        )
        headers = {"If-Match": '"1"', "Cookie": cookies.get(who, "")}
        if path.startswith("/api/"):
            kind, body = "application/json", "{}"
            headers |= {"Authorization": f"Token {tokens[who]}"} if who in tokens else {}
        with transaction.atomic():
            query = "?q=0" if verb == "GET" else ""
            reply = client.generic(verb, path + query, body, kind, headers=headers)
            changed = AuditEvent.objects.count() != events
            transaction.set_rollback(True)
        return reply, changed

    return ask


def is_refused(reply):
    to_sign_in = reply.get("Location", "").startswith("/accounts/login/?next=")
    return to_sign_in or reply.status_code in (401, 403, 404, 405)


def writes_to_try(path):
    """Those that an API route has a handler for. A middleware keeps pages to GET and POST."""
    view = resolve(path).func
    if not hasattr(view, "cls"):
        return ["POST"]
    handled = getattr(view, "actions", None) or dir(view.cls)
    return [verb for verb in WRITES if verb.lower() in handled] or ["POST"]


def faults_at(ask, things, address, readers, writers):
    ids = {name: getattr(thing, "pk", thing) for name, thing in things.items()}
    path = address.format_map(ids)
    the_labs = [things[name].number for name in ("standard", "order", "draft", "approved")]
    the_owners = [things["issued"].number, things["customer"].name, things["device"].serial]
    secrets = {"owner": the_labs} | dict.fromkeys(["outsider", "nobody"], the_labs + the_owners)

    statuses = {}
    for who in sorted(GROUPS["anyone"]):
        verbs = ("GET", *(WRITES if who == "outsider" else writes_to_try(path)))
        replies = {verb: ask(who, verb, path) for verb in verbs}
        statuses[who] = {verb: reply.status_code for verb, (reply, _) in replies.items()}
        for verb, (reply, changed) in replies.items():
            said = f"{who}: {verb} {address} gave {reply.status_code}"
            # A page that is only read takes any verb as a GET.
            reads = verb == "GET" or (not writers and not path.startswith("/api/"))
            if reply.status_code >= 500:
                yield said
            elif who not in (readers if reads else writers) and (changed or not is_refused(reply)):
                yield f"{said}, and must be refused"
            shown = b"" if reply.streaming else reply.content
            if "{secret" not in address and any(s.encode() in shown for s in secrets.get(who, [])):
                yield f"{said}, and shows what is not theirs"
        if who in readers and is_refused(replies["GET"][0]):
            yield f"{who} may not read {address}"
        if who in writers and all(is_refused(replies[verb][0]) for verb in verbs[1:]):
            yield f"{who} may not write to {address}"

    unknown = address.format_map({n: 10**9 if isinstance(i, int) else i for n, i in ids.items()})
    for verb in ("GET", "POST", "PATCH") if unknown != path else ():
        if statuses["outsider"][verb] != ask("outsider", verb, unknown)[0].status_code:
            yield f"{verb} {address} tells another customer that it exists"


@pytest.mark.parametrize("api_routes", [False, True], ids=["pages", "api"])
def test_everyone_can_do_what_the_table_says_and_no_more(ask, things, api_routes):
    faults = [
        fault
        for address, readers, writers in rules()
        if address.startswith("/api/") == api_routes
        for fault in faults_at(ask, things, address, readers, writers)
    ]

    assert not faults, "\n".join(faults)
