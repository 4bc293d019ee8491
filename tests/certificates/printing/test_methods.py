"""The documents of every method in the library, from its complete case."""

import json
from pathlib import Path

import pytest

from certificates.printing import render_certificate, render_record
from certificates.snapshot import Fact
from instruments import methods

from .samples import misplaced_words, pages, poppler, snapshot

CASES = Path(__file__).parents[2] / "cases" / "methods"


def case(code, kind="complete"):
    return json.loads((CASES / f"{code}.{kind}.json").read_text(encoding="utf-8"))


def snapshot_of(code, record, verdicts=False, **changes):
    method = methods.load_method(methods.library()[code])
    results = methods.evaluate(method, record).as_json()
    facts = {
        section: [
            Fact(label=fact.entry.name, value=fact.printed)
            for fact in methods.facts(method, record, section)
        ]
        for section in ("environment", "details")
    }
    by_item = methods.record_tables(method, record, results)
    return snapshot(
        results=results,
        tables=methods.certificate_tables(method, record, results, verdicts=verdicts),
        record_tables=[table for tables in by_item.values() for table in tables],
        **facts | changes,
    )


def in_cells(tables):
    texts = [cell.text for table in tables for row in table.body for cell in row]
    return "".join("".join(texts).replace("-", "−").split())


def holds_in_order(pdf, characters):
    printed = iter("".join(pages(pdf)))
    return all(character in printed for character in characters)


@pytest.mark.parametrize("code", methods.library())
def test_a_methods_certificate_has_every_result_on_the_page_in_under_200_kb(code):
    frozen = snapshot_of(code, case(code), verdicts=True)
    pdf = render_certificate(frozen).pdf
    assert holds_in_order(pdf, in_cells(frozen.tables) + "k=2以下空白")
    assert misplaced_words(pdf) == []
    assert "Pa" not in poppler("pdftotext", pdf, output=["-"]).decode().split()  # Pa/ss
    assert len(pdf) < 180_000  # the seal and the signature come on top


@pytest.mark.parametrize("code", methods.library())
def test_a_methods_raw_record_has_every_reading_on_the_page(code):
    frozen = snapshot_of(code, case(code))
    pdf = render_record(frozen)
    assert holds_in_order(pdf, in_cells(frozen.record_tables))
    assert misplaced_words(pdf) == []
    assert "[U+" not in "".join(pages(pdf))
