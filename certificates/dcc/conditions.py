"""How the results were obtained: the specification, the standards and the conditions."""

from collections.abc import Iterator, Mapping, Sequence

from certificates.dcc.elements import Element, dcc, identification, leaf, named, typed, words
from certificates.dcc.quantities import printed_real, quantity
from certificates.dcc.statements import DECISION_RULE, conformity
from certificates.snapshot import Fact, Snapshot, StandardUsed
from instruments.methods import Method
from instruments.methods.format.fields import Field
from instruments.methods.tables import Text
from uncertainty.decisions import Verdict

ON_PAPER = "analogue"  # in place of a hash, for a certificate that is no DCC


def specification(snapshot: Snapshot) -> Element:
    followed = snapshot.specification
    return dcc(
        "usedMethod",
        words("name", followed.title),
        (leaf("dcc:norm", code) for code in dict.fromkeys((followed.code.zh, followed.code.en))),
        leaf("dcc:reference", f"{followed.method}, SHA-256 {followed.version}"),
    )


def standard(used: StandardUsed, method: Method) -> Element:
    ratings = (
        (named("测量范围", "Range"), used.range),
        (named("不确定度/准确度等级/最大允许误差", "Uncertainty, class or MPE"), used.accuracy),
    )
    number = identification("calibrationLaboratory", used.number, named("编号", "Number"))
    return dcc(
        "measuringEquipment",
        typed("name", used.name),
        words("description", method.standards[used.role].title),
        _traceability(used),
        leaf("dcc:model", used.model),
        None if number is None else dcc("identifications", number),
        dcc(
            "measuringEquipmentQuantities",
            (dcc("measuringEquipmentQuantity", n, typed("noQuantity", t)) for n, t in ratings),
        ),
    )


def _traceability(used: StandardUsed) -> Element | None:
    if (number := leaf("dcc:referralID", used.certificate)) is None:
        return None
    until = Text(zh=f"有效期至 {used.valid_until}", en=f"Valid until {used.valid_until}")
    return dcc(
        "certificate",
        typed("referral", used.issuer),
        number,
        leaf("dcc:procedure", ON_PAPER),
        leaf("dcc:value", ON_PAPER),
        words("description", until) if used.valid_until else None,
    )


def environment(snapshot: Snapshot, method: Method) -> Iterator[Element]:
    for name, field, fact in _stated(method.environment, snapshot.environment):
        kind = "basic_temperature" if name == "temperature" else ""
        kind = "basic_humidityRelative" if field.unit == "%RH" else kind
        yield dcc("influenceCondition", words("name", fact.label), _data(field, fact), refType=kind)


def details(snapshot: Snapshot, method: Method) -> Iterator[Element]:
    for name, field, fact in _stated(method.details, snapshot.details):
        if name not in method.details_printed:
            continue
        verdict = snapshot.conformity and snapshot.results.get("checks", {}).get(name)
        data = _judged(fact, verdict) if verdict else _data(field, fact)
        yield dcc("result", words("name", fact.label), data)


def _judged(check: Fact, verdict: Verdict) -> Element:
    about = dcc("metaData", conformity(verdict), refId=DECISION_RULE, refType="basic_conformity")
    said = words("noQuantity", check.value)
    return dcc(
        "data", quantity(words("name", check.label), said, dcc("measurementMetaData", about))
    )


def adjustment(status: str, stage: Text) -> Element:
    return dcc(
        "influenceCondition",
        named("调整", "Adjustment"),
        leaf("dcc:status", status),
        dcc("data", words("text", stage)),
    )


def _stated(
    fields: Mapping[str, Field], facts: Sequence[Fact]
) -> Iterator[tuple[str, Field, Fact]]:
    """A snapshot keeps its facts in the method's order, without their names or the blank ones."""
    remaining = iter(fields.items())
    for fact in facts:
        for name, field in remaining:
            if field.title == fact.label and _is_in_unit(fact, field):
                yield name, field, fact
                break


def _is_in_unit(fact: Fact, field: Field) -> bool:
    return field.shape == "word" or field.unit == "°" or fact.value.zh.endswith(field.unit)


def _data(field: Field, fact: Fact) -> Element:
    if field.shape != "number":
        return dcc("data", typed("text", fact.value.zh, fact.value.en))
    return dcc("data", quantity(words("name", fact.label), printed_real(fact.value.zh, field.unit)))
