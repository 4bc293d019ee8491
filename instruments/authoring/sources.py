"""The text that a draft begins with, and what any text must be to be stored."""

import re
from collections.abc import Collection
from itertools import count
from pathlib import Path

from django.utils.translation import gettext as _

from instruments.actions.records.steps import REASON_LIMIT
from instruments.methods.format.bounds import MAX_LENGTH
from instruments.methods.typed import UNSTORABLE
from instruments.spreadsheets.encodings import decode
from instruments.spreadsheets.sheets import TableError
from instruments.wording import refusal_at
from laboratory.refusals import Invalid

_CODE = re.compile(r"""^[ \t]*["']?code["']?[ \t]*=[ \t]*["']+([a-z0-9-]+)["']""", re.M)


def starter(language: str) -> str:
    """A small method that passes its own example, with its comments in one language."""
    text = Path(__file__).with_name("starter.toml").read_text(encoding="utf-8")
    return re.sub(r"^#\w\w .*\n", "", text.replace(f"#{language} ", "# "), flags=re.M)


def under_a_free_code(source: str, taken: Collection[str]) -> str:
    """So that approving a copy makes a new method, and not a version of its original."""
    code = _CODE.search(source)
    if not code or code[1] not in taken:
        return source
    free = next(new for n in count(2) if (new := f"{code[1][:44].rstrip('-')}-{n}") not in taken)
    return source[: code.start(1)] + free + source[code.end(1) :]


def text_of_file(content: bytes) -> str:
    try:
        text = decode(content)
    except TableError as error:
        raise refusal_at("file", error) from None
    if UNSTORABLE.search(text):
        message = _("This is not a text file. Choose a method's .toml file, saved as UTF-8.")
        raise Invalid(message, code="encoding", path="file")
    return storable_source(text, "file")


def storable_source(text: str, path: str = "source") -> str:
    return _storable(text.removeprefix("\ufeff"), MAX_LENGTH, path)


def storable_note(text: str) -> str:
    return _storable(text.strip(), REASON_LIMIT, "note")


def _storable(text: str, limit: int, path: str) -> str:
    """With the line ends of a textarea, so that merely opening a draft changes nothing."""
    text = re.sub(r"\r\n?", "\n", text)
    if len(text) > limit:
        message = _("This has %(length)d characters. Shorten it to %(limit)d.")
        raise Invalid(message % {"length": len(text), "limit": limit}, code="too_long", path=path)
    if found := UNSTORABLE.search(text):
        message = _("Line %(line)d holds a character that cannot be stored. Type it again.")
        line = text.count("\n", 0, found.start()) + 1
        raise Invalid(message % {"line": line}, code="bad_text", path=path)
    return text
