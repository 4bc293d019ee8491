"""A method's versions: finding one, exporting it, and what changed from one text to another."""

from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Literal

from django.http import FileResponse, Http404

from instruments.models import LabMethod, MethodVersion
from laboratory import files

CONTEXT = 2  # unchanged lines on each side of a change
MOST_LINES = 3000  # matching is cubic at worst, so longer texts are shown whole


def version_named(method: LabMethod, number: str | None) -> MethodVersion:
    if not number:
        return method.current
    for version in method.versions.all():
        if str(version.number) == number:
            return version
    raise Http404


def file_of(version: MethodVersion) -> FileResponse:
    """The very bytes whose SHA-256 the version bears."""
    name = f"{version.method.code}.v{version.number}.toml"
    response = files.attachment(version.source.encode(), name)
    response["Content-Type"] = "application/toml"
    return response


@dataclass(frozen=True)
class Line:
    kind: Literal["same", "removed", "added"]
    number: int  # in the old text if it was removed, else in the new one
    before: str
    changed: str = ""  # one digit of a long line is easy to miss
    after: str = ""


@dataclass(frozen=True)
class Passage:
    table: str  # the heading that the change stands under, such as `[items.force.terms]`
    lines: list[Line]


def changes_between(old_text: str, new_text: str) -> list[Passage]:
    old, new = old_text.split("\n"), new_text.split("\n")
    if old == new:
        return []
    if max(len(old), len(new)) > MOST_LINES:
        return [Passage("", [Line("removed", 1, old_text), Line("added", 1, new_text)])]
    passages = []
    for group in SequenceMatcher(None, old, new).get_grouped_opcodes(CONTEXT):
        lines: list[Line] = []
        for kind, old_from, old_to, new_from, new_to in group:
            before, after = old[old_from:old_to], new[new_from:new_to]
            if kind == "equal":
                lines += (Line("same", n, text) for n, text in enumerate(after, new_from + 1))
            else:
                lines += _marked("removed", old_from + 1, before, after)
                lines += _marked("added", new_from + 1, after, before)
        first = next(new_from for kind, _, _, new_from, _ in group if kind != "equal")
        headings = (line for line in reversed(new[:first]) if line.startswith("["))
        passages.append(Passage(next(headings, ""), lines))
    return passages


def _marked(
    kind: Literal["removed", "added"], start: int, texts: list[str], others: list[str]
) -> Iterator[Line]:
    """Where line stands for line, each is marked from its first difference to its last."""
    twins = others if len(others) == len(texts) else []
    for number, (text, twin) in enumerate(zip_longest(texts, twins), start):
        if twin is None:
            yield Line(kind, number, text)
            continue
        head = _shared(text, twin)
        tail = len(text) - _shared(text[head:][::-1], twin[head:][::-1])
        yield Line(kind, number, text[:head], text[head:tail], text[tail:])


def _shared(one: str, other: str) -> int:
    """How many characters both begin with."""
    return next((n for n, (a, b) in enumerate(zip_longest(one, other)) if a != b), len(one))
