from datetime import date, timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from instruments.actions.standards import save_standard, save_traceability
from instruments.models import Standard, TraceabilityCertificate
from instruments.validity import last_valid_day
from laboratory.refusals import Invalid
from tests.bench import paths_of

CALIPER = {"name": "卡尺", "number": "L-1", "range_from": "0 mm", "range_to": "150 mm"}


@pytest.fixture
def certify(calibrator, yesterday):
    standard = save_standard(calibrator, Standard(), CALIPER)

    def certify(**values):
        usual = {
            "standard": standard,
            "issuer": "计量院",
            "number": "A1",
            "calibrated_on": yesterday,
        }
        usual["accuracy"] = [{"mpe": {"absolute": "0.02 mm"}}]
        return save_traceability(calibrator, TraceabilityCertificate(), usual | values)

    return certify


@pytest.mark.parametrize(
    ("start", "end"),
    [
        (date(2026, 3, 5), date(2027, 3, 4)),
        (date(2023, 3, 1), date(2024, 2, 29)),
        (date(2024, 2, 29), date(2025, 2, 28)),
    ],
)
def test_a_years_validity_ends_the_day_before_the_anniversary(certify, start, end):
    assert last_valid_day(start, 12) == end
    assert certify(calibrated_on=start).valid_until == end


def test_a_certificate_covers_both_of_its_ends(certify):
    certificate = certify(calibrated_on=date(2025, 1, 10), valid_until=date(2025, 6, 30))
    day = timedelta(1)

    covered = [
        certificate.standard.certificate_on(each) is not None
        for edge in (certificate.calibrated_on, certificate.valid_until)
        for each in (edge - day, edge, edge + day)
    ]
    assert covered == [False, True, True, True, True, False]


def test_of_two_certificates_that_cover_a_day_the_later_counts(certify, yesterday):
    later = certify(number="new")
    certify(number="old", calibrated_on=yesterday - timedelta(300))

    assert later.standard.certificate_on(yesterday) == later


@pytest.mark.parametrize(
    ("values", "path"),
    [
        ({"accuracy": [{"mpe": {"absolute": "abc"}}]}, "accuracy.0.mpe.absolute"),
        ({"accuracy": [{"mpe": {"absolute": "0.02 N"}}]}, "accuracy.0.mpe.absolute"),
        ({"accuracy": []}, "accuracy"),
        ({"calibrated_on": date(2999, 1, 1)}, "calibrated_on"),
        ({"valid_until": date(2000, 1, 1)}, "valid_until"),
        ({"scan": SimpleUploadedFile("scan.pdf", b"<html>")}, "scan"),
    ],
)
def test_a_faulty_certificate_is_refused_at_its_field(certify, values, path):
    with pytest.raises(Invalid) as refused:
        certify(**values)

    assert paths_of(refused) == [path]
    assert not TraceabilityCertificate.objects.exists()


@pytest.mark.parametrize("field", ["range_from", "range_to", "resolution"])
def test_a_quantity_that_cannot_be_read_is_refused_at_its_field(calibrator, field):
    with pytest.raises(Invalid) as refused:
        save_standard(calibrator, Standard(), CALIPER | {field: "1,234 mm"})

    assert paths_of(refused) == [field]
