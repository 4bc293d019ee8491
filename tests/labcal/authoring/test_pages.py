import hashlib
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from instruments.actions.methods import add_version
from instruments.authoring.actions import save_draft, start_draft
from instruments.authoring.sources import starter
from instruments.methods import examples, library
from instruments.models import LabMethod, MethodDraft
from tests.bench import PASSWORD

STARTER = starter("en")
ADD = "/methods/drafts/add/"


@pytest.fixture(autouse=True)
def english(settings):
    settings.LANGUAGE_CODE = "en"


@pytest.fixture
def preview(pages, calibrator):
    browser, url = pages(calibrator), start_draft(calibrator, STARTER).get_absolute_url()

    def preview(source, **more):
        message = {"revision": 1, "source": source} | more
        return browser.post(f"{url}preview/", message, "application/json").json()

    return preview


def test_each_way_to_begin(pages, calibrator, monkeypatch):
    for module in ("authoring.pages", "pages.methods"):
        monkeypatch.setattr(f"instruments.{module}.examples", lambda: {"new-method": STARTER})
    browser, current = pages(calibrator), LabMethod.objects.get(code="coating-adhesion").current
    assert 'name="example" value="new-method"' in browser.get("/methods/").text
    exported = browser.get("/methods/coating-adhesion/file/").getvalue()
    assert hashlib.sha256(exported).hexdigest() == current.digest
    upload = SimpleUploadedFile("m.toml", exported.decode().replace("\n", "\r\n").encode("gb18030"))

    for way, code, source, based_on in (
        ({"example": "new-method"}, "new-method", STARTER, None),
        ({"starter": "on"}, "new-method-2", None, None),
        ({"copy": current.pk}, "coating-adhesion-2", None, None),
        ({"revise": current.pk}, "coating-adhesion", current.source, current),
        ({"file": upload}, "coating-adhesion", current.source, None),
    ):
        page = browser.post(ADD, way, follow=True)
        draft = page.context["draft"]
        assert (draft.code, draft.based_on) == (code, based_on)
        assert source in (None, draft.source)

    for way in ({}, {"file": SimpleUploadedFile("m.xlsx", b"PK\3\4\0")}, {"example": "none"}):
        assert browser.post(ADD, way).status_code == 400
    assert MethodDraft.objects.count() == 5
    for offering in ("/sessions/add/", "/lab/authorisations/"):
        assert "New method" not in browser.get(offering).text


def test_the_preview_shows_the_example_on_the_form_and_the_certificate(preview):
    shown = preview(STARTER)

    assert (shown["lines"], shown["examples"]) == ([], ["At 50 mm"])
    assert re.search(r"50\.03(?s:.*)0\.020(?s:.*)0\.012", shown["panes"]["form"])
    assert re.search(r"校准结果(?s:.*)0\.020(?s:.*)0\.012", shown["certificate"])
    assert re.search(r"At 50 mm(?s:.*)0\.0116046(?s:.*)0\.011604597", shown["panes"]["examples"])
    assert "§ 7.2" in shown["panes"]["form"]
    assert "§" not in preview(STARTER.replace('clause = "7.2"', 'clause = ""'))["panes"]["form"]
    assert "conflict" not in shown
    assert "conflict" in preview(STARTER, revision=0)

    faulty = preview(STARTER.replace("mean(readings)", "mean(reading)"))
    assert STARTER.split("\n")[faulty["lines"][0] - 1].startswith("formula")
    assert "readings" in faulty["panes"]["findings"]
    assert "form" not in faulty["panes"]
    assert preview("\0")["code"] == "bad_text"


def test_an_example_of_any_shape_is_previewed(preview):
    head = STARTER[: STARTER.index("[[examples]]")]
    example = '[[examples]]\ntitle = {zh = "", en = ""}\nexpected.x.value = 1\nrecord = '

    for record in (
        "{}",
        "{items = 1, as_found = [], standards = 'x', environment = 2026-01-01}",
        "{items.length = [1, {readings = {a = 1}, nominal = [1.5]}], standards.block = [[], 2]}",
        "{as_found.length = 3, items.other = [{}], standards.block.mpe = true}",
    ):
        assert preview(head + example + record)["certificate"]
    assert preview(head, example=5)["certificate"]
    for source in (library()["delineator-bath"], *examples().values()):
        assert 'popovertarget="budget-' in preview(source)["panes"]["form"]


def test_a_files_words_reach_every_page_as_text(preview, pages, calibrator, approver):
    markup = "</textarea><img src=x onerror=alert(1)>"
    source = re.sub(r'\b(zh|en|clause|temperature) = "', rf"\g<0>{markup}*<img>*", STARTER)
    add_version(approver, STARTER)
    add_version(approver, source + f"# {markup}", markup)
    draft, browser = start_draft(calibrator, source, markup), pages(approver)

    shown = preview(source, revision=0)
    texts = [shown["certificate"], shown["conflict"], *shown["panes"].values()]
    texts.append(preview(f'"{markup}" = 1\n{STARTER}')["panes"]["findings"])
    for url in (
        *("/methods/", "/methods/new-method/", "/methods/new-method/changes/", ADD),
        *(draft.get_absolute_url(), f"{draft.get_absolute_url()}approve/"),
    ):
        texts.append(browser.get(url).text)

    for text in texts:
        assert "&lt;" in text
        assert not re.search("<img src=x|<img>", text)


def test_approving_comparing_and_retiring(pages, calibrator, approver):
    first = add_version(approver, STARTER)
    draft = start_draft(calibrator, STARTER + "# one\n", "A tighter limit", first)
    browser, url = pages(approver), f"{draft.get_absolute_url()}approve/"
    assert 'name="password"' not in pages(calibrator).get(url).text
    signed = {"revision": 1, "password": PASSWORD, "note": "A tighter limit"}
    save_draft(calibrator, draft, 1, STARTER.replace("0.03 mm", "0.02 mm"), "")

    refused = browser.post(url, signed)
    assert refused.status_code == 400
    assert "has been changed since" in refused.text
    assert "within = &quot;0.02 mm" in refused.text
    assert refused.context["form"]["revision"].value() == 2

    page = browser.post(url, signed | {"revision": 2}, follow=True)
    assert re.search(
        r'Calibrator</a></td>\s*<td data-label="Approver">Approver</td>\s*<td.*A tighter limit',
        page.text,
    )
    assert "<mark>2</mark>" in browser.get("/methods/new-method/changes/?from=1&to=2").text
    assert "no longer follow" in browser.get("/methods/new-method/?version=1").text
    assert browser.get("/methods/new-method/file/?version=1").getvalue() == STARTER.encode()
    assert browser.get("/methods/new-method/?version=x").status_code == 404

    assert "new-method" in pages(calibrator).get("/sessions/add/").text
    page = browser.post("/methods/new-method/retire/", {"reason": "Withdrawn"}, follow=True)
    assert re.search("Approver retired this method.*Withdrawn", page.text)
    assert "new-method" not in pages(calibrator).get("/sessions/add/").text
    assert "New method (retired)" in browser.get("/lab/authorisations/").text


def test_an_approval_is_stale_once_another_version_has_come_between(pages, calibrator, approver):
    draft = start_draft(calibrator, STARTER + "# mine\n", "Why")
    browser, url = pages(approver), f"{draft.get_absolute_url()}approve/"

    def signed(page):
        hidden = re.findall(r'type="hidden" name="(\w+)" value="(\d+)"', page.text)
        return browser.post(url, dict(hidden) | {"password": PASSWORD, "note": "Why"})

    page = browser.get(url)
    for theirs in (STARTER, STARTER + "# theirs\n"):
        version = add_version(approver, theirs)
        page = signed(page)
        assert (page.status_code, "Another version" in page.text) == (400, True)
        assert version.method.current == version
    assert signed(page).status_code == 302
