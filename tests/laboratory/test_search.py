"""However a search goes about it, it finds what reading every row would find."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from certificates.models import Certificate
from instruments.models import Customer, Device
from laboratory.models import base
from laboratory.storage import search_index
from tests.shelves import shelve

QUERIES = [
    *("北", "北京", "北京检测", "京试", "试验机", "激光", "old", "OLD 北京", "试验 上海 sn-1"),
    *("sn-1", "%", "_", "5%", "\\", "'", '"{a,b}"', "NULL", "𠮷", "abcab", "cabc"),
]


@pytest.mark.parametrize("few", [1, 3, 200])
def test_a_word_is_found_whether_it_is_rare_or_common(admin, today, monkeypatch, few):
    monkeypatch.setattr(base, "FEW", few)
    for number, name in enumerate(["北京检测", "上海𠮷材料", '5% "{a,b}" null']):
        customer = Customer.objects.create(name=name)
        for kind in ("北京试验机", "试验箱", "abca\\bcab"):
            device = Device.objects.create(customer=customer, name=kind, serial=f"SN-{number}")
            shelve(device, today)
    texts = {
        each: "\n".join(row.search_text for row in (each, each.customer, each.session.device))
        for each in Certificate.objects.all()
    }

    for query in QUERIES:
        words = query.lower().split()
        expected = [each for each, text in texts.items() if all(word in text for word in words)]
        assert list(Certificate.objects.matching(query)) == expected, query


def test_another_customers_rows_are_not_found_by_their_ids(outsider, device):
    assert not Device.objects.visible_to(outsider).matching(device.serial)


def test_two_chinese_characters_are_looked_up_in_the_index(device):
    with CaptureQueriesContext(connection) as queries:
        assert search_index.ids_with(Device, "测试", most=5) == [device.pk]

    with connection.cursor() as cursor:
        cursor.execute(f"SET LOCAL enable_seqscan = off; EXPLAIN {queries[0]['sql']}")
        assert "Index Scan on instruments_device_search" in str(cursor.fetchall())
