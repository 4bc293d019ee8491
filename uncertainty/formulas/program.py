"""A model as a flat list of steps, which runs on floats, arrays or decimals.

A budget's formula and a method's result both come to this, so one Monte Carlo serves both.
"""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import accumulate
from math import nan
from typing import Any

from uncertainty.decimals import PI
from uncertainty.errors import FormulaError, gettext_noop
from uncertainty.formulas.kinds import unknown_name
from uncertainty.formulas.parsing import Call, Formula, Name, Node, Operation
from uncertainty.operations import Operations
from uncertainty.propagation import DECIMAL_OPERATIONS, Scalar, Uncertain
from uncertainty.readings import Quantity

FUNCTIONS = ("abs", "sqrt", "exp", "ln", "log10", "sin", "cos", "tan")


@dataclass
class Program:
    """Every value has a slot, and the last is the result. An input used twice has one slot."""

    inputs: dict[Any, int] = field(default_factory=dict)
    constants: list[Decimal | None] = field(default_factory=list)  # by slot
    # A step fills its slot from one or two others.
    steps: list[tuple[int, str, int, int | None]] = field(default_factory=list)

    @cached_property
    def floats(self) -> list[float | None]:
        return [None if constant is None else float(constant) for constant in self.constants]

    def run(self, operations: Operations, constants: Iterable[Any], inputs: Iterable[Any]) -> Any:
        """The value of each slot."""
        values = list(constants)
        for slot, value in zip(self.inputs.values(), inputs, strict=True):
            values[slot] = value
        for slot, name, a, b in self.steps:
            function = operations[name][0]
            values[slot] = function(values[a]) if b is None else function(values[a], values[b])
        return values

    def sensitivities(self, operations: Operations, values: list[Any]) -> list[Any]:
        """Exact derivatives by each input, in one pass backwards. NaN where there is none."""
        slopes: list[Any] = [None] * len(values)
        slopes[-1] = 1.0
        for slot, name, side, operand, a, b in self._backwards:
            slope = slopes[slot]
            if name != "add":  # the commonest step hands its slope on as it is
                by = operations[name][side]
                try:
                    slope = slope * (by(values[a]) if b is None else by(values[a], values[b]))
                except (ArithmeticError, ValueError):
                    slope = nan
            slopes[operand] = slope if slopes[operand] is None else slopes[operand] + slope
        return [slopes[slot] for slot in self.inputs.values()]

    @cached_property
    def _backwards(self) -> list[tuple[int, str, int, int, int, int | None]]:
        return [
            (slot, name, side, operand, a, b)
            for slot, name, a, b in reversed(self.steps)
            for side, operand in ((1, a), (2, b))
            if operand is not None and self.constants[operand] is None
        ]

    @cached_property
    def maskable(self) -> list[int]:
        """The slots in which infinity or NaN might not show in the result, as in 1/(1/0)."""
        masking = [step for step in self.steps if step[1] in ("divide", "power", "exp")]
        return [slot for _, _, a, b in masking for slot in (a, b) if slot is not None]

    @cached_property
    def spent(self) -> list[list[int]]:
        """For each step, the earlier steps' slots that nothing needs after it."""
        last_use = {operand: slot for slot, _, a, b in self.steps for operand in (a, b)}
        computed = {slot for slot, *_ in self.steps}
        return [
            [o for o in (a, b) if o is not None and o in computed and last_use[o] == slot]
            for slot, _, a, b in self.steps
        ]

    @cached_property
    def most_held(self) -> int:
        """How many steps' values are needed at once."""
        return max(accumulate(1 - len(set(spent)) for spent in self.spent), default=1)

    def constant(self, value: Decimal | None) -> int:
        self.constants.append(value)
        return len(self.constants) - 1

    def input(self, key: Hashable) -> int:
        if key not in self.inputs:
            self.inputs[key] = self.constant(None)
        return self.inputs[key]

    def step(self, operation: str, a: int, b: int | None = None) -> int:
        self.steps.append((self.constant(None), operation, a, b))
        return self.steps[-1][0]


def program_of_formula(formula: Formula, *, pi_is_input: bool = False) -> Program:
    """For plain arithmetic on numbers without units. Its inputs are keyed by name."""
    program = Program()

    def slot(node: Node) -> int:
        match node:
            case Name(name):
                is_pi = name == "pi" and not pi_is_input
                return program.constant(PI) if is_pi else program.input(name)
            case Quantity(number, unit) if not unit.symbol:
                return program.constant(number)
            case Quantity():
                template = gettext_noop(
                    "“%(text)s”: a number in a budget has no unit. Remove it, or multiply with *."
                )
                raise FormulaError("syntax", template, text=str(node))
            case Operation(name, operands) if name in DECIMAL_OPERATIONS:
                return program.step(name, *map(slot, operands))
            case Call(function, _) if function not in FUNCTIONS:
                raise unknown_name(function, ("ln", "log10") if function == "log" else FUNCTIONS)
            case Call(function, (argument,)):
                return program.step("log" if function == "ln" else function, slot(argument))
        template = gettext_noop(
            "A budget's model may use + - * / ** and, on one argument, %(known)s. Correct it."
        )
        raise FormulaError("syntax", template, known=", ".join(FUNCTIONS))

    slot(formula.tree)
    return program


def program_of_result(result: Uncertain) -> Program:
    """Its inputs are keyed by term. A sum of many readings is deep, so this does not recurse."""
    program = Program()
    slots: dict[int, int] = {}
    pending: list[Scalar] = [result]
    while pending:
        node = pending.pop()
        if id(node) in slots:
            continue
        if isinstance(node, Decimal):
            slots[id(node)] = program.constant(node)
        elif not node.operation:
            slots[id(node)] = program.input(next(iter(node.sensitivities)))
        elif waiting := [operand for operand in node.operands if id(operand) not in slots]:
            pending += [node, *reversed(waiting)]
        else:
            slots[id(node)] = program.step(node.operation, *(slots[id(o)] for o in node.operands))
    return program
