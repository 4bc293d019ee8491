import pytest

from certificates.actions import void
from certificates.tasks import issue
from tests.bench import PASSWORD, if_match


def addresses(certificate):
    pk = certificate.pk
    return [f"{root}/certificates/{pk}/{part}" for root in ("", "/api/v1") for part in ("", "pdf/")]


@pytest.fixture
def statuses(api, pages):
    def statuses(user, urls):
        clients = {True: api(user), False: pages(user)}
        return {clients[url.startswith("/api/")].get(url).status_code for url in urls}

    return statuses


def test_a_customer_sees_a_certificate_only_once_it_is_issued(statuses, api, owner, approved):
    assert statuses(owner, addresses(approved)) == {404}
    assert api(owner).get("/api/v1/certificates/").json()["results"] == []

    issue(approved.pk)
    assert statuses(owner, addresses(approved)) == {200}


def test_another_customer_sees_nothing_of_it(statuses, api, pages, outsider, issued):
    device = issued.session.device_id
    theirs = [
        f"/devices/{device}/",
        f"/api/v1/devices/{device}/",
        issued.customer.get_absolute_url(),
    ]

    assert statuses(outsider, [*addresses(issued), *theirs]) == {404}
    assert api(outsider).get("/api/v1/certificates/").json()["results"] == []
    for url in ("/", "/certificates/", "/devices/", "/search/?q=0"):
        page = pages(outsider).get(url).text
        assert issued.number not in page
        assert "SN-001" not in page
        assert issued.customer.name not in page


def test_a_customer_never_sees_the_record_behind_a_certificate(statuses, owner, issued):
    record = f"/sessions/{issued.session_id}/"
    urls = [record, record + "pdf/", record + "draft/", "/api/v1" + record, f"/api/v1{record}pdf/"]

    assert statuses(owner, urls) == {404}


def test_a_leaked_token_cannot_sign(api, approver, verified):
    def approve(**password):
        body = {"session": verified.pk, **password}
        return api(approver).post("/api/v1/certificates/", body, headers=if_match(verified))

    assert [approve().status_code, approve(password="guess").status_code] == [400, 400]
    assert approve(password=PASSWORD).status_code == 201


def test_a_double_click_leads_to_the_one_certificate(pages, approver, verified):
    browser, form = pages(approver), {"revision": verified.revision, "password": PASSWORD}

    first, second = (browser.post(f"/sessions/{verified.pk}/approve/", form) for _ in range(2))

    assert first.url == second.url == verified.certificates.get().get_absolute_url()


def test_the_public_page_says_that_a_certificate_stands_and_not_whose_it_is(client, issued):
    page = client.get(f"/v/{issued.token}").text

    assert "This certificate stands." in page
    assert issued.number in page
    assert issued.customer.name not in page


def test_the_public_page_does_not_vouch_for_what_was_never_issued(client, approver, approved):
    void(approver, approved, "no key")

    assert "has not been issued" in client.get(f"/v/{approved.token}").text
    assert client.get(f"/v/{approved.number}").status_code == 404
