"""What each name in an item's formulas stands for, worked out before any record exists."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from instruments.methods.format.fields import Field
from instruments.methods.format.items import Item, Term
from instruments.methods.format.method import Method
from instruments.methods.problems import Problem, Severity, both
from uncertainty.errors import FormulaError, RefusalError, gettext_noop
from uncertainty.formulas import Formula, Kind, Shape, kind_of, require, unknown_name

MAX_CHAIN = 150  # the depths of formulas that lead from one to the next, and 3 for each link

AT_A_READING = ("value", "correction", "accuracy")
OF_A_STANDARD = ("resolution", "full_scale", "drift", *AT_A_READING)
OF_PIECES = ("nominal", "drift", *AT_A_READING)
_SHAPES: dict[str, list[Shape]] = {
    "when": ["condition"],
    "repeatability": ["series", "number"],
    "study": ["series"],
}
_GIVES = {
    "results": gettext_noop("The formula gives %(one)s, but the result's unit is %(other)s."),
    "terms": gettext_noop("The formula gives %(one)s, but the term needs %(other)s."),
}


class MethodError(RefusalError):
    """A fault in a method file. `place` is its dotted key, and `problem` can be translated."""

    def __init__(self, place: str, cause: RefusalError) -> None:
        super().__init__(cause.code, cause.template, **cause.params)
        self.place = place
        subject = both(place) if place else None
        self.problem = Problem(
            place, self.code, Severity.UNREADABLE, self.template, self.params, subject
        )

    def __str__(self) -> str:
        return self.problem.message()


@contextmanager
def at(place: str) -> Iterator[None]:
    """Gives its place to a refusal that has none yet."""
    try:
        yield
    except MethodError:
        raise
    except RefusalError as error:
        raise MethodError(place, error) from None


def field_kind(field: Field) -> Kind:
    plain = field.shape == "word" or field.unit_from
    return Kind(field.shape) if plain else Kind.of(field.unit, field.shape)


def is_of_a_standard(item: Item, owner: str, attribute: str) -> bool:
    """A role and an item may share a name, and then the standard is meant where it can be."""
    return attribute in OF_A_STANDARD and owner in item.roles


@dataclass
class _Chain:
    """How deep the definitions lead, which is how deep their evaluation will recurse."""

    depth: int = 0
    deepest: int = 0

    def reach(self, further: int) -> None:
        self.deepest = max(self.deepest, self.depth + further)
        if self.deepest > MAX_CHAIN:
            template = gettext_noop(
                "The formulas that lead from one to the next here are over %(limit)s deep "
                "together. Use fewer steps."
            )
            raise FormulaError("formula_too_large", template, limit=MAX_CHAIN)


class Names:
    """Checks each definition as it is first used, so a cycle shows as a name met twice."""

    def __init__(self, method: Method, item: str, earlier: dict[str, "Names"]) -> None:
        self.method = method
        self.item: Item = method.items[item]
        self.place = f"items.{item}"
        self.earlier = earlier
        self.checked: dict[str, Kind] = {}
        self._open: list[str] = []
        self._faulty: dict[str, MethodError] = {}
        self._heights: dict[str, int] = {}
        self._chain: _Chain = next((names._chain for names in earlier.values()), _Chain())

    def formula(self, place: str, formula: Formula, symbol: str | None, *shapes: Shape) -> None:
        with at(f"{self.place}.{place}"):
            kind, like = kind_of(formula, self.kind), None if symbol is None else Kind.of(symbol)
            require(kind, shapes, like, _GIVES.get(place.partition(".")[0], ""))

    def kind(self, name: str) -> Kind:
        item, shared = self.item, self.method.environment | self.method.details
        if name in item.fields:
            return field_kind(item.fields[name])
        if name in item.steps or name in item.terms or name in item.results:
            return self.defined(name)
        if name in shared:
            return field_kind(shared[name])
        owner, _, attribute = name.partition(".")
        if attribute and (kind := self._dotted(owner, attribute)):
            return kind
        own = [*item.fields, *item.steps, *item.terms, *item.results, *shared]
        raise unknown_name(name, self._with_a_dot() if attribute else own)

    def _dotted(self, owner: str, attribute: str) -> Kind | None:
        field = self.item.fields.get(owner)
        if field and field.row_of:
            return self.earlier[field.row_of].kind(attribute)
        if field and field.pieces_of:
            symbol = self.method.standards[field.pieces_of].unit
            return Kind.of(symbol) if attribute in OF_PIECES else None
        if is_of_a_standard(self.item, owner, attribute):
            role = self.method.standards[owner]
            each: Shape = "series" if role.channels > 1 else "number"
            if attribute in AT_A_READING:
                return Kind.of(role.unit, "function", each)
            return Kind.of(role.unit, each if attribute == "drift" else "number")
        return self.earlier[owner].kind(attribute) if owner in self.earlier else None

    def _with_a_dot(self) -> list[str]:
        pieces = [name for name, field in self.item.fields.items() if field.pieces_of]
        return [
            *(f"{role}.{each}" for role in sorted(self.item.roles) for each in OF_A_STANDARD),
            *(f"{field}.{each}" for field in pieces for each in OF_PIECES),
            *(f"{name}.{each}" for name, n in self.earlier.items() for each in n.item.results),
        ]

    def defined(self, name: str) -> Kind:
        if name in self._open:
            raise FormulaError(
                "cycle",
                gettext_noop("These depend on each other: %(names)s. Break the cycle."),
                names=" → ".join([*self._open[self._open.index(name) :], name]),
            )
        if name in self._faulty:  # so that it is said once, whatever uses it
            raise self._faulty[name].with_traceback(None)
        if name not in self.checked:
            self._follow(name)
        self._chain.reach(self._heights[name])
        return self.checked[name]

    def _follow(self, name: str) -> None:
        item, chain = self.item, self._chain
        if name in item.terms:
            link = 3 + max((each.depth for each in item.terms[name].formulas.values()), default=0)
        else:
            link = 3 + (item.steps.get(name) or item.results[name].formula).depth
        start, deepest = chain.depth, chain.deepest
        self._open.append(name)
        try:
            chain.deepest = 0
            chain.reach(link)
            chain.depth += link
            self.checked[name] = self._check(name)
            self._heights[name] = chain.deepest - start
        except MethodError as error:
            self._faulty[name] = error
            raise
        finally:
            chain.depth, chain.deepest = start, deepest
            self._open.pop()

    def _check(self, name: str) -> Kind:
        if name in self.item.steps:
            with at(f"{self.place}.steps.{name}"):
                kind = kind_of(self.item.steps[name], self.kind)
                return require(kind, ["number"]) if kind.shape == "function" else kind
        if name in self.item.terms:
            return self._term(name, self.item.terms[name])
        result = self.item.results[name]
        self.formula(f"results.{name}.formula", result.formula, result.unit, "number")
        return Kind.of(result.unit)

    def _term(self, name: str, term: Term) -> Kind:
        for key, formula in term.formulas.items():
            symbol = "" if key in ("averaged", "channel", "dof", "when") else term.unit
            self.formula(f"terms.{name}.{key}", formula, symbol, *_SHAPES.get(key, ["number"]))
        kind = Kind.of(term.unit)
        if term.standard:
            with at(f"{self.place}.terms.{name}.unit"):
                require(kind, ["number"], Kind.of(self.method.standards[term.standard].unit))
        return kind


def known(place: str, name: str | None, among: Collection[str]) -> None:
    if name is not None and name not in among:
        raise MethodError(place, unknown_name(name, list(among)))
