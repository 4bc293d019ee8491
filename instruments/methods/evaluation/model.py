"""One row's measurement model: what each name in its formulas is worth."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from instruments.methods.evaluation.elsewhere import elsewhere
from instruments.methods.evaluation.fields import Reader
from instruments.methods.format import items
from instruments.methods.format.method import Method
from instruments.methods.problems import Place, Severity
from instruments.methods.standards.pieces import Pieces
from instruments.methods.standards.serving import Serving
from instruments.methods.tables import Text
from uncertainty import terms
from uncertainty.decimals import ZERO
from uncertainty.errors import DomainError
from uncertainty.formulas import Formula, MissingError, Value, compute
from uncertainty.formulas.series import present
from uncertainty.propagation import Uncertain, value_of

RESOLUTION = Text(zh="分辨力", en="Resolution")


@dataclass(frozen=True)
class Source:
    """What a budget says of a term."""

    name: str
    title: Text
    unit: str
    row: "Row"


@dataclass
class Context:
    """What the rows of one record share. A term without a source has an unknown u."""

    method: Method
    root: Place
    shared: Mapping[str, Value]
    serving: Mapping[str, Serving]
    rows: dict[str, list["Row | None"]] = field(default_factory=dict)
    sources: dict[terms.Term, Source] = field(default_factory=dict)


class Row:
    def __init__(self, context: Context, item: items.Item, reader: Reader) -> None:
        self.context = context
        self.item = item
        self.reader = reader
        self.place = reader.place
        self._known: dict[str, Value | None] = {}
        self._pieces = {
            name: Pieces.read(
                self.place.at(name, spec.title), context.serving[spec.pieces_of], text
            )
            for name, spec in item.fields.items()
            if spec.pieces_of and isinstance(text := reader.values.get(name), str)
        }

    def pieces(self, name: str) -> Pieces:
        if not (pieces := self._pieces.get(name)):
            raise MissingError
        return pieces

    def compute(self, formula: Formula) -> Any:
        """Its type is the kind that loading the method established."""
        return compute(formula, self.lookup)

    def number(self, formula: Formula) -> Decimal:
        return value_of(self.compute(formula))

    def lookup(self, name: str) -> Value:
        item = self.item
        if name in item.fields:
            value = self.reader.values.get(name)
        elif name in item.steps or name in item.terms or name in item.results:
            value = self.defined(name)
        else:
            value = elsewhere(self, name)
        if value is None:
            raise MissingError
        return value

    def defined(self, name: str) -> Value | None:
        """Worked out once, so a term that is used twice is one term."""
        if name not in self._known:
            item = self.item
            try:
                if name in item.terms:
                    self._known[name] = self._term(name, item.terms[name])
                else:
                    self._known[name] = self.compute(
                        item.steps.get(name) or item.results[name].formula
                    )
            except MissingError:
                self._known[name] = None
            except DomainError as error:
                self._known[name] = None
                self.place.refuse(error, Severity.BLOCKING)
        return self._known[name]

    def _term(self, name: str, spec: items.Term) -> Value:
        """A term is zero even while its u is unknown, so values are there before their U."""
        source = Source(name, self.context.method.term_title(spec), spec.unit, self)
        try:
            if spec.when and not self.compute(spec.when):
                return ZERO
            term = self._evaluated(spec)
            term = replace(term, dof=self.number(spec.dof)) if spec.dof else term
            rival = (
                terms.resolution(abs(self.number(spec.or_resolution)))
                if spec.or_resolution
                else None
            )
        except MissingError:
            return Uncertain.of(terms.Term(ZERO))
        sources = self.context.sources
        sources[term] = source
        if rival:
            sources[rival] = replace(source, name=f"{name}.resolution", title=RESOLUTION)
            kept = terms.larger(term, rival)
            sources[kept] = sources[term if kept.instead_of is rival else rival]
            term = kept
        return Uncertain.of(term)

    def _evaluated(self, spec: items.Term) -> terms.Term:
        if spec.repeatability:
            own = self._series(spec.repeatability)
            averaged = self.number(spec.averaged) if spec.averaged else len(own)
            if averaged < 1 or not own:
                raise MissingError
            return terms.scatter(self._study(spec) or own, averaged, spec.estimator)
        if spec.pieces:
            return self.pieces(spec.pieces).term(spec.part)
        if spec.standard and spec.at:
            channel = int(self.number(spec.channel)) if spec.channel else 1
            standards = self.context.serving[spec.standard]
            return standards.term(self.place, spec.part, self.number(spec.at), channel)
        if spec.half_width:
            return terms.bounded(abs(self.number(spec.half_width)), spec.distribution)
        return terms.Term(abs(self.number(spec.formulas["u"])))

    def _study(self, spec: items.Term) -> list[Decimal]:
        if spec.study is None:
            return []
        if spec.study.names & self.reader.faulty:
            raise MissingError
        try:
            return self._series(spec.study)
        except MissingError:
            return []

    def _series(self, formula: Formula) -> list[Decimal]:
        return [value_of(cell) for cell in present(self.compute(formula))]
