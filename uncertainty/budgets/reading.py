"""From a budget's dictionary to its model, inputs and coverage."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from uncertainty.budgets.correlations import Correlations, read_correlations
from uncertainty.budgets.inputs import read_input
from uncertainty.budgets.numbers import between, mapping
from uncertainty.distributions import Input
from uncertainty.errors import BudgetError, RefusalError, gettext_noop, shown
from uncertainty.formulas import parse
from uncertainty.formulas.program import Program, program_of_formula

MAX_INPUTS = 200

_KEYS = dict.fromkeys(
    ("model", "inputs", "correlations", "coverage", "monte_carlo", "name", "source", "description")
)
_COVERAGE = dict.fromkeys(("k", "p"))

Json = dict[str, Any]


@dataclass(slots=True)
class Budget:
    """The inputs stand in the model's order, so the order of their keys changes no result."""

    program: Program
    inputs: dict[str, Input]
    correlations: Correlations
    k: float
    p: float | None  # where given, it decides k
    points: int  # 0 without arrays
    translate: Callable[[str], str]
    warnings: list[Json]

    def warn(self, path: str, code: str, template: str, **params: object) -> None:
        message = self.translate(template) % params
        self.warnings.append({"path": path, "code": code, "message": message})


def read_budget(raw: object, arrays: bool, translate: Callable[[str], str]) -> Budget:
    typed = mapping(raw, _KEYS)
    given, points = _inputs(typed.get("inputs"), arrays)
    model = typed.get("model")
    if not isinstance(model, str) or not model.strip():
        raise BudgetError("model", "blank", gettext_noop("Give the model as a formula, in text."))
    program = _program(model, "pi" in given)
    try:
        inputs = {name: given[name] for name in program.inputs}
    except KeyError as error:
        template = gettext_noop("“%(name)s” is not among the inputs. Add it, or correct the model.")
        raise BudgetError("model", "missing_input", template, name=shown(error.args[0])) from None
    budget = Budget(program, inputs, {}, *_coverage(typed.get("coverage")), points, translate, [])
    unused = [name for name in given if name not in inputs] if len(given) > len(inputs) else []
    for name in unused:
        template = gettext_noop("The model does not use “%(name)s”. Add it there, or remove it.")
        budget.warn(f"inputs.{shown(name)}", "unused_input", template, name=shown(name))
    if typed.get("correlations") is not None:
        positions = {name: position for position, name in enumerate([*inputs, *unused])}
        every = read_correlations(typed["correlations"], positions)
        budget.correlations = {pair: r for pair, r in every.items() if pair[1] < len(inputs)}
    return budget


@lru_cache(maxsize=256)
def _program(model: str, pi_is_input: bool) -> Program:
    try:
        return program_of_formula(parse(model), pi_is_input=pi_is_input)
    except RefusalError as error:
        raise BudgetError.of("model", error) from None


def _inputs(raw: object, arrays: bool) -> tuple[dict[str, Input], int]:
    if not isinstance(raw, dict) or not 0 < len(raw) <= MAX_INPUTS:
        template = gettext_noop("Give from 1 to %(limit)s inputs, each under its name.")
        raise BudgetError("inputs", "wrong_shape", template, limit=MAX_INPUTS)
    inputs, points = {}, 0
    for name, each in raw.items():
        try:
            inputs[str(name)] = read = read_input(each, arrays)
            if type(read.value) is not float or type(read.u) is not float:
                points = _points(read, points)
        except BudgetError as error:
            raise error.within(f"inputs.{shown(str(name))}") from None
    return inputs, points


def _points(read: Input, so_far: int) -> int:
    for array in (read.value, read.u):
        if type(array) is not float:
            if so_far not in (0, len(array)):
                template = gettext_noop(
                    "This has %(found)s points, and an earlier array %(count)s. Give them alike."
                )
                raise BudgetError("", "points", template, found=len(array), count=so_far)
            so_far = len(array)
    return so_far


def _coverage(raw: object) -> tuple[float, float | None]:
    if raw is None:
        return 2.0, None
    typed = mapping(raw, _COVERAGE, "coverage")
    if len(typed) != 1:
        template = gettext_noop("Give exactly one of: %(known)s.")
        raise BudgetError("coverage", "one_way", template, known="k, p")
    if "k" in typed:
        return between(typed["k"], "coverage.k", 0.1, 1000), None
    return 0.0, probability(typed["p"], "coverage.p")


def probability(raw: object, path: str) -> float:
    return between(raw, path, 0.5, 0.999999)
