import json

import pytest

from instruments.methods import check_message, cross_check, evaluate, library, load_method
from tests.instruments.methods.cases import ADHESION, BATH, METHODS, TUBE, at, complete


def checks(code, changes=None, **options):
    return cross_check(evaluate(METHODS[code], complete(code, changes), **options))


def height_as(formula):
    """The check of the bath's height, with `h` for its model, in another formula."""
    old = METHODS[BATH].items["height"].results["height"].formula.text
    source = library()[BATH].replace(f'"{old}"', '"' + formula.replace("{h}", f"({old})") + '"')
    return cross_check(evaluate(load_method(source), complete(BATH)))["items.height.0.height"]


@pytest.mark.parametrize("code", METHODS)
def test_every_u_of_a_complete_record_is_confirmed_without_a_warning(code):
    evaluation = evaluate(METHODS[code], complete(code))
    results, checked = evaluation.as_json(), cross_check(evaluation)

    assert len(checked) == json.dumps(results).count('"U_text"')
    for path, check in json.loads(json.dumps(checked, allow_nan=False)).items():
        result = at(results, path)
        assert check["u"] == pytest.approx(result["U"] / 2, rel=0.01)
        assert check["mean"] == pytest.approx(result["value"], abs=result["U"] / 50)
        assert check["low"] < result["value"] < check["high"]
        assert check["outcome"] != "warning"
        assert "%(" not in check_message(check)


def test_normal_terms_agree():
    check = checks(BATH)["items.temperature.0.upper_deviation"]

    assert (check["outcome"], check["coverage"]) == ("agrees", pytest.approx(0.9545, abs=0.003))


def test_a_dominant_rectangular_term_is_a_note():
    check = checks(ADHESION)["items.diameter.1.error"]

    assert (check["outcome"], check["finding"]) == ("note", "generous")
    assert "where k = 2 stands for 95.4 %" in check_message(check)


def test_few_readings_are_a_note_with_the_coverage_that_they_give():
    check = checks(TUBE)["items.swing_angle.1.left"]

    assert (check["outcome"], check["finding"]) == ("note", "few_readings")
    assert 2 < check["dof"] < 2.3
    assert 0.8165 < check["coverage_at_dof"] < 0.84  # 2/√6 for 2 degrees of freedom
    assert check_message(check, lambda _: "自由度 %(dof)s") == "自由度 2.2"


@pytest.mark.parametrize(
    ("formula", "outcome", "finding"),
    [
        ("({h} - 209.9 mm)**2 / 1 mm", "warning", "too_little"),
        ("sqrt(({h} - 209.9 mm) * 1 mm)", "warning", "outside_domain"),
        ("{h} + 1e20 mm", "note", "too_fine"),
    ],
)
def test_a_model_that_first_order_does_not_serve_is_found_out(formula, outcome, finding):
    check = height_as(formula)

    assert (check["outcome"], check["finding"]) == (outcome, finding)
    assert "U" in check_message(json.loads(json.dumps(check, allow_nan=False)))


def test_a_term_that_is_used_twice_is_drawn_once():
    assert height_as("2*{h} - {h}")["u"] == pytest.approx(height_as("{h}")["u"], rel=1e-9)
    checked = checks(ADHESION)
    mean, error = (checked[f"items.diameter.0.{name}"]["u"] for name in ("mean", "error"))
    assert mean == pytest.approx(error, rel=1e-9)


def test_a_u_that_was_raised_to_the_cmc_is_checked_as_stated():
    scope = [{"item": "height", "result": "height", "absolute": "3 mm"}]

    check = checks(BATH, scope=scope)["items.height.0.height"]

    assert (check["outcome"], check["coverage"]) == ("agrees", 1)


def test_a_stored_check_is_reproduced_by_its_seed_and_covers_the_readings_as_found():
    changes = {"as_found": complete(BATH)["items"]}
    stored = checks(BATH, changes)
    evaluation = evaluate(METHODS[BATH], complete(BATH, changes))

    assert cross_check(evaluation, stored["as_found.height.0.height"]["seed"]) == stored
    other = cross_check(evaluation, seed=2)
    assert all(other[path]["u"] != check["u"] for path, check in stored.items())
