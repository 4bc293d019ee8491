import pytest

from tests.certificates.tracing.workshop import Workshop, draw_no_pages


@pytest.fixture
def shop(calibrator, verifier, approver, device, monkeypatch):
    draw_no_pages(monkeypatch)
    return Workshop(calibrator, verifier, approver, device)


@pytest.fixture
def parent(shop):
    return shop.issued(days_ago=10)


@pytest.fixture
def working(shop, parent):
    return shop.calibrated_by(parent, shop.caliper("GZ-1"))
