import csv
import io
import math
from collections import Counter
from decimal import Decimal

import openpyxl
import pytest

from instruments.actions.records.review import submit
from instruments.exports.readings import value_of
from instruments.methods.format.fields import Field
from instruments.tasks import compute
from laboratory.models import AuditEvent
from tests.bench import METHODS, case, complete_draft, complete_record, with_cell

ENGLISH = {"Accept-Language": "en"}


def book_of(client, address):
    return openpyxl.load_workbook(io.BytesIO(client.get(address, headers=ENGLISH).getvalue()))


def lines(page):
    head, *rows = page.values
    return [dict(zip(head, row, strict=True)) for row in rows]


def shown(cell):
    return f"{cell.value:.{len(cell.number_format.partition('.')[2])}f}"


def typed_in(value):
    if isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from typed_in(each)
    else:
        yield value


def test_each_method_gives_its_readings_results_and_budgets(pages, calibrator, device):
    client = pages(calibrator)
    for code in METHODS:
        record = complete_draft(calibrator, device, code)
        book = book_of(client, f"/sessions/{record.pk}/spreadsheet/")

        cells = [cell for row in book["Readings"] for cell in row if cell.value is not None]
        numbers = Counter(shown(cell) for cell in cells if cell.data_type == "n")
        typed = [str(each) for each in typed_in(record.items)]
        assert Counter(t for t in typed if t.lstrip("-").replace(".", "").isdigit()) <= numbers

        results, terms = lines(book["Results"]), lines(book["Uncertainty budgets"])
        for item, rows in case(f"{code}.complete.expected")["items"].items():
            spec = record.method.items[item]
            for number, row in enumerate(rows, 1):
                for name, expected in row.items():
                    title = spec.results[name].title.en.replace("*", "")
                    place = {"Calibration item": spec.title.en, "Row": number, "Result": title}
                    (result,) = (each for each in results if each.items() >= place.items())
                    value = pytest.approx(expected["value"], rel=1e-9, abs=1e-9)
                    assert result["Value, unrounded"] == value
                    if "U" in expected:
                        own = (each for each in terms if each.items() >= place.items())
                        u = math.hypot(*(each["|c|·u"] for each in own if not each["Remarks"]))
                        assert result["k"] * u == pytest.approx(expected["U"], rel=1e-6)
                        assert result["Combined standard uncertainty"] == pytest.approx(u)


def test_an_adjusted_record_has_both_stages_and_its_download_is_audited(api, calibrator, device):
    found = with_cell(complete_record("coating-adhesion")["items"], "force.0.readings.0", "967.10")
    record = complete_draft(calibrator, device, as_found=found, remarks="=1+1")
    compute(submit(calibrator, record, record.revision).pk)
    program, address = api(calibrator), f"/api/v1/sessions/{record.pk}/spreadsheet/"

    book = book_of(program, address)
    text = program.get(f"{address}?format=csv", headers=ENGLISH).getvalue().decode("utf-8-sig")

    title = record.method.items["force"].results["error"].title.en.replace("*", "")
    errors = [
        each for each in lines(book["Results"]) if (each["Result"], each["Row"]) == (title, 1)
    ]
    stated = [
        (each["Adjustment"], each["Value"], each["U"]) for each in errors if each["Unit"] == "N"
    ]
    # s = 17.5 N over √3, and 0.1 % of 987 N over √3, give U = 20.3 N.
    assert stated == [("Before adjustment", 13, 20), ("After adjustment", 2.7, 1.6)]
    particulars = {row[0]: row[1] for row in book["Record"].values}
    assert (particulars["Serial number"], particulars["Remarks"]) == ("SN-001", "=1+1")
    assert particulars["Date of calibration"].date() == record.calibrated_on
    rows = list(csv.reader(io.StringIO(text)))
    assert ["Remarks", "'=1+1"] in rows
    assert any("967.10" in row for row in rows)
    assert AuditEvent.objects.about(record).filter(action="downloaded").count() == 2


@pytest.mark.parametrize(
    ("typed", "unit", "cell"),
    [
        ("５．９０", "mm", Decimal("5.90")),
        ("5.90 mm", "mm", Decimal("5.90")),
        ("5..9", "mm", "5..9"),
        ("59.50", "°", Decimal("59.50")),
        ("59°30′", "°", 59.5),
    ],
)
def test_a_reading_is_a_number_unless_it_cannot_be_read(typed, unit, cell):
    field = Field(title={"zh": "读数", "en": "Reading"}, unit=unit)

    assert repr(value_of(field, typed, unit)) == repr(cell)
