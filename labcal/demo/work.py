"""The demo lab's work, in every state."""

import secrets
from datetime import timedelta
from itertools import cycle
from typing import Any

from certificates.actions import approve_several
from certificates.models import Certificate
from certificates.tasks import issue
from instruments.actions.orders import hand_back, save_order
from instruments.actions.records.drafts import edit_session, start_session
from instruments.actions.records.review import return_session, submit, verify
from instruments.actions.register import save_device
from instruments.methods import points_of
from instruments.models import Customer, DecisionRule, Device, LabMethod, Order, Session, Standard
from instruments.tasks import compute
from labcal.demo.register import Example, examples
from laboratory.models import Lab, User

LONG_AGO = 30  # days, after which a device has gone back to its customer


class Bench:
    """Takes the examples through the lab. It does the workers' part itself, so it needs none."""

    def __init__(self) -> None:
        self.calibrator, self.verifier, self.approver = (
            User.objects.get(username=name) for name in ("calibrator", "verifier", "approver")
        )
        # The approver signs with a password that is never saved, so their own stays as it is.
        self.password = secrets.token_urlsafe()
        self.approver.set_password(self.password)
        self.today = Lab.current().today()

    def fill(self) -> dict[str, Certificate]:
        """Makes work in every state, and gives each method's certificate."""
        done = [self.verified(each, 20 - 3 * n) for n, each in enumerate(examples().values())]
        issued = dict(zip(examples(), map(self.issue, self.approve(*done)), strict=True))
        for session in done[:-1]:  # the last one waits to be collected
            if session.order:
                hand_back(self.calibrator, session.order, [session.device])
        steps = (self.verified, self.submitted, self.returned, self.begun)
        for number, (step, example) in enumerate(zip(steps, cycle(examples().values())), start=2):
            step(self.another_device(example, number), days_ago=1)
        self._order(self.another_device(example, number + 1), days_ago=-2)  # received today
        return issued

    def another_device(
        self, example: Example, suffix: int | str, customer: Customer | None = None
    ) -> Example:
        values = example["device"] | {"serial": f"{example['device']['serial']}-{suffix}"}
        values["asset_number"] = ""
        device = Device(customer=customer or self._device(example).customer)
        save_device(self.calibrator, device, values)
        return example | {"device": values}

    def _device(self, example: Example) -> Device:
        return Device.objects.filter(serial=example["device"]["serial"]).earliest("id")

    def _order(self, example: Example, days_ago: int) -> Order:
        device = self._device(example)
        line = {"device": device, "condition": "外观完好", "assignee": self.calibrator}
        if days_ago > LONG_AGO:
            line["returned_on"] = self.today - timedelta(days_ago - 3)
        values = {
            "customer": device.customer,
            "received_on": self.today - timedelta(days_ago + 2),
            "promised_on": self.today - timedelta(days_ago - 5),
            "decision_rule": example.get("decision_rule", DecisionRule.NONE),
            "interval_months": example.get("interval_months"),
            "lines": [line],
        }
        return save_order(self.calibrator, Order(), values)

    def begun(self, example: Example, days_ago: int, **entered: Any) -> Session:
        method = LabMethod.objects.get(code=example["method"])
        values = example["record"] | {
            "device": self._device(example),
            "order": self._order(example, days_ago),
            "calibrated_on": self.today - timedelta(days_ago),
            "items": points_of(method.current.definition, example["record"]["items"]),
            "standards": {
                role: [Standard.objects.get(number=standard["number"])]
                for role, standard in example["standards"].items()
            },
        }
        return start_session(self.calibrator, method, values | entered)

    def submitted(self, example: Example, days_ago: int) -> Session:
        session = self.begun(example, days_ago)
        session = edit_session(self.calibrator, session, session.revision, example["record"])
        return self.submit(session)

    def submit(self, session: Session) -> Session:
        session = submit(self.calibrator, session, session.revision)
        compute(session.pk)
        return session

    def returned(self, example: Example, days_ago: int) -> Session:
        session = self.submitted(example, days_ago)
        reason = "请对照纸质记录，再核对一遍第 1 行的读数。"
        return return_session(self.verifier, session, session.revision, reason)

    def verified(self, example: Example, days_ago: int) -> Session:
        return self.verify(self.submitted(example, days_ago))

    def verify(self, session: Session) -> Session:
        return verify(self.verifier, session, session.revision)

    def approve(self, *sessions: Session) -> list[Certificate]:
        """Together, since a password is slow to check."""
        shown = [(session, session.revision) for session in sessions]
        for outcome in approve_several(self.approver, shown, self.password):
            if outcome.refusal:
                raise outcome.refusal
        return list(Certificate.objects.filter(session__in=sessions).order_by("id"))

    def issued(self, example: Example, days_ago: int) -> Certificate:
        return self.issue(*self.approve(self.verified(example, days_ago)))

    def issue(self, certificate: Certificate) -> Certificate:
        issue(certificate.pk)
        certificate.refresh_from_db()
        return certificate
