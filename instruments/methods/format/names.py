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

_OF_A_STANDARD = ("resolution", "full_scale", "drift", "value", "correction")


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


class Names:
    """Checks each definition as it is first used, so a cycle shows as a name met twice."""

    def __init__(self, method: Method, item: str, earlier: dict[str, "Names"]) -> None:
        self.method = method
        self.item: Item = method.items[item]
        self.place = f"items.{item}"
        self.earlier = earlier
        self.checked: dict[str, Kind] = {}
        self._open: list[str] = []

    def formula(self, place: str, formula: Formula, shape: Shape, symbol: str | None) -> None:
        with at(f"{self.place}.{place}"):
            dimension = None if symbol is None else unit(symbol).dimension
            require(kind_of(formula, self.kind), [shape], dimension)

    def kind(self, name: str) -> Kind:
        item, shared = self.item, self.method.environment | self.method.details
        if name in item.fields:
            return field_kind(item.fields[name])
        if name in item.steps or name in item.terms or name in item.results:
            return self.defined(name)
        if name in shared:
            return field_kind(shared[name])
        owner, _, attribute = name.partition(".")
        if owner in item.fields and item.fields[owner].row_of in self.earlier and attribute:
            return self.earlier[str(item.fields[owner].row_of)].kind(attribute)
        if owner in item.roles and attribute in _OF_A_STANDARD:
            role = self.method.standards[owner]
            dimension = unit(role.unit).dimension
            each: Shape = "series" if role.channels > 1 else "number"
            if attribute in ("value", "correction"):
                return Kind("function", dimension, each)
            return Kind(each if attribute == "drift" else "number", dimension)
        raise unknown_name(name, [*item.fields, *item.steps, *item.terms, *item.results, *shared])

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
        self.formula(f"results.{name}.formula", result.formula, "number", result.unit)
        return Kind("number", unit(result.unit).dimension)

    def _term(self, name: str, term: Term) -> Kind:
        for key, formula in term.formulas.items():
            if key == "when":
                self.formula(f"terms.{name}.when", formula, "condition", None)
            else:
                shape: Shape = "series" if key in ("repeatability", "study") else "number"
                symbol = "" if key in ("averaged", "channel", "dof") else term.unit
                self.formula(f"terms.{name}.{key}", formula, shape, symbol)
        kind = Kind("number", unit(term.unit).dimension)
        if term.standard:
            with at(f"{self.place}.terms.{name}.unit"):
                require(kind, ["number"], unit(self.method.standards[term.standard].unit).dimension)
        return kind


def known(place: str, name: str | None, among: Collection[str]) -> None:
    if name is not None and name not in among:
        raise MethodError(place, unknown_name(name, list(among)))
