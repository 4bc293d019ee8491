"""A certificate's standards as its record froze them, each up to an outside certificate."""

from collections.abc import Iterator
from dataclasses import dataclass

from certificates.models import Certificate
from instruments.methods import describe_standard
from instruments.models import Decision, Finding, IntermediateCheck, Session, StandardUse
from instruments.upkeep.doubts import findings_on
from instruments.wording import in_language


@dataclass(frozen=True)
class Link:
    place: str  # such as 2.1: the first standard behind the second
    use: StandardUse
    role: str
    accuracy: str
    own: Certificate | None  # where this lab calibrated the standard
    above: list["Link"]
    checks: list[IntermediateCheck]  # the last one up to the day of use, and the first after it
    findings: list[Finding]

    @property
    def is_corrected(self) -> bool:
        """Whether the register now says something else of the certificate that was used."""
        entry, used = self.use.certificate, self.use.frozen
        return entry is not None and (
            [used[name] for name in ("certificate", "issuer", "valid_until", "data")]
            != [entry.number, entry.issuer, str(entry.valid_until), self.use.standard.data(entry)]
        )


def chain_of(session: Session, within: str = "") -> list[Link]:
    """It ends: a record is issued, and so fixed, before a standard can rest on it."""
    uses = session.uses.filter(frozen__isnull=False).select_related("standard", "certificate")
    return [_link(session, use, f"{within}{n}") for n, use in enumerate(uses, start=1)]


def _link(session: Session, use: StandardUse, place: str) -> Link:
    source, day = use.certificate.source if use.certificate else None, session.calibrated_on
    checks = use.standard.checks.all()
    around = checks.filter(checked_on__lte=day).first(), checks.filter(checked_on__gt=day).last()
    return Link(
        place=place,
        use=use,
        role=in_language(session.method.standards[use.role].title),
        accuracy=describe_standard(use.frozen["data"]).accuracy,
        own=source.certificates.not_void().get() if source else None,
        above=chain_of(source, f"{place}.") if source else [],
        checks=[check for check in around if check],
        findings=list(use.standard.findings.covering(day)) if day else [],
    )


def every_link(chain: list[Link]) -> Iterator[Link]:
    for link in chain:
        yield link
        yield from every_link(link.above)


def judged(session: Session) -> list[tuple[Finding, Decision | None]]:
    """Each finding that reaches a record, with what was decided about it."""
    return [(each, each.decisions.filter(session=session).first()) for each in findings_on(session)]
