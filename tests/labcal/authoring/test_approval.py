import pytest

from certificates.integrity.checking import integrity_faults
from instruments.actions.methods import add_version, retire, save_method
from instruments.authoring.actions import save_draft, start_draft
from instruments.authoring.sources import starter
from instruments.methods import examples, library
from instruments.models import LabMethod, MethodDraft
from labcal.authoring.approval import Review, approve_draft
from laboratory.refusals import Forbidden, Invalid, Stale, WrongState
from tests.bench import PASSWORD, paths_of

STARTER = starter("en")


def line_of(text, part):
    return text[: text.index(part)].count("\n") + 1


def test_whatever_a_draft_can_begin_with_could_be_approved(db):
    closed = MethodDraft(state=MethodDraft.State.DISCARDED)

    for source in (STARTER, starter("zh"), *library().values(), *examples().values()):
        assert Review(closed, source).faults == []
    assert "# 算例" in starter("zh")
    assert "# 算例" not in STARTER


def test_a_second_person_signs_the_text_that_they_saw(hire, calibrator, approver):
    editor = hire("editor", "approver")
    draft = save_draft(editor, start_draft(calibrator, STARTER), 1, STARTER + "# checked\n", "")

    for who, revision, password, refusal in (
        (calibrator, 2, PASSWORD, Forbidden),
        (editor, 2, PASSWORD, Forbidden),
        (approver, 2, "wrong", Invalid),
        (approver, 1, PASSWORD, Stale),
    ):
        with pytest.raises(refusal):
            approve_draft(who, draft, revision, password, "New work")
    with pytest.raises(Invalid) as refused:
        approve_draft(approver, draft, 2, PASSWORD)
    assert paths_of(refused) == ["note"]
    assert not LabMethod.objects.filter(code="new-method").exists()

    version = approve_draft(approver, draft, 2, PASSWORD, "New work")

    assert LabMethod.objects.in_use().get(code="new-method").current == version
    assert (version.source, version.approved_by, version.note) == (
        draft.source,
        approver,
        "New work",
    )
    with pytest.raises(WrongState):
        save_draft(calibrator, draft, 3, STARTER, "")
    with pytest.raises(WrongState):
        approve_draft(approver, draft, 3, PASSWORD, "Again")
    assert integrity_faults() == []


def test_no_faulty_text_is_approved(calibrator, approver):
    for source, code, line in (
        (STARTER.replace("mean(readings)", "mean(reading)"), "unknown_name", "formula ="),
        (STARTER.replace("value = 0.02", "value = 0.03"), "example", '"length.0.error"'),
        (STARTER.replace("Gauge block", "☑ block") + "# ☑", "glyph_missing", "☑"),
        (STARTER.replace("Gauge block", r"\u2611"), "glyph_missing", "u2611"),
        (STARTER[: STARTER.index("[[examples]]")], "no_example", "#"),
        (library()["coating-adhesion"], "unchanged", None),
    ):
        draft = start_draft(calibrator, source, "Why")
        with pytest.raises(Invalid) as refused:
            approve_draft(approver, draft, 1, PASSWORD)

        assert [problem["code"] for problem in refused.value.problems] == [code]
        assert Review(draft, source).faults[0].line == (line and line_of(source, line))
    assert LabMethod.objects.count() == len(library())


def test_the_approver_is_warned_of_what_a_version_would_do(admin, approver, settings):
    settings.LANGUAGE_CODE = "en"
    first = add_version(approver, STARTER)
    cmc = {"item": "length", "result": "error", "absolute": "0.01 mm"}
    save_method(admin, first.method, {"scope": [cmc]})

    def warned(source=STARTER + "\n", based_on=first):
        return "\n".join(Review(MethodDraft(based_on=based_on), source).warnings)

    assert warned() == ""
    assert "take the place of its version 1" in warned(based_on=None)
    assert "accredited scope would no longer fit" in warned(STARTER.replace("length", "size"))
    mean = '[items.length.results.mean]\ntitle = {zh = "x", en = "x"}\n'
    mean += 'formula = "mean(readings)"\nunit = "mm"\n'
    with_mean = STARTER.replace('{ result = "error" }', '{ result = "error" }, { result = "mean" }')
    assert "checks these results: length.mean." in warned(with_mean + mean)
    second = add_version(approver, STARTER + "# mended\n")
    assert "did not begin from version 2" in warned()
    retire(approver, first.method, "Withdrawn")
    assert "back in use" in warned(based_on=second)
    assert Review(MethodDraft(), second.source).faults == []
