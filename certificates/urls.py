from django.urls import path
from rest_framework.routers import SimpleRouter

from certificates.api.approvals import ApprovalsView
from certificates.api.certificates import CertificateViewSet, RawRecordViewSet
from certificates.api.history import HistoryView
from certificates.api.key import SigningKeyView
from certificates.labels import pages as labels
from certificates.labels.api import LabelsViewSet
from certificates.pages import approvals, certificates, history, key, public, review
from certificates.tracing import pages as tracing
from certificates.tracing.api import ChainViewSet, FindingViewSet, OwnCertificateViewSet

pages = [
    path("sessions/<int:pk>/", review.review, name="session"),
    path("sessions/<int:pk>/verify/", review.verify, name="session-verify"),
    path("sessions/<int:pk>/return/", review.return_session, name="session-return"),
    path("sessions/<int:pk>/approve/", review.approve, name="session-approve"),
    path("sessions/<int:pk>/retry/", review.retry, name="session-retry"),
    path("sessions/<int:pk>/pdf/", review.raw_record, name="session-pdf"),
    path("sessions/<int:pk>/draft/", review.draft_certificate, name="session-draft"),
    path("approvals/", approvals.approvals, name="approvals"),
    path("history/<slug:kind>/<int:pk>/", history.history, name="history"),
    path("certificates/", certificates.certificates, name="certificates"),
    path("certificates/labels/", labels.labels, name="labels"),
    path("certificates/<int:pk>/", certificates.detail, name="certificate"),
    path("certificates/<int:pk>/pdf/", certificates.pdf, name="certificate-pdf"),
    path("certificates/<int:pk>/dcc/", certificates.dcc, name="certificate-dcc"),
    path("certificates/<int:pk>/retry/", certificates.retry, name="certificate-retry"),
    path("certificates/<int:pk>/void/", certificates.void, name="certificate-void"),
    path("certificates/<int:pk>/revoke/", certificates.revoke, name="certificate-revoke"),
    path("certificates/<int:pk>/replace/", certificates.replace, name="certificate-replace"),
    path("certificates/<int:pk>/keep/", certificates.keep, name="certificate-keep"),
    path("certificates/<int:pk>/file/", certificates.whole_file, name="certificate-file"),
    path("standards/<int:pk>/certificates/own/", tracing.add_own, name="traceability-own"),
    path("standards/<int:pk>/findings/add/", tracing.add, name="finding-add"),
    path("standards/findings/", tracing.findings, name="findings"),
    path("standards/findings/<int:pk>/", tracing.detail, name="finding"),
    path("standards/findings/<int:pk>/csv/", tracing.spreadsheet, name="finding-csv"),
    path("standards/findings/<int:pk>/end/", tracing.end, name="finding-end"),
    path("standards/findings/<int:pk>/close/", tracing.close, name="finding-close"),
    path("lab/key/rotate/", key.rotate, name="signing-key-rotate"),
    path("lab/key/", key.signing_key, name="signing-key"),
    path("root-certificate.crt", public.root_certificate, name="root-certificate"),
    path("v/", public.verification, name="verification"),
    path("v/<slug:token>", public.verification, name="verification"),
]

router = SimpleRouter()
router.register("certificates", CertificateViewSet)
router.register("sessions", RawRecordViewSet, basename="record")
router.register("certificates", ChainViewSet, basename="traced")
router.register("certificates", LabelsViewSet, basename="labelled")
router.register("standards", OwnCertificateViewSet, basename="traced-standard")
router.register("findings", FindingViewSet)
api = [
    *router.urls,
    path("approvals/", ApprovalsView.as_view(), name="approvals"),
    path("signing-key/", SigningKeyView.as_view(), name="signing-key"),
    path("history/<slug:kind>/<int:pk>/", HistoryView.as_view(), name="history"),
]
