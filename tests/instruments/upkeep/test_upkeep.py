from datetime import timedelta

import pytest

from instruments.models import Standard
from instruments.upkeep.doubts import why_unusable
from tests.bench import PASSWORD, if_match, paths_of, standards_for

CHECKS, OUTAGES = "/api/v1/intermediate-checks/", "/api/v1/outages/"


@pytest.fixture
def caliper(calibrator):
    """Calibrated 30 days ago."""
    return standards_for(calibrator, "coating-adhesion")["caliper"]


@pytest.fixture
def check(api, calibrator, caliper, today):
    program = api(calibrator)

    def check(days_ago=0, **values):
        usual = {"standard": caliper.pk, "checked_on": today - timedelta(days_ago), "unit": "mm"}
        usual |= {"compared": "量块", "value": "50.00", "reference": "50.00", "limit": "0.02"}
        return program.post(CHECKS, usual | values, "json")

    return check


@pytest.mark.parametrize(
    ("value", "difference", "passed"),
    [("50.02", "0.02", True), ("４９.９８ mm", "-0.02", True), ("49.979", "-0.021", False)],
)
def test_a_check_passes_up_to_its_limit_exactly(check, calibrator, value, difference, passed):
    made = check(value=value, limit="±0.02", passed=not passed).json()

    assert (made["difference"], made["passed"]) == (difference, passed)
    assert made["checked_by"] == calibrator.pk


def test_a_check_that_cannot_be_read_names_its_field(check, owner, api, admin):
    for field, text in (("value", "5o"), ("reference", "5 cm"), ("limit", "0")):
        assert paths_of(check(**{field: text})) == [field]
    assert paths_of(check(checked_by=owner.pk)) == ["checked_by"]
    assert paths_of(check(days_ago=-1)) == ["checked_on"]
    url = f"{CHECKS}{check().json()['id']}/"
    assert {api(admin).patch(url).status_code, api(admin).delete(url).status_code} == {405}


def test_a_failed_check_offers_a_finding_since_the_last_good_one(
    check, caliper, admin, pages, today
):
    browser, url = pages(admin), f"/standards/{caliper.pk}/findings/add/"

    def proposed():
        return (today - browser.get(url).context["form"].initial["since"]).days

    assert proposed() == 30
    check(20), check(10), check(5)
    assert proposed() == 5
    assert "Open a finding" not in browser.get(caliper.get_absolute_url()).text
    check(5, value="50.05"), check(2)
    assert proposed() == 10
    assert "Open a finding" in browser.get(caliper.get_absolute_url()).text
    browser.post(url, {"since": today - timedelta(10), "description": "核查不合格"})
    assert "Open a finding" not in browser.get(caliper.get_absolute_url()).text


def test_a_standard_is_unusable_from_the_day_it_goes_until_it_is_back(caliper, api, admin, today):
    program, day = api(admin), lambda days_ago: today - timedelta(days_ago)
    standard = f"/api/v1/standards/{caliper.pk}/"
    out = program.post(
        OUTAGES, {"standard": caliper.pk, "out_on": day(5), "reason": "送修"}, "json"
    )
    url = f"{OUTAGES}{out.json()['id']}/"
    assert program.patch(standard, {"in_service": True}, "json").json()["in_service"] is False
    assert list(Standard.objects.out_of_service_on(today)) == [caliper]
    assert paths_of(program.patch(url, {"back_on": day(6)}, "json")) == ["back_on"]

    program.patch(url, {"back_on": day(2)}, "json")

    assert [n for n in range(8) if why_unusable(caliper, day(n))] == [3, 4, 5]
    assert [n for n in range(8) if Standard.objects.out_of_service_on(day(n))] == [3, 4, 5]
    assert program.get(standard).json()["in_service"] is True


def test_a_failed_check_stops_the_work_from_its_day_on(check, caliper, today):
    check(days_ago=2, value="51")

    usable = [not why_unusable(caliper, today - timedelta(days)) for days in (3, 2, 0)]
    assert usable == [True, False, False]


@pytest.mark.parametrize("cause", ["out of service", "no traceability certificate", "failed its"])
def test_a_standard_found_unusable_after_submission_stops_the_approval(
    api, approver, verified, caliper, check, yesterday, cause
):
    program = api(approver)
    if cause == "out of service":
        program.post(OUTAGES, {"standard": caliper.pk, "out_on": yesterday, "reason": "摔落"})
    elif cause == "failed its":
        check(value="51")
    else:
        url = f"/api/v1/traceability-certificates/{caliper.certificates.get().pk}/"
        program.patch(url, {"valid_until": yesterday})

    approval = {"session": verified.pk, "password": PASSWORD}
    reply = program.post("/api/v1/certificates/", approval, headers=if_match(verified))

    assert (reply.status_code, reply.json()["code"]) == (409, "held")
    assert cause in reply.json()["message"]
