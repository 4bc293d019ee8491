import runpy

import pytest

from labcal.running.environment import WrongSetting
from tests.processes import ROOT, Installation

PUBLIC = {"LABCAL_PUBLIC_URL": "https://lab.example.com"}


@pytest.fixture
def settings_with(monkeypatch):
    def settings_with(environment):
        for name, value in environment.items():
            monkeypatch.setenv(name, value)
        return runpy.run_path(str(ROOT / "labcal/settings.py"))

    return settings_with


def test_behind_a_tls_proxy_the_deployment_check_is_clean(tmp_path):
    installation = Installation(tmp_path, PUBLIC | {"LABCAL_TLS_PROXY": "1"})

    done = installation.labcal("check", "--deploy", "--fail-level=WARNING")

    assert (done.returncode, done.stderr) == (0, "")
    assert "no issues (0 silenced)" in done.stdout


def test_an_https_address_alone_leaves_plain_http_working(settings_with):
    chosen = settings_with(PUBLIC)

    assert "127.0.0.1" in chosen["ALLOWED_HOSTS"]
    assert [name for name in chosen if "SECURE" in name] == []


def test_the_mail_server_comes_from_one_address(settings_with):
    chosen = settings_with(PUBLIC | {"EMAIL_URL": "smtp+ssl://lab%40example.com:p%2Fw@example.com"})

    names = ["HOST", "PORT", "HOST_PASSWORD", "USE_SSL", "USE_TLS"]
    assert [chosen[f"EMAIL_{name}"] for name in names] == ["example.com", 465, "p/w", True, False]
    assert chosen["DEFAULT_FROM_EMAIL"] == chosen["EMAIL_HOST_USER"] == "lab@example.com"


@pytest.mark.parametrize(
    ("name", "value", "others"),
    [
        ("LABCAL_PUBLIC_URL", "lab.example.com", {}),
        ("LABCAL_PUBLIC_URL", "https://lab.example.com/labcal", {}),
        ("LABCAL_PUBLIC_URL", "https://[lab", {}),
        ("LABCAL_TIMESTAMP_URL", "ftp://example.com", {}),
        ("LABCAL_TLS_PROXY", "1", {}),
        ("LABCAL_TLS_PROXY", "perhaps", PUBLIC),
        ("DATABASE_URL", "mysql://user:secret@example.com/labcal", {}),
        ("DATABASE_URL", "postgresql://user:secret@example.com:port/labcal", {}),
        ("DATABASE_URL", "postgresql://user:secret@example.com", {}),
        ("DATABASE_PASSWORD_FILE", "/nonexistent", {}),
        ("LABCAL_LOG_LEVEL", "loud", {}),
        ("REDIS_URL", "example.com:6379", {}),
        ("REDIS_URL", "redis://example.com/first", {}),
        ("EMAIL_URL", "imap://user:secret@example.com", PUBLIC),
        ("EMAIL_URL", "smtp://example.com", {}),
        ("EMAIL_FROM", "lab", PUBLIC | {"EMAIL_URL": "smtp://example.com"}),
    ],
)
def test_a_wrong_setting_is_named_without_its_password(settings_with, name, value, others):
    with pytest.raises(WrongSetting, match=f"^{name} ") as wrong:
        settings_with(others | {name: value})

    assert "secret" not in str(wrong.value)


def test_a_wrong_setting_stops_the_start_with_one_sentence(tmp_path):
    done = Installation(tmp_path, {"REDIS_URL": "nonsense"}).labcal("run", "--port", 0)

    assert done.returncode == 2
    assert done.stderr == "REDIS_URL must be an address such as redis://host:6379/0.\n"
