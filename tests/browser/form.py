"""Working the record form as a calibrator does."""

from playwright.sync_api import expect

from instruments.actions.starting import calibrate
from instruments.form.cells import cells_of
from instruments.models import LabMethod
from tests.bench import standards_for


def blank_draft(calibrator, device, code):
    standards_for(calibrator, code)
    return calibrate(calibrator, device, LabMethod.objects.get(code=code))


def form_of(session):
    return f"/sessions/{session.pk}/edit/"


def cell(page, path):
    return page.locator(f'[id="{path}"]')


def result(page, path):
    return page.locator(f'[data-result="{path}"]').first


def in_hand(page):
    return page.evaluate("() => document.activeElement.id")


def enter(page, path, text):
    cell(page, path).fill(text)
    page.keyboard.press("Enter")


def paste(page, path, block):
    cell(page, path).focus()
    page.evaluate(
        """(text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            const event = new ClipboardEvent("paste", { clipboardData, bubbles: true });
            document.activeElement.dispatchEvent(event);
        }""",
        "".join("\t".join(line) + "\r\n" for line in block),
    )


def stored(page, session):
    """The record's cells, once the page says that all is saved."""
    expect(page.locator("#saving")).to_have_text("All saved")
    session.refresh_from_db()
    return dict(cells_of(session.record))


def type_record(page, record):
    """Types into whichever cell has the focus, from the first to the remarks. Counts the keys."""
    wanted, keys = dict(cells_of(record)), 0
    look = """() => {
        const { id, options } = document.activeElement;
        return [id, options && [...options].map((option) => option.value)];
    }"""
    path, options = page.evaluate(look)
    while path != "remarks":
        text = wanted.pop(path, "")
        if options:
            text = "1" if path.startswith("standards.") else str(options.index(text))
        if text:
            page.keyboard.insert_text(text) if not options else page.keyboard.press(text)
        row = ".".join(path.split(".")[:3])
        item, _dot, number = row.rpartition(".")
        following = f"{item}.{int(number) + 1}." if number.isdigit() else None
        ends = not any(
            each.startswith(f"{row}.") and not _holds(page, each, wanted) for each in wanted
        )
        lacks = ends and following and any(each.startswith(following) for each in wanted)
        if lacks and not page.locator(f'[id^="{following}"]').count():
            page.keyboard.press("Control+Enter")
            expect(page.locator(f'[id^="{following}"]:focus')).to_have_count(1)
        else:
            page.keyboard.press("Enter")
        keys += len(text) + 1
        path, options = page.evaluate(look)
    return keys


def _holds(page, path, wanted):
    return "." not in path.split(".", 3)[3] and cell(page, path).input_value() != ""
