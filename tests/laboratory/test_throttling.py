from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.http import HttpResponse
from django.utils import timezone

from laboratory.models import Tally
from laboratory.refusals import TooOften
from laboratory.web import throttling


@pytest.fixture
def admitted(rf, db, monkeypatch):
    """Whether a request gets through to a page that allows three a minute."""
    monkeypatch.setattr(throttling, "REQUESTS_A_MINUTE", 3)
    page = throttling.throttled(lambda request: HttpResponse())

    def admitted(peer="192.0.2.1", forwarded=""):
        try:
            page(rf.get("/", REMOTE_ADDR=peer, HTTP_X_FORWARDED_FOR=forwarded))
        except TooOften:
            return False
        return True

    return admitted


def test_an_address_is_refused_until_its_minute_is_over_and_no_other_is(admitted):
    assert [admitted() for _ in range(4)] == [True, True, True, False]
    assert admitted("192.0.2.2")

    Tally.objects.update(until=timezone.now())
    assert admitted()


def test_a_forwarded_address_is_not_believed_without_a_proxy(admitted):
    assert sum(admitted(forwarded=f"198.51.100.{n}") for n in range(5)) == 3


def test_behind_a_proxy_only_the_proxys_own_entry_counts(admitted, settings):
    settings.TLS_PROXY = True

    assert sum(admitted(forwarded=f"198.51.100.{n}, 203.0.113.1") for n in range(5)) == 3
    assert admitted(forwarded="203.0.113.2")
    assert admitted(forwarded="no address")


def test_an_ipv6_network_counts_as_one_address(admitted):
    assert sum(admitted(f"2001:db8::{n}") for n in range(5)) == 3
    assert admitted("2001:db8:0:1::1")


def test_requests_on_many_connections_at_once_share_one_count(admitted, transactional_db):
    def ask(_):
        try:
            return admitted()
        finally:
            connection.close()

    with ThreadPoolExecutor(8) as pool:
        assert sum(pool.map(ask, range(8))) == 3
