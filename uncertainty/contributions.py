"""The uncertainty budget of a value whose terms are independent (GUM 5.1.2)."""

from dataclasses import dataclass
from decimal import Decimal
from math import inf

from uncertainty.decimals import ZERO, precisely
from uncertainty.propagation import Uncertain
from uncertainty.terms import Term


@dataclass(frozen=True)
class Line:
    term: Term
    sensitivity: Decimal
    contribution: Decimal  # |c|·u
    share: Decimal  # of the combined variance, from 0 to 1
    dropped: bool = False


@dataclass(frozen=True)
class Budget:
    u: Decimal
    lines: tuple[Line, ...]

    @property
    def dof(self) -> float:
        """The effective degrees of freedom, by Welch–Satterthwaite (GUM G.4)."""
        finite = [(e.share, e.term.dof) for e in self.lines if e.share and e.term.dof is not None]
        if any(dof <= 0 for _, dof in finite):
            return 0
        weight = float(sum(share**2 / dof for share, dof in finite))
        return 1 / weight if weight else inf


@precisely
def budget_of(result: Uncertain) -> Budget:
    variance = sum(((c * term.u) ** 2 for term, c in result.sensitivities.items()), ZERO)
    lines = []
    for term, c in result.sensitivities.items():
        contribution = abs(c) * term.u
        lines.append(Line(term, c, contribution, contribution**2 / variance if variance else ZERO))
        if rival := term.instead_of:
            lines.append(Line(rival, c, abs(c) * rival.u, ZERO, dropped=True))
    return Budget(variance.sqrt(), tuple(lines))
