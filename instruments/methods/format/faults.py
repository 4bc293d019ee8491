"""What tomllib and pydantic find wrong with a file, said so that a metrologist can mend it."""

import re
from difflib import get_close_matches
from itertools import islice

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from instruments.methods.format.names import MethodError
from instruments.methods.format.schema import keys_at
from uncertainty.errors import RefusalError, gettext_noop, shown

MOST_FAULTS = 20

_TEXT = gettext_noop("This must be text. Put it in quotes.")
_NUMBER = gettext_noop("This must be a number, without quotes.")
_WHOLE = gettext_noop("This must be a whole number, without quotes.")
_FLAG = gettext_noop("This must be true or false.")
_LIST = gettext_noop("This must be a list. Write it in [ ], or head each of its tables with [[ ]].")
_TABLE = gettext_noop('This must be a table, such as { key = "value" }.')
_TEMPLATES = {
    "missing": gettext_noop("This key is missing. Add it."),
    "extra_forbidden": gettext_noop("The format has no such key. Use one of: %(known)s."),
    "literal_error": gettext_noop("Use one of: %(known)s."),
    "model_type": gettext_noop("This must be a table, with keys among: %(known)s."),
    "greater_than_equal": gettext_noop("This must be at least %(ge)s."),
    "less_than_equal": gettext_noop("This must be at most %(le)s."),
    "too_short": gettext_noop("This needs at least %(min_length)s entry. Add one."),
    "too_long": gettext_noop("This may have at most %(max_length)s entries."),
    "string_too_long": gettext_noop("This may have at most %(max_length)s characters."),
    "string_pattern_mismatch": gettext_noop(
        "Use small letters, digits and hyphens, as in pressure-gauge."
    ),
    "string_type": _TEXT,
    "dict_type": _TABLE,
    "tuple_type": _LIST,
    **dict.fromkeys(("float_type", "float_parsing", "finite_number"), _NUMBER),
    **dict.fromkeys(("int_type", "int_parsing", "int_from_float"), _WHOLE),
    **dict.fromkeys(("bool_type", "bool_parsing"), _FLAG),
}
_TOML = {
    r"Cannot (declare|overwrite|redefine|mutate)|Duplicate": gettext_noop(
        "Line %(line)s gives a key or a table a second time. Keep one."
    ),
    r"Unclosed inline table|Invalid initial character for a key part": gettext_noop(
        "Line %(line)s is not valid TOML at column %(column)s. A table in { } stands on one "
        "line, with commas between its keys and none after the last."
    ),
    r"Unclosed array": gettext_noop(
        "Line %(line)s is not valid TOML at column %(column)s. A comma or a ] is missing before it."
    ),
    r"Illegal character|Unterminated string|Expected \"'|Unescaped|Found invalid": gettext_noop(
        "Line %(line)s is not valid TOML at column %(column)s. Close the quotes, and "
        "double each backslash."
    ),
    r"": gettext_noop(
        "Line %(line)s is not valid TOML at column %(column)s. Write key = value, with text and "
        "formulas in quotes."
    ),
}
_FULL_WIDTH = dict(zip("“”‘’，＝｛｝【】［］。\u3000", "\"\"'',={}[][]. ", strict=True))


class NotToml(MethodError):
    def __init__(self, cause: RefusalError, line: int = 1) -> None:
        super().__init__("", cause)
        self.line = line

    @classmethod
    def because(cls, error: ValueError, text: str) -> "NotToml":
        lines = text.rstrip().split("\n")
        at = re.search(r"\(at line (\d+), column (\d+)\)$", str(error))
        line, column = map(int, at.groups()) if at else (len(lines), len(lines[-1]) + 1)
        typed = "".join(lines[line - 1 : line])[column - 1 : column]
        if meant := _FULL_WIDTH.get(typed):
            template = gettext_noop(
                "Line %(line)s has the full-width %(typed)s at column %(column)s. Type %(meant)s."
            )
        else:
            template = next(each for words, each in _TOML.items() if re.match(words, str(error)))
        params = {"line": line, "column": column, "typed": typed, "meant": meant}
        return cls(RefusalError("toml", template, **params), line)


class Faults(MethodError):
    """Faults that do not follow from each other. It speaks as the first of them."""

    def __init__(self, faults: list[MethodError]) -> None:
        self.all = faults[:MOST_FAULTS]
        super().__init__(faults[0].place, faults[0])

    @classmethod
    def of_keys(cls, error: ValidationError) -> "Faults":
        found = error.errors(include_url=False, include_input=False)[:1000]
        # A misspelt key is also a missing one, and the misspelling is what to show.
        misspelt = {each["loc"][:-1] for each in found if each["type"] == "extra_forbidden"}
        found = [e for e in found if e["type"] != "missing" or e["loc"][:-1] not in misspelt]
        by_place = {_place(each): each for each in reversed(found)}
        # Of the ways in which a value may be given, the one that got furthest was meant.
        places = islice(
            (p for p in reversed(by_place) if not _lies_within(p, by_place)), MOST_FAULTS
        )
        return cls([MethodError(place, _cause(by_place[place])) for place in places])


def _place(fault: ErrorDetails) -> str:
    return ".".join(shown(str(part), 200) for part in fault["loc"] if "[" not in str(part))


def _lies_within(place: str, faults: dict[str, ErrorDetails]) -> bool:
    is_a_branch = "[" in str(faults[place]["loc"][-1:]) and faults[place]["type"].endswith("_type")
    return is_a_branch and any(other.startswith(f"{place}.") for other in faults)


def _cause(fault: ErrorDetails) -> RefusalError:
    kind, context = fault["type"], fault.get("ctx", {})
    if isinstance(cause := context.get("error"), RefusalError):
        return cause
    if kind == "literal_error":
        known = re.split(", | or ", context["expected"].replace("'", '"'))
    elif kind == "extra_forbidden":
        known = keys_at(fault["loc"][:-1])
        known = get_close_matches(str(fault["loc"][-1]), known) or known
    else:
        known = keys_at(fault["loc"])
    template = _TEMPLATES.get(kind, gettext_noop("This is not valid: %(reason)s."))
    return RefusalError(kind, template, reason=fault["msg"], known=", ".join(known), **context)
