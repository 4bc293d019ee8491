import pytest
from django.db import IntegrityError, transaction

from certificates.actions import approve, replace
from certificates.integrity.checking import integrity_faults
from instruments.actions.methods import add_version, retire, seed_library
from instruments.actions.records.review import submit, verify
from instruments.actions.records.starting import calibrate
from instruments.authoring.actions import branch_draft, discard_draft, save_draft, start_draft
from instruments.methods import library
from instruments.models import LabMethod, MethodDraft, MethodVersion
from instruments.tasks import compute
from laboratory.refusals import Forbidden, Invalid, Stale, WrongState
from tests.bench import PASSWORD, paths_of

CODE = "coating-adhesion"
SHIPPED = library()[CODE]


def method():
    return LabMethod.objects.get(code=CODE)


@pytest.fixture
def upgrade(monkeypatch, lab):
    """`upgrade(text)` starts a release that ships this file, and gives the open drafts."""

    def upgrade(text, code=CODE):
        monkeypatch.setattr("instruments.actions.methods.library", lambda: {code: text})
        seed_library()
        return list(MethodDraft.objects.open())

    return upgrade


def test_an_upgrade_only_proposes_and_does_so_once(upgrade, approver):
    assert upgrade(SHIPPED) == []
    [proposal] = upgrade(SHIPPED + "# mended\n")

    assert method().current.source == SHIPPED
    assert (proposal.code, proposal.based_on) == (CODE, method().current)
    assert upgrade(SHIPPED + "# mended\n") == [proposal]

    discard_draft(approver, proposal, proposal.revision)
    assert upgrade(SHIPPED + "# mended\n") == []
    assert integrity_faults() == []


def test_a_later_proposal_takes_the_place_of_one_that_nobody_has_edited(upgrade, calibrator):
    [edited] = upgrade(SHIPPED + "# 2\n")
    save_draft(calibrator, edited, edited.revision, SHIPPED + "# ours\n", "")
    upgrade(SHIPPED + "# 3\n")

    assert [each.source[-7:] for each in upgrade(SHIPPED + "# last\n")] == ["# last\n", "# ours\n"]


def test_an_upgrade_leaves_the_labs_own_version_and_what_it_retired(upgrade, approver):
    first, own = method().current, add_version(approver, SHIPPED + "# ours\n")
    assert upgrade(SHIPPED) == []
    [proposal] = upgrade(SHIPPED + "# mended\n")
    assert (method().current, proposal.based_on) == (own, first)

    retire(approver, method(), "Superseded")
    assert upgrade(SHIPPED + "# mended again\n") == [proposal]
    assert method().retired_at


def test_a_method_that_is_new_in_an_upgrade_is_not_in_use_until_approved(upgrade):
    [proposal] = upgrade(SHIPPED.replace(CODE, "fifth", 1), "fifth")

    assert proposal.code == "fifth"
    assert not LabMethod.objects.filter(code="fifth").exists()


def test_a_record_keeps_its_version_which_nothing_can_change(draft, calibrator, approver):
    second = add_version(approver, SHIPPED + "# revised\n")

    draft.refresh_from_db()
    assert draft.version.source == SHIPPED
    assert calibrate(calibrator, draft.device).version == second
    assert add_version(approver, SHIPPED).number == 3  # going back is a version too
    with pytest.raises(IntegrityError), transaction.atomic():
        MethodVersion.objects.filter(pk=second.pk).update(approved_by=calibrator)


def test_last_times_points_carry_over_only_where_they_mean_the_same(draft, calibrator, approver):
    def points_under(old, new):
        with transaction.atomic():
            add_version(approver, SHIPPED.replace(old, new))
            items = calibrate(calibrator, draft.device).items
            transaction.set_rollback(True)
        return items["diameter"][0]["nominal"], items["force"][0]["setting"]

    assert points_under('"Nominal"', '"Size"') == ("20", "1000")
    assert points_under('"N", "kN", ', '"N", ') == ("20", "")
    # A force's row names a dolly's row, so it goes when those do.
    assert points_under('"Nominal" }, unit = "mm"', '"Nominal" }, unit = "cm"') == ("", "")


def test_retiring_stops_new_records_alone(issued, calibrator, verifier, approver):
    device, in_use = issued.session.device, method()
    with pytest.raises(Forbidden):
        retire(calibrator, in_use, "Superseded")
    with pytest.raises(Invalid):
        retire(approver, in_use, " ")
    retire(approver, in_use, "Superseded")

    with pytest.raises(WrongState):
        retire(approver, in_use, "Again")
    for named in (in_use, None):
        with pytest.raises(Invalid) as refused:
            calibrate(calibrator, device, named)
        assert paths_of(refused) == ["method"]

    copy = replace(approver, issued, "A wrong address").session
    copy = submit(calibrator, copy, copy.revision)
    compute(copy.pk)
    copy = verify(verifier, copy, copy.revision)
    assert approve(approver, copy, copy.revision, PASSWORD).session.version.source == SHIPPED

    add_version(approver, SHIPPED)
    assert calibrate(calibrator, device).version.number == 2
    assert integrity_faults() == []


def test_two_editors_lose_nothing(calibrator, verifier, approver):
    draft = start_draft(calibrator, SHIPPED)
    same = save_draft(approver, draft, 1, SHIPPED.replace("\n", "\r\n"), " ")
    assert (same.revision, list(same.editors.all())) == (1, [calibrator])

    faulty = save_draft(verifier, draft, 1, "not = [toml", "")
    with pytest.raises(Stale):
        save_draft(calibrator, draft, 1, SHIPPED + "# mine\n", "")
    mine = branch_draft(calibrator, faulty, SHIPPED + "# mine\n", "")

    faulty.refresh_from_db()
    assert (faulty.source, faulty.code) == ("not = [toml", CODE)
    assert set(mine.editors.all()) == {calibrator, verifier}


def test_who_may_draft_and_discard(calibrator, verifier, owner):
    with pytest.raises(Forbidden):
        start_draft(owner, SHIPPED)
    draft = start_draft(calibrator, SHIPPED)
    with pytest.raises(Forbidden):
        discard_draft(verifier, draft, 1)

    draft = discard_draft(calibrator, draft, 1)
    with pytest.raises(WrongState):
        save_draft(calibrator, draft, draft.revision, "", "")
