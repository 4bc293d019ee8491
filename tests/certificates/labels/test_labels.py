import re
import subprocess
from datetime import date
from html import unescape

from certificates.actions import revoke
from certificates.labels import choosing
from certificates.labels.printing import render_labels
from certificates.printing import images
from instruments.actions.orders import save_order
from instruments.actions.register import save_device
from instruments.models import Order
from laboratory.models import AuditEvent
from tests.bench import paths_of

MM = 72 / 25.4
WORD = r'<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</word>'


def words_on_pages(pdf):
    """Each word with its left, top, right and bottom, in mm."""
    done = subprocess.run(["pdftotext", "-bbox", "-", "-"], input=pdf, capture_output=True)
    return [
        [(unescape(text), *(float(n) / MM for n in box)) for *box, text in re.findall(WORD, page)]
        for page in done.stdout.decode().split("<page ")[1:]
    ]


def text_of(words):
    return " ".join(word[0] for word in words)


def test_what_a_label_says_and_where(issued, monkeypatch):
    plain = issued.snapshot
    long = plain.model_copy(
        update={
            "specimen": True,
            "number": "W" * 40,
            "calibrated_on": date(2026, 3, 5),
            "interval_months": 12,
            "lab": plain.lab.model_copy(update={"name": "计量" * 100}),
            "device": plain.device.model_copy(
                update={"name": "<仪>\n" * 50, "serial": "8" * 97 + "END"}
            ),
        }
    )
    coded, qr_code = [], images.qr_code
    monkeypatch.setattr(images, "qr_code", lambda text: coded.append(text) or qr_code(text))

    first, second = words_on_pages(render_labels([plain, long], "roll", start=5))

    assert coded == [plain.qr_text] * 2
    assert {issued.number, plain.calibrated_on.isoformat(), "SN-001"} <= set(text_of(first).split())
    assert not re.search("Due|SPECIMEN", text_of(first))
    for said in ("2027-03-04", "SPECIMEN", "8END", "<仪>"):
        assert said in text_of(second)
    assert text_of(second).count("W") == 40
    beside = {text: box for text, *box in first}
    assert beside[plain.calibrated_on.isoformat()][0] > beside["Calibrated"][2]
    for _text, left, top, right, bottom in second:
        assert 2.5 < left < right < 57.5
        assert 1 < top < bottom < 39
        assert right < 35 or not 9 < (top + bottom) / 2 < 31  # the code, and its quiet zone

    full, begun = words_on_pages(render_labels([plain] * 3, "a4", start=20))

    def places(words):
        found = (word for word in words if word[0] == issued.number)
        return [((top - 15.15) // 38.1, (left - 7.21) // 66.04) for _, left, top, *_ in found]

    assert (places(full), places(begun)) == ([(6, 1), (6, 2)], [(0, 0)])


def test_only_what_stands_gets_a_label(
    pages, api, admin, approver, owner, device, issued, today, monkeypatch
):
    client, program, address = pages(admin), api(admin), "/api/v1/certificates/labels/"
    save_device(admin, device, {"serial": "RENAMED"})
    order = save_order(admin, Order(), {"customer": device.customer, "received_on": today})

    for query in (f"certificate={issued.pk}", f"device={device.pk}", "q=RENAMED&state=issued"):
        assert issued.number in client.get(f"/certificates/labels/?{query}").text
    printed = client.post(f"/certificates/labels/?device={device.pk}", {"paper": "a4", "start": 2})
    for reply in (printed, program.get(address, {"certificate": issued.pk})):
        (words,) = words_on_pages(reply.getvalue())
        assert "SN-001" in text_of(words)
    assert AuditEvent.objects.about(issued).filter(action="downloaded").count() == 2

    assert program.get(address, {"order": order.pk}).json()["code"] == "no_labels"
    assert paths_of(program.get(address, {"device": 0})) == ["device"]
    assert paths_of(program.get(address, {"start": 22})) == ["start"]
    assert api(owner).get(address).status_code == 403
    with monkeypatch.context() as patch:
        patch.setattr(choosing, "MOST_AT_ONCE", 0)
        assert program.get(address).json()["code"] == "too_many"
    revoke(approver, issued, "错误")
    assert program.get(address, {"certificate": issued.pk}).json()["code"] == "no_labels"
