"""The GUM: readings, units, formulas, budgets, Monte Carlo, rounding and decision rules.

It needs no Django, and loads numpy and scipy only for work that needs them.
"""

from uncertainty.budgets.evaluation import evaluate
from uncertainty.errors import BudgetError

__all__ = ["BudgetError", "evaluate"]
