"""A list of customers, and the customers that another list names."""

from collections import defaultdict

from django.utils.translation import gettext as _

from instruments.models import Customer
from instruments.models.imports import Outcome
from instruments.registers.planning.matching import are_told_apart, paired, repeats, same
from instruments.registers.planning.plan import Plan, Target, given, require
from instruments.registers.reading.lines import Line
from uncertainty.errors import shown

CONTACTS = ("address", "contact", "phone", "email")
FIELDS = ("name", "name_en", *CONTACTS, "decision_rule")


def _stored(plan: Plan) -> list[Target]:
    return list(plan.stored(Customer.objects.all(), *FIELDS, "archived_on"))


def plan_customers(plan: Plan) -> None:
    firsts: dict[str, Line] = {}
    for line in plan.taken():
        if require(line, "name"):
            first = firsts.setdefault(same(line.values["name"]), line)
            if first is not line and not are_told_apart(first, line):
                repeats(line, first, "name")
    lines, stored = plan.taken(), _stored(plan)
    every = [key for key in (*FIELDS, "archived_on") if key in plan.layout.places]
    pairs = paired(lines, stored, [[*every, "id"], every, ["name", "id"], ["name", "address"]])
    taken, namesakes = set(pairs.values()), defaultdict(list)
    for customer in stored:
        if customer not in taken:
            namesakes[same(customer.get("name"))].append(customer)
    for line in lines:
        found = [pairs[line]] if line in pairs else namesakes.pop(same(line.values["name"]), [])
        if len(found) > 1:
            _refuse_namesakes(line, "name")
        elif found:
            plan.update(line, found[0], FIELDS)
            plan.keep_archived(line, found[0])
        else:
            line.outcome = Outcome.ADDED
            plan.add(line, Customer, given(line, (*FIELDS, "archived_on")))
    note_missing_addresses(plan)


def _refuse_namesakes(line: Line, key: str) -> None:
    message = _("Several customers have this name. Give the address of the one that is meant.")
    line.refuse(key, "namesakes", message)


def note_missing_addresses(plan: Plan) -> None:
    if count := sum(not each.pk and not each.get("address") for each in plan.writes[Customer]):
        message = _("New customers without an address, which a certificate must state: %(count)d.")
        plan.notes.append(message % {"count": count})


class Directory:
    """Finds the customer that a row names, or adds them."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.named: defaultdict[str, list[Target]] = defaultdict(list)
        self.in_english: defaultdict[str, list[Target]] = defaultdict(list)
        self.noted: set[tuple[Target, str]] = set()
        for customer in _stored(plan):
            self.named[same(customer.get("name"))].append(customer)
            self.in_english[same(customer.get("name_en"))].append(customer)

    def namesakes(self, line: Line, key: str) -> list[Target]:
        """Those whom the row could mean."""
        name = same(line.values[key])
        found = self.named.get(name) or (name and self.in_english.get(name)) or []
        for own, column in (("name", key), ("address", "address"), ("contact", "contact")):
            if len(found) > 1:
                found = [c for c in found if c.get(own) == line.values.get(column, "")] or found
        return found

    def find(self, line: Line, key: str, found: list[Target]) -> Target | None:
        name = line.values[key]
        found = [each for each in found if not each.get("archived_on")] or found
        if len(found) > 1:
            _refuse_namesakes(line, key)
            return None
        if not found:
            found = self.named[same(name)] = [Target(Customer, None, {}, {"name": name})]
            self.plan.writes[Customer] += found
            line.note(key, "new_customer", _("This customer is new, and is added."))
        return found[0]

    def complete(self, line: Line, customer: Target) -> None:
        """A list of devices gives what its customers lack, and changes nothing that they have."""
        for key, value in given(line, CONTACTS).items():
            if not (known := customer.get(key)):
                self.plan.set(line, customer, key, value)
            elif same(known) != same(value) and (customer, key) not in self.noted:
                self.noted.add((customer, key))
                message = _("The customer keeps “%(text)s”. A list of customers can change it.")
                line.note(key, "kept", message % {"text": shown(known)})
