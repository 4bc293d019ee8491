import pytest
from django.utils.html import escape

from instruments.actions.register import save_customer
from instruments.actions.standards import save_standard
from instruments.models import Customer, Standard
from instruments.templatetags.metrology import notation
from tests.bench import METHODS


def test_a_refused_form_keeps_what_was_typed(pages, calibrator):
    page = pages(calibrator).post("/customers/add/", {"name": "<b>丙</b>", "email": "nowhere"})

    assert page.status_code == 400
    assert list(page.context["form"].errors) == ["email"]
    assert 'value="&lt;b&gt;丙&lt;/b&gt;"' in page.text


def test_the_second_editor_is_told_of_the_first(pages, admin, calibrator, customer):
    browser, url = pages(calibrator), f"/customers/{customer.pk}/edit/"
    seen = browser.get(url).context["form"]["events_seen"].value()
    save_customer(admin, customer, {"name": "first"})

    page = browser.post(url, {"name": "second", "events_seen": seen})
    assert "Someone else changed this" in page.text
    assert Customer.objects.get().name == "first"

    browser.post(
        url, {"name": "second", "events_seen": page.context["form"]["events_seen"].value()}
    )
    assert Customer.objects.get().name == "second"


def test_a_second_quantity_under_one_number_is_told_the_way(pages, calibrator):
    volts = {"name": "校准源", "number": "E-1", "range_from": "0 V", "range_to": "1000 V"}
    save_standard(calibrator, Standard(), volts)
    ohms = volts | {"range_from": "0 Ω", "range_to": "1 MΩ", "channels": 1}

    page = pages(calibrator).post("/standards/add/", ohms)

    assert "entered once for each" in page.context["form"].errors["number"][0]


@pytest.fixture
def certificate_form(pages, calibrator, yesterday):
    values = {"name": "卡尺", "number": "L-1", "range_from": "0 mm", "range_to": "150 mm"}
    standard = save_standard(calibrator, Standard(), values)
    form = {"issuer": "计量院", "number": "A1", "calibrated_on": yesterday}
    for table, rows in {"accuracy": 3, "points": 1, "drift": 1}.items():
        form |= {f"{table}-TOTAL_FORMS": rows, f"{table}-INITIAL_FORMS": 0}
    form |= {"accuracy-0-kind": "mpe", "accuracy-2-kind": "expanded", "accuracy-2-k": "2"}
    url = f"/standards/{standard.pk}/certificates/add/"
    return lambda **typed: pages(calibrator).post(url, form | typed)


def test_a_certificates_blank_rows_do_not_count(certificate_form):
    certificate_form(**{"accuracy-2-absolute": "0.01 mm"})

    stored = Standard.objects.get().certificates.get()
    assert stored.accuracy == [{"expanded": {"absolute": "0.01 mm", "k": "2"}}]
    assert (stored.points, stored.drift) == ([], [])


def test_a_set_of_weights_needs_no_accuracy_beside_its_pieces(certificate_form):
    typed = {"accuracy-2-k": ""}
    assert "or its certified values" in certificate_form(**typed).text
    piece = {"at": "20 mm", "mark": "*", "correction": "1 μm", "U": "0.2 μm"}
    drift = {"at": "20 mm", "mark": "*", "half_width": "0.1 μm"}
    typed |= {f"points-0-{key}": text for key, text in piece.items()}
    certificate_form(**typed, **{f"drift-0-{key}": text for key, text in drift.items()})

    stored = Standard.objects.get().certificates.get()
    assert (stored.accuracy, stored.points, stored.drift) == ([], [piece], [drift])


def test_a_fault_in_a_table_is_shown_at_its_cell(certificate_form):
    page = certificate_form(**{"accuracy-2-absolute": "abc"})

    assert [list(row.errors) for row in page.context["form"].tables["accuracy"]] == [
        [],
        [],
        ["absolute"],
    ]


@pytest.mark.parametrize("query", ["page=0", "page=x", "sort=password", "q=%00", "per_page=0"])
def test_a_list_survives_a_mangled_address(pages, calibrator, device, query):
    assert pages(calibrator).get(f"/devices/?{query}").status_code == 200


@pytest.mark.parametrize("code", METHODS)
def test_a_methods_page_gives_its_formulas_and_its_departures(pages, calibrator, code):
    page = pages(calibrator).get(f"/methods/{code}/")

    method = page.context["method"].current.definition
    for item in method.items.values():
        for result in item.results.values():
            assert escape(notation(result.formula)) in page.text
        for rule in item.rules:
            assert escape(notation(rule.holds)) in page.text
    assert method.departures
    for departure in method.departures:
        assert escape(departure.clause) in page.text
