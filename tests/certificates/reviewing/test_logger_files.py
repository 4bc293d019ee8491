import hashlib
import io
import zipfile

from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile

from certificates.actions import approve, replace
from certificates.integrity.checking import integrity_faults
from certificates.printing.markup import fill
from certificates.reviewing.dossier import dossier
from certificates.tasks import issue
from instruments.actions.records.review import submit, verify
from instruments.loggers.actions import add_file, take_scans
from instruments.loggers.sources import sources_of
from instruments.tasks import compute
from tests.bench import PASSWORD, complete_draft

NAMES = [f"通道{n}(℃)" for n in range(1, 6)]
SCANS = (f"10:{2 * n:02},5.1{n % 3},5.20,5.30,5.2{n % 4},5.15" for n in range(16))
LOG = "\n".join([",".join(["时间", *NAMES]), *SCANS]).encode("gb18030")
SHA256 = hashlib.sha256(LOG).hexdigest()


def test_a_loggers_file_stays_with_its_record(calibrator, verifier, approver, device, pages):
    record = complete_draft(calibrator, device, "delineator-bath")
    file = add_file(calibrator, record, SimpleUploadedFile("巡检.xls", LOG))
    asked = {"grid": "items.temperature.0.scans", "channels": NAMES, "start": 0}
    record = take_scans(calibrator, file, record.revision, asked)[0]
    record = submit(calibrator, record, record.revision)
    compute(record.pk)
    assert SHA256 in pages(verifier).get(record.get_absolute_url()).text
    record = verify(verifier, record, record.revision)
    certificate = approve(approver, record, record.revision, PASSWORD)
    issue(certificate.pk)
    certificate.refresh_from_db()

    assert SHA256 in fill("print/record.html", dict(certificate.snapshot))
    with zipfile.ZipFile(io.BytesIO(dossier(verifier, certificate).getvalue())) as packed:
        assert packed.read(f"loggers/{SHA256[:12]}.xls") == LOG
    [source] = sources_of(replace(approver, certificate, "地址有误").session)
    assert (source.grid.path, source.taken.file.sha256) == (asked["grid"], SHA256)

    assert integrity_faults() == []
    default_storage.delete(file.stored)
    assert f"Record {record}: its logger's file {file.stored} was removed." in integrity_faults()
