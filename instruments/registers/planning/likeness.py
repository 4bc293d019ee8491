"""Which device a row means. Short serial numbers recur, so one alone does not say."""

from collections import defaultdict
from collections.abc import Iterator

from django.utils.translation import gettext as _

from instruments.registers.planning.matching import (
    Getter,
    are_told_apart,
    conflicts,
    repeats,
    same,
)
from instruments.registers.planning.plan import Target, given
from instruments.registers.reading.lines import Line

NUMBERS = ("serial", "asset_number")
IDENTITY = ("name", "model", *NUMBERS)
FIELDS = (*IDENTITY, "manufacturer")
LONG_SERIAL = 5  # characters, from which two devices hardly share one by chance
MOST_COMPARED = 20  # of the rows that share one number


def _marks(values: Line | Target) -> list[tuple[str, str]]:
    """What to look a device up by: its numbers or, if it has none, its name."""
    get = values.values.get if isinstance(values, Line) else values.get
    numbers = [(key, number) for key in NUMBERS if (number := same(get(key)))]
    return numbers or [("name", same(get("name")))]


def _is_duplicate(line: Line, other: Line) -> bool:
    get, get_other = line.values.get, other.values.get
    most = 1 if _share_a_long_serial(get, get_other) else 0
    return not conflicts(get, get_other, NUMBERS) and conflicts(get, get_other, IDENTITY) <= most


def _share_a_long_serial(one: Getter, other: Getter) -> bool:
    return len(serial := same(one("serial"))) >= LONG_SERIAL and serial == same(other("serial"))


def _could_be(line: Line, device: Target) -> bool:
    """Of one with the row's number: it has no other serial, and at most one thing to change."""
    get = line.values.get
    if conflicts(get, device.get, ["serial"]):
        return False
    if conflicts(get, device.get, ["name"]):
        shorter, longer = sorted((same(get("name")), same(device.get("name"))), key=len)
        agreeing = sum(same(get(key)) == same(device.get(key)) != "" for key in IDENTITY)
        if not (shorter in longer or agreeing > 1 or _share_a_long_serial(get, device.get)):
            return False
    return conflicts(get, device.get, IDENTITY) <= (1 if given(line, NUMBERS) else 0)


def repeated(lines: list[Line]) -> Iterator[tuple[Line, Line]]:
    """Settles rows that repeat a device. Those that add a calibration come with its first row."""
    seen: defaultdict[tuple[str, str], list[Line]] = defaultdict(list)
    for line in lines:
        marks = _marks(line)
        others = [
            (mark[0], other)
            for mark in marks
            for other in seen[mark][-MOST_COMPARED:]
            if not are_told_apart(line, other)
        ]
        alike = [(key, other) for key, other in others if _is_duplicate(line, other)]
        key, first = (alike or others or [("", line)])[0]
        words = {"row": first.number}
        if alike and key == "name":
            message = _("Like row %(row)d it has no number, and is taken for another device.")
            line.note("serial", "no_number", message % words)
        elif alike:
            differs = conflicts(line.values.get, first.values.get, ["calibrated_on"])
            if differs and given(line, FIELDS) == given(first, FIELDS):
                message = _("This is another calibration of the device in row %(row)d.")
                line.note(key, "same_device", message % words)
                yield line, first
            else:
                repeats(line, first, key)
            continue
        elif others and key != "name":
            message = _("Row %(row)d has this number too, and is taken for another device.")
            line.note(key, "shared_number", message % words)
        for mark in marks:
            seen[mark].append(line)


class Unpaired:
    """A customer's devices that no row describes exactly."""

    def __init__(self, stored: list[Target], paired: set[Target]) -> None:
        self.taken = paired
        self.marked: defaultdict[tuple[str, str], list[Target]] = defaultdict(list)
        for device in stored:
            for key, mark in _marks(device) if device not in paired else ():
                self.marked[key, mark.lstrip("0")].append(device)

    def _near(self, line: Line) -> Iterator[tuple[str, Target]]:
        for key, mark in _marks(line):
            found = self.marked.get((key, mark.lstrip("0")), [])[:MOST_COMPARED]
            yield from ((key, device) for device in found if device not in self.taken)

    def take(self, line: Line) -> Target | None:
        get = line.values.get
        near = [
            device
            for key, device in self._near(line)
            if not conflicts(get, device.get, [key]) and _could_be(line, device)
        ]
        if device := min(near, key=lambda each: conflicts(get, each.get, IDENTITY), default=None):
            self.taken.add(device)
        return device

    def warn(self, line: Line) -> None:
        """Of a row that is added although a device of the customer's comes close to it."""
        for key, device in self._near(line):
            words = {"device": device, "number": device.get(key)}
            if len(same(device.get(key))) > len(same(line.values[key])) and not conflicts(
                line.values.get, device.get, ["name", "model"]
            ):
                message = _(
                    "The customer has %(device)s with the number %(number)s. A spreadsheet seems "
                    "to have dropped the zeros: format the column as text, and type them again."
                )
                return line.refuse(key, "zeros_dropped", message % words)
            if key != "name":
                message = _("The customer also has %(device)s with the number %(number)s.")
                return line.note(key, "shared_number", message % words)
        return None
