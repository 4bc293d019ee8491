import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile

from certificates.integrity.checking import integrity_faults
from instruments.models import OutsideCalibration
from laboratory.models import AuditEvent
from tests.bench import paths_of

URL = "/api/v1/outside-calibrations/"


@pytest.fixture
def values(device):
    return {"device": device.pk, "issuer": "计量院", "calibrated_on": "2024-03-10"}


def test_an_outside_calibration_and_its_pdf_are_for_the_lab_and_the_owner(
    api, pages, admin, owner, outsider, values
):
    scan = SimpleUploadedFile("old.pdf", b"%PDF-old")
    pages(admin).post(f"/devices/{values['device']}/outside/add/", values | {"scan": scan})

    (row,) = api(owner).get(URL).json()["results"]
    assert row["due_on"] == "2025-03-09"
    for client, url in ((api, f"{URL}{row['id']}/"), (pages, f"/devices/outside/{row['id']}/")):
        assert client(owner).get(url + "scan/").getvalue() == b"%PDF-old"
        assert client(outsider).get(url + "scan/").status_code == 404
    assert api(owner).patch(f"{URL}{row['id']}/", {"due_on": "2030-01-01"}).status_code == 403
    assert api(owner).delete(f"{URL}{row['id']}/").status_code == 403


def test_a_lost_scan_is_refused_by_name_and_is_a_fault_of_integrity(pages, admin, values):
    scan = SimpleUploadedFile("old.pdf", b"%PDF-lost")
    pages(admin).post(f"/devices/{values['device']}/outside/add/", values | {"scan": scan})
    row = OutsideCalibration.objects.get()
    default_storage.delete(row.scan)

    reply = pages(admin).get(f"/devices/outside/{row.pk}/scan/")

    assert reply.status_code == 409
    assert f"“{row}.pdf” is missing or damaged" in reply.text
    assert f"Outside calibration {row}: its scan {row.scan} was removed." in integrity_faults()


@pytest.mark.parametrize("wrong", [{"due_on": "2024-03-09"}, {"calibrated_on": "9999-12-31"}])
def test_an_impossible_date_is_named(api, admin, values, wrong):
    assert paths_of(api(admin).post(URL, values | wrong)) == list(wrong)


def test_it_never_moves_to_another_customer_with_its_device(api, admin, values, other_customer):
    api(admin).post(URL, values)

    moved = api(admin).patch(
        f"/api/v1/devices/{values['device']}/", {"customer": other_customer.pk}
    )
    assert paths_of(moved) == ["customer"]


def test_removing_one_takes_its_due_date_away_and_leaves_a_trace(api, admin, device, values):
    client, due = api(admin), f"/api/v1/due-dates/{device.pk}/"
    row = client.post(URL, values).json()
    assert client.get(due).json() == {"device": device.pk, "due_on": "2025-03-09", "stage": None}
    for day, count in (("2025-03-08", 0), ("2025-03-09", 1)):
        assert len(client.get(f"/api/v1/due-dates/?due_by={day}").json()["results"]) == count

    assert client.delete(f"{URL}{row['id']}/").status_code == 204
    assert client.get(due).json()["due_on"] is None
    assert "计量院" in AuditEvent.objects.about(device).last().content
