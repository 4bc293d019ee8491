import pytest

from certificates.printing import render_certificate
from certificates.signing import ensure_key, sign
from tests.certificates.printing.samples import LAB, snapshot


@pytest.fixture(autouse=True)
def key_dir(settings, tmp_path):
    settings.KEY_DIR = tmp_path / "keys"
    return settings.KEY_DIR


@pytest.fixture(scope="session")
def rendered():
    return render_certificate(snapshot())


@pytest.fixture
def signed(rendered):
    ensure_key(LAB.name)
    return sign(rendered, snapshot())
