import pytest

from instruments.methods import DECISION_RULES, VERDICTS, conformity_statement, overall_verdict
from tests.instruments.methods.cases import ADHESION, BATH, COMPRESSION, at, results
from uncertainty.decisions import RULES

# The upper deviation is 0.59 ℃, with U = 0.11 ℃.
DEVIATION = "items.temperature.0.upper_deviation"


@pytest.mark.parametrize(
    ("rule", "tolerance", "verdict"),
    [
        ("simple", "0.6", "pass"),
        ("guard_band", "0.6", "fail"),
        ("guard_band", "0.8", "pass"),
        ("four_outcomes", "0.6", "conditional_pass"),
        ("four_outcomes", "0.55", "conditional_fail"),
        ("jjf1094", "0.6", "pass"),
        ("jjf1094", "0.55", "fail"),
    ],
)
def test_the_rule_gives_each_verdict_and_the_records(rule, tolerance, verdict):
    got = results(BATH, {"items.temperature.0.tolerance": tolerance}, decision_rule=rule)

    assert (at(got, DEVIATION)["verdict"], at(got, DEVIATION)["judged_by"]) == (verdict, rule)
    assert (got["decision_rule"], got["verdict"]) == (rule, verdict)
    assert overall_verdict(got) == verdict
    statement = VERDICTS[verdict].statement.zh + DECISION_RULES[rule].statement.zh
    assert conformity_statement(got).zh.startswith(statement)


def test_a_large_u_leaves_a_result_undecided():
    error = at(results(COMPRESSION, decision_rule="jjf1094"), "items.time.2.error")

    assert (error["text"], error["U_text"], error["verdict"]) == ("-0.90", "0.77", "undecided")
    assert error["tur"] == pytest.approx(1 / 0.77, rel=0.01)
    assert error["conformity_probability"] == pytest.approx(0.60, abs=0.005)


def test_a_one_sided_limit_has_a_probability_and_no_ratio():
    height = at(results(BATH, decision_rule="simple"), "items.height.0.height")

    assert (height["conformity_probability"], "tur" in height) == (1, False)


def test_a_result_without_u_is_judged_by_simple_acceptance_and_the_certificate_says_so():
    got = results(ADHESION, decision_rule="guard_band")

    assert at(got, "items.force.0.repeatability")["judged_by"] == "simple"
    assert conformity_statement(got).en.endswith("are judged by simple acceptance.")
    assert "judged by" not in conformity_statement(results(ADHESION, decision_rule="simple")).en


def test_without_a_rule_there_is_no_verdict():
    got = results(BATH, decision_rule="")

    assert not {"verdict", "decision_rule", "tur"} & {*got, *at(got, DEVIATION)}


def test_an_unknown_rule_is_refused():
    (problem,) = results(BATH, decision_rule="lenient")["problems"]

    assert (problem["path"], problem["severity"]) == ("decision_rule", "unreadable")


def test_every_rule_has_its_words():
    assert DECISION_RULES.keys() == RULES.keys()
