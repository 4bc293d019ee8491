"""A certificate's whole file in one ZIP, which an assessor can read without LabCal."""

import hashlib
import io
import json
import re
import zipfile
from collections.abc import Iterator
from pathlib import PurePosixPath

from django.http import FileResponse
from django.template.loader import render_to_string
from django.utils import timezone

from certificates.documents import issued_dcc, issued_pdf
from certificates.models import Certificate
from certificates.printing import render_record
from certificates.reviewing.cells import results_in
from certificates.reviewing.history import History
from certificates.tracing.chain import chain_of, every_link, judged
from instruments.loggers.originals import original
from instruments.loggers.sources import sources_of
from laboratory import audit, files
from laboratory.models import Lab, User


def dossier(user: User, certificate: Certificate) -> FileResponse:
    user.require_staff()
    contents = dict(_contents(user, certificate))
    sums = (f"{hashlib.sha256(data).hexdigest()}  {name}\n" for name, data in contents.items())
    contents["SHA256SUMS"] = "".join(sums).encode()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in contents.items():
            archive.writestr(name, data)
    audit.note_download(user, certificate, "file")
    return files.attachment(packed.getvalue(), f"{certificate.number}.zip")


def _contents(user: User, certificate: Certificate) -> Iterator[tuple[str, bytes]]:
    session, snapshot = certificate.session, certificate.snapshot
    yield "certificate.pdf", issued_pdf(certificate)
    yield "dcc.xml", issued_dcc(certificate)
    yield "raw-record.pdf", render_record(snapshot)
    yield "method.toml", session.version.source.encode()

    standards = []
    for link in every_link(chain_of(session)):
        stored = link.use.certificate.scan if link.use.certificate else ""
        name = ""
        if stored and (scan := files.content_of(stored)):
            name = f"standards/{link.place}-{link.use.role}{PurePosixPath(stored).suffix}"
            yield name, scan
        standards.append((link, name))

    logs = {}
    for file in dict.fromkeys(source.taken.file for source in sources_of(session)):
        suffix = re.sub(r"[^.\w]", "", PurePosixPath(file.name).suffix)
        logs[name := f"loggers/{file.sha256[:12]}{suffix}"] = file
        yield name, original(file)

    history = History(user, certificate)
    events = list(history.events.reverse())
    sealed = (json.dumps({"content": e.content, "hash": e.hash}) + "\n" for e in events)
    yield "history.jsonl", "".join(sealed).encode()

    context = {
        "lab": Lab.current(),
        "now": timezone.now(),
        "certificate": certificate,
        "standards": standards,
        "logs": logs.items(),
        "findings": judged(session),
        "results": [each for each in results_in(session.method, snapshot.results) if each.U_text],
        "checks": session.cross_check or {},
        "history": history,
        "entries": history.told(events),
    }
    for page in ("index.html", "budgets.html", "history.html"):
        yield page, render_to_string(f"certificates/dossier/{page}", context).encode()
