"""The demo lab's work, in every state."""

import secrets
from datetime import timedelta
from itertools import cycle

from certificates.actions import approve
from certificates.models import Certificate
from certificates.tasks import issue
from instruments.actions.drafts import edit_session, start_session
from instruments.actions.orders import hand_back, save_order
from instruments.actions.register import save_device
from instruments.actions.review import return_session, submit, verify
from instruments.methods import points_of
from instruments.models import DecisionRule, Device, LabMethod, Order, Session, Standard
from instruments.tasks import compute
from labcal.demo.register import Example, examples
from laboratory.models import Lab, User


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
        issued = {}
        for index, (code, example) in enumerate(examples().items()):
            issued[code] = self.issued(example, days_ago=20 - 3 * index)
            order = issued[code].session.order
            if order and index < len(examples()) - 1:  # the last one waits to be collected
                hand_back(self.calibrator, order, [self._device(example)])
        steps = (self.verified, self.submitted, self.returned, self.begun)
        for number, (step, example) in enumerate(zip(steps, cycle(examples().values())), start=2):
            step(self._another_device(example, number), days_ago=1)
        self._order(self._another_device(example, number + 1), days_ago=-2)  # received today
        return issued

    def _another_device(self, example: Example, number: int) -> Example:
        values = example["device"] | {"serial": f"{example['device']['serial']}-{number}"}
        values["asset_number"] = ""
        save_device(self.calibrator, Device(customer=self._device(example).customer), values)
        return example | {"device": values}

    def _device(self, example: Example) -> Device:
        return Device.objects.filter(serial=example["device"]["serial"]).earliest("id")

    def _order(self, example: Example, days_ago: int) -> Order:
        device = self._device(example)
        values = {
            "customer": device.customer,
            "received_on": self.today - timedelta(days_ago + 2),
            "promised_on": self.today - timedelta(days_ago - 5),
            "decision_rule": example.get("decision_rule", DecisionRule.NONE),
            "interval_months": example.get("interval_months"),
            "lines": [{"device": device, "condition": "外观完好", "assignee": self.calibrator}],
        }
        return save_order(self.calibrator, Order(), values)

    def begun(self, example: Example, days_ago: int) -> Session:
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
        return start_session(self.calibrator, method, values)

    def submitted(self, example: Example, days_ago: int) -> Session:
        session = self.begun(example, days_ago)
        session = edit_session(self.calibrator, session, session.revision, example["record"])
        session = submit(self.calibrator, session, session.revision)
        compute(session.pk)
        return session

    def returned(self, example: Example, days_ago: int) -> Session:
        session = self.submitted(example, days_ago)
        reason = "请对照纸质记录，再核对一遍第 1 行的读数。"
        return return_session(self.verifier, session, session.revision, reason)

    def verified(self, example: Example, days_ago: int) -> Session:
        session = self.submitted(example, days_ago)
        return verify(self.verifier, session, session.revision)

    def issued(self, example: Example, days_ago: int) -> Certificate:
        session = self.verified(example, days_ago)
        certificate = approve(self.approver, session, session.revision, self.password)
        issue(certificate.pk)
        certificate.refresh_from_db()
        return certificate
