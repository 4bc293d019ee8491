from instruments.models.customers import Customer, CustomerAccount, DecisionRule, Device
from instruments.models.findings import Decision, Finding
from instruments.models.imports import PreviewedRow, RegisterImport
from instruments.models.loggers import LoggerFile, LoggerImport
from instruments.models.methods import LabMethod, MethodDraft, MethodVersion
from instruments.models.orders import Order, OrderLine
from instruments.models.outside import OutsideCalibration
from instruments.models.sessions import Session, StandardUse
from instruments.models.standards import Standard, TraceabilityCertificate
from instruments.models.upkeep import IntermediateCheck, Outage

__all__ = [
    "Customer",
    "CustomerAccount",
    "Decision",
    "DecisionRule",
    "Device",
    "Finding",
    "IntermediateCheck",
    "LabMethod",
    "LoggerFile",
    "LoggerImport",
    "MethodDraft",
    "MethodVersion",
    "Order",
    "OrderLine",
    "Outage",
    "OutsideCalibration",
    "PreviewedRow",
    "RegisterImport",
    "Session",
    "Standard",
    "StandardUse",
    "TraceabilityCertificate",
]
