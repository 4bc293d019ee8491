"""A balance and a volume, whose models are written again here for GTC."""

from math import floor, pi, sqrt

import pytest
from GTC import dof, reporting, type_a, uncertainty, ureal, value
from scipy.stats import t as student

from instruments.methods import (
    MethodError,
    certificate_tables,
    check_message,
    check_standard,
    cross_check,
    evaluate,
    load_method,
)
from tests.instruments.methods.cases import FURTHER, at, further, listed

BALANCE, VOLUME = "balance", "volume"
ROW = "items.indication.2"
# In mg: each weight's correction, u, drift, the drift's half-width, and MPE.
WEIGHTS = {
    "100": (0.04, 0.025, 0.015, 0.06, 0.16),
    "20": (-0.02, 0.012, 0, 0.02, 0.08),
    "20*": (0.03, 0.013, -0.005, 0.03, 0.08),
    "0.5": (0.004, 0.004, 0, 0.01, 0.025),
}


def bounded(half_width, df=float("inf")):
    return ureal(0, half_width / sqrt(3), df)


def error_of_balance(used, reading, *, adjusted=True, eccentricity=0.2):
    load = 1000 * sum(float(name.rstrip("*")) for name in used)
    correction, u, drift, wander, mpe = (sum(WEIGHTS[w][n] for w in used) for n in range(5))
    mass = ureal(load + correction + drift, u) + bounded(wander, 12.5) + bounded(mpe / 4)
    mass += 0 if adjusted else bounded(0.1 * 1.2 / 8000 * load)
    scatter = ureal(0, type_a.standard_deviation([0.2, -0.1, 0.1, 0.0, 0.2]), 4)
    shown = 1000 * reading + scatter + bounded(0.05) + (bounded(0.05) if used else 0)
    return shown + bounded(eccentricity / 200 * reading, 3) - mass


def assert_agrees(result, expected, p):
    whole = floor(dof(expected))
    k = reporting.k_factor(whole, 100 * p)
    assert result["value"] == pytest.approx(value(expected), rel=1e-9, abs=1e-9)
    assert (result["k"], result["U"]) == pytest.approx((k, k * uncertainty(expected)), rel=1e-7)
    assert (result["p"], result["dof"], result["k_text"]) == (p, whole, f"{k:.2f}")


def test_a_balances_errors_agree_with_gtc():
    got = further(BALANCE)
    points = [((), 0), (("100",), 100.0002), (("100", "20", "20*"), 140.0004)]
    points.append((("20*", "0.5"), 20.5001))
    assert got["problems"] == []
    for row, point in zip(got["items"]["indication"], points, strict=True):
        assert_agrees(row["error"], error_of_balance(*point), 0.9545)


@pytest.mark.parametrize(
    ("changes", "model", "differs"),
    [
        ({"details.adjusted": "no"}, {"adjusted": False}, "air"),
        ({"items.eccentricity": []}, {"eccentricity": 0}, "off_centre"),
    ],
)
def test_a_term_counts_only_under_its_condition(changes, model, differs):
    usual, got = further(BALANCE), further(BALANCE, changes)
    one, other = ({e["name"] for e in at(each, f"{ROW}.error.budget")} for each in (usual, got))
    assert (got["problems"], one ^ other) == ([], {differs})
    expected = error_of_balance(("100", "20", "20*"), 140.0004, **model)
    assert_agrees(at(got, f"{ROW}.error"), expected, 0.9545)


def test_a_condition_that_cannot_be_worked_out_blocks_the_record():
    method = load_method(FURTHER[VOLUME].replace('"given(neck)"', '"neck > 5 mm"'))
    got = evaluate(method, method.examples[0].record).as_json()
    assert listed(got) == [("items.volume.1", "no_uncertainty", "blocking")]


def test_volumes_share_their_water_so_that_it_cancels_in_their_ratio():
    t = type_a.estimate([21.9, 22.0, 22.2]) + bounded(0.1, 50)
    water = 999.974950 * (1 - (t - 3.983035) ** 2 * (t + 301.797) / (522528.9 * (t + 69.34881)))
    water += ureal(0, 0.005)

    def volume(row):
        empty, full = ([float(text) for text in row[key]] for key in ("empty", "full"))
        mass = type_a.estimate([b - a for a, b in zip(empty, full, strict=True)])
        mass += ureal(0, (0.0002 + 2e-6 * sum(full) / 4) / 2)
        air, expansion = 1.19 + bounded(0.01), 9.9e-6 + bounded(9.9e-7)
        return 1000 * mass / (water - air) * (1 - air / 8000) * (1 - expansion * (t - 20))

    flask, pipette = map(volume, load_method(FURTHER[VOLUME]).examples[0].record["items"]["volume"])
    flask += bounded(0.05 * pi * 13**2 / 4000, 8)
    got = further(VOLUME)
    assert got["problems"] == []
    for path, expected in {
        "water.0.density": water,
        "volume.0.volume": flask,
        "volume.1.volume": pipette,
        "dilution.0.ratio": flask / pipette,
    }.items():
        assert_agrees(at(got, f"items.{path}"), expected, 0.95)
    shares = {line["name"]: line["share"] for line in at(got, "items.dilution.0.ratio.budget")}
    assert shares["water.0.thermometer"] < 1e-8


@pytest.mark.parametrize(
    ("changes", "problem"),
    [
        ({f"{ROW}.used": "100 + 20 + 20"}, (f"{ROW}.used", "pieces", "blocking")),
        ({f"{ROW}.used": "100 + 40"}, (f"{ROW}.used", "pieces", "blocking")),
        ({f"{ROW}.used": "0.1 m + 20 + 20*"}, (f"{ROW}.used", "pieces", "blocking")),
        ({f"{ROW}.used": "100 + 20 +"}, (f"{ROW}.used", "pieces", "unreadable")),
        ({f"{ROW}.used": "100 20 20*"}, (f"{ROW}.used", "pieces", "unreadable")),
        ({f"{ROW}.used": "100 + 20"}, (f"{ROW}.used", "rule", "blocking")),
        ({"standards.weights.1.points.0.at": "20 g"}, (f"{ROW}.used", "pieces", "blocking")),
        ({"standards.weights.0.points.1.U": ""}, (f"{ROW}.used", "standard_coverage", "blocking")),
        ({"standards.weights.0.drift.0": {}}, (f"{ROW}.used", "standard_coverage", "blocking")),
        ({"standards.weights": None}, ("standards.weights", "standard_missing", "blocking")),
        ({"items.repeatability": []}, ("items.repeatability", "item_left_out", "blocking")),
        (
            {"items.repeatability": [{"load": "1", "readings": ["1"] * 5}] * 2},
            ("items.repeatability.1", "one_row", "blocking"),
        ),
        ({"items.eccentricity.0.corners": ["100"]}, (ROW, "no_uncertainty", "blocking")),
    ],
)
def test_what_a_point_lacks_is_named_and_nothing_is_guessed(changes, problem):
    got = further(BALANCE, changes)
    assert problem in listed(got)
    assert problem[1] == "rule" or "U" not in at(got, ROW).get("error", {})


def test_pieces_are_read_from_a_chinese_keyboard_in_any_unit_and_order():
    got = further(BALANCE, {f"{ROW}.used": "２０＊＋0.1 kg＋20000mg"})
    assert at(got, f"{ROW}.error.U") == at(further(BALANCE), f"{ROW}.error.U")


@pytest.mark.parametrize(
    ("point", "drift", "path"),
    [
        ({"mark": "A"}, {}, "points.0.mark"),
        ({"mark": "#2"}, {"at": "20 g"}, "drift.0.at"),
        ({}, {"mark": "*"}, "drift.0.at"),
    ],
)
def test_a_drift_belongs_to_a_piece_that_the_set_has(point, drift, path):
    standard = {"points": [{"at": "20 g", "correction": "0 g"} | point], "drift": [drift]}
    assert [problem.path for problem in check_standard(standard)] == [path]


def test_the_cmc_and_the_decision_rule_take_each_points_own_u():
    scope = [{"item": "indication", "result": "error", "absolute": "0.4 mg", "to": "50 g"}]
    plain, got = (further(BALANCE, decision_rule="guard_band", scope=s) for s in (None, scope))
    before, raised = (at(each, "items.indication.3.error") for each in (plain, got))
    assert (raised["U"], raised["U_budget"], raised["k"]) == (0.4, before["U"], before["k"])
    loaded = at(got, "items.indication.1.error")
    u, error = loaded["U"] / loaded["k"], loaded["value"]
    assert 2 * u < 0.5 - error < loaded["U"]  # so k = 2 would have passed it
    assert loaded["verdict"] == "fail"
    low, high = student.cdf([-0.5, 0.5], loaded["dof"], error, u)
    assert loaded["conformity_probability"] == pytest.approx(high - low)


def test_a_certificate_states_each_points_k():
    method, got = load_method(FURTHER[BALANCE]), further(BALANCE)
    [table] = certificate_tables(method, method.examples[0].record, got)
    assert table.head[0][2].label.zh == "扩展不确定度 *U* (*p* = 95.45 %)"
    assert [cell.text for cell in table.body[0]] == ["0", "0.00", "0.38", "2.87", "4"]
    assert table.notes[0].en.endswith(f"(*k* = {at(got, ROW)['error']['k_text']})")


def test_monte_carlo_does_not_fault_the_few_readings_that_k_allows_for():
    method = load_method(FURTHER[BALANCE])
    checks = cross_check(evaluate(method, method.examples[0].record))
    assert {check["finding"] for check in checks.values()} == {"agrees"}
    said = check_message(checks["items.indication.0.error"])
    assert "k = 2.87 gives p = 95.45 % at 4.4 effective" in said


@pytest.mark.parametrize(
    ("old", "new", "code", "place"),
    [
        ("p = 0.9545", "p = 0.95\nk = 2", "one_way", ""),
        ("p = 0.9545", "p = 95", "less_than_equal", "p"),
        ('{ k = "error" }, { dof', "{ dof", "k_missing", "certificate.0"),
        (" + repeatability.scatter", "", "unused", "items.repeatability.terms.scatter"),
        ("stdev(readings)", "indication.error", "unknown_name", "items.repeatability.results.s"),
        ("used.accuracy", "used.mpe", "unknown_name", "items.indication.terms.buoyancy"),
        ('pieces = "used"', 'pieces = "load"', "unknown_name", "items.indication.terms"),
        ('pieces = "used"', 'pieces = "used", at = "load"', "one_way", "items.indication.terms"),
        ('pieces_of = "weights"', 'pieces_of = "x"', "unknown_name", "items.indication.fields"),
        ('{ U_text = "0.38", k_text = "2.87" }', "{}", "incomplete", "examples.0.expected"),
        ("count = 5", "count = 5, judged = true", "judged", "items.repeatability.fields"),
    ],
)
def test_a_fault_in_these_keys_is_refused_at_its_place(old, new, code, place):
    with pytest.raises(MethodError) as refusal:
        load_method(FURTHER[BALANCE].replace(old, new, 1))
    assert (refusal.value.code, refusal.value.place[: len(place)]) == (code, place)
