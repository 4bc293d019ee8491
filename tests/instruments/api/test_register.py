import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from instruments.actions.orders import save_order
from instruments.models import Order, TraceabilityCertificate


@pytest.fixture
def filled(calibrator, draft, today):
    values = {"customer": draft.device.customer, "received_on": today}
    save_order(calibrator, Order(), values | {"lines": [{"device": draft.device}]})


@pytest.mark.usefixtures("filled")
@pytest.mark.parametrize(
    ("route", "own"),
    [
        ("customers", {}),
        ("devices", {}),
        ("orders", {"number": None}),
        ("standards", {"number": "another", "certificates": None}),
        ("traceability-certificates", {}),
    ],
)
def test_what_a_get_returns_a_post_and_a_put_accept(api, calibrator, route, own):
    client, url = api(calibrator), f"/api/v1/{route}/"
    original = client.get(url).json()["results"][0]

    assert client.put(f"{url}{original['id']}/", original).json() == original
    copy = client.post(url, original | own)
    assert copy.status_code == 201
    assert copy.json() | own | {"id": original["id"]} == original | own


def test_a_scan_comes_back_as_it_went_in(api, calibrator, draft):
    url = f"/api/v1/traceability-certificates/{TraceabilityCertificate.objects.first().pk}/scan/"
    client, scan = api(calibrator), b"%PDF-1.7 a scan"

    assert client.get(url).status_code == 404
    assert client.put(url, {"scan": SimpleUploadedFile("a.pdf", scan)}, "multipart").json()[
        "has_scan"
    ]
    download = client.get(url)
    assert download.getvalue() == scan
    assert download["Content-Disposition"].startswith("attachment")


def test_a_filter_does_not_tell_a_customer_who_else_exists(api, owner, other_customer):
    client = api(owner)

    exists = client.get(f"/api/v1/devices/?customer={other_customer.pk}")
    does_not = client.get("/api/v1/devices/?customer=999999")

    assert (exists.status_code, exists.json()) == (does_not.status_code, does_not.json())


def test_a_method_offers_what_a_program_needs_to_fill_it_in(api, calibrator):
    method = api(calibrator).get("/api/v1/methods/delineator-bath/").json()

    assert list(method["standards"]) == ["thermometer", "ruler"]
    assert method["conditions"]["details.load"]["choices"] == ["empty", "loaded"]
    assert [row["setting"] for row in method["blank_record"]["items"]["temperature"]] == ["5", "50"]
