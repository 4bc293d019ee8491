"""Loads a file, runs its worked examples, and gives each fault its line."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from instruments.methods.checking.lines import Lines
from instruments.methods.checking.sizes import check_size
from instruments.methods.evaluation.examples import Comparison, compare
from instruments.methods.evaluation.record import Evaluation, evaluate
from instruments.methods.format.faults import MOST_FAULTS, Faults, NotToml
from instruments.methods.format.loading import read_method
from instruments.methods.format.method import Example, Method
from instruments.methods.format.names import MethodError
from instruments.methods.problems import Problem, Severity, Translate
from instruments.methods.records import each_result
from uncertainty.effort import ExhaustedError, allowing, spend
from uncertainty.errors import RefusalError, gettext_noop, shown
from uncertainty.formulas import unknown_name
from uncertainty.formulas.agreement import mistyped
from uncertainty.units import probably_meant, unit

MAX_STEPS = 300_000  # of all the examples together, which run again as the file is typed


@dataclass(frozen=True)
class Fault:
    line: int
    place: str  # the dotted key
    problem: Problem

    @property
    def code(self) -> str:
        return self.problem.code

    def message(self, translate: Translate = str, language: str = "en") -> str:
        """The key, what is wrong with it, and what to do."""
        return self.problem.message(language, translate)


@dataclass(frozen=True)
class Outcome:
    """Of one worked example."""

    example: Example
    line: int
    evaluation: Evaluation
    comparisons: list[Comparison]


@dataclass(frozen=True)
class Report:
    method: Method | None  # None where the file does not load
    faults: list[Fault]  # an example that does not pass is one too
    examples: list[Outcome]
    doubts: list[Fault] = field(default_factory=list)  # probably slips, though they stop nothing

    @property
    def passed(self) -> bool:
        return not self.faults

    @property
    def unchecked(self) -> list[str]:
        """The results, as `item.result`, of which no example expects anything."""
        paths = (each.path.split(".") for outcome in self.examples for each in outcome.comparisons)
        checked = {(path[0], path[-1]) for path in paths}
        items = self.method.items.items() if self.method else ()
        results = ((name, result) for name, item in items for result in item.results)
        return [".".join(each) for each in results if each not in checked]


def check_file(text: str) -> Report:
    try:
        method = read_method(text)
        evaluations = _evaluations(method)
    except NotToml as error:
        return Report(None, [Fault(error.line, "", error.problem)], [])
    except MethodError as error:
        lines = Lines(text)
        errors = error.all if isinstance(error, Faults) else [error]
        return Report(None, [_located(each, lines) for each in errors], [])

    lines = Lines(text)
    faults: list[Fault] = []
    outcomes = []
    for index, (example, evaluation) in enumerate(zip(method.examples, evaluations, strict=True)):
        place = f"examples.{index}"
        outcome = Outcome(example, lines[place], evaluation, compare(method, example, evaluation))
        outcomes.append(outcome)
        faults += islice(_faults_of(outcome, place, lines), MOST_FAULTS - len(faults))
    if not outcomes:
        template = gettext_noop("There is no worked example. Add one, as [[examples]].")
        faults.append(
            _located(MethodError("examples", RefusalError("no_example", template)), lines)
        )
    doubts = [_located(each, lines) for each in islice(_odd_units(method), MOST_FAULTS)]
    return Report(method, faults, outcomes, doubts)


def _evaluations(method: Method) -> list[Evaluation]:
    """Of the examples. A method that is too costly to draw or to compute is shown nowhere."""
    place, evaluations = "items", []
    try:
        with allowing(MAX_STEPS):
            check_size(method, {})
            for index, example in enumerate(method.examples):
                place = f"examples.{index}"
                check_size(method, example.record, place)
                evaluations.append(evaluate(method, example.record))
                spend(0)  # an evaluation keeps it to itself that the steps ran out
    except ExhaustedError:
        template = gettext_noop(
            "The examples take over %(limit)s steps to compute. Use fewer readings or formulas."
        )
        raise MethodError(place, RefusalError("too_large", template, limit=MAX_STEPS)) from None
    return evaluations


def _odd_units(method: Method) -> Iterator[MethodError]:
    """Each once, where it is first met."""
    tables = {key: getattr(method, key) for key in ("environment", "details", "standards")}
    for name, item in method.items.items():
        tables |= {f"items.{name}.{k}": getattr(item, k) for k in ("fields", "terms", "results")}
    places: dict[str, str] = {}
    for place, table in tables.items():
        for name, part in table.items():
            for base, _ in sorted(unit(part.unit).dimension):
                places.setdefault(base, f"{place}.{name}.unit")
    for typed, place in places.items():
        if meant := probably_meant(typed):
            yield MethodError(place, mistyped(typed, meant))


def _located(error: MethodError, lines: Lines) -> Fault:
    return Fault(lines[error.place], error.place, error.problem)


def _faults_of(outcome: Outcome, place: str, lines: Lines) -> Iterator[Fault]:
    """What cannot be read comes first, and so does what withholds a result: it is the cause."""
    is_withheld = not all(comparison.obtained for comparison in outcome.comparisons)
    serious = [Severity.UNREADABLE, *[Severity.BLOCKING] * is_withheld]
    causes = [problem for problem in outcome.evaluation.problems if problem.severity in serious]
    for problem in causes:
        at = f"{place}.record.{problem.path}"
        yield Fault(lines[at], at, problem)
    for comparison in outcome.comparisons:
        if not comparison.agrees and (comparison.obtained or not causes):
            at = f"{place}.expected.{comparison.path}"
            yield _located(MethodError(at, _disagreement(comparison, outcome.evaluation)), lines)


def _disagreement(comparison: Comparison, evaluation: Evaluation) -> RefusalError:
    if not comparison.obtained:
        paths = [path.partition(".")[2] for path, _ in each_result(evaluation.as_json(), "items")]
        if paths:
            return unknown_name(shown(comparison.path), paths)
        template = gettext_noop("The example's record gives no result. Add its readings.")
        return RefusalError("no_result", template)
    keys = comparison.differing
    return RefusalError(
        "example",
        gettext_noop(
            "The example expects %(expected)s, but the formulas give %(obtained)s. "
            "Check both against the specification."
        ),
        expected=", ".join(
            f"{key} = {shown(str(getattr(comparison.expected, key)))}" for key in keys
        ),
        obtained=", ".join(f"{key} = {comparison.obtained.get(key, '—')}" for key in keys),
    )
