import re
import subprocess

import pytest

from instruments.actions.methods import add_version, retire
from instruments.methods import library, load_method, run_example
from instruments.models import LabMethod
from tests.bench import METHODS, case


@pytest.mark.parametrize("code", METHODS)
def test_a_methods_examples_are_its_cases_and_agree(code):
    method = load_method(library()[code])

    for example, kind in zip(method.examples[:2], ["example", "complete"], strict=True):
        assert example.record | {"method": code} == case(f"{code}.{kind}")
        rows = [row for rows in case(f"{code}.{kind}.expected")["items"].values() for row in rows]
        assert [each.agrees for each in run_example(method, example)] == [True] * sum(
            map(len, rows)
        )


def test_the_radius_error_which_no_case_gives_has_an_example_of_its_own():
    method = load_method(library()["oscillating-tube"])

    (compared,) = run_example(method, method.examples[2])

    assert (compared.path, compared.agrees) == ("appearance.0.radius_error", True)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("value = -9.33333333333", "value = -9.33333433333"),
        ("U = 16.979299", "U = 16.9794"),
        ('text = "-9"', 'text = "-9.3"'),
        ('U_text = "17"', 'U_text = "16"'),
        ('"force.0.error"', '"force.7.error"'),
    ],
)
def test_a_result_that_differs_does_not_agree(right, wrong):
    method = load_method(library()["coating-adhesion"].replace(right, wrong, 1))

    assert [each.agrees for each in run_example(method, method.examples[0])].count(False) == 1


def test_the_report_runs_the_stored_versions_and_counts_what_differs(pages, verifier, approver):
    changed = library()["delineator-bath"].replace("value = 0.464375", "value = 0.5")
    add_version(approver, changed)
    retired = retire(approver, LabMethod.objects.get(code="oscillating-tube"), "Withdrawn")

    pdf = pages(verifier).get("/lab/validation/").getvalue()

    text = subprocess.run(["pdftotext", "-layout", "-", "-"], input=pdf, capture_output=True).stdout
    text = text.decode()
    assert re.search(r"不一致的结果\s+1\n", text)
    assert re.search(r"预期.* 0\.5 (?s:.{0,400})实得.* 0\.464375 ", text)
    assert retired.current.definition.title.zh not in text
