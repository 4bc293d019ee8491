from datetime import UTC, datetime

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import HttpResponse
from django.utils import timezone

from laboratory.actions.lab import save_lab
from laboratory.actions.people import create_token
from laboratory.models import ApiToken
from laboratory.web.middleware import lab_rules


def test_a_page_shows_the_labs_time(admin, lab, pages):
    save_lab(admin, lab, {"time_zone": "Asia/Kathmandu"})
    create_token(None, admin)
    ApiToken.objects.update(created_at=datetime(2020, 1, 1, 20, 0, tzinfo=UTC))

    assert "2020-01-02 01:45" in pages(admin).get("/accounts/me/").text
    assert timezone.get_current_timezone_name() == "UTC"


def test_a_public_page_keeps_the_labs_time_too(lab, rf):
    request = rf.get("/v/anything")
    request.user = None

    page = lab_rules(lambda _: HttpResponse(timezone.get_current_timezone_name()))(request)

    assert page.text == "Asia/Shanghai"


@pytest.mark.parametrize(("beyond", "kept"), [(0, 20 * 2**20), (1, 0)])
def test_an_upload_beyond_the_limit_is_dropped_as_it_arrives(rf, beyond, kept):
    size = 20 * 2**20 + beyond
    request = rf.post("/", {"scan": SimpleUploadedFile("a.pdf", bytes(size)), "after": "typed"})

    with request.FILES["scan"] as upload:
        assert (upload.size, len(upload.read()), request.POST["after"]) == (size, kept, "typed")


def test_a_huge_upload_is_refused_at_its_field_and_nothing_typed_is_lost(admin, pages, settings):
    form = {"logo": SimpleUploadedFile("logo.png", bytes(30 * 2**20)), "name": "Typed"}
    form |= {"address": "1", "time_zone": "UTC", "number_pattern": "{N}", "first_number": 1}

    refused = pages(admin).post("/lab/", form)

    assert refused.context["form"].errors == {"logo": ["The file is larger than 20 MB."]}
    assert 'value="Typed"' in refused.text
    assert not settings.MEDIA_ROOT.exists()
