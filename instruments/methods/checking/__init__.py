"""A method file as its author needs it checked: each fault at its line, and its examples run."""

from instruments.methods.checking.report import Fault, Report, check_file
from instruments.methods.format.schema import json_schema

__all__ = ["Fault", "Report", "check_file", "json_schema"]
