"""Records for tests: the readings of the complete cases, on the demo lab's standards."""

import json
from datetime import timedelta
from pathlib import Path

import pytest

from instruments.actions.records.drafts import edit_session, start_session
from instruments.actions.records.review import submit, verify
from instruments.models import LabMethod, Standard
from instruments.tasks import compute
from labcal.demo.register import add_standard, examples
from laboratory.models import Lab

PASSWORD = "correct horse battery"
CASES = Path(__file__).parent / "cases" / "methods"
METHODS = ["coating-adhesion", "compression-recovery", "delineator-bath", "oscillating-tube"]


def case(name):
    return json.loads((CASES / f"{name}.json").read_text("utf-8"))


def standards_for(user, code):
    month_ago = Lab.current().today() - timedelta(30)
    return {
        role: Standard.objects.filter(number=example["number"]).first()
        or add_standard(user, example, month_ago)
        for role, example in examples()[code]["standards"].items()
    }


def complete_record(code):
    return json.loads(json.dumps(examples()[code]["record"])) | {
        "items": case(f"{code}.complete")["items"]
    }


def complete_draft(calibrator, device, code="coating-adhesion", **values):
    today = Lab.current().today()
    standards = {role: [one] for role, one in standards_for(calibrator, code).items()}
    head = {"device": device, "received_on": today, "calibrated_on": today, "standards": standards}
    method = LabMethod.objects.get(code=code)
    return start_session(calibrator, method, head | complete_record(code) | values)


def verified_record(calibrator, verifier, device, code="coating-adhesion", **values):
    session = complete_draft(calibrator, device, code, **values)
    session = submit(calibrator, session, session.revision)
    compute(session.pk)
    return verify(verifier, session, session.revision)


def edit(user, session, **values):
    session.refresh_from_db()
    return edit_session(user, session, session.revision, values)


def with_cell(items, path, text):
    """A copy of the items with one cell, such as `force.0.readings.2`, typed anew."""
    items = json.loads(json.dumps(items))
    *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
    holder = items
    for step in steps:
        holder = holder[step]
    holder[last] = text
    return items


def paths_of(refused):
    """The fields that a refusal names, from `pytest.raises` or from the API's reply."""
    problems = refused.value.problems if hasattr(refused, "value") else refused.json()["problems"]
    return [problem["path"] for problem in problems]


def if_match(session):
    session.refresh_from_db()
    return {"If-Match": f'"{session.revision}"'}


def assert_matches_case(results, name):
    """Values to 1e-9, U to 1e-6 relative, and the printed texts exactly."""
    for item, rows in case(f"{name}.expected")["items"].items():
        for row, expected_row in zip(results["items"][item], rows, strict=True):
            for key, expected in expected_row.items():
                close = {"value": pytest.approx(expected["value"], rel=1e-9, abs=1e-9)}
                if "U" in expected:
                    close["U"] = pytest.approx(expected["U"], rel=1e-6)
                assert {part: row[key][part] for part in expected} == expected | close
