"""A method's form and certificate, filled with a worked example and drawn as real ones are."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from functools import cached_property, partial

from certificates import snapshot as frozen
from certificates.printing import draft_for_the_screen
from instruments.methods import (
    Evaluation,
    Fact,
    Method,
    blank_record,
    certificate_tables,
    describe_standard,
    evaluate,
    facts,
)
from instruments.methods.problems import both, words
from instruments.methods.standards.describing import Description
from instruments.methods.tables import Text
from instruments.methods.typed import Json, as_list, as_mapping
from instruments.pages.sheet import Part, parts_of
from instruments.wording import fault_of
from laboratory.models import Lab


@dataclass(frozen=True)
class Specimen:
    method: Method
    record: Json  # as the file gives it, so of any shape

    @classmethod
    def of(cls, method: Method, example: int) -> "Specimen":
        """Blank while the method has no example."""
        records = [each.record for each in method.examples] or [{}]
        return cls(method, records[min(example, len(records) - 1)])

    @cached_property
    def evaluation(self) -> Evaluation:
        return evaluate(self.method, self.record)

    @cached_property
    def results(self) -> Json:
        return self.evaluation.as_json()

    def problems(self) -> list[str]:
        """What the calibrator would be told of this record."""
        return [fault_of(each)["message"] for each in self.evaluation.problems if self.record]

    def conditions(self) -> list[Fact]:
        of = partial(facts, self.method, self.record)
        return of("environment") + of("details")

    def standards(self) -> Iterator[tuple[str, Text, list[Description]]]:
        given = as_mapping(self.record.get("standards"))
        for name, role in self.method.standards.items():
            data = as_list(given.get(name)) or [given.get(name, {})]
            yield name, role.title, [describe_standard(each) for each in data]

    def parts(self) -> Iterator[Part]:
        """With every optional field, and blank rows where the example leaves an item out."""
        record = {"items": blank_record(self.method)["items"], "as_found": {}}
        for section, items in record.items():
            typed = as_mapping(self.record.get(section))
            items |= {name: rows for name, rows in typed.items() if as_list(rows)}
        return parts_of(self.method, self.record | record, self.results, form=True)

    def certificate(self, lab: Lab, cited_as: str) -> str:
        """As a web page. What only a real record brings, such as its customer, is left blank."""
        method, specification = self.method, self.method.specification
        tables = partial(certificate_tables, method, self.record, self.results)
        snapshot = frozen.Snapshot(
            number="",
            record_number="",
            qr_text="",
            lab=frozen.Issuer(name=lab.name, name_en=lab.name_en, address=lab.address),
            customer=frozen.Party(name="—"),
            device=frozen.Device(name=words(method.title, "zh")),
            specification=frozen.Specification(
                method=method.code,
                version="",
                title=specification.title,
                code=both(cited_as) if cited_as else specification.code,
            ),
            received_on=None,
            calibrated_on=None,
            issued_on=None,
            calibrator=None,
            verifier=None,
            approver=None,
            place=lab.address,
            environment=tuple(
                frozen.Fact(label=fact.entry.name, value=fact.printed)
                for fact in facts(method, self.record, "environment")
            ),
            details=(),
            standards=tuple(
                _used(role, title, each) for role, title, used in self.standards() for each in used
            ),
            tables=tables("items"),
            tables_as_found=tables("as_found"),
            record_tables=(),
            results=self.results,
        )
        return draft_for_the_screen(snapshot)


def _used(role: str, title: Text, described: Description) -> frozen.StandardUsed:
    return frozen.StandardUsed(
        role=role,
        name=words(title, "zh"),
        number="",
        certificate="",
        issuer="",
        valid_until=None,
        **asdict(described),
    )
