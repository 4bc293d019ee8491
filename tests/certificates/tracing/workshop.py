"""A lab whose working caliper was calibrated in-house, with its reference caliper."""

from datetime import timedelta

from django.core.files.uploadedfile import SimpleUploadedFile

from certificates.actions import approve
from certificates.tasks import issue
from certificates.tracing.findings import open_finding
from certificates.tracing.own import add_own_certificate
from instruments.actions.standards import save_standard, save_traceability
from instruments.models import Finding, Standard, TraceabilityCertificate
from labcal.demo.register import examples
from laboratory.models import Lab
from tests.bench import PASSWORD, complete_draft, standards_for, verified_record

CODE = "coating-adhesion"
SCAN = b"%PDF-1.7 the institute's certificate"


def draw_no_pages(monkeypatch):
    """A PDF is then only its number, since what it looks like does not matter here."""
    monkeypatch.setattr("certificates.tasks.render_certificate", lambda says, dcc: says.number)
    monkeypatch.setattr("certificates.tasks.sign", lambda number, _: f"%PDF-{number}".encode())


class Workshop:
    def __init__(self, calibrator, verifier, approver, device):
        self.calibrator, self.verifier, self.approver = calibrator, verifier, approver
        self.device = device
        self.gauge, self.reference = standards_for(calibrator, CODE).values()
        scan = {"scan": SimpleUploadedFile("scan.pdf", SCAN)}
        save_traceability(calibrator, self.reference.certificates.get(), scan)

    def day(self, days_ago):
        return Lab.current().today() - timedelta(days_ago)

    def _head(self, days_ago, caliper):
        standards = {"force_gauge": [self.gauge], "caliper": [caliper or self.reference]}
        day = self.day(days_ago)
        return {"received_on": day, "calibrated_on": day, "standards": standards}

    def draft(self, days_ago=0, caliper=None):
        return complete_draft(self.calibrator, self.device, **self._head(days_ago, caliper))

    def verified(self, days_ago=0, caliper=None, device=None):
        head = self._head(days_ago, caliper)
        return verified_record(self.calibrator, self.verifier, device or self.device, **head)

    def approve(self, session):
        return approve(self.approver, session, session.revision, PASSWORD)

    def issue(self, certificate):
        issue(certificate.pk)
        certificate.refresh_from_db()
        return certificate

    def issued(self, *args, **kwargs):
        return self.issue(self.approve(self.verified(*args, **kwargs)))

    def caliper(self, number, **values):
        like = dict(examples()[CODE]["standards"]["caliper"], number=number, **values)
        del like["accuracy"]
        return save_standard(self.calibrator, Standard(), like)

    def calibrated_by(self, certificate, standard):
        values = {"certificate": certificate, "accuracy": [{"mpe": {"absolute": "0.02 mm"}}]}
        add_own_certificate(self.calibrator, TraceabilityCertificate(standard=standard), values)
        return standard

    def finding(self, days_ago):
        values = {"since": self.day(days_ago), "description": "示值偏大 0.05 mm。"}
        return open_finding(self.calibrator, Finding(standard=self.reference), values)
