"""The last certificate and the due date in a list of devices become a past calibration."""

from collections import defaultdict

from django.utils.translation import gettext as _

from instruments.models import OutsideCalibration, Session
from instruments.registers.planning.matching import conflicts, same
from instruments.registers.planning.plan import Plan, Target, given
from instruments.registers.reading.lines import Line

FIELDS = ("issuer", "certificate", "calibrated_on", "due_on")


class Calibrations:
    """Those of some customers' devices."""

    def __init__(self, plan: Plan, customers: list[int], devices: list[Target]) -> None:
        self._plan = plan
        self.of: defaultdict[Target, list[Target]] = defaultdict(list)
        self.given_by: dict[Target, Line] = {}
        by_id = {device.pk: device for device in devices}
        outside = OutsideCalibration.objects.filter(device__customer__in=customers)
        for calibration in plan.stored(outside, "device", *FIELDS):
            if device := by_id.get(calibration.get("device")):
                self.of[device].insert(0, calibration)
                if calibration.get("due_on") == device.get("due_on"):  # it tells twins apart
                    last = {key: calibration.get(key) for key in ("certificate", "calibrated_on")}
                    device.stored = {**device.stored, **last}
        approved = Session.objects.filter(
            device__customer__in=customers, state=Session.State.APPROVED
        )
        self.made_here: set[tuple[object, object]] = set(
            approved.values_list("device", "calibrated_on")
        )

    def plan(self, line: Line, device: Target) -> None:
        values = given(line, FIELDS)
        if not values or not line.is_taken or self._is_ours(line, device):
            return
        known = _meant(line, self.of[device])
        if known in self.given_by:
            message = _("Row %(row)d has this too, with other values. Keep one of them.")
            line.refuse("certificate", "duplicate", message % {"row": self.given_by[known].number})
        elif not self._plan.date_certificate(line, known, "due_on"):
            return
        elif known:
            self._plan.update(line, known, FIELDS)
            self.given_by[known] = line
        elif line.is_indefinite:
            message = _("A past calibration needs a due date, so this one is not kept.")
            line.note(next(iter(values)), "undated", message)
        elif "due_on" not in line.values:
            message = _("Without a date of calibration or a due date, this is not kept.")
            line.note(next(reversed(values)), "undated", message)
        elif (ours := device.get("certified_on")) and values.get("calibrated_on", ours) <= ours:
            message = _("This lab's own certificate of %(day)s stands, so this is not kept.")
            line.note("due_on", "superseded", message % {"day": ours})
        else:
            new = self._plan.add(line, OutsideCalibration, given(line, FIELDS), device=device)
            self.of[device].append(new)
            self.given_by[new] = line

    def _is_ours(self, line: Line, device: Target) -> bool:
        """An export names the lab's own certificate, which may even have been revoked since."""
        day, due_on = line.values.get("calibrated_on"), line.values.get("due_on")
        if (device.pk, day) not in self.made_here:
            return False
        if due_on and due_on != device.get("due_on"):
            message = _("This calibration was made here, and its own record sets the due date.")
            line.note("due_on", "made_here", message)
        return True


def _meant(line: Line, calibrations: list[Target]) -> Target | None:
    """The one of the same number or day, or else one of which no more than a due date is known."""
    get = line.values.get

    def agreeing(each: Target) -> list[bool]:
        keys = ("certificate", "calibrated_on", "due_on", "issuer")
        return [bool(get(key)) and same(get(key)) == same(each.get(key)) for key in keys]

    def could_be(each: Target) -> bool:
        number, day, due_on, _issuer = agreeing(each)
        if conflicts(get, each.get, ["certificate"]):
            return False
        if conflicts(get, each.get, ["calibrated_on"]):
            return number and (due_on or not get("due_on"))  # or the number was left as it was
        are_undated = not (each.get("calibrated_on") or get("calibrated_on"))
        return number or day or due_on or (are_undated and "due_on" in line.values)

    return max(filter(could_be, calibrations), key=agreeing, default=None)
