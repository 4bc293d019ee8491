import pytest

from labcal.backup.passphrases import VARIABLE


@pytest.fixture(autouse=True)
def no_passphrase(monkeypatch):
    monkeypatch.delenv(VARIABLE, raising=False)


@pytest.fixture(autouse=True)
def own_keys(settings, tmp_path):
    settings.KEY_DIR = tmp_path / "keys"
