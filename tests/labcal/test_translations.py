import os
import re
import shutil
import subprocess
import sys

import polib
import pytest
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.utils import translation

from tests.processes import ROOT

CATALOG = "locale/zh_Hans/LC_MESSAGES/django.po"
SOURCES = ["labcal", "workbench", "certificates", "instruments", "laboratory", "uncertainty"]


def test_every_sentence_in_the_source_has_its_chinese(tmp_path):
    for folder in [*SOURCES, "templates"]:
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("*.pyc"))
    shutil.move(tmp_path / "labcal" / "locale", tmp_path)  # where it goes without our settings
    gather = [sys.executable, "-m", "django", "makemessages", "--locale=zh_Hans"]
    subprocess.run(gather, cwd=tmp_path, check=True, env={"PATH": os.environ["PATH"]})

    gathered = polib.pofile(str(tmp_path / CATALOG))
    missing = [entry.msgid for entry in gathered if not (entry.obsolete or entry.translated())]
    assert missing == [], "Run `make messages`, and translate these."
    assert [entry.msgid for entry in gathered.obsolete_entries()] == [], "Run `make messages`."


def test_a_translation_keeps_its_placeholders():
    def placeholders(text):
        return set(re.findall(r"%\(\w+\)\w", text))

    for entry in polib.pofile(str(ROOT / "labcal" / CATALOG)):
        english, chinese = entry.msgid_plural or entry.msgid, entry.msgstr or entry.msgstr_plural[0]
        assert placeholders(chinese) == placeholders(english), english


@pytest.mark.parametrize(("browser", "heading"), [("zh-CN,zh;q=0.9", "登录"), ("de,en", "Sign in")])
def test_the_browsers_language_decides(client, lab, browser, heading):
    page = client.get("/accounts/login/", headers={"Accept-Language": browser})

    assert f"<h1>{heading}</h1>" in page.text


def test_the_switch_overrides_the_browser(client, lab):
    client.post("/accounts/language/", {"language": "en"})

    assert (
        "<h1>Sign in</h1>" in client.get("/accounts/login/", headers={"Accept-Language": "zh"}).text
    )


def test_the_apis_errors_are_translated_too(api, calibrator):
    record = {"items": {"height": [{"readings": ["abc"]}]}}

    reply = api(calibrator).post(
        "/api/v1/methods/delineator-bath/evaluate/", record, headers={"Accept-Language": "zh-CN"}
    )

    assert reply.json()["problems"][0]["message"].endswith("“abc”不是数值。请填写数字，如 5.90。")


def test_each_fault_of_a_password_is_said_in_chinese():
    with translation.override("zh-hans"):
        with pytest.raises(ValidationError) as refused:
            validate_password("123456")

        assert [re.findall("[A-Za-z]", message) for message in refused.value.messages] == [[]] * 3
