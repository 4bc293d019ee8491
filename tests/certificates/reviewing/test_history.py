import pytest

from certificates.reviewing.history import KINDS
from certificates.tracing.findings import open_finding
from instruments.actions.orders import save_order
from instruments.actions.records.review import return_session
from instruments.actions.register import save_customer
from instruments.authoring.actions import start_draft
from instruments.models import Finding, Order
from laboratory.actions.people import save_person
from tests.bench import complete_draft, edit, with_cell
from tests.uncertainty.cases import case as published
from workbench.actions import save_budget
from workbench.models import Budget


@pytest.fixture
def history(api, admin):
    def history(kind, row, **headers):
        return (
            api(admin).get(f"/api/v1/history/{kind}/{row.pk}/", headers=headers).json()["results"]
        )

    return history


def changes(event):
    return {change["name"]: (change["old"], change["new"]) for change in event["changes"]}


def test_a_changed_reading_is_told_in_the_methods_words_with_who_and_why(
    history, calibrator, verifier, submitted
):
    return_session(verifier, submitted, submitted.revision, "Row 2 is misread.")
    edit(calibrator, submitted, items=with_cell(submitted.items, "diameter.1.readings.2", "9.97"))

    event = history("sessions", submitted)[0]

    item = submitted.method.items["diameter"]
    name = f"{item.title.en}, row 2, {item.fields['readings'].title.en}, no. 3".replace("*", "")
    assert changes(event) == {name: ("9.99", "9.97")}
    assert (event["actor_name"], event["reason"]) == ("Calibrator", "Row 2 is misread.")
    in_chinese = history("sessions", submitted, **{"Accept-Language": "zh-CN"})[0]
    assert "第 2 行" in in_chinese["changes"][0]["name"]


def test_a_grids_cell_is_named_by_both_of_its_axes(history, calibrator, device):
    session = complete_draft(calibrator, device, "delineator-bath")
    fields = (field for item in session.method.items.values() for field in item.fields.values())
    grid = next(field for field in fields if field.rows)

    names = changes(history("sessions", session)[0])

    ending = f"{grid.rows.title.en} 2, {grid.columns.title.en} 3".replace("*", "")
    assert any(name.endswith(ending) for name in names)


def test_related_rows_and_choices_are_told_by_name(history, calibrator, device, today):
    lines = [{"device": device, "assignee": calibrator}]
    values = {"customer": device.customer, "received_on": today, "decision_rule": "simple"}
    order = save_order(calibrator, Order(), values | {"lines": lines})

    told = changes(history("orders", order)[0])

    assert told["Customer"] == ("", "甲检测公司")
    assert told["Decision rule"] == ("", "Simple acceptance")
    assert told["Devices, row 1, Assigned to"] == ("", "Calibrator")


def test_the_history_keeps_the_name_that_a_person_had(history, admin, verifier, customer):
    save_customer(verifier, customer, {"phone": "1"})
    save_person(admin, verifier, {"name": "Renamed", "is_approver": True})

    assert history("customers", customer)[0]["actor_name"] == "Verifier"
    assert changes(history("people", verifier)[1])["Approver"] == ("No", "Yes")


def test_every_kind_has_a_history_that_only_the_staff_see(api, pages, verifier, owner, approved):
    save_order(
        verifier, Order(), {"customer": approved.customer, "received_on": approved.issued_on}
    )
    found = {"since": approved.issued_on, "description": "超差"}
    open_finding(verifier, Finding(standard=approved.session.uses.first().standard), found)
    save_budget(verifier, Budget(), {"name": "S9", "definition": published("ea402-s9")})
    start_draft(verifier, "")
    for kind, model in KINDS.items():
        url = f"/history/{kind}/{model.objects.first().pk}/"

        assert "<time" in pages(verifier).get(url).text
        assert pages(owner).get(url).status_code == 404
        assert api(owner).get("/api/v1" + url).status_code == 404
    assert pages(verifier).get("/history/tokens/1/").status_code == 404
