"""What holds for the whole certificate."""

from collections.abc import Iterable, Iterator

from certificates.dcc.elements import Element, dcc, leaf, named, typed, words
from certificates.dcc.quantities import DOUBLE, quantity
from certificates.dcc.units import MARK, forms
from certificates.printing.statements import standing_statements
from certificates.snapshot import Amendment, Replaces, Snapshot
from instruments.methods import DECISION_RULES, overall_verdict
from instruments.methods.tables import Text
from instruments.validity import last_valid_day
from uncertainty.decisions import Verdict

DECISION_RULE = "decision-rule"  # the id of its statement

# The schema has no word for JJF 1094's "undecided", which is therefore only said in words.
CONFORMITY: dict[Verdict, str] = {
    "pass": "pass",
    "conditional_pass": "conditionalPass",
    "conditional_fail": "conditionalFail",
    "fail": "fail",
}
SPECIMEN = Text(zh="样张，仅供演示。", en="SPECIMEN, for demonstration only.")
UNSIGNED = Text(
    zh="本文件自身不含数字签名，以经数字签名的 PDF 证书为准。",
    en="This file has no signature of its own. The signed PDF certificate prevails.",
)
UNCERTAINTY = Text(
    zh="扩展不确定度 *U* 为合成标准不确定度与包含因子 *k* 之积。",
    en="The expanded uncertainty *U* is the combined standard uncertainty multiplied by the "
    "coverage factor *k*.",
)
NONE = Text(zh="无", en="None")


def conformity(verdict: Verdict | None) -> Element | None:
    return leaf("dcc:conformity", verdict and CONFORMITY.get(verdict))


def statements(snapshot: Snapshot) -> Iterator[Element]:
    if snapshot.specimen:
        yield dcc("statement", words("declaration", SPECIMEN), id="specimen")
    yield from _typed(snapshot)
    for said in (*standing_statements(snapshot.outside_scope), UNSIGNED, UNCERTAINTY):
        yield dcc("statement", words("declaration", said))
    if snapshot.conformity:
        yield _conformity(snapshot, snapshot.conformity)
    if snapshot.interval_months:
        yield _recalibration(snapshot, snapshot.interval_months)
    if snapshot.replaces:
        yield _replacement(snapshot.replaces)


def unit_definitions(units: Iterable[str]) -> Iterator[Element]:
    """Of those outside the SI whose size is known."""
    for marked in sorted({unit for unit in units if unit.startswith(MARK)}):
        symbol = marked.removeprefix(MARK)
        if len(written := forms(symbol)) > 1:
            size = f"{DOUBLE.normalize(written[0].scale):f} {written[0].unit}"
            yield dcc(
                "statement",
                leaf("dcc:nonSIDefinition", f"1 {symbol} = {size}"),
                leaf("dcc:nonSIUnit", marked),
            )


def _typed(snapshot: Snapshot) -> Iterator[Element]:
    for key, zh, en, text in (
        ("authorisation", "校准机构授权说明", "Authorisation", snapshot.lab.authorisation),
        ("place", "校准地点", "Place", snapshot.place),
        ("sampling", "抽样", "Sampling", snapshot.sampling),
        ("deviation", "对校准方法的偏离", "Deviations from the method", snapshot.deviation),
        ("remarks", "备注", "Remarks", snapshot.remarks),
    ):
        if text or key == "deviation":
            declaration = typed("declaration", text) if text else words("declaration", NONE)
            yield dcc("statement", named(zh, en), declaration, id=key)


def _conformity(snapshot: Snapshot, said: Text) -> Element:
    rule = DECISION_RULES[snapshot.results.get("decision_rule", "simple")]
    return dcc(
        "statement",
        named("符合性声明", "Statement of conformity"),
        leaf("dcc:convention", rule.name.en),
        words("declaration", said),
        conformity(overall_verdict(snapshot.results)),
        id=DECISION_RULE,
        refType="basic_conformity",
    )


def _recalibration(snapshot: Snapshot, months: int) -> Element:
    day = snapshot.calibrated_on
    return dcc(
        "statement",
        named("与客户约定的复校时间", "Recalibration, as agreed with the customer"),
        leaf("dcc:date", day and last_valid_day(day, months)),
        leaf("dcc:period", f"P{months}M"),
        refType="basic_recalibration",
    )


def _replacement(replaces: Replaces) -> Element:
    changes = [_amendment(each) for each in replaces.amendments]
    return dcc(
        "statement",
        named("被替代的证书及更改原因", "The certificate replaced, and why"),
        leaf("dcc:reference", replaces.number),
        typed("declaration", replaces.reason),
        leaf("dcc:date", replaces.issued_on),
        dcc("data", changes) if changes else None,
        id="replaces",
    )


def _amendment(amendment: Amendment) -> Element:
    old, new = (typed("noQuantity", text.zh, text.en) for text in (amendment.old, amendment.new))
    return dcc(
        "list",
        words("name", amendment.label),
        quantity(named("更改前", "Before"), old),
        quantity(named("更改后", "After"), new),
    )
