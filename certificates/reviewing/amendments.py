"""What a replacement says differently from its original (ISO/IEC 17025 7.8.8.1)."""

from collections.abc import Iterator
from operator import attrgetter

from certificates.models import Replacement
from certificates.printing.names import NAMES, standard_called
from certificates.reviewing.cells import cell_at, results_in
from certificates.snapshot import Amendment, Replaces, Snapshot
from instruments.methods import DECISION_RULES, VERDICTS, Method, facts, overall_verdict
from instruments.methods.problems import both
from instruments.methods.tables import SCOPE_MARK, Text
from instruments.models import Session
from laboratory import audit

PARTICULARS = (
    *(path for path in NAMES if path.startswith(("customer.", "device."))),
    *("lab.name", "lab.name_en", "lab.address", "lab.address_en", "lab.authorisation"),
    *("received_on", "calibrated_on", "place", "sampling", "deviation", "remarks"),
    "interval_months",
)
BLANK = both("")

Said = Iterator[tuple[str, Text, Text]]  # each thing's key, its label and what is said of it


def what_is_replaced(replacement: Replacement, snapshot: Snapshot) -> Replaces:
    original, session = replacement.original, replacement.session
    old, new = (
        {key: (label, value) for key, label, value in _said(*each)}
        for each in ((original.session, original.snapshot), (session, snapshot))
    )
    amendments = [
        Amendment(label=label, old=was, new=now)
        for key, (label, _) in (old | new).items()
        if (was := old.get(key, (label, BLANK))[1]) != (now := new.get(key, (label, BLANK))[1])
    ]
    return Replaces(
        number=original.number,
        issued_on=original.issued_on,
        reason=replacement.reason,
        amendments=tuple(amendments),
    )


def _said(session: Session, snapshot: Snapshot) -> Said:
    for path in PARTICULARS:
        yield path, NAMES[path], both(str(attrgetter(path)(snapshot) or ""))
    yield "conformity", NAMES["conformity"], _verdict_and_rule(snapshot)
    yield "specification", NAMES["specification"], snapshot.specification.code
    for fact in snapshot.environment:
        yield f"environment.{fact.label.zh}", fact.label, fact.value
    for used in snapshot.standards:
        parts = used.model_dump(mode="json", exclude={"role", "number"}).values()
        described = both("; ".join(filter(None, parts)))
        yield f"standards.{used.number}", standard_called(used.number), described
    yield from _printed_details(session)
    yield from _readings(session)
    yield from _results(session.method, snapshot)


def _verdict_and_rule(snapshot: Snapshot) -> Text:
    if not (snapshot.conformity and (verdict := overall_verdict(snapshot.results))):
        return BLANK
    said, rule = VERDICTS[verdict].name, DECISION_RULES[snapshot.results["decision_rule"]].name
    return Text(zh=f"{said.zh}（{rule.zh}）", en=f"{said.en} ({rule.en})")


def _printed_details(session: Session) -> Said:
    printed = {f"details.{name}" for name in session.method.details_printed}
    for fact in facts(session.method, session.record, "details"):
        if fact.entry.path in printed:
            yield fact.entry.path, fact.entry.name, fact.printed


def _readings(session: Session) -> Said:
    typed = {"as_found": session.as_found, "items": session.items}
    for path, (_, text) in audit.differences({}, typed).items():
        if cell := cell_at(session.method, path):
            yield path, cell.name, cell.shown(text)


def _results(method: Method, snapshot: Snapshot) -> Said:
    for result in results_in(method, snapshot.results):
        stated = f"{result.text}, U = {result.U_text}" if result.U_text else result.text
        key = f"results.{result.section}.{result.item}.{result.row}.{result.key}"
        yield (
            key,
            result.name,
            both(stated + (f" {SCOPE_MARK}" if "outside_scope" in result.stored else "")),
        )
