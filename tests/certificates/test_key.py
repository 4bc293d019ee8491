from datetime import timedelta

import pytest
from django.template import Context, Template

from certificates.actions import load_signing_key
from certificates.documents import certificate_in, issued_pdf
from certificates.signing import current_key, root_certificate_pem
from laboratory.models import AuditEvent
from tests.certificates.signing.authority import PASSPHRASE, p12


@pytest.fixture(autouse=True)
def keys_of_its_own(settings, tmp_path):
    settings.KEY_DIR = tmp_path / "keys"


def test_a_renewed_key_keeps_its_root_and_old_certificates_verify(
    api, lab, admin, approver, issued
):
    old, root = current_key(), root_certificate_pem()
    assert api(approver).post("/api/v1/signing-key/").status_code == 403

    new = api(admin).post("/api/v1/signing-key/").json()

    assert old.fingerprint != new["fingerprint"] == current_key().fingerprint
    assert root_certificate_pem() == root
    assert certificate_in(issued_pdf(issued)) == issued
    assert AuditEvent.objects.about(lab).last().action == "key_rotated"


def test_a_key_that_soon_expires_is_warned_of_and_its_forerunners_root_stays_on_offer(
    client, admin, approver, calibrator, today
):
    def warning(user):
        tag = Template("{% load certificates %}{% signing_key_warning %}")
        return tag.render(Context({"user": user})).strip()

    first_root = root_certificate_pem()
    assert warning(admin) == ""

    load_signing_key(admin, p12(days=(-1, 30)), PASSPHRASE)

    assert f"expires on {today + timedelta(30)}" in warning(admin)
    assert "Tell an administrator." in warning(approver)
    assert warning(calibrator) == ""
    roots = b"".join(client.get("/root-certificate.crt"))
    assert roots.endswith(first_root)
    assert roots.count(b"BEGIN CERTIFICATE") == 2
