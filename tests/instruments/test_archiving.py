from datetime import timedelta

import pytest

from instruments.actions.intake import device_typed
from instruments.actions.orders import save_order
from instruments.actions.records.review import submit
from instruments.actions.register import set_archived
from instruments.assessment import offers
from instruments.models import Order
from laboratory.refusals import WrongState
from tests.shelves import shelve


@pytest.mark.parametrize("kind", ["devices", "customers"])
def test_what_is_archived_leaves_lists_pickers_and_recall_but_is_still_found(
    kind, admin, device, today, pages, api
):
    certificate = shelve(device, today - timedelta(360))
    row = device if kind == "devices" else device.customer
    browser, program, url = pages(admin), api(admin), f"/api/v1/{kind}/{row.pk}/"
    daily = ["/", "/devices/", f"/{kind}/", "/devices/?due=either", "/devices/options/?q="]

    def shown_on(urls):
        return [any(t in browser.get(u).text for t in ("SN-001", "检测路")) for u in urls]

    browser.post(f"/{kind}/{row.pk}/archive/")

    assert program.get(url).json()["archived_on"] == str(today)
    assert not any(shown_on(daily))
    assert not browser.get(f"/{kind}/options/").json()["options"]
    assert all(shown_on(["/search/?q=SN-001", f"/{kind}/?show=archived", "/certificates/"]))
    assert "Archived on" in browser.get(f"/history/{kind}/{row.pk}/").text
    assert "Bring back" in browser.get(row.get_absolute_url()).text
    assert certificate.number in browser.get(device.get_absolute_url()).text
    assert program.delete(url).status_code == 405
    assert program.post(f"{url}bring-back/").json()["archived_on"] is None
    assert all(shown_on(daily))


def test_an_archived_standard_is_not_offered_but_serves_where_it_was_chosen(
    draft, calibrator, today, api, pages
):
    (caliper,) = draft.standards["caliper"]

    api(calibrator).post(f"/api/v1/standards/{caliper.pk}/archive/")

    assert caliper not in offers(draft.method, draft.device, today)["caliper"]
    assert caliper.number not in pages(calibrator).get("/standards/").text
    assert submit(calibrator, draft, draft.revision).state == "submitted"


def test_a_device_that_is_received_again_comes_back_and_stays_while_it_is_here(
    admin, owner, customer, device, today, api
):
    assert api(owner).post(f"/api/v1/devices/{device.pk}/archive/").status_code == 403
    set_archived(admin, device, True)

    received = device_typed(admin, customer, {"serial": "SN-001"}, "device")

    assert (received, received.archived_on) == (device, None)
    order = {"customer": customer, "received_on": today, "lines": [{"device": device}]}
    save_order(admin, Order(), order)
    for row in (device, customer):
        with pytest.raises(WrongState, match="Hand"):
            set_archived(admin, row, True)
