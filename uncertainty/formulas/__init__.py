"""Formulas from people we do not trust: parsed against an allow-list, and never run as code."""

from uncertainty.formulas.agreement import PLAIN, Kind, Shape, require
from uncertainty.formulas.evaluation import Scope, compute
from uncertainty.formulas.kinds import kind_of, unknown_name
from uncertainty.formulas.parsing import Formula, parse
from uncertainty.formulas.series import Grid, MissingError, Series, Value

__all__ = [
    "PLAIN",
    "Formula",
    "Grid",
    "Kind",
    "MissingError",
    "Scope",
    "Series",
    "Shape",
    "Value",
    "compute",
    "kind_of",
    "parse",
    "require",
    "unknown_name",
]
