"""The demo lab's people, customers, devices and standards."""

import tomllib
from datetime import date, timedelta
from functools import cache
from importlib.resources import files
from typing import Any

from instruments.actions.outside import save_outside
from instruments.actions.register import add_account, save_customer, save_device
from instruments.actions.standards import save_standard, save_traceability
from instruments.models import (
    Customer,
    Device,
    OutsideCalibration,
    Standard,
    TraceabilityCertificate,
)
from labcal.founding import set_up
from laboratory.actions.people import save_person
from laboratory.models import Lab, User

Example = dict[str, Any]  # one method's device, standards and record

PROFILE = {
    "name": "示例计量校准实验室",
    "name_en": "Example Calibration Laboratory",
    "address": "示例市示例区计量路 1 号",
    "address_en": "1 Metrology Road, Example City",
    "phone": "000-0000 0000",
    "email": "lab@example.com",
    "authorisation": "本实验室仅用于演示，未获任何机构的授权或认可。",
    "is_demo": True,
}
ADMINISTRATOR: dict[str, Any] = {"username": "admin", "name": "演示管理员"}
STAFF: list[dict[str, Any]] = [
    {"username": "calibrator", "name": "演示校准员", "is_calibrator": True},
    {"username": "verifier", "name": "演示核验员", "is_verifier": True},
    {"username": "approver", "name": "演示批准人", "post": "技术负责人", "is_approver": True},
]
CUSTOMERS = {
    "customer1": {
        "name": "示例电器检测有限公司",
        "name_en": "Example Electrical Testing Co., Ltd.",
        "address": "示例市高新区检测路 18 号",
        "contact": "质量部",
        "phone": "000-0000 0001",
    },
    "customer2": {
        "name": "示例交通材料研究院",
        "name_en": "Example Road Materials Institute",
        "address": "示例市经开区材料路 66 号",
        "contact": "设备科",
        "phone": "000-0000 0002",
    },
}
USERNAMES = [*(person["username"] for person in (ADMINISTRATOR, *STAFF)), *CUSTOMERS]
CALIBRATED_DAYS_AGO = 120
LAPSING = {
    "name": "标准砝码",
    "number": "BZ-901",
    "range_from": "1 g",
    "range_to": "500 g",
    "accuracy": {"mpe": {"absolute": "2.5 mg"}},
}
DUE_IN_DAYS = (12, -9, 150, 25)  # of a device like each example's, last calibrated elsewhere


@cache
def examples() -> dict[str, Example]:
    paths = sorted((files(__package__) / "examples").iterdir(), key=lambda path: path.name)
    loaded = (tomllib.loads(path.read_text("utf-8")) for path in paths)
    return {example["method"]: example for example in loaded}


def found_demo() -> None:
    admin = set_up(PROFILE, ADMINISTRATOR)
    for person in STAFF:
        save_person(admin, User(), person)
    customers = {}
    for number, (username, values) in enumerate(CUSTOMERS.items(), start=1):
        customers[username] = customer = save_customer(admin, Customer(), values)
        add_account(admin, customer, {"username": username, "name": f"演示客户 {number}"})
    calibrated_on = Lab.current().today() - timedelta(CALIBRATED_DAYS_AGO)
    for example in examples().values():
        save_device(admin, Device(customer=customers[example["customer"]]), example["device"])
        for standard in example["standards"].values():
            add_standard(admin, standard, calibrated_on)
    add_standard(admin, LAPSING, Lab.current().today() - timedelta(345))
    for example, days in zip(examples().values(), DUE_IN_DAYS, strict=False):
        _add_device_due(admin, customers[example["customer"]], example["device"], days)


def _add_device_due(user: User, customer: Customer, like: dict[str, Any], days: int) -> None:
    values = like | {"serial": f"{like['serial']}-A", "asset_number": ""}
    device = save_device(user, Device(customer=customer), values)
    day = Lab.current().today() + timedelta(days - 364)
    past = {"issuer": "示例市计量测试所", "number": f"CS{day:%Y%m%d}", "calibrated_on": day}
    save_outside(user, OutsideCalibration(device=device), past)


def add_standard(user: User, example: dict[str, Any], calibrated_on: date) -> Standard:
    values = dict(example)
    accuracy = [values.pop("accuracy")]
    certificate = traceability_of(values["number"], calibrated_on) | {"accuracy": accuracy}
    standard = save_standard(user, Standard(), values)
    save_traceability(user, TraceabilityCertificate(standard=standard), certificate)
    return standard


def traceability_of(number: str, calibrated_on: date) -> dict[str, Any]:
    return {
        "issuer": "示例计量科学研究院",
        "number": f"SL{calibrated_on.year}-{number[-3:]}",
        "calibrated_on": calibrated_on,
    }
