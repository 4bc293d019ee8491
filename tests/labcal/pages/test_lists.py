import re
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from instruments.actions.orders import save_order
from instruments.models import Device, Order, Session
from labcal.demo.register import LAPSING, add_standard
from laboratory.pages.matches import marked
from tests.shelves import shelve

EMPTY = {"staff": "/search/", "owner": "/search/", "program": "/api/v1/people/"}
MOST_QUERIES = {  # beyond those of an empty page, or of the API's plainest list
    ("staff", "/"): 17,
    ("staff", "/orders/"): 2,
    ("staff", "/orders/{order}/"): 7,
    ("staff", "/sessions/"): 6,
    ("staff", "/certificates/"): 1,
    ("staff", "/devices/?sort=due_on"): 2,
    ("staff", "/devices/?due=either"): 3,
    ("staff", "/customers/"): 1,
    ("staff", "/standards/"): 3,
    ("staff", "/search/?q=检测"): 15,
    ("staff", "/search/?q=nowhere"): 6,
    ("owner", "/"): 4,
    ("owner", "/certificates/"): 1,
    **{("program", f"/api/v1/{route}/"): 0 for route in ("certificates", "customers", "devices")},
    ("program", "/api/v1/due-dates/"): 0,
    ("program", "/api/v1/orders/"): 1,
    ("program", "/api/v1/sessions/"): 1,
    ("program", "/api/v1/standards/"): 2,
}


def test_no_list_asks_more_of_the_database_as_it_grows(
    pages, api, admin, hire, owner, customer, today
):
    staff = hire("staff", "calibrator", "verifier", "approver")
    browsers = {"staff": pages(staff), "owner": pages(owner), "program": api(staff)}
    head = {"customer": customer, "received_on": today}
    order = save_order(admin, Order(), head)

    def queries_with(numbers):
        for n in numbers:
            due, here = (Device.objects.create(customer=customer, name="检测仪") for _ in range(2))
            version = shelve(due, today - timedelta(360)).session.version
            order.lines.create(device=here, assignee=staff)
            save_order(admin, Order(), head | {"lines": [{"device": here, "assignee": staff}]})
            add_standard(admin, LAPSING | {"number": f"S0{n}"}, today - timedelta(360))
            for state in ("draft", "submitted", "verified"):
                made = {"version": version, "calibrator": staff, "order": order}
                Session.objects.create(device=here, state=state, **made)
        counts = {}
        for who, url in (*EMPTY.items(), *MOST_QUERIES):
            with CaptureQueriesContext(connection) as queries:
                assert browsers[who].get(url.format(order=order.pk)).status_code == 200
            counts[who, url] = len(queries)
        return {(who, url): counts[who, url] - counts[who, EMPTY[who]] for who, url in MOST_QUERIES}

    few, more = queries_with([1]), queries_with([2, 3])
    assert few == more
    assert {page: n for page, n in more.items() if n > MOST_QUERIES[page]} == {}


def test_rows_that_tie_are_each_on_one_page(pages, admin, customer):
    devices = Device.objects.bulk_create(Device(customer=customer, name="x") for _ in range(70))

    text = "".join(pages(admin).get(f"/devices/?sort=-name&page={n}").text for n in (1, 2, 3))
    assert re.findall(r'"/devices/(\d+)/"', text) == [str(d.pk) for d in reversed(devices)]


def test_a_list_loads_its_page_and_one_row_more_and_counts_nothing(pages, admin, device):
    with CaptureQueriesContext(connection) as queries:
        pages(admin).get("/devices/")

    (loading,) = (q["sql"] for q in queries if q["sql"].startswith('SELECT "instruments_device"'))
    assert loading.endswith("LIMIT 31")
    assert not any("COUNT(" in query["sql"] for query in queries)


@pytest.mark.parametrize("page", ["3", "-1", "9" * 30])
def test_a_page_that_is_not_there_gives_the_first(pages, admin, customer, page):
    Device.objects.bulk_create(Device(customer=customer, name="x") for _ in range(31))

    assert pages(admin).get(f"/devices/?page={page}").context["table"].page.number == 1


def test_a_search_shows_the_field_that_matched(pages, admin, device):
    device.manufacturer = "Acme <仪器>"
    device.save()

    page = pages(admin).get("/search/?q=ＡＣＭＥ").text
    assert "Manufacturer</small> <mark>Acme</mark> &lt;仪器&gt;" in page


def test_a_mark_stays_in_place_after_a_character_that_folds_into_two():
    assert marked("5℃ ＳＮ1", ["sn"]) == "5℃ <mark>ＳＮ</mark>1"
