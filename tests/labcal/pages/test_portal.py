import io
import zipfile

from certificates.actions import replace
from certificates.following import bundles
from instruments.models import Device
from laboratory.models import AuditEvent
from tests.shelves import shelve


def contents(response):
    archive = zipfile.ZipFile(io.BytesIO(response.getvalue()))
    return {name: archive.read(name) for name in archive.namelist()}


def test_a_customer_sees_the_state_of_the_work_and_not_its_record(pages, owner, submitted):
    for url in ("/", submitted.device.get_absolute_url()):
        page = pages(owner).get(url).text
        assert "Waiting for verification" in page
        assert submitted.number not in page
        assert submitted.calibrator.name not in page


def test_a_zip_holds_the_customers_own_certificates_that_stand(
    pages, api, owner, outsider, other_customer, device, today, yesterday
):
    old, new = shelve(device, yesterday), shelve(device, today)
    shelve(device, today, "revoked")
    shelve(Device.objects.create(customer=other_customer, name="theirs"), today)
    url = f"/customers/{device.customer_id}/zip/"

    def files(*certificates):
        pdfs = {f"OLD_{c.sequence}.pdf": b"%%PDF-%d" % c.sequence for c in certificates}
        return pdfs | {f"OLD_{c.sequence}.xml": b"<dcc%d/>" % c.sequence for c in certificates}

    assert contents(pages(owner).post(url)) == files(old, new)
    assert contents(api(owner).get(f"/api/v1{url}?issued_from={today}")) == files(new)
    assert AuditEvent.objects.about(new).filter(action="downloaded", actor=owner).count() == 2
    assert pages(outsider).post(url).status_code == 404
    assert api(outsider).get("/api/v1" + url).status_code == 404


def test_a_zip_is_refused_rather_than_cut_short(monkeypatch, pages, owner, device, today):
    monkeypatch.setattr(bundles, "MOST_IN_A_ZIP", 1)
    shelve(device, today), shelve(device, today)

    assert "shorter period" in pages(owner).post(f"/customers/{device.customer_id}/zip/").text


def test_a_picker_offers_a_customer_only_their_own(pages, owner, outsider, device):
    for url in ("/devices/options/?q=sn", "/customers/options/?q=甲%00"):
        assert len(pages(owner).get(url).json()["options"]) == 1
        assert pages(outsider).get(url).json()["options"] == []


def test_a_replacement_does_not_bring_a_device_back_to_the_lab(pages, owner, approver, issued):
    replace(approver, issued, "A slip")

    assert "In work" not in pages(owner).get("/").text


def test_a_customer_gets_no_list_of_customers(pages, owner):
    assert pages(owner).get("/customers/").url == "/"
