"""Schemathesis on every operation of the OpenAPI schema, in this process.

Left alone, it would meet little but 404s and wrong passwords, so most requests are given the ids,
revision and password that the lab really has. `LABCAL_FUZZ=200` sends more, from another seed.
"""

import os
import re
from collections import defaultdict
from contextlib import contextmanager
from random import Random

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis.errors import Unsatisfiable
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.core.control import SkipTest
from schemathesis.errors import FailureGroup
from schemathesis.specs.openapi import checks

from certificates.actions import approve
from certificates.tracing.findings import open_finding
from instruments.actions.orders import save_order
from instruments.actions.outside import save_outside
from instruments.actions.records.review import submit
from instruments.authoring.actions import start_draft
from instruments.authoring.sources import starter
from instruments.invitations.actions import invite
from instruments.loggers.actions import add_file
from instruments.models import Finding, IntermediateCheck, Order, Outage, OutsideCalibration
from instruments.registers.actions import upload_register
from instruments.upkeep.actions import record_check, save_outage
from laboratory.actions.people import create_token
from tests.bench import PASSWORD, complete_draft, verified_record
from tests.uncertainty.cases import case as published
from tests.uploads import logger_file, register_file
from workbench.actions import save_budget
from workbench.models import Budget

EXAMPLES = int(os.getenv("LABCAL_FUZZ", "3"))  # of each operation: valid, and again invalid
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
ROOT = "/api/v1/"
LISTED_AS = {"assignee": "people", "person": "people", "lab": "people"}


@pytest.fixture
def application(db):
    """As Django's own test client does, it keeps the connection that holds the test's rows."""
    handler = WSGIHandler()

    def application(environ, start_response):
        for signal in (request_started, request_finished):
            signal.disconnect(close_old_connections)
        return handler(environ, start_response)

    yield application
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


@pytest.fixture
def everyone(hire, calibrator, verifier, approver, device, issued, today):
    """A person with every role, in a lab with a record in every state."""
    person = hire("everyone", "administrator", "calibrator", "verifier", "approver")
    record = verified_record(calibrator, verifier, device)
    approve(approver, record, record.revision, PASSWORD)
    verified_record(calibrator, verifier, device)
    record = complete_draft(calibrator, device)
    submit(calibrator, record, record.revision)
    complete_draft(person, device)
    received = {"customer": device.customer, "received_on": today, "lines": [{"device": device}]}
    save_order(person, Order(), received)
    elsewhere = {"issuer": "计量院", "calibrated_on": today}
    save_outside(person, OutsideCalibration(device=device), elsewhere)
    invite(person, device.customer)
    save_budget(person, Budget(), {"name": "S9", "definition": published("ea402-s9")})
    start_draft(calibrator, starter("en"), "why")
    add_file(person, complete_draft(person, device, "delineator-bath"), logger_file())
    upload_register(person, "devices", register_file())

    doubted = verified_record(calibrator, verifier, device, "delineator-bath").uses.first().standard
    check = {"checked_on": today, "compared": "冰点", "reference": "0", "value": "0", "limit": "1"}
    record_check(person, IntermediateCheck(standard=doubted), check)
    save_outage(person, Outage(standard=doubted), {"out_on": today, "reason": "送修"})
    open_finding(person, Finding(standard=doubted), {"since": today, "description": "示值偏大"})
    return person


class Register:
    """What the lab has, as the API's own lists give it."""

    def __init__(self, client, schema):
        self.client, self.random, self.rows = client, Random(EXAMPLES), defaultdict(list)
        for path, verbs in schema["paths"].items():
            given_as = verbs.get("get", {}).get("responses", {}).get("200", {}).get("content", {})
            if "application/json" in given_as and "{" not in path and "schema" not in path:
                reply = client.get(path).json()
                self.rows[path.removeprefix(ROOT)[:-1]] = reply.get("results", [reply])

    def one_of(self, name):
        """Each in its turn, so that an action meets a row in the state that it needs."""
        name = LISTED_AS.get(name, name.replace("_", "-"))
        rows = self.rows[name] or self.rows[f"{name}s"] or [{}]
        rows.append(rows.pop(0))
        return rows[-1]

    def with_real_ids(self, value, name=""):
        if isinstance(value, dict):
            return {key: self.with_real_ids(inner, key) for key, inner in value.items()}
        if isinstance(value, list):
            return [self.with_real_ids(inner) for inner in value]
        if name == "password":
            return PASSWORD
        row = self.one_of(name) if isinstance(value, int) or name == "method" else {}
        return row.get("id") or row.get("code") or value

    def aim(self, case):
        """One body in five stays as generated. Two are a stored row with one field changed."""
        if (chance := self.random.random()) < 0.2 and case.operation.body:
            return
        named = case.path_parameters or {}
        row = self.one_of(str(named.get("kind", case.path.removeprefix(ROOT).split("/")[0])))
        for name in named.keys() & {"id", "code"}:
            named[name] = row.get(name) or row.get("device") or named[name]
        case.body, case.query = self.with_real_ids(case.body), self.with_real_ids(case.query)
        body = case.body if isinstance(case.body, dict) else {}
        is_a_row = re.fullmatch(rf"{ROOT}[\w-]+/({{\w+}}/)?", case.path) and "password" not in body
        if chance < 0.6 and is_a_row and (known := sorted(body.keys() & row.keys())):
            changed = self.random.choice(known)
            case.body = row | {changed: body[changed]}
        session = named.get("id") or body.get("session")
        if "If-Match" in (case.headers or {}) and isinstance(session, int):
            kind = "method-drafts" if "method-drafts" in case.path else "sessions"
            reply = self.client.get(f"{ROOT}{kind}/{session}/")
            case.headers["If-Match"] = reply.get("ETag", "0")


@contextmanager
def undone():
    savepoint = transaction.savepoint()
    yield
    transaction.savepoint_rollback(savepoint)


def cases_of(operation):
    cases, count, modes = [], EXAMPLES, list(GenerationMode)
    if not (operation.body or operation.query):  # only the path varies, and some draw a PDF
        modes = [GenerationMode.POSITIVE]
        count = 1 if operation.method == "get" else 6
    for mode in modes:

        @seed(EXAMPLES)
        @settings(
            max_examples=count,
            phases=[Phase.generate],
            database=None,
            deadline=None,
            suppress_health_check=list(HealthCheck),
        )
        @given(operation.as_strategy(mode))
        def gather(case):
            cases.append(case)

        try:
            gather()
        except (Unsatisfiable, SkipTest):  # it takes nothing to get wrong
            assert mode is GenerationMode.NEGATIVE
    return cases


def test_no_request_gets_a_500_or_a_reply_outside_the_schema(application, api, everyone):
    client = api(everyone)
    headers = {"Authorization": f"Token {create_token(None, everyone)}"}
    schema = schemathesis.openapi.from_wsgi(f"{ROOT}schema/?format=json", application)
    schema.config.generation.update(with_security_parameters=False)  # or half would be 401s
    register, failures, statuses = Register(client, schema.raw_schema), {}, defaultdict(set)

    for operation in (result.ok() for result in schema.get_all_operations()):
        for case in cases_of(operation):
            register.aim(case)
            with undone():
                response = case.call(headers=headers)
            statuses[operation.label].add(response.status_code)
            try:
                case.validate_response(response, checks=CHECKS)
            except FailureGroup as group:
                failures.setdefault(operation.label, group.message)

    assert not failures, "\n".join(f"{label}: {text}" for label, text in failures.items())
    succeeded = [label for label, seen in statuses.items() if min(seen) < 300]
    assert len(succeeded) > 0.7 * len(statuses), "Too few requests get past the door."
