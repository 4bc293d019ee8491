import errno
import io
import os

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image


@pytest.mark.parametrize(
    ("cause", "told"), [(errno.ENOSPC, "disk is full"), (errno.EROFS, "cannot be written to")]
)
def test_an_upload_that_cannot_be_stored_says_why_and_loses_nothing_typed(
    admin, pages, settings, monkeypatch, cause, told
):
    def refuse(_):
        raise OSError(cause, os.strerror(cause))

    Image.new("RGB", (8, 8)).save(logo := io.BytesIO(), "PNG")
    form = {"logo": SimpleUploadedFile("logo.png", logo.getvalue()), "name": "Typed"}
    form |= {"address": "1", "time_zone": "UTC", "number_pattern": "{N}", "first_number": 1}
    monkeypatch.setattr(os, "fsync", refuse)

    refused = pages(admin).post("/lab/", form)

    assert told in refused.context["form"].non_field_errors()[0]
    assert 'value="Typed"' in refused.text
    assert [path for path in settings.MEDIA_ROOT.rglob("*") if path.is_file()] == []
