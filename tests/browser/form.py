"""Working the record form as a calibrator does."""

from playwright.sync_api import expect

from instruments.actions.records.starting import calibrate
from instruments.form.cells import cells_of
from instruments.models import LabMethod
from tests.bench import edit, standards_for

# The cell with the focus, its choices, and the row to add if it is its item's last cell.
LOOK = """() => {
    const { id, options, dataset } = document.activeElement;
    const part = document.activeElement.closest(".part");
    const isLast = part && !part.querySelector(`[data-step="${Number(dataset.step) + 1}"]`);
    const row = isLast && `${part.dataset.group}.${Number(id.split(".")[2]) + 1}.`;
    return [id, options && [...options].map((option) => option.value), row];
}"""


def blank_draft(calibrator, device, code):
    standards = {role: [one] for role, one in standards_for(calibrator, code).items()}
    session = calibrate(calibrator, device, LabMethod.objects.get(code=code))
    return edit(calibrator, session, standards=standards)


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
    """Types what belongs in whichever cell Enter leads to, up to the remarks. Counts the keys."""
    wanted, keys = dict(cells_of(record)), 0
    while True:
        path, choices, ends_table = page.evaluate(LOOK)
        if path == "remarks":
            return keys
        text = wanted.pop(path, "")
        if choices:
            page.keyboard.press(text := str(choices.index(text)))
        elif text:
            page.keyboard.insert_text(text)
        if ends_table and any(each.startswith(ends_table) for each in wanted):
            page.keyboard.press("Control+Enter")
            expect(page.locator(f'[id^="{ends_table}"]:focus')).to_have_count(1)
        else:
            page.keyboard.press("Enter")
        keys += len(text) + 1


def spreadsheet_keys(record, prefilled):
    """In a template that holds the method's points: each character, and one key for each cell."""
    given = dict(cells_of(prefilled))
    return sum(len(text) + 1 for path, text in cells_of(record) if given.get(path) != text)
