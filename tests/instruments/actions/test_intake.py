import pytest

from instruments.actions.orders import assign, hand_back, save_order
from instruments.models import Customer, Device, Order
from laboratory.models import AuditEvent
from laboratory.refusals import Forbidden, Invalid
from tests.bench import paths_of

NEW = {"name": "丙公司", "address": "新路 1 号"}


@pytest.fixture
def receive(admin, today):
    def receive(customer, *devices):
        lines = [{"device": device} for device in devices]
        return save_order(
            admin, Order(), {"customer": customer, "received_on": today, "lines": lines}
        )

    return receive


def test_a_known_name_and_serial_are_recognised_whatever_their_case_or_width(receive, device):
    order = receive({"name": "甲检测公司"}, {"serial": "ｓｎ－００１", "name": ""})

    assert (order.customer, order.lines.get().device) == (device.customer, device)


def test_another_customers_serial_is_another_device(receive, device):
    order = receive(NEW, {"serial": device.serial, "name": device.name})

    assert order.lines.get().device.customer.name == "丙公司"


@pytest.mark.parametrize("serial", ["", "/", "无"])
def test_devices_without_a_serial_are_not_taken_for_one_another(receive, customer, serial):
    receive(customer, *[{"serial": serial, "name": "砝码"}] * 2)

    assert Device.objects.count() == 2


@pytest.mark.parametrize(
    ("customer_typed", "devices", "path"),
    [
        ({"name": "甲检测公司", "address": "别处"}, [], "customer"),
        ({"name": ""}, [], "customer.name"),
        ({"name": "丙公司", "address": " "}, [], "customer.address"),
        ({"name": "甲检测公司"}, [{"serial": "SN-001", "name": "卡尺"}], "lines.0.device"),
        (NEW, [{"serial": "1", "name": "卡尺"}, {"serial": "2"}], "lines.1.device.name"),
        (NEW, [{"serial": "1", "name": "卡尺"}] * 2, "lines.1.device"),
    ],
)
def test_a_doubt_is_refused_at_its_field_and_adds_nothing(
    receive, device, customer_typed, devices, path
):
    with pytest.raises(Invalid) as refused:
        receive(customer_typed, *devices)

    assert paths_of(refused) == [path]
    assert (Customer.objects.count(), Device.objects.count(), Order.objects.count()) == (1, 1, 0)


def test_an_order_is_done_when_its_last_device_has_gone_back(receive, admin, device, today):
    order = receive(device.customer, device, {"name": "卡尺"})

    hand_back(admin, order, [device])
    hand_back(admin, order, [device])
    assert [line.returned_on for line in order.lines.all()] == [today, None]
    assert AuditEvent.objects.about(order).count() == 2
    assert (Order.objects.open().count(), Order.objects.done().count()) == (1, 0)

    hand_back(admin, order, Device.objects.all())
    assert (Order.objects.open().count(), Order.objects.done().count()) == (0, 1)


def test_work_is_assigned_by_staff_to_a_calibrator(receive, admin, calibrator, owner, device):
    order = receive(device.customer, device)

    with pytest.raises(Forbidden):
        assign(owner, order, [device], calibrator)
    with pytest.raises(Invalid):
        assign(admin, order, [device], admin)
    assert assign(admin, order, [device], calibrator).lines.get().assignee == calibrator
