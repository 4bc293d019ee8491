"""What a register adds to the lab, and changes in it."""

import re
from datetime import date

import pytest

from certificates.integrity.checking import integrity_faults
from instruments.actions.due import note_latest_certificate
from instruments.actions.outside import save_outside
from instruments.actions.register import save_customer, save_device
from instruments.actions.standards import save_traceability
from instruments.assessment import register_entry
from instruments.models import Customer, Device, OutsideCalibration, Standard, StandardUse
from instruments.upkeep.doubts import last_known_good
from laboratory.models import AuditEvent
from laboratory.refusals import Invalid
from tests.instruments.registers.samples import DEVICES, codes, imported, outcomes

HEADER = "委托单位,器具名称,型号规格,出厂编号,证书编号,校准日期,有效期至\n"
STANDARDS = """名称,编号,测量范围,不确定度/准确度等级/允差,证书编号,溯源单位,校准日期,有效期至
量块,BZ-1,(0.5～100) mm,"U=0.1 μm, k=2",SL-1,计量院,2025-03-05,2026-03-04
砝码,BZ-2,1 g～500 g,F1等级,SL-2,计量院,2025-03-05,
多用表,BZ-3,DCV 10 V；DCI 1 A,±0.01%,SL-3,计量院,2025-03-05,
"""


def test_devices_bring_their_customers_and_due_dates_once(admin, customer):
    rows = imported(admin, DEVICES)
    events = AuditEvent.objects.count()

    assert outcomes(rows) == ["added"] * 3
    assert list(Device.objects.order_by("pk").values_list("customer__name", "due_on")) == [
        (customer.name, date(2026, 3, 4)),
        ("丙电子厂", date(2026, 6, 1)),
        ("丙电子厂", date(2026, 3, 4)),
    ]
    assert Customer.objects.count() == 2
    assert OutsideCalibration.objects.get(device__serial="12E345").calibrated_on is None
    assert Device.objects.matching("丙电子 12e3").get().name == "压力表"
    assert outcomes(imported(admin, DEVICES)) == ["unchanged"] * 3
    assert AuditEvent.objects.count() == events


def test_a_row_is_audited_as_one_made_by_hand(admin, customer):
    imported(admin, HEADER + "甲检测公司,卡尺,A,1,,,2026-01-01")
    imported(admin, HEADER + "甲检测公司,卡尺,B,1,JZ-2,2026-01-02,")
    device, typed = Device.objects.get(), {"name": "卡尺", "model": "A", "serial": "1"}
    by_hand = save_device(admin, Device(customer=customer), typed)
    save_device(admin, by_hand, {"model": "B"})

    def trail(row):
        return [(e.actor, e.action, e.says["changes"]) for e in AuditEvent.objects.about(row)]

    assert trail(device) == trail(by_hand)
    assert AuditEvent.objects.about(device)[0].says["reason"] == "Imported from 台账.xlsx"
    assert device.due_on == date(2027, 1, 1)
    assert integrity_faults() == []


def test_a_change_shows_old_and_new_and_a_blank_erases_nothing(admin):
    imported(admin, HEADER + "甲,卡尺,A,1,JZ-1,2025-03-05,2026-03-04")

    rows = imported(admin, HEADER + "甲,数显卡尺,,1,JZ-1,2025-03-05,2025-09-04")

    assert [tuple(change.values()) for change in rows[2]["changes"]] == [
        ("B", "name", "卡尺", "数显卡尺"),
        ("G", "due_on", "2026-03-04", "2025-09-04"),
    ]
    assert codes(rows, "notes") == [(2, "C", "kept")]
    assert Device.objects.values_list("model", "due_on").get() == ("A", date(2025, 9, 4))
    assert OutsideCalibration.objects.count() == 1


def test_one_refused_row_keeps_all_out(admin, device):
    save_device(admin, device, {"serial": "007"})
    text = HEADER + "\n".join(
        [
            "乙,卡尺,A,1,,,2026-01-01",
            "乙,卡尺,A,1,,,2026-02-02",
            "乙,,A,2",
            ",天平,A,3",
            "乙,天平,A,4,,2999-01-01",
            "乙,天平,A,5,,2025-03-05,2025-03-04",
            "甲检测公司,测试仪,,7",
        ]
    )

    assert codes(imported(admin, text)) == [
        (3, "D", "duplicate"),
        (4, "B", "required"),
        (5, "A", "required"),
        (6, "F", "in_future"),
        (7, "G", "before_calibration"),
        (8, "D", "zeros_dropped"),
    ]
    assert (Customer.objects.count(), Device.objects.count()) == (1, 1)


def test_rows_that_look_alike_are_told_apart_the_same_way_twice(admin):
    text = HEADER + "\n".join(
        [
            "甲,卡尺,A,001,JZ-1,2024-03-05",
            "甲,卡尺,A,001,JZ-1,2024-03-05",
            "甲,卡尺,A,001,JZ-2,2025-03-05",
            "甲,压力表,Y,001",
            "甲,温度计,,/,,,2026-01-01",
            "甲,温度计,,/,,,2026-02-02",
        ]
    )

    first, second = imported(admin, text), imported(admin, text)

    assert outcomes(first) == ["added", "skipped", "changed", "added", "added", "added"]
    assert outcomes(second) == ["unchanged", "skipped", *["unchanged"] * 4]
    assert {(5, "D", "shared_number"), (7, "D", "no_number")} < set(codes(first, "notes"))
    assert Device.objects.count() == 4
    assert Device.objects.get(name="卡尺").due_on == date(2026, 3, 4)


def test_a_short_serial_alone_renames_no_device_and_a_long_one_is_not_shared(admin):
    imported(admin, HEADER + "甲,温度计,,001\n甲,天平,,B81234")

    rows = imported(admin, HEADER + "甲,压力表,,001\n甲,电子秤,,B81234\n甲,砝码,,B81234")

    assert outcomes(rows) == ["added", "changed", "refused"]


def test_rows_without_numbers_keep_their_own_devices(admin, device):
    text = "委托单位,器具名称,校准日期\n甲检测公司,测试仪,2025-03-05\n甲检测公司,测试仪,"

    assert outcomes(imported(admin, text)) == ["added"] * 2
    assert outcomes(imported(admin, text)) == ["unchanged"] * 2


def test_a_due_date_alone_gives_way_to_the_labs_own_certificate(admin, device):
    with pytest.raises(Invalid, match="at least the due date"):
        save_outside(admin, OutsideCalibration(device=device), {"number": "JZ-0"})
    save_outside(admin, OutsideCalibration(device=device), {"due_on": date(2028, 1, 1)})
    device.refresh_from_db()
    assert device.due_on == date(2028, 1, 1)

    note_latest_certificate(device, date(2025, 6, 1), date(2026, 5, 31))
    rows = imported(admin, HEADER + "甲检测公司,测试仪,,SN-001,JZ-1,2025-01-01,2027-01-01")

    assert codes(rows, "notes") == [(2, "G", "superseded")]
    assert Device.objects.get().due_on == date(2026, 5, 31)


def test_customers_are_known_by_name_whatever_its_width(admin):
    save_customer(admin, Customer(), {"name": "甲（北京）公司", "phone": "010-1"})
    text = "客户名称,地址,电话,判定规则\n甲(北京) 公司,计量路,,简单接受\n乙,,0123,"

    assert outcomes(imported(admin, text, "customers")) == ["changed", "added"]
    assert list(Customer.objects.order_by("pk").values_list("phone", "decision_rule")) == [
        ("010-1", "simple"),
        ("0123", ""),
    ]
    assert codes(imported(admin, f"{text}\n乙,别处", "customers")) == [(4, "A", "duplicate")]


def test_standards_bring_what_can_be_read_without_guessing(admin):
    rows = imported(admin, STANDARDS, "standards")
    block, weights, meter = Standard.objects.all()

    assert block.data(block.certificate_on(date(2026, 3, 4))) == {
        "range": {"from": "0.5 mm", "to": "100 mm"},
        "channels": 1,
        "accuracy": [{"expanded": {"absolute": "0.1 μm", "k": "2"}}],
    }
    assert weights.certificates.get().accuracy == []
    assert (meter.range_to, meter.certificates.get().accuracy) == ("", [])
    assert {(3, "D", "left_out"), (4, "C", "left_out")} < set(codes(rows, "notes"))
    assert outcomes(imported(admin, STANDARDS, "standards")) == ["unchanged"] * 3

    mended = STANDARDS.replace("F1等级", "±2.5 mg").replace("0.1 μm", "9 μm")
    rows = imported(admin, mended, "standards")

    assert outcomes(rows) == ["unchanged", "changed", "unchanged"]
    assert weights.certificates.get().accuracy == [{"mpe": {"absolute": "2.5 mg"}}]
    assert codes(imported(admin, STANDARDS.replace("1 g～", "1 kg～"), "standards")) == [
        (3, "C", "domain")
    ]
    assert integrity_faults() == []


def test_a_bare_list_keeps_its_certificates_until_they_are_completed(admin, pages):
    bare = "名称,编号,证书编号,有效期至\n量块,BZ-1,SL-1,2026-03-04\n砝码,BZ-2,SL-2,长期\n"
    rows = imported(admin, bare, "standards")
    block, weights = Standard.objects.all()
    client, english = pages(admin), {"Accept-Language": "en"}

    def dates(standard):
        return list(standard.certificates.values_list("number", "calibrated_on", "valid_until"))

    assert dates(block) + dates(weights) == [("SL-1", None, date(2026, 3, 4)), ("SL-2", None, None)]
    assert (3, "D", "no_due_date") in codes(rows, "notes")
    assert outcomes(imported(admin, bare, "standards")) == ["unchanged"] * 2
    page = client.get(block.get_absolute_url(), headers=english).text
    assert "until it has: Measuring range · Date of calibration · Accuracy." in page

    imported(admin, "名称,编号,证书编号,测量范围,允差\n量块,BZ-1,SL-1,0～9 mm,±1 μm", "standards")
    block = Standard.objects.listed().get(pk=block.pk)
    assert (block.valid_until, block.certificate_on(date(2026, 1, 1))) == (None, None)
    assert register_entry(StandardUse(standard=weights), date(2026, 1, 1))["valid_until"] is None
    assert last_known_good(block) is None
    with pytest.raises(Invalid, match=r"date of calibration|校准日期"):
        save_traceability(admin, block.certificates.get(), {"issuer": "计量院"})

    imported(
        admin, STANDARDS.replace("SL-2,计量院,2025-03-05,", "SL-2,,2025-03-05,长期"), "standards"
    )
    assert Standard.objects.get(pk=block.pk).certificate_on(date(2026, 1, 1)).number == "SL-1"
    assert dates(block) == [("SL-1", date(2025, 3, 5), date(2026, 3, 4))]
    assert dates(weights) == [("SL-2", date(2025, 3, 5), None)]
    assert integrity_faults() == []


def test_neither_a_month_nor_an_indefinite_validity_becomes_a_due_date(admin):
    for month in ("2027年3月", "2027.3", "03/2027"):
        (problem,) = imported(admin, HEADER + f"甲,卡尺,A,1,,,{month}")[2]["problems"]
        assert re.search("Give the day|具体日期", problem["message"])

    rows = imported(admin, HEADER + "甲,卡尺,A,1,JZ-1,2025-03-05,长期")

    assert {(2, "G", "no_due_date"), (2, "E", "undated")} <= set(codes(rows, "notes"))
    assert Device.objects.get().due_on is None


def test_a_validity_is_a_day_a_period_or_a_length_of_time(admin):
    said = ["2025.3.5-2025.9.4", "2025-03-05 至 2025-09-04", "半年", "6个月", "6 months"]
    rows = (f"甲,卡尺,A,{serial},,2025-03-05,{text}" for serial, text in enumerate(said))
    text = HEADER + "\n".join(rows)

    imported(admin, text)

    assert [device.due_on for device in Device.objects.all()] == [date(2025, 9, 4)] * 5
    assert outcomes(imported(admin, text)) == ["unchanged"] * 5


def test_a_merged_customer_that_csv_has_lost_is_not_guessed(admin):
    rows = imported(admin, HEADER + "甲,卡尺,A,1\n,天平,B,2")

    assert codes(rows) == [(3, "A", "required")]
    assert "import the workbook itself" in rows[3]["problems"][0]["message"]
