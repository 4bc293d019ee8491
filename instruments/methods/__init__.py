"""What a method file says, and how a record is evaluated and laid out. It needs no Django."""

from instruments.methods.evaluation.cross_check import check_message, cross_check
from instruments.methods.evaluation.examples import run_example
from instruments.methods.evaluation.record import Evaluation, evaluate
from instruments.methods.evaluation.scope import check_scope
from instruments.methods.format.loading import examples, library, load_method
from instruments.methods.format.method import Method, Role
from instruments.methods.format.names import MethodError
from instruments.methods.layouts.documents import certificate_tables, record_tables
from instruments.methods.layouts.facts import Fact, facts
from instruments.methods.problems import Problem, Severity
from instruments.methods.records import (
    UnreadableFile,
    blank_record,
    blank_row,
    each_result,
    points_of,
    read_record,
)
from instruments.methods.standards.describing import describe_standard
from instruments.methods.standards.fitness import unsuitable
from instruments.methods.standards.reading import check_standard
from instruments.methods.verdicts import (
    DECISION_RULES,
    VERDICTS,
    conformity_statement,
    overall_verdict,
    verdict_of,
)

__all__ = [
    "DECISION_RULES",
    "VERDICTS",
    "Evaluation",
    "Fact",
    "Method",
    "MethodError",
    "Problem",
    "Role",
    "Severity",
    "UnreadableFile",
    "blank_record",
    "blank_row",
    "certificate_tables",
    "check_message",
    "check_scope",
    "check_standard",
    "conformity_statement",
    "cross_check",
    "describe_standard",
    "each_result",
    "evaluate",
    "examples",
    "facts",
    "library",
    "load_method",
    "overall_verdict",
    "points_of",
    "read_record",
    "record_tables",
    "run_example",
    "unsuitable",
    "verdict_of",
]
