"""A list of devices. Short serial numbers recur, so one alone does not say which device it is."""

from collections import defaultdict
from collections.abc import Iterator

from django.utils.translation import gettext as _

from instruments.models import Device
from instruments.models.imports import Outcome
from instruments.registers.planning.calibrations import Calibrations
from instruments.registers.planning.customers import Directory, note_missing_addresses
from instruments.registers.planning.matching import (
    are_told_apart,
    conflicts,
    paired,
    repeats,
    same,
)
from instruments.registers.planning.plan import Plan, Target, given, require
from instruments.registers.reading.lines import Line

NUMBERS = ("serial", "asset_number")
IDENTITY = ("name", "model", *NUMBERS)
FIELDS = (*IDENTITY, "manufacturer")
MOST_COMPARED = 20  # of the rows that share one number


def plan_devices(plan: Plan) -> None:
    directory = Directory(plan)
    lines_of: defaultdict[Target, list[Line]] = defaultdict(list)
    for line in plan.taken():
        if require(line, "name") and require(line, "customer"):
            found = _with_the_device(line, directory.namesakes(line, "customer"))
            if customer := directory.find(line, "customer", found):
                lines_of[customer].append(line)
    for customer, lines in lines_of.items():
        _plan_of_customer(plan, customer, lines)
        for line in lines:
            if line.is_taken:
                directory.complete(line, customer)
    note_missing_addresses(plan)


def _with_the_device(line: Line, namesakes: list[Target]) -> list[Target]:
    if len(namesakes) < 2:
        return namesakes
    devices = Device.objects.filter(**given(line, IDENTITY))
    owning = [each for each in namesakes if devices.filter(customer=each.pk).exists()]
    exported = [each for each in owning if _is_exported_from(line, each)]
    return exported or owning or namesakes


def _is_exported_from(line: Line, customer: Target) -> bool:
    ids = Device.objects.filter(customer=customer.pk).values_list("pk", flat=True)
    return line.values.get("id") in map(str, ids)


def _plan_of_customer(plan: Plan, customer: Target, lines: list[Line]) -> None:
    own = Device.objects.filter(customer=customer.pk) if customer.pk else Device.objects.none()
    stored = list(plan.stored(own, *FIELDS, "archived_on", "certified_on", "due_on"))
    calibrations = Calibrations(plan, customer, stored)
    again = dict(_repeated(lines))
    firsts = [line for line in lines if line.is_taken and line not in again]
    every = [key for key in IDENTITY if key in plan.layout.places]
    twins = [*every, "manufacturer", "archived_on", "due_on", "certificate"]
    devices = paired(firsts, stored, [[*twins, "id"], twins, [*every, "id"], every])
    left = _Unpaired(stored, set(devices.values()))
    for line in lines:
        if line in again:
            devices[line] = devices[again[line]]
        elif not line.is_taken:
            continue
        elif device := devices.get(line) or left.take(line):
            devices[line] = device
            plan.update(line, device, FIELDS)
            plan.keep_archived(line, device)
        else:
            line.outcome = Outcome.ADDED
            values = given(line, (*FIELDS, "archived_on"))
            devices[line] = plan.add(line, Device, values, customer=customer)
            left.warn(line)
        calibrations.plan(line, devices[line])


def _marks(values: Line | Target) -> list[tuple[str, str]]:
    """What to look a device up by: its numbers or, if it has none, its name."""
    get = values.values.get if isinstance(values, Line) else values.get
    numbers = [(key, number) for key in NUMBERS if (number := same(get(key)))]
    return numbers or [("name", same(get("name")))]


def _repeated(lines: list[Line]) -> Iterator[tuple[Line, Line]]:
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
        alike = [
            each for each in others if not conflicts(line.values.get, each[1].values.get, IDENTITY)
        ]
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


class _Unpaired:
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
        """One with the row's number, no other serial, and at most one other thing to change."""
        get = line.values.get
        near = [
            (conflicts(get, device.get, IDENTITY), device)
            for key, device in self._near(line)
            if not conflicts(get, device.get, [key, "serial"])
        ]
        most = 1 if given(line, NUMBERS) else 0
        count, device = min(near, key=lambda each: each[0], default=(0, None))
        if device is None or count > most:
            return None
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
