import hashlib
from datetime import timedelta

import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile

from instruments.actions.methods import add_version
from instruments.actions.records import rows
from instruments.loggers import actions
from instruments.loggers.sources import sources_of
from instruments.methods import library
from laboratory.models import AuditEvent
from tests.bench import complete_draft, edit, if_match, paths_of, with_cell

GRID = "items.temperature.1.scans"
NAMES = [f"CH{n} (°F)" for n in range(1, 6)]


def export(day="2026-03-05"):
    """It warms for ten minutes. Then channel n reads 122.n °F, and 0.09 more every other scan."""
    lines = [",".join(["No.", "Time", *NAMES, "Supply (V)"])]
    for minute in range(50):
        level = 122 - 5 * max(10 - minute, 0) + 0.09 * (minute // 2 % 2)
        cells = [f"{level + n / 10:.2f}" for n in range(1, 6)]
        lines.append(",".join([str(minute + 1), f"{day} 10:{minute:02}:00", *cells, "12.0"]))
    return "\n".join(lines).encode()


def upload(content=None):
    return SimpleUploadedFile("浴槽 <1>.csv", content or export())


@pytest.fixture
def bath(calibrator, device):
    return complete_draft(calibrator, device, "delineator-bath")


def take(user, session, **asked):
    session.refresh_from_db()
    file = actions.add_file(user, session, upload())
    asked = {"grid": GRID, "channels": NAMES, "start": 600} | asked
    return actions.take_scans(user, file, session.revision, asked)[0]


def test_the_api_previews_and_takes_what_it_previewed(api, hire, bath, verifier, owner):
    colleague = hire("colleague", "calibrator")
    client = api(colleague)
    added = client.post(
        "/api/v1/logger-files/", {"session": bath.pk, "file": upload()}, format="multipart"
    ).json()
    assert added["sha256"] == hashlib.sha256(export()).hexdigest()
    assert added["channels"][0] == {"name": "CH1 (°F)", "unit": "°F", "missing": 0}
    url = f"/api/v1/logger-files/{added['id']}/"

    shown = client.get(f"{url}scans/", {"grid": GRID})
    preview = shown.json()
    assert (preview["channels"], preview["start"], preview["interval"]) == (NAMES, 600, 120)
    assert preview["scans"][0] == {
        "line": 12,
        "stamp": "2026-03-05 10:10:00",
        "seconds": 600,
        "late": 0,
        "logged": ["122.19", "122.29", "122.39", "122.49", "122.59"],
        "readings": ["50.106", "50.161", "50.217", "50.272", "50.328"],
    }
    assert [each["code"] for each in preview["problems"]] == ["other_day", "replaces"]
    elsewhere = client.get(f"{url}scans/", {"grid": "items.temperature.0.scans"}).json()
    assert "far" in [each["code"] for each in elsewhere["problems"]]

    def post(who=client, headers=None, **changes):
        headers = {"If-Match": shown["ETag"]} if headers is None else headers
        return who.post(f"{url}scans/", preview | changes, headers=headers)

    assert paths_of(post(channels=[*NAMES[:4], "Supply (V)"])) == ["channels.4"]
    assert paths_of(post(channels=NAMES[:4])) == ["channels"]
    assert paths_of(post(start=None)) == paths_of(post(start=2000)) == ["start"]
    assert paths_of(post(interval=60)) == ["interval"]
    assert paths_of(post(grid="items.height.0.readings")) == ["grid"]
    refused = [post(headers={}), post(api(verifier)), post(api(owner))]
    assert [reply.status_code for reply in refused] == [428, 403, 404]

    before = bath.items["temperature"][0]
    assert post()["ETag"] == if_match(bath)["If-Match"] != shown["ETag"]
    assert post().status_code == 412
    assert bath.items["temperature"][1]["scans"] == [s["readings"] for s in preview["scans"]]
    assert bath.items["temperature"][0] == before
    assert colleague in bath.observers.all()
    *_, edited, taken = AuditEvent.objects.about(bath)
    assert edited.says["changes"][f"{GRID}.0.0"] == ["49.98", "50.106"]
    assert taken.says["changes"]["digest"] == [None, added["sha256"]]

    assert api(verifier).get(f"{url}original/").getvalue() == export()
    with default_storage.open(bath.logger_files.get().stored, "wb") as stored:
        stored.write(export("2026-03-06"))
    assert client.get(f"{url}original/").json()["code"] == "file_damaged"


def test_the_page_asks_previews_takes_and_remembers(pages, calibrator, bath, device, today):
    client = pages(calibrator)
    client.cookies["django_language"] = "en"
    start = f"/sessions/{bath.pk}/logger-files/?grid={GRID}"
    refused = client.post(start, {"file": upload(b"%PDF-1.7")})
    assert "not a table" in refused.context["form"].errors["file"][0]

    asking = client.post(start, {"file": upload(export("03/04/2026"))}, follow=True)
    assert "2026-04-03 (day, month, year)" in asking.text
    assert not asking.context["rows"]
    url = asking.request["PATH_INFO"]
    assert client.post(url, asking.context["previewed"]).status_code == 400

    turned = {f"channels.{n}": name for n, name in enumerate(NAMES[::-1])}
    shown = client.get(url, {"grid": GRID, "date_order": "mdy"} | turned)
    assert "The first stable window starts at 10 min, about 50.1917 ℃" in shown.text
    assert "°F → ℃: (x − 32) × 5/9" in shown.text
    assert 'class="band"' in shown.text
    assert [line.name for line in shown.context["overview"].series] == NAMES[::-1]
    stale = client.post(url, shown.context["previewed"] | {"revision": 0})
    assert "has changed since you saw it" in stale.text
    form = client.post(url, shown.context["previewed"], follow=True)
    assert "浴槽 &lt;1&gt;.csv" in form.text
    assert bath.logger_files.get().sha256 in form.text
    assert "2026-03-04 10:10:00 ~ 10:40:00" in form.text
    bath.refresh_from_db()
    assert bath.items["temperature"][1]["scans"][0][::4] == ["50.328", "50.106"]
    assert client.get(url).context["rows"], "this file's date order is not asked again"

    other = complete_draft(calibrator, device, "delineator-bath")
    file = actions.add_file(calibrator, other, upload(export(today - timedelta(1))))
    assert client.get(file.get_absolute_url()).context["preview"].choices.channels == NAMES[::-1]


def test_a_source_follows_its_row_and_tells_what_was_changed(calibrator, bath):
    def sources():
        bath.refresh_from_db()
        return [(each.grid.path, each.window[11:16], each.changed) for each in sources_of(bath)]

    take(calibrator, bath)
    take(calibrator, bath, start=720)
    assert (sources(), bath.logger_files.count()) == ([(GRID, "10:12", 0)], 1)
    edit(calibrator, bath, items=with_cell(bath.items, "temperature.1.scans.3.2", "50.3"))
    assert sources() == [(GRID, "10:12", 1)]
    rows.remove_row(calibrator, bath, bath.revision, "items.temperature", 0)
    assert sources() == [("items.temperature.0.scans", "10:12", 1)]
    rows.set_adjusted(calibrator, bath, bath.revision, "temperature", True)
    take(calibrator, bath, grid="items.temperature.0.scans")
    assert sources() == [
        ("as_found.temperature.0.scans", "10:12", 1),
        ("items.temperature.0.scans", "10:10", 0),
    ]
    edit(calibrator, bath, items=with_cell(bath.items, "temperature.0.scans", []))
    assert [path for path, *_ in sources()] == ["as_found.temperature.0.scans"]


def test_the_page_asks_for_what_neither_method_nor_log_says(pages, calibrator, device):
    source = library()["delineator-bath"].replace(', interval = "2 min"', "")
    add_version(None, source.replace("columns.count = 5", 'columns.count = "settling / (6 min)"'))
    bath = complete_draft(calibrator, device, "delineator-bath")
    log = "T1,T2,T3,T4,T5\n" + "".join(f"5.{n:02},5.1,5.2,5.3,5.4\n" for n in range(50))
    url = actions.add_file(calibrator, bath, upload(log.encode())).get_absolute_url()
    client = pages(calibrator)

    edit(calibrator, bath, details=bath.details | {"settling": ""})
    lacking = client.get(url)
    assert (lacking.context["lacking"].code, 'id="take"' in lacking.text) == (
        "shape_unknown",
        False,
    )
    edit(calibrator, bath, details=bath.details | {"settling": "30"})
    assert set(client.get(url).context["form"].errors) == {"spacing", "interval"}
    asked = {"spacing": "30", "interval": "1.5", "start": "0.5"}
    assert set(client.get(url, asked | {"start": "nan"}).context["form"].errors) == {"start"}
    client.post(url, client.get(url, asked).context["previewed"])
    bath.refresh_from_db()
    assert [scan[0] for scan in bath.items["temperature"][0]["scans"][:3]] == [
        "5.01",
        "5.04",
        "5.07",
    ]


def test_sensors_out_of_the_files_order_are_named_in_the_preview_and_in_review(
    api, pages, calibrator, bath
):
    swapped, english = [NAMES[1], NAMES[0], *NAMES[2:]], {"Accept-Language": "en"}
    said = "channels: 1 = CH2 (°F); 2 = CH1 (°F). Sensor n still takes the correction"
    assert not sources_of(take(calibrator, bath))[0].warning

    file = take(calibrator, bath, channels=swapped).logger_files.get()

    asked = {"grid": GRID, "channels": swapped}
    preview = api(calibrator).get(f"/api/v1/logger-files/{file.pk}/scans/", asked, headers=english)
    (warning,) = (each for each in preview.json()["problems"] if each["code"] == "displaced")
    assert said in warning["message"]
    for address in (f"{file.get_absolute_url()}?grid={GRID}", bath.get_absolute_url()):
        assert said in pages(calibrator).get(address, headers=english, follow=True).text
