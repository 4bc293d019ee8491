"""The software validation report (ISO/IEC 17025 7.11.2), from what is installed and stored now."""

import platform
from importlib.metadata import version
from typing import Any

from django.http import FileResponse

from certificates.printing import render_pdf
from instruments.methods import run_example
from instruments.models import LabMethod, MethodVersion
from laboratory import files
from laboratory.models import Lab, User


def validation_report(user: User) -> FileResponse:
    user.require_staff()
    lab = Lab.current()
    methods = [_run(method.current) for method in LabMethod.objects.visible_to(user).in_use()]
    outcomes = [each.agrees for run in methods for _, rows in run["examples"] for each in rows]
    context = {
        "lab": lab,
        "specimen": lab.is_demo,
        "run_by": user,
        "run_on": lab.today(),
        "release": version("labcal"),
        "platform": f"Python {platform.python_version()}, {platform.system()} {platform.machine()}",
        "methods": methods,
        "compared": len(outcomes),
        "differing": outcomes.count(False),
    }
    pdf = render_pdf("validation.html", context)
    return files.attachment(pdf, f"labcal-validation-{lab.today()}.pdf")


def _run(stored: MethodVersion) -> dict[str, Any]:
    method = stored.definition
    examples = [(example.title, run_example(method, example)) for example in method.examples]
    return {"stored": stored, "examples": examples}
