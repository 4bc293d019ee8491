from instruments.models.customers import Customer, CustomerAccount, DecisionRule, Device
from instruments.models.methods import LabMethod, MethodVersion
from instruments.models.orders import Order, OrderLine
from instruments.models.outside import OutsideCalibration
from instruments.models.sessions import Session, StandardUse
from instruments.models.standards import Standard, TraceabilityCertificate

__all__ = [
    "Customer",
    "CustomerAccount",
    "DecisionRule",
    "Device",
    "LabMethod",
    "MethodVersion",
    "Order",
    "OrderLine",
    "OutsideCalibration",
    "Session",
    "Standard",
    "StandardUse",
    "TraceabilityCertificate",
]
