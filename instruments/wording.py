"""A method's words and an evaluation's problems, in the reader's language."""

from django.utils.translation import get_language, gettext

from instruments.methods import Problem
from instruments.methods.problems import words
from instruments.methods.tables import Text
from laboratory.refusals import Fault


def language() -> str:
    return "zh" if (get_language() or "").startswith("zh") else "en"


def in_language(text: Text) -> str:
    return words(text, language())


def fault_of(problem: Problem) -> Fault:
    return Fault(path=problem.path, code=problem.code, message=problem.message(language(), gettext))
