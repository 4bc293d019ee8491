"""A list of devices, customer by customer."""

from collections import defaultdict
from collections.abc import Iterator

from django.utils.translation import gettext as _

from instruments.models import Device
from instruments.models.imports import Outcome
from instruments.registers.planning.calibrations import Calibrations
from instruments.registers.planning.customers import Directory, note_missing_addresses
from instruments.registers.planning.likeness import FIELDS, IDENTITY, NUMBERS, Unpaired, repeated
from instruments.registers.planning.matching import paired
from instruments.registers.planning.plan import Plan, Target, given, require
from instruments.registers.progress import batches
from instruments.registers.reading.lines import Line


def plan_devices(plan: Plan) -> None:
    directory = Directory(plan)
    lines_of: defaultdict[Target, list[Line]] = defaultdict(list)
    for line in plan.taken():
        if require(line, "name") and _has_customer(plan, line):
            found = _with_the_device(line, directory.namesakes(line, "customer"))
            if customer := directory.find(line, "customer", found):
                lines_of[customer].append(line)
    for customers in batches(list(lines_of)):
        ids = [customer.pk for customer in customers if customer.pk]
        keys = ("customer", *FIELDS, "archived_on", "certified_on", "due_on")
        stored = list(plan.stored(Device.objects.filter(customer__in=ids), *keys))
        calibrations, owned = Calibrations(plan, ids, stored), defaultdict(list)
        for device in stored:
            owned[device.get("customer")].append(device)
        for customer in customers:
            lines = lines_of[customer]
            for line, device in _devices_of(plan, customer, lines, owned[customer.pk]):
                calibrations.plan(line, device)
                directory.complete(line, customer)
    note_missing_addresses(plan)


def _has_customer(plan: Plan, line: Line) -> bool:
    """The one above is not taken for granted: the wrong customer would see the device."""
    if "customer" not in line.values and not plan.layout.sheet.name:
        message = _(
            "This cell is needed. If it was merged with the one above, import the workbook "
            "itself: CSV keeps no merged cells."
        )
        line.refuse("customer", "required", message)
        return False
    return require(line, "customer")


def _with_the_device(line: Line, namesakes: list[Target]) -> list[Target]:
    if len(namesakes) < 2:
        return namesakes
    devices = Device.objects.filter(**given(line, IDENTITY))
    owning = [each for each in namesakes if devices.filter(customer=each.pk).exists()]
    exported = [each for each in owning if _is_exported_from(line, each)]
    return exported or owning or namesakes


def _is_exported_from(line: Line, customer: Target) -> bool:
    ids = Device.objects.filter(customer=customer.pk).values_list("pk", flat=True)
    return line.values.get("id", "") in set(map(str, ids))


def _rounds(plan: Plan) -> list[list[str]]:
    """Twins are told apart by whatever else the list says of them, and at last by their order."""
    listed = {*plan.layout.places, *NUMBERS}
    rest = ("manufacturer", "archived_on", "certificate", "calibrated_on", "due_on")
    mores = ((*rest, "id"), rest, ("id",), rest[:-1], ("calibrated_on",), ("due_on",))
    rounds = [[key for key in (*IDENTITY, *more) if key in listed] for more in (*mores, ())]
    return [keys for keys in rounds if keys != rounds[-1]] + rounds[-1:]


def _devices_of(
    plan: Plan, customer: Target, lines: list[Line], stored: list[Target]
) -> Iterator[tuple[Line, Target]]:
    """Each row's device, which it changes or adds."""
    again = dict(repeated(lines))
    firsts = [line for line in lines if line.is_taken and line not in again]
    devices = paired(firsts, stored, _rounds(plan))
    left = Unpaired(stored, set(devices.values()))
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
        yield line, devices[line]
