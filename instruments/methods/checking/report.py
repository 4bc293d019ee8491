"""Loads a file, runs its worked examples, and gives each fault its line."""

from collections.abc import Iterator
from dataclasses import dataclass

from instruments.methods.checking.lines import Lines
from instruments.methods.evaluation.examples import Comparison, compare
from instruments.methods.evaluation.record import Evaluation, evaluate
from instruments.methods.format.faults import Faults, NotToml
from instruments.methods.format.loading import load_method
from instruments.methods.format.method import Example, Method
from instruments.methods.format.names import MethodError
from instruments.methods.problems import Problem, Severity, Translate
from instruments.methods.records import each_result
from uncertainty.errors import RefusalError, gettext_noop, shown
from uncertainty.formulas import unknown_name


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

    @property
    def passed(self) -> bool:
        return all(comparison.agrees for comparison in self.comparisons)


@dataclass(frozen=True)
class Report:
    method: Method | None  # None where the file does not load
    faults: list[Fault]  # an example that does not pass is one too
    examples: list[Outcome]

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
        method = load_method(text)
    except NotToml as error:
        return Report(None, [Fault(error.line, "", error.problem)], [])
    except MethodError as error:
        lines = Lines(text)
        errors = error.all if isinstance(error, Faults) else [error]
        return Report(None, [_located(each, lines) for each in errors], [])

    lines = Lines(text)
    faults: list[Fault] = []
    outcomes = []
    for index, example in enumerate(method.examples):
        place, evaluation = f"examples.{index}", evaluate(method, example.record)
        outcome = Outcome(example, lines[place], evaluation, compare(method, example, evaluation))
        outcomes.append(outcome)
        faults += _faults_of(outcome, place, lines)
    if not outcomes:
        template = gettext_noop("There is no worked example. Add one, as [[examples]].")
        faults.append(
            _located(MethodError("examples", RefusalError("no_example", template)), lines)
        )
    return Report(method, faults, outcomes)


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
