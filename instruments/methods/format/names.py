"""What each name in an item's formulas stands for, worked out before any record exists."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from instruments.methods.format.fields import Field
from instruments.methods.format.items import Item, Term
from instruments.methods.format.method import Method
from instruments.methods.problems import Problem, Severity, both
from uncertainty.errors import FormulaError, RefusalError, gettext_noop
from uncertainty.formulas import Formula, Kind, Shape, kind_of, require, unknown_name
from uncertainty.units import unit

AT_A_READING = ("value", "correction", "accuracy")
OF_A_STANDARD = ("resolution", "full_scale", "drift", *AT_A_READING)
OF_PIECES = ("nominal", "drift", *AT_A_READING)
_SHAPES: dict[str, list[Shape]] = {
    "when": ["condition"],
    "repeatability": ["series", "number"],
    "study": ["series"],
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
    return Kind(field.shape, None if plain else unit(field.unit).dimension)


def is_of_a_standard(item: Item, owner: str, attribute: str) -> bool:
    """A role and an item may share a name, and then the standard is meant where it can be."""
    return attribute in OF_A_STANDARD and owner in item.roles


class Names:
    """Checks each definition as it is first used, so a cycle shows as a name met twice."""

    def __init__(self, method: Method, item: str, earlier: dict[str, "Names"]) -> None:
        self.method = method
        self.item: Item = method.items[item]
        self.place = f"items.{item}"
        self.earlier = earlier
        self.checked: dict[str, Kind] = {}
        self._open: list[str] = []

    def formula(self, place: str, formula: Formula, symbol: str | None, *shapes: Shape) -> None:
        with at(f"{self.place}.{place}"):
            dimension = None if symbol is None else unit(symbol).dimension
            require(kind_of(formula, self.kind), shapes, dimension)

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
            dimension = unit(self.method.standards[field.pieces_of].unit).dimension
            return Kind("number", dimension) if attribute in OF_PIECES else None
        if is_of_a_standard(self.item, owner, attribute):
            role = self.method.standards[owner]
            dimension = unit(role.unit).dimension
            each: Shape = "series" if role.channels > 1 else "number"
            if attribute in AT_A_READING:
                return Kind("function", dimension, each)
            return Kind(each if attribute == "drift" else "number", dimension)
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
        if name not in self.checked:
            self._open.append(name)
            self.checked[name] = self._check(name)
            self._open.pop()
        return self.checked[name]

    def _check(self, name: str) -> Kind:
        if name in self.item.steps:
            with at(f"{self.place}.steps.{name}"):
                return kind_of(self.item.steps[name], self.kind)
        if name in self.item.terms:
            return self._term(name, self.item.terms[name])
        result = self.item.results[name]
        self.formula(f"results.{name}.formula", result.formula, result.unit, "number")
        return Kind("number", unit(result.unit).dimension)

    def _term(self, name: str, term: Term) -> Kind:
        for key, formula in term.formulas.items():
            symbol = "" if key in ("averaged", "channel", "dof", "when") else term.unit
            self.formula(f"terms.{name}.{key}", formula, symbol, *_SHAPES.get(key, ["number"]))
        kind = Kind("number", unit(term.unit).dimension)
        if term.standard:
            with at(f"{self.place}.terms.{name}.unit"):
                require(kind, ["number"], unit(self.method.standards[term.standard].unit).dimension)
        return kind


def known(place: str, name: str | None, among: Collection[str]) -> None:
    if name is not None and name not in among:
        raise MethodError(place, unknown_name(name, list(among)))
