"""A method's words and an evaluation's problems, in the reader's language."""

import re

from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from instruments.methods import Problem
from instruments.methods.problems import words
from instruments.methods.tables import Text
from laboratory.refusals import Fault, Invalid
from uncertainty.errors import RefusalError

# Each finds a symbol and its subscript: in a method's words, and in a standard's accuracy.
QUANTITY = re.compile(r"\*([^*\s]+)\*([a-z0-9]*)")
IN_ACCURACY = re.compile(r"((?<![A-Za-z0-9])[Uk](?=(?:rel)?\s*[=＝])|(?<=·)[FLTx]\b)(rel)?")

DISTRIBUTIONS = {
    "normal": _("Normal"),
    "rectangular": _("Rectangular"),
    "triangular": _("Triangular"),
    "arcsine": _("Arcsine"),
    "t": _("Student's t"),
    "trapezoidal": _("Trapezoidal"),
    "curvilinear_trapezoidal": _("Curvilinear trapezoid"),
    "exponential": _("Exponential"),
    "gamma": _("Gamma"),
}


def language() -> str:
    return "zh" if (get_language() or "").startswith("zh") else "en"


def in_language(text: Text) -> str:
    return words(text, language())


def fault_of(problem: Problem) -> Fault:
    return Fault(path=problem.path, code=problem.code, message=problem.message(language(), gettext))


def refusal_at(path: str, error: RefusalError) -> Invalid:
    """What code without Django refused, as an action refuses it."""
    return Invalid(gettext(error.template) % error.params, code=error.code, path=path)
