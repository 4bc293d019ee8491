"""Whatever a method's words and names are, they are words and names wherever they come."""

import csv
import io
import re

import openpyxl
import pytest
from lxml import html

from certificates.actions import approve
from certificates.tasks import issue
from instruments.actions.records.review import submit, verify
from instruments.authoring.actions import start_draft
from instruments.methods.checking import check_file
from instruments.tasks import compute
from labcal.authoring.approval import approve_draft
from tests.bench import PASSWORD
from tests.certificates.dcc.checks import checked
from tests.certificates.printing.samples import pages as pages_of
from tests.labcal.test_further_methods import begun
from tests.labcal.untrusted.files import SOURCES, data_of, draw_everything, places, toml

WORDS = (
    "=1+1 \"'></title></textarea><x-y z=url(a)>*<x-y>* {{7}}{%a%} %s %(a)s {0} \\1 ]]>&lt;\u200f"
)
CLASHES = {"length": "items", "nominal": "values", "block": "keys", "resolution": "U", "error": "k"}


def hostile():
    """The starter with all that a method can say, under names that templates and routes use."""
    data, said = data_of("starter"), {"zh": "", "en": ""}
    item, record = data["items"]["length"], data["examples"][0]["record"]
    item["fields"]["items"] = {"title": said, "choices": [WORDS], "optional": True}
    item["fields"]["readings"]["hint"] = item["terms"]["scatter"]["title"] = said
    item["rules"] = [
        {"holds": "nominal < 0", "at": "nominal", "severity": "note", "message": said},
    ]
    record["items"]["length"][0]["items"] = WORDS
    for table in (*item["record"], *data["certificate"]):
        table |= {"title": said, "notes": [said]}
        table["columns"] += ["items", {"text": WORDS, "formula": WORDS}]
    data["details"] = {"items": {"title": said, "hint": said, "choices": {WORDS: said}}}
    data["certificate"].append({"sections": [{"title": said, "detail": "items"}]})
    data["departures"] = [{"clause": "", "text": said}]
    record["details"] = {"items": WORDS}
    record["standards"]["block"] = {
        "range": {"from": "0 mm", "to": "100 mm"},
        "accuracy": [record["standards"]["block"]],
    }
    for holder, key in places(data):
        if key in ("zh", "en", "clause"):
            holder[key] = WORDS
    text = toml(data | {"code": "drafts"})
    return re.sub(rf"\b({'|'.join(CLASHES)})\b", lambda name: CLASHES[name[0]], text)


def assert_is_text(page):
    tree = html.fromstring(page)
    assert not tree.xpath("//x-y | //*[@z]")
    assert "{{7}}{%a%} %s %(a)s {0} \\1 ]]>&lt;" in "".join(tree.xpath("//text() | //@*"))


def test_a_methods_words_stay_text_in_every_page_and_file(
    calibrator, verifier, approver, device, today, api, pages
):
    draft, browser = start_draft(calibrator, hostile(), "Why"), pages(calibrator)
    assert_is_text(browser.get(f"{draft.get_absolute_url()}approve/").text)
    method = approve_draft(approver, draft, draft.revision, PASSWORD).definition
    session = begun(api(calibrator), method, device, today)
    record = f"/sessions/{session.pk}/"
    for url in ("/methods/", "/methods/drafts/", "/sessions/add/", f"{record}edit/"):
        assert_is_text(browser.get(url).text)
    session = submit(calibrator, session, session.revision)
    compute(session.pk)
    session = verify(verifier, session, session.revision)
    certificate = approve(approver, session, session.revision, PASSWORD)
    issue(certificate.pk)

    for page in draw_everything(method):
        assert_is_text(page)
    for url in (record, f"/devices/{device.pk}/", "/sessions/"):
        assert_is_text(browser.get(url).text)
    pdf = browser.get(f"/certificates/{certificate.pk}/pdf/")
    assert "<x-yz=url(a)>" in "".join(pages_of(pdf.getvalue()))
    dcc = checked(browser.get(f"/certificates/{certificate.pk}/dcc/").getvalue())
    assert "<x-y z=url(a)>" in "".join(dcc.itertext())
    book = openpyxl.load_workbook(io.BytesIO(browser.get(f"{record}spreadsheet/").getvalue()))
    kinds = {c.data_type for page in book for row in page for c in row if "=1+1" in str(c.value)}
    assert kinds == {"s"}
    for url in (f"{record}spreadsheet/?format=csv", "/methods/?format=csv"):
        rows = csv.reader(io.StringIO(browser.get(url).getvalue().decode("utf-8-sig")))
        assert {cell[0] for row in rows for cell in row if cell[:5] in ("=1+1 ", "'=1+1")} == {"'"}
    file = browser.get("/methods/drafts/file/")
    assert file["Content-Disposition"] == 'attachment; filename="drafts.v1.toml"'


@pytest.mark.parametrize("typed", [r"\u0000", r"\u001b", r"\u202e", "\u202e", "\x85"])
def test_what_cannot_be_seen_or_reorders_the_text_is_refused_at_its_line(typed):
    text = SOURCES["starter"]

    (fault,) = check_file(text.replace("Gauge block", f"Gauge{typed}")).faults

    assert (fault.code, fault.line) == ("bad_text", text.split("Gauge block")[0].count("\n") + 1)
