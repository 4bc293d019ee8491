"""The decision rules and their verdicts, in a certificate's words."""

from dataclasses import dataclass

from instruments.methods.records import each_result
from instruments.methods.tables import Text
from instruments.methods.typed import Json
from uncertainty.decisions import Verdict, worst


@dataclass(frozen=True)
class Wording:
    name: Text
    statement: Text


DECISION_RULES = {
    "simple": Wording(
        Text(zh="简单接受", en="Simple acceptance"),
        Text(
            zh="判定规则：简单接受（ILAC G8，*w* = 0）。结果不超出限值即判为合格，"
            "不考虑测量不确定度。",
            en="Decision rule: simple acceptance (ILAC G8, *w* = 0). A result within its limits "
            "passes, whatever its uncertainty.",
        ),
    ),
    "guard_band": Wording(
        Text(zh="保护带", en="Guard band"),
        Text(
            zh="判定规则：保护带（ILAC G8，*w* = *U*）。结果在限值以内且距限值不小于 *U* "
            "判为合格，否则判为不合格。",
            en="Decision rule: guard band (ILAC G8, *w* = *U*). A result passes if it is at least "
            "*U* inside its limits, and fails otherwise.",
        ),
    ),
    "four_outcomes": Wording(
        Text(zh="带保护带的非二元判定", en="Four outcomes"),
        Text(
            zh="判定规则：带保护带的非二元判定（ILAC G8，*w* = *U*）。结果在限值以内且距限值不小于 "
            "*U* 判为合格，超出限值大于 *U* 判为不合格；其余结果不超出限值的为有条件合格，"
            "超出限值的为有条件不合格。",
            en="Decision rule: four outcomes (ILAC G8, *w* = *U*). A result passes if it is at "
            "least *U* inside its limits, and fails if it is more than *U* outside. Between, it is "
            "a conditional pass up to the limit, and a conditional fail beyond.",
        ),
    ),
    "jjf1094": Wording(
        Text(zh="JJF 1094", en="JJF 1094"),
        Text(
            zh="判定规则：JJF 1094。*U* 不大于最大允许误差绝对值的 1/3 时，"
            "结果不超出限值即判为合格。*U* 更大或限值为单侧时，结果在限值以内且距限值不小于 *U* "
            "判为合格，超出限值不小于 *U* 判为不合格，其余为待定。",
            en="Decision rule: JJF 1094. Where *U* is at most a third of the maximum permissible "
            "error, a result within its limits passes. Where *U* is larger or the limit is "
            "one-sided, a result passes if it is at least *U* inside, fails if it is at least *U* "
            "outside, and is undecided between.",
        ),
    ),
}
VERDICTS: dict[Verdict, Wording] = {
    "pass": Wording(
        Text(zh="合格", en="Pass"),
        Text(zh="所校项目符合所列限值的要求。", en="The results conform to the limits stated."),
    ),
    "conditional_pass": Wording(
        Text(zh="有条件合格", en="Conditional pass"),
        Text(
            zh="所校项目均未超出所列限值，其中有结果为有条件合格。",
            en="The results are within the limits stated; one or more pass only conditionally.",
        ),
    ),
    "undecided": Wording(
        Text(zh="待定", en="Undecided"),
        Text(
            zh="所校项目中有结果处于待定区，不能判定是否符合所列限值的要求。",
            en="One or more results are too near the limits stated for a decision.",
        ),
    ),
    "conditional_fail": Wording(
        Text(zh="有条件不合格", en="Conditional fail"),
        Text(
            zh="所校项目中有结果超出所列限值，为有条件不合格。",
            en="One or more results are outside the limits stated, and fail conditionally.",
        ),
    ),
    "fail": Wording(
        Text(zh="不合格", en="Fail"),
        Text(
            zh="所校项目中有结果不符合所列限值的要求。",
            en="One or more results do not conform to the limits stated.",
        ),
    ),
}
_NO_LIMITS = Text(zh="未规定限值，不作判定。", en="No limits were given, so there is no verdict.")
_OUTSIDE_AS_FOUND = Text(
    zh="调整前有结果超出所列限值。", en="Before adjustment, one or more results were outside them."
)
_CHECK_FAILED = Text(
    zh="所列检查项目中有不符合要求的，判为不合格。",
    en="One or more of the checks stated failed, so the device does not conform.",
)
_WITHOUT_U = Text(
    zh="未给出不确定度的结果按简单接受判定。",
    en="Results without an uncertainty are judged by simple acceptance.",
)


def verdict_of(result: Json) -> Verdict | None:
    """By the rule, or else by simple acceptance. None without limits."""
    if "within" not in result:
        return None
    verdict: Verdict = result.get("verdict", "pass" if result["within"] else "fail")
    return verdict


def _limited(results: Json | None, section: str = "items") -> list[Json]:
    return [result for _, result in each_result(results, section) if "within" in result]


def overall_verdict(results: Json | None) -> Verdict | None:
    """The worst verdict as left. Limits that are for reference count too, as do judged checks."""
    checks = (results or {}).get("checks", {}).values()
    return worst([*filter(None, map(verdict_of, _limited(results))), *checks])


def conformity_statement(results: Json) -> Text:
    """What a certificate says: the overall verdict, and the rule that it rests on."""
    if (verdict := overall_verdict(results)) is None:
        return _NO_LIMITS
    rule = results.get("decision_rule", "simple")
    said, as_found = VERDICTS[verdict].statement, _limited(results, "as_found")
    if any(each_result(results, "as_found")):  # which results it covers (ISO/IEC 17025 7.8.6.2)
        said = Text(zh=f"调整后，{said.zh}", en=f"After adjustment, {said.en.lower()}")
    parts = [said] if all(each["within"] for each in as_found) else [said, _OUTSIDE_AS_FOUND]
    if "fail" in results.get("checks", {}).values():
        by_limits = overall_verdict(results | {"checks": {}})
        parts = [*parts, _CHECK_FAILED] if by_limits == "fail" else [_CHECK_FAILED, *parts[1:]]
    parts.append(DECISION_RULES[rule].statement)
    if any(result.get("judged_by", rule) != rule for result in _limited(results) + as_found):
        parts.append(_WITHOUT_U)
    return Text(zh="".join(part.zh for part in parts), en=" ".join(part.en for part in parts))
