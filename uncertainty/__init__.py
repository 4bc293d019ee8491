"""The GUM: readings as typed, units, formulas, budgets and rounding. It needs no Django."""
