"""Which rows are the same thing as each other, and as what the lab has."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any

from django.utils.translation import gettext as _

from instruments.registers.planning.plan import Target
from instruments.registers.reading.cells import is_placeholder
from instruments.registers.reading.lines import Line
from laboratory.models.base import folded

Getter = Callable[[str], Any]  # of a row's values or a stored one's, by key


def same(value: Any) -> str:
    """What two spellings share, whatever their case, their width and their spaces."""
    return _same(str(value)) if value else ""


@lru_cache(maxsize=4096)
def _same(text: str) -> str:
    return "" if is_placeholder(text) else "".join(folded(text).split())


def conflicts(one: Getter, other: Getter, keys: Iterable[str]) -> int:
    """In how many of these columns both say something, and not the same."""
    pairs = ((same(one(key)), same(other(key))) for key in keys)
    return sum(bool(first and second and first != second) for first, second in pairs)


def are_told_apart(one: Line, other: Line) -> bool:
    """A lab may have two of one name or number. In its export their IDs differ."""
    return bool(conflicts(one.values.get, other.values.get, ["id"]))


def repeats(line: Line, first: Line, key: str) -> None:
    """A row that merged cells or a slip repeat is taken once. One that differs is refused."""
    if all(same(first.values.get(name)) == same(value) for name, value in line.values.items()):
        line.skip("repeated", _("It repeats row %(row)d.") % {"row": first.number})
    else:
        message = _("Row %(row)d has this too, with other values. Keep one of them.")
        line.refuse(key, "duplicate", message % {"row": first.number})


def paired(
    lines: Sequence[Line], stored: Sequence[Target], rounds: Iterable[Sequence[str]]
) -> dict[Line, Target]:
    """Pairs those that agree in all the columns of a round. Those left go on to the next round."""
    pairs: dict[Line, Target] = {}
    for keys in rounds:
        if not (lines and stored):
            break
        waiting: defaultdict[tuple[str, ...], deque[Target]] = defaultdict(deque)
        for target in stored:
            waiting[tuple(same(target.pk if k == "id" else target.get(k)) for k in keys)].append(
                target
            )
        for line in lines:
            if alike := waiting.get(tuple(same(line.values.get(key)) for key in keys)):
                pairs[line] = alike.popleft()
        taken = set(pairs.values())
        lines = [line for line in lines if line not in pairs]
        stored = [target for target in stored if target not in taken]
    return pairs
