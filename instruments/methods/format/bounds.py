"""What any text must be before it is read as a method: shallow, short, and plain to see."""

import re
from collections.abc import Iterator
from math import isfinite

from instruments.methods.format.faults import NotToml
from instruments.methods.format.names import MethodError
from uncertainty.errors import RefusalError, gettext_noop

MAX_LENGTH = 200_000
MAX_NESTING = 20
MAX_TEXT = 2000
MAX_ENTRIES = 1000  # of any list or table. The format allows most of them fewer

# A string need not be closed, or each quote of an open one would be followed to the file's end.
_TOKEN = re.compile(
    r"""[ \t\r]+|\#[^\n]*|(
        "{3}(?:[^"\\]|\\.|"(?!""))*+"{0,5} | \'{3}(?:[^\']|\'(?!\'\'))*+\'{0,5}
        | "(?:[^"\\\n]|\\.)*+"? | \'[^\'\n]*+\'? | [\w+:-]+ | .
    )""",
    re.S | re.X,
)
# These show an approver another order than the one that is computed or printed.
_REORDERING = "\u202a-\u202e\u2066-\u2069"
_UNSEEN = re.compile(f"[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f{_REORDERING}\ud800-\udfff\ufffe\uffff]")
_TOO_DEEP = gettext_noop("This is nested more than %(limit)s deep. Make it flatter.")


def tokens(text: str) -> Iterator[tuple[str, int]]:
    """TOML's, without comments, each with its line."""
    line = 1
    for token in filter(None, _TOKEN.findall(text.removeprefix("\ufeff"))):
        yield token, line
        line += token.count("\n")


def check_text(text: str) -> None:
    """Before tomllib sees it, whose memory grows with the square of a dotted key's length."""
    if len(text) > MAX_LENGTH:
        template = gettext_noop("The file is over %(limit)s characters long. Shorten it.")
        raise NotToml(RefusalError("too_large", template, limit=MAX_LENGTH))
    if found := _UNSEEN.search(text):
        raise NotToml(_unseen(found[0]), text.count("\n", 0, found.start()) + 1)
    brackets = dots = 0
    for sign, line in tokens(text):
        brackets = max(0, brackets + (sign in ("[", "{")) - (sign in ("]", "}")))
        dots = 0 if sign in ("=", ",", "\n") else dots + (sign == ".")
        if max(brackets, dots) > MAX_NESTING:
            raise NotToml(RefusalError("too_large", _TOO_DEEP, limit=MAX_NESTING), line)


def check_values(value: object, path: tuple[str, ...] = ()) -> None:
    if cause := _fault_of(value, len(path)):
        raise MethodError(".".join(path), cause)
    if isinstance(value, dict):
        for key, inner in value.items():
            check_values(key, path)
            check_values(inner, (*path, key))
    elif isinstance(value, list):
        for position, inner in enumerate(value):
            check_values(inner, (*path, str(position)))


def _fault_of(value: object, depth: int) -> RefusalError | None:
    match value:
        case _ if depth > MAX_NESTING:
            return RefusalError("too_large", _TOO_DEEP, limit=MAX_NESTING)
        case str() if len(value) > MAX_TEXT:
            template = gettext_noop("This may have at most %(max_length)s characters.")
            return RefusalError("string_too_long", template, max_length=MAX_TEXT)
        case str() if found := _UNSEEN.search(value):
            return _unseen(found[0])
        case dict() | list() if len(value) > MAX_ENTRIES:
            template = gettext_noop("This may have at most %(max_length)s entries.")
            return RefusalError("too_long", template, max_length=MAX_ENTRIES)
        case int() | float() if abs(value) > 1e100 or not isfinite(value):
            template = gettext_noop("A number must be finite, and at most 1e100. Correct it.")
            return RefusalError("exponent", template)
    return None


def _unseen(character: str) -> RefusalError:
    template = gettext_noop("This holds the invisible character %(character)s. Remove it.")
    return RefusalError("bad_text", template, character=f"U+{ord(character):04X}")
