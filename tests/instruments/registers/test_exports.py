"""An exported register changes nothing in its own lab, and gives the same one in an empty lab."""

import io
from datetime import date

import openpyxl
import pytest
from django.db import transaction

from instruments.actions.outside import save_outside
from instruments.actions.register import save_customer, save_device, set_archived
from instruments.actions.standards import save_standard, save_traceability
from instruments.models import (
    Customer,
    Device,
    OutsideCalibration,
    Standard,
    TraceabilityCertificate,
)
from instruments.spreadsheets import read_sheets
from tests.instruments.registers.samples import codes, imported, outcomes, reading

REGISTERS = ("customers", "devices", "standards")


def fill(admin):
    awkward = {"name": "=甲+乙", "phone": "+86 10 0123", "decision_rule": "guard_band"}
    first = save_customer(admin, Customer(), awkward | {"address": "'=一号", "contact": "@某"})
    namesake = save_customer(admin, Customer(), {"name": "=甲+乙", "address": "二号"})
    save_customer(admin, Customer(), {"name": "合计"})
    for owner, serial, past in (
        (first, "00123", {"number": "-1", "calibrated_on": date(2025, 3, 4), "issuer": "计量院"}),
        (first, "00123", {"due_on": date(2026, 5, 6)}),
        (namesake, "00123", None),
        (first, "/", None),
        (first, "1.23457E+17", None),
    ):
        device = save_device(admin, Device(customer=owner), {"name": '卡尺,"甲"', "serial": serial})
        if past:
            save_outside(admin, OutsideCalibration(device=device), past)
    set_archived(admin, device, True)
    scanner = {"name": "巡检仪", "number": "007", "range_from": "-50℃", "range_to": "300 ℃"}
    standard = save_standard(admin, Standard(), scanner | {"channels": 9})
    certificate = {"issuer": "计量院", "number": "SL-1", "calibrated_on": date(2025, 3, 4)}
    certificate["accuracy"] = [{"channel": 2, "mpe": {"absolute": "0.10℃", "relative": "2e-3"}}]
    certificate["points"] = [{"at": "0 ℃", "correction": "-0.02 ℃", "U": "0.04 ℃"}]
    save_traceability(admin, TraceabilityCertificate(standard=standard), certificate)
    bare = "砝码,8,SL-2,,2026-03-04\n砝码,9,SL-3,2025-03-05,长期\n砝码,10,SL-4,,"
    imported(admin, "名称,编号,证书编号,校准日期,有效期至\n" + bare, "standards")


def export(client, root, register, suffix, language):
    query = {"format": suffix, "q": "卡尺" if register == "devices" else ""}  # archived ones too
    return client.get(f"{root}{register}/", query, headers={"Accept-Language": language}).getvalue()


def register_now():
    past = "outside_calibrations__"
    device = ("customer__address", "name", "serial", "due_on", "archived_on")
    certificate = (*TraceabilityCertificate.PARTICULARS, *TraceabilityCertificate.TABLES)
    listed = (
        Customer.objects.values_list("name", "address", "contact", "phone", "decision_rule"),
        Device.objects.values_list(*device, f"{past}number", f"{past}calibrated_on"),
        Standard.objects.values_list("name", "number", "range_from", "range_to", "channels"),
        TraceabilityCertificate.objects.values_list(*certificate),
    )
    return [sorted(map(str, rows)) for rows in listed]


@pytest.mark.parametrize(
    ("root", "suffix", "language"),
    [("/", "xlsx", "zh-hans"), ("/", "csv", "en"), ("/api/v1/", "xlsx", "en")],
)
def test_an_export_imports_again_unchanged(admin, pages, api, root, suffix, language):
    client = pages(admin) if root == "/" else api(admin)

    def import_all():
        found = [imported(admin, files[name], name) for name in REGISTERS]
        assert [codes(rows) for rows in found] == [[]] * 3
        return {outcome for rows in found for outcome in outcomes(rows)}

    with transaction.atomic():
        fill(admin)
        files = {name: export(client, root, name, suffix, language) for name in REGISTERS}
        before = register_now()
        assert import_all() == {"unchanged"}
        transaction.set_rollback(True)

    assert import_all() == {"added"}
    assert register_now() == before
    assert import_all() == {"unchanged"}


def test_the_labs_own_certificate_is_exported_and_stays_its_own(admin, pages, issued, outsider):
    content = pages(admin).get("/devices/?format=csv").getvalue()
    theirs = pages(outsider).get("/devices/?format=csv").getvalue()

    (row,) = imported(admin, content).values()

    assert (row["values"]["certificate"], row["values"]["issuer"]) == (issued.number, "测试实验室")
    assert (row["outcome"], row["notes"]) == ("unchanged", [])
    of_one = pages(admin).get(f"/customers/{issued.customer_id}/?format=csv").getvalue()
    assert outcomes(imported(admin, of_one)) == ["unchanged"]
    assert len(read_sheets(theirs)[0].rows) == 1


@pytest.mark.parametrize("register", REGISTERS)
def test_a_template_keeps_zeros_and_all_its_columns_are_read(admin, pages, register):
    content = pages(admin).get(f"/imports/{register}/template/").getvalue()
    sheet = openpyxl.load_workbook(io.BytesIO(content)).active

    assert len(reading(content, register).layout.places) == sheet.max_column
    assert sheet.column_dimensions["A"].number_format == "@"
