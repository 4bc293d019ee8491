"""What a method file says, and how a record is evaluated and laid out. It needs no Django."""

from instruments.methods.evaluation.record import Evaluation, conforms, evaluate
from instruments.methods.format.loading import library, load_method
from instruments.methods.format.method import Method, Role
from instruments.methods.format.names import MethodError
from instruments.methods.layouts.documents import certificate_tables, record_tables
from instruments.methods.layouts.facts import Fact, facts
from instruments.methods.problems import Problem, Severity
from instruments.methods.records import (
    UnreadableFile,
    blank_record,
    blank_row,
    points_of,
    read_record,
)
from instruments.methods.standards.describing import describe_standard
from instruments.methods.standards.fitness import unsuitable
from instruments.methods.standards.reading import check_standard

__all__ = [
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
    "check_standard",
    "conforms",
    "describe_standard",
    "evaluate",
    "facts",
    "library",
    "load_method",
    "points_of",
    "read_record",
    "record_tables",
    "unsuitable",
]
