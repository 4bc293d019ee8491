import re

from certificates.printing import render_record
from certificates.snapshot import Fact

from .samples import pages, snapshot, table, words


def test_the_record_holds_its_head_readings_and_signers():
    details = (Fact(label=words("仪器状况", "Condition"), value=words("*完好*")),)
    (page,) = pages(render_record(snapshot(details=details, record_tables=(table(3),))))
    assert re.search(r"JZ2026-00042.*示例涂料.*A-1024.*23.1℃.*仪器状况Condition\*完好\*", page)
    assert re.search(r"BZ-001.*102.02.*校准员甲.*核验员乙", page)
    assert "YS2026-00057" in page
    assert "第1页共1页" in page


def test_an_unfinished_record_prints_with_blanks():
    unset = ["received_on", "calibrated_on", "issued_on", "calibrator", "verifier", "approver"]
    unfinished = snapshot(number="", standards=(), environment=(), **dict.fromkeys(unset))
    (page,) = pages(render_record(unfinished))
    assert "校准员Calibratedby核验员Verifiedby" in page
    assert "None" not in page
