"""Every list exports, on its page and in the API."""

import ast
import csv
import io
import re
from datetime import datetime, time

import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import get_resolver, reverse

from certificates.tracing.findings import open_finding
from instruments.actions.orders import save_order
from instruments.actions.register import save_device
from instruments.models import Device, Finding, Order
from laboratory.exports import FORMATS
from laboratory.models import Mail
from tests.bench import complete_draft, standards_for
from tests.processes import ROOT
from workbench.actions import save_budget
from workbench.models import Budget

APPS = ("labcal", "workbench", "certificates", "instruments", "laboratory")
LISTS = ["sessions", "orders", "certificates", "findings", "budgets", "people", "outbox"]
ENGLISH = {"Accept-Language": "en"}


def rows_of(client, address):
    reply = client.get(address, headers=ENGLISH)
    assert reply["Content-Type"] == FORMATS["csv"], address
    return list(csv.DictReader(io.StringIO(reply.getvalue().decode("utf-8-sig"))))


def sheet_of(client, address):
    reply = client.get(address, headers=ENGLISH)
    assert reply["Content-Type"] == FORMATS["xlsx"], address
    head, *rows = openpyxl.load_workbook(io.BytesIO(reply.getvalue())).active.values
    return [dict(zip(head, row, strict=True)) for row in rows]


def test_whatever_draws_a_list_in_pages_exports_it():
    calls = {
        f"{path.relative_to(ROOT)}: {function.name}": {
            node.func.id
            for node in ast.walk(function)
            if isinstance(node, ast.Call) and isinstance(node.func, ast.Name)
        }
        for app in APPS
        for path in (ROOT / app).rglob("*.py")
        if "table_of" in (source := path.read_text("utf-8"))
        for function in ast.walk(ast.parse(source))
        if isinstance(function, ast.FunctionDef)
    }
    paged = {name: called for name, called in calls.items() if "table_of" in called}

    assert "laboratory/pages/lists.py: list_page" in paged
    assert [name for name, called in paged.items() if "export_of" not in called] == []


def api_lists():
    routes = get_resolver().namespace_dict["api"][1].url_patterns
    names = (route.name for route in routes if not route.pattern.regex.groups)
    return [reverse(f"api:{name}") for name in names if name and name.endswith("-list")]


@pytest.fixture
def add_one_of_each(admin, calibrator, customer, today):
    spare = standards_for(admin, "delineator-bath")
    definition = {"model": "x", "inputs": {"x": {"value": 1, "distribution": "normal", "u": 0.05}}}

    def add(name):
        device = save_device(admin, Device(), {"customer": customer, "name": name, "serial": name})
        order = {"customer": customer, "received_on": today, "lines": [{"device": device}]}
        save_order(admin, Order(), order)
        complete_draft(calibrator, device)
        found = {"standard": spare.popitem()[1], "since": today, "description": name}
        open_finding(admin, Finding(), found)
        save_budget(admin, Budget(), {"name": name, "definition": definition})
        Mail.objects.create(key=name, recipient="owner@customer.example", subject=name)

    return add


def test_lists_export_real_values_without_a_query_per_row(
    pages, api, admin, owner, outsider, issued, add_one_of_each, today
):
    staff, program, portal = pages(admin), api(admin), pages(owner)
    lists = [(staff, reverse(name)) for name in LISTS] + [(portal, "/")]
    lists += [(program, address) for address in api_lists()]

    def queries(client, address):
        with CaptureQueriesContext(connection) as made:
            rows_of(client, f"{address}?format=csv")
        return len(made)

    add_one_of_each("007")
    before = {address: queries(client, address) for client, address in lists}
    add_one_of_each("=1+1")
    assert {address: queries(client, address) for client, address in lists} == before

    midnight = datetime.combine(today, time())
    newest = {name: sheet_of(staff, f"{reverse(name)}?format=xlsx")[0] for name in LISTS}
    assert newest["sessions"].items() >= {"Serial number": "=1+1", "State": "Draft"}.items()
    assert newest["orders"].items() >= {"Devices": 1, "State": "Open"}.items()
    assert newest["certificates"]["Date of issue"] == midnight
    assert newest["findings"].items() >= {"State": "In doubt", "What was found": "=1+1"}.items()
    assert isinstance(newest["outbox"]["Written"], datetime)
    assert rows_of(staff, f"{reverse('budgets')}?format=csv")[0]["Expanded uncertainty"] == "0.10"

    order = Order.objects.latest("pk").get_absolute_url()
    (line,) = sheet_of(staff, f"{order}?format=xlsx")
    assert line.items() >= {"Serial number": "=1+1", "Handed back on": None}.items()
    assert "?format=csv" in staff.get(order).text
    assert portal.get(f"{order}?format=csv").status_code == 404

    record = sheet_of(program, "/api/v1/sessions/?format=xlsx&state=approved")
    assert [(each["id"], each["calibrated_on"]) for each in record] == [
        (issued.session_id, midnight)
    ]
    assert "items" not in record[0]

    assert issued.number in [row["Latest certificate"] for row in rows_of(portal, "/?format=csv")]
    for client, address in [
        (pages(outsider), "/"),
        (pages(outsider), "/certificates/"),
        (api(outsider), "/api/v1/certificates/"),
        (api(owner), "/api/v1/sessions/"),
    ]:
        assert rows_of(client, f"{address}?format=csv") == []


def test_an_export_has_the_filter_and_the_sort_and_every_page(pages, admin):
    for number in range(40):
        subject = f"{'wanted' if number else 'other'} {number:02}"
        Mail.objects.create(key=subject, recipient="owner@customer.example", subject=subject)
    client, outbox = pages(admin), reverse("outbox")

    page = client.get(f"{outbox}?q=wanted&sort=subject&page=2").text
    link = re.search(r'href="(\?[^"]*format=csv)"', page)[1].replace("&amp;", "&")

    subjects = [row["Subject"] for row in rows_of(client, outbox + link)]
    assert subjects == [f"wanted {number:02}" for number in range(1, 40)]
    assert client.get(f"{outbox}?format=pdf").status_code == 400
    # A filter that is wrong must not give everything.
    assert client.get(f"{outbox}?format=csv&state=lost")["Content-Type"].startswith("text/html")


def test_the_api_names_a_format_that_it_does_not_know(api, admin):
    program = api(admin)

    assert program.get("/api/v1/people/?format=json").json()["results"]
    assert program.get("/api/v1/people/?format=ods").json()["problems"][0]["path"] == "format"


def test_a_customer_is_offered_only_the_states_that_they_can_see(pages, owner, admin):
    def states(user):
        return re.findall(r'<option value="(\w+)"', pages(user).get("/certificates/").text)

    assert states(owner) == ["issued", "replaced", "revoked"]
    assert {"approved", "void"} < set(states(admin))
