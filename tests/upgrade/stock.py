"""The demo lab, and the kinds of row that it lacks. scripts/store-backup runs this."""

from certificates.actions import replace, revoke
from certificates.models import Certificate
from instruments.actions.records.drafts import edit_session
from instruments.loggers.actions import take_scans
from instruments.models import LoggerFile, MethodDraft
from instruments.registers.actions import confirm, upload_register
from labcal import demo
from labcal.authoring.approval import approve_draft
from labcal.demo.work import Bench
from tests.uploads import register_file


def stock():
    demo.prepare(None)
    bench = Bench()

    replaced, revoked = Certificate.objects.exclude(pdf="").order_by("pk")[:2]
    copy = replace(bench.approver, replaced, "相对湿度誊抄有误。").session
    corrected = {"environment": copy.environment | {"humidity": "65"}}
    copy = edit_session(bench.calibrator, copy, copy.revision, corrected)
    bench.approve(bench.verify(bench.submit(copy)))
    revoke(bench.approver, revoked, "须重新校准。")
    for owed in Certificate.objects.owed_pdf().order_by("pk"):
        bench.issue(owed)

    draft = MethodDraft.objects.get()
    approve_draft(bench.approver, draft, draft.revision, bench.password)

    log, channels = LoggerFile.objects.get(), [f"通道{n}(℃)" for n in range(1, 6)]
    asked = {"grid": "items.temperature.0.scans", "channels": channels, "start": 1800}
    take_scans(bench.calibrator, log, log.session.revision, asked)

    job = upload_register(bench.calibrator, "devices", register_file())
    confirm(bench.calibrator, job, job.preview["digest"])
