from datetime import timedelta

import pytest

from instruments.actions.standards import save_standard, save_traceability
from instruments.models import IntermediateCheck, Standard, TraceabilityCertificate
from instruments.upkeep.actions import record_check

ENGLISH = {"headers": {"Accept-Language": "en"}}


@pytest.fixture
def scanner(admin):
    values = {"name": "巡检仪", "number": "S-1", "range_from": "0 V", "range_to": "10 V"}
    return save_standard(admin, Standard(), values | {"channels": 2})


def test_corrections_are_followed_by_point_and_channel(admin, scanner, today, api, pages):
    def certify(years_ago, first):
        second = {"channel": "2", "at": "1 V", "correction": "0.1 mV"}
        values = {"issuer": "计量院", "number": f"C-{years_ago}"}
        values["calibrated_on"] = today - timedelta(365 * years_ago)
        values["accuracy"] = [
            {"channel": "1", "mpe": {"absolute": "0.5 mV", "relative": "0.05 %"}},
            {"channel": "2", "expanded": {"absolute": "0.2 mV"}},
        ]
        values["points"] = [
            second,
            second | {"mark": "*"},
            {"channel": "1", "U": "0.02 mV"} | first,
        ]
        return save_traceability(admin, TraceabilityCertificate(standard=scanner), values)

    certify(3, {"at": "1 V", "value": "1.00026 V"})
    certify(2, {"at": "1000 mV", "correction": "460 μV"})
    certify(1, {"at": "1 V", "correction": "6.6 mV"})
    certify(1, {"at": "1 V", "correction": "0.66 mV"})
    certify(0, {"at": "1.0 V", "correction": "0.86 mV"})
    withdrawn = certify(0, {"at": "1 V", "correction": "9 mV"})
    TraceabilityCertificate.objects.filter(pk=withdrawn.pk).update(withdrawn_on=today)

    reply = api(admin).get(f"/api/v1/standards/{scanner.pk}/drift/").json()

    first, second, marked = reply["results"]
    assert (second["point"], marked["point"]) == ("1 V CH2", "1 V* CH2")
    assert (first["point"], first["unit"], reply["suggested_months"]) == ("1.0 V CH1", "mV", 7)
    assert [(v["value"], v["U"], v["upper"]) for v in first["values"]] == [
        (value, 0.02, 1) for value in (0.26, 0.46, 0.66, 0.86)
    ]
    assert (second["advice"]["ground"], second["advice"]["fit"]["slope"]) == ("no_limit", 0)
    for page in (scanner.get_absolute_url(), f"/standards/{scanner.pk}/drift/"):
        assert "(0.2001 ± 0.0088) mV a year" in pages(admin).get(page, **ENGLISH).text


def test_checks_are_charted_by_what_was_compared(admin, scanner, today, api, pages):
    def check(days_ago, value, compared="1 V cell", unit="mV", reference="1000", limit="0.5"):
        values = {"checked_on": today - timedelta(days_ago), "compared": compared, "unit": unit}
        values |= {"value": value, "reference": reference, "limit": limit}
        record_check(admin, IntermediateCheck(standard=scanner), values)

    for n in range(20):
        check(300 - 10 * n, "1000.03" if n % 2 else "1000.01")
    check(50, "1.00009", "1V  Cell", "V", "1", "0.0005")
    check(40, "1000.12")
    for days_ago in (90, 80):
        check(days_ago, "3", "<b>lamp</b>", "a. u.", "1")

    cell, lamp = api(admin).get(f"/api/v1/standards/{scanner.pk}/drift/").json()["charts"]

    assert (cell["centre"], cell["upper"]) == pytest.approx((0.02, 0.02 + 3 * 0.02 / 1.128))
    assert [(c["difference"], c["limit"], c["rules"]) for c in cell["checks"][-3:]] == [
        (0.03, 0.5, []),
        (0.09, 0.5, ["beyond_3s"]),
        (0.12, 0.5, ["beyond_3s", "two_of_three"]),
    ]
    assert (lamp["centre"], len(lamp["checks"])) == (None, 2)
    page = pages(admin).get(scanner.get_absolute_url(), **ENGLISH).text
    assert "Two of three checks in a row lie beyond 2σ on one side." in page
    assert "Control limits take 8 passed checks, and it has 0." in page
    assert "<b>lamp" not in page
