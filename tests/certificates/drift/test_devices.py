"""One device through five years. Its force error at 1000 N falls by 0.2 % a year."""

from datetime import timedelta

import pytest
from django.db import connection
from django.template import Context, Template
from django.test.utils import CaptureQueriesContext

from certificates.actions import replace, revoke
from certificates.drift.devices import device_history
from certificates.drift.reasons import headline
from certificates.models import Certificate
from certificates.reviewing.comparison import comparison_with_last
from instruments.actions.orders import save_order
from instruments.actions.records.review import submit, verify
from instruments.models import Device, Order, TraceabilityCertificate
from instruments.tasks import compute
from tests.bench import edit, verified_record
from tests.certificates.tracing.workshop import Workshop, draw_no_pages

RELATIVE = "Indication · Relative error"


def force(error, setting="1000", unit="N"):
    readings = [f"{1000 + error + scatter:.1f}" for scatter in (-0.1, 0, 0.1)]
    resolution = {"N": "0.1", "kN": "0.0001"}[unit]
    row = {"setting": setting, "unit": unit, "resolution": resolution, "readings": readings}
    diameter = {"nominal": "20", "readings": ["20.02", "20.00", "20.00"]}
    return {"diameter": [diameter], "force": [row]}


class Years(Workshop):
    def record(self, years_ago, items, **more):
        day = self.day(365 * years_ago)
        more |= {"received_on": day, "calibrated_on": day, "items": items, "deviation": "1 点"}
        return verified_record(self.calibrator, self.verifier, self.device, **more)

    def certify(self, *args, **more):
        return self.issue(self.approve(self.record(*args, **more)))

    def corrected(self, certificate, items):
        session = replace(self.approver, certificate, "a slip").session
        session = edit(self.calibrator, session, items=items)
        session = submit(self.calibrator, session, session.revision)
        compute(session.pk)
        return verify(self.verifier, session, session.revision)


@pytest.fixture
def years(monkeypatch, calibrator, verifier, approver, device, today):
    draw_no_pages(monkeypatch)
    monkeypatch.setattr("instruments.tasks.cross_check", lambda *_, **__: {})
    years = Years(calibrator, verifier, approver, device)
    TraceabilityCertificate.objects.update(calibrated_on=today - timedelta(2000))
    return years


def relative_error(reply):
    (found,) = (each for each in reply.json()["results"] if each["name"] == RELATIVE)
    return found


def test_five_years_with_an_adjustment_a_correction_and_a_revocation(
    years, api, pages, device, verifier, owner, outsider, other_customer
):
    def queries():
        with CaptureQueriesContext(connection) as made:
            staff.get(device.get_absolute_url())
        return len(made)

    staff, url = pages(verifier), f"/api/v1/devices/{device.pk}/drift/"
    english = {"headers": {"Accept-Language": "en"}}
    first = years.certify(4, force(0))
    assert "too short to suggest" in staff.get(device.get_absolute_url(), **english).text
    with_one = queries()
    years.certify(3, force(-2, "1.0", "kN"))
    years.certify(2, force(-4), as_found={"force": force(-4)["force"]})
    revoke(years.approver, years.certify(2, force(50)), "another device")
    corrected = years.corrected(years.certify(1, force(30)), force(-6))
    assert comparison_with_last(corrected).last.session.calibrated_on == years.day(730)
    years.issue(years.approve(corrected))
    years.approve(years.record(0, force(70)))  # never issued

    followed = relative_error(api(verifier).get(url, **english))

    assert [(v["value"], v["as_found"], v["adjusted"]) for v in followed["values"]] == [
        (0, False, False),
        (-0.2, False, False),
        (-0.4, True, False),
        (-0.4, False, True),
        (-0.6, False, False),
    ]
    assert followed["advice"]["fit"]["slope"] == pytest.approx(-0.2, rel=1e-3)
    assert followed["advice"]["forecast"]["limit"] == -1
    expected = followed["advice"]["forecast"]["expected"]
    assert expected in (str(years.day(-365)), str(years.day(-366)))
    assert queries() == with_one
    history = device_history(verifier, device)
    assert history.trails[0].entries[-1].value == -0.6
    for page in (device.get_absolute_url(), f"/devices/{device.pk}/drift/"):
        for_the_lab, for_its_owner = (c.get(page, **english).text for c in (staff, pages(owner)))
        assert f"Suggested interval: {history.months} months." in for_the_lab
        for advice in ("Suggested interval", "drifts by", 'class="trend"', "fitted"):
            assert (advice in for_the_lab, advice in for_its_owner) == (True, False)
        assert 'class="event"' in for_its_owner
        assert pages(outsider).get(page).status_code == 404
    owned = api(owner).get(url, **english)
    assert relative_error(owned) == followed | {"advice": None}
    assert (owned.json()["suggested_months"], owned.json()["decided_by"]) == (None, None)

    lines = [{"device": device}]
    order = save_order(
        verifier,
        Order(),
        {"customer": device.customer, "received_on": years.day(0), "lines": lines},
    )
    for agreeing in (order, years.draft()):
        beside = Template("{% load drift %}{% advice_for agreeing %}")
        shown = beside.render(Context({"user": verifier, "agreeing": agreeing}))
        assert (headline(history) in shown, agreeing.interval_months) == (True, None)

    Device.objects.update(customer=other_customer)
    assert api(outsider).get(url).json()["results"] == []  # they are its last owner's
    assert Certificate.objects.get(pk=first.pk).snapshot.interval_months is None


def test_the_reviewer_is_warned_by_the_values_as_found_and_not_by_an_adjustment(
    years, api, pages, verifier
):
    last = years.certify(1, force(0), as_found={"force": force(-30)["force"]})
    steady = years.record(0, force(30), as_found={"force": force(1)["force"]})
    moved = years.record(0, force(0), as_found={"force": force(-12, "1", "kN")["force"]})

    reply = api(verifier).get(f"/api/v1/sessions/{moved.pk}/comparison/").json()

    assert comparison_with_last(steady).moved == 0
    pair = next(p for p in reply["results"] if p["path"] == "as_found.force.0.relative_error")
    now, then = moved.results["as_found"], last.session.results["items"]
    allowed = sum(each["force"][0]["relative_error"]["U"] ** 2 for each in (now, then)) ** 0.5
    assert (reply["certificate"], pair["moved"]) == (last.pk, True)
    assert (pair["difference"], pair["En"]) == pytest.approx((-1.2, 1.2 / allowed))
    assert not any(p["path"].startswith("items.force") for p in reply["results"])
    page = pages(verifier).get(moved.get_absolute_url(), headers={"Accept-Language": "en"}).text
    assert "0.00 % → −1.20 %" in page
    assert "Suggested interval: 6 months." in page
    assert "the certificate will print none" in page
    assert api(verifier).get(f"/api/v1/sessions/{years.draft().pk}/comparison/").status_code == 409
