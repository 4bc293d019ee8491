import io
from datetime import UTC, date, datetime

import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image

from laboratory.actions.lab import save_lab
from laboratory.models import Lab
from laboratory.models.lab import time_zones
from laboratory.refusals import Invalid
from tests.bench import paths_of


def test_the_labs_day_is_not_the_servers():
    evening_in_utc = datetime(2026, 12, 31, 16, 30, tzinfo=UTC)

    assert Lab(time_zone="Asia/Shanghai").day_of(evening_in_utc) == date(2027, 1, 1)


@pytest.mark.parametrize("pattern", ["JZ{YYYY}", "{NN}-{NN}", "{year}-{NNN}", "A\n{NNN}"])
def test_a_pattern_that_cannot_number_is_refused(admin, lab, pattern):
    with pytest.raises(Invalid) as refused:
        save_lab(admin, lab, {"number_pattern": pattern})

    assert paths_of(refused) == ["number_pattern"]


def test_an_image_is_drawn_anew_at_the_size_that_paper_needs(admin, lab):
    jpeg = io.BytesIO()
    Image.new("RGB", (3000, 1500), "red").save(jpeg, "JPEG")

    lab = save_lab(admin, lab, {"logo": SimpleUploadedFile("logo.png", jpeg.getvalue())})

    with Image.open(default_storage.open(lab.logo)) as stored:
        assert (stored.format, stored.size) == ("PNG", (600, 300))


def test_a_file_that_is_no_image_is_refused_at_its_field(admin, lab):
    with pytest.raises(Invalid) as refused:
        save_lab(admin, lab, {"seal": SimpleUploadedFile("seal.png", b"<svg onload='x()'/>")})

    assert paths_of(refused) == ["seal"]


def test_only_an_administrator_changes_the_profile_through_the_api(api, admin, calibrator):
    change = {"first_number": 120}

    assert api(calibrator).patch("/api/v1/lab/", change).status_code == 403
    assert api(admin).patch("/api/v1/lab/", change).json()["first_number"] == 120


def test_the_profile_page_shows_the_next_number(pages, admin, today):
    form = {"name": "新名称", "address": "新址", "time_zone": "Asia/Shanghai"}
    form |= {"number_pattern": "LC{YY}-{NNN}", "first_number": "42"}

    page = pages(admin).post("/lab/", form, follow=True)

    assert f"LC{today:%y}-042" in page.text


def test_a_refused_form_asks_for_its_file_again(pages, admin):
    logo = SimpleUploadedFile("logo.png", b"an image")
    page = pages(admin).post("/lab/", {"number_pattern": "x", "logo": logo}).text

    assert page.count("Choose the file again.") == page.count("“logo.png” was not kept.") == 1


@pytest.mark.parametrize(
    ("address", "told"), [("", True), ("http://127.0.0.1:8000", True), ("https://lab.test", False)]
)
def test_pages_say_when_links_open_only_here(settings, pages, admin, customer, address, told):
    settings.PUBLIC_URL = address
    for url in ("/lab/", reverse("customer-invite", args=[customer.pk])):
        assert ("LabCal has no public address." in pages(admin).get(url).text) == told


def test_time_zones_are_offered_by_region_and_city():
    names = dict(time_zones())

    assert {"Asia/Shanghai", "Europe/Berlin"} <= names.keys()
    assert [name for name in names if "/" not in name or name.startswith("Etc/")] == ["UTC"]
