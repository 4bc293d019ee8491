"""The page, the API, the worker and the command."""

import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from instruments.actions.register import save_device
from instruments.models import Device
from instruments.models.imports import PreviewedRow, RegisterImport
from instruments.registers import actions
from instruments.registers.progress import claimed
from instruments.registers.tasks import work_on
from laboratory import audit
from tests.instruments.registers.samples import DEVICES

IMPORTS = "/api/v1/register-imports/"
DOUBTFUL = "Customer,Name,Code,Due,Colour\nA,<b>Caliper,007,03/04/2026,red"


def upload(client, text):
    file = SimpleUploadedFile("台账.csv", text.encode())
    return client.post(IMPORTS, {"register": "devices", "file": file}, format="multipart")


def confirm(client, job):
    return client.post(f"{IMPORTS}{job['id']}/confirm/", {"digest": job["preview"]["digest"]})


def test_the_page_asks_previews_and_imports(calibrator, pages):
    client = pages(calibrator)
    assert "/imports/devices/" in client.get("/devices/").text
    file = SimpleUploadedFile("list.csv", DOUBTFUL.encode())
    address = client.post("/imports/devices/", {"file": file}).url
    assert "“03/04/2026” in row 2, column D could be" in client.get(address).text

    mapped = {"column_A": "customer", "column_B": "name", "column_C": "serial"}
    answers = mapped | {"column_D": "due_on", "date_order": "dmy"}
    page = client.post(address, answers, follow=True)
    assert all(text in page.text for text in ("&lt;b&gt;Caliper", "2026-04-03", "E Colour"))
    assert not Device.objects.exists()

    digest = {"digest": page.context["job"].preview["digest"]}
    assert "Imported: 1 new" in client.post(f"{address}confirm/", digest, follow=True).text
    assert "has been imported" in client.post(f"{address}confirm/", digest, follow=True).text
    assert Device.objects.get().serial == "007"
    assert not PreviewedRow.objects.exists()


def test_the_api_asks_and_refuses_by_row_and_column(admin, api):
    client = api(admin)
    job = upload(client, DOUBTFUL + "\nA,,8").json()
    address = f"{IMPORTS}{job['id']}/"
    assert [question["path"] for question in job["preview"]["questions"]] == ["date_order"]

    client.post(f"{address}answer/", {"date_order": "mdy", "columns": {"Code": "serial"}})

    (row,) = client.get(f"{address}rows/?outcome=refused").json()["results"]
    assert (row["row"], row["values"]["serial"], row["problems"][0]["column"]) == (3, "8", "B")
    assert client.post(f"{address}confirm/", {"digest": "any"}).status_code == 409
    assert upload(client, "%PDF-1.7").json()["problems"][0]["path"] == "file"
    assert RegisterImport.objects.count() == 1


def test_only_what_was_previewed_is_imported(admin, api, device):
    client = api(admin)
    job = upload(client, "委托单位,名称,型号,出厂编号\n甲检测公司,测试仪,A,SN-001").json()
    save_device(admin, device, {"model": "B"})

    assert confirm(client, job).status_code == 412
    assert confirm(client, job).status_code == 412
    assert Device.objects.get().model == "B"

    renewed = client.get(f"{IMPORTS}{job['id']}/").json()
    assert confirm(client, renewed).json()["state"] == "imported"
    assert Device.objects.get().model == "A"


def test_a_large_one_waits_for_a_worker_and_outlives_its_failure(admin, api, pages, monkeypatch):
    monkeypatch.setattr(actions, "SMALL", 10)
    client = api(admin)
    pk = upload(client, DEVICES).json()["id"]
    address = f"{IMPORTS}{pk}/"

    with claimed(pk) as tell:
        tell(40)
        work_on(pk)  # a second worker
        assert client.get(address).json()["progress"] == 40
        assert 'value="40"' in pages(admin).get(f"/imports/{pk}/").text
    assert RegisterImport.objects.owed().get().state == "reading"
    work_on(pk)
    assert confirm(client, client.get(address).json()).json()["state"] == "importing"

    def fail_after_the_devices(actor, writes, reason, write_all=audit.write_all):
        write_all(actor, writes, reason)
        if Device.objects.exists():
            raise OSError("the disk failed")

    with monkeypatch.context() as patch:
        patch.setattr(audit, "write_all", fail_after_the_devices)
        with pytest.raises(OSError, match="disk"):
            work_on(pk)
    assert not Device.objects.exists()
    assert "the disk failed" in pages(admin).get(f"/imports/{pk}/").text

    work_on(pk)
    work_on(pk)
    assert (Device.objects.count(), RegisterImport.objects.owed().count()) == (3, 0)


def test_the_command_previews_asks_and_imports(admin, tmp_path):
    def run(*flags):
        out, said = io.StringIO(), io.StringIO()
        call_command("import_register", "devices", file, *flags, stdout=out, stderr=said)
        return json.loads(out.getvalue()), said.getvalue()

    (file := tmp_path / "list.csv").write_text(DOUBTFUL)
    with pytest.raises(CommandError, match=r"row 2, column D.*--date-order") as raised:
        run()
    assert raised.value.returncode == 2

    preview, said = run("--dry-run", "--date-order=dmy", "--column=C=serial")
    assert preview["rows"][0]["values"]["due_on"] == "2026-04-03"
    assert "not imported: E Colour" in said
    assert not Device.objects.exists()

    run("--date-order=dmy", "--column=C=serial")
    assert Device.objects.get().serial == "007"

    file.write_text("器具名称,出厂编号\n天平,008")
    with pytest.raises(CommandError, match="--customer NAME"):
        run()
    run("--customer=乙")
    assert Device.objects.get(serial="008").customer.name == "乙"
