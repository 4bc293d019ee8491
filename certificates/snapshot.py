"""All that a certificate says, frozen at approval. Its documents are drawn from this alone.

Snapshots are stored for good: a field may be added, with a default, but never renamed.
"""

from datetime import date
from typing import Any, Literal

from instruments.methods.tables import Frozen, Table, Text

Extent = Literal["none", "some", "all"]


class Party(Frozen):
    name: str
    name_en: str = ""
    address: str = ""
    address_en: str = ""
    contact: str = ""
    phone: str = ""
    email: str = ""
    website: str = ""


class Issuer(Party):
    """The lab. Its images are PNG files, by their names in the file store, which never change."""

    authorisation: str = ""  # 校准机构授权说明, in the lab's own words
    logo: str = ""
    seal: str = ""
    accreditation_mark: str = ""


class Device(Frozen):
    name: str
    model: str = ""
    serial: str = ""
    manufacturer: str = ""
    asset_number: str = ""


class Signer(Frozen):
    name: str
    post: str = ""
    signed_on: date


class Specification(Frozen):
    method: str
    version: str  # the method file's SHA-256
    title: Text
    code: Text  # as the lab cites it; may be empty


class StandardUsed(Frozen):
    role: str
    name: str
    model: str = ""
    number: str
    range: str
    accuracy: str
    certificate: str
    issuer: str
    valid_until: date | None  # None only in a draft, whose standard may lack a certificate


class Certified(Frozen):
    """A standard's certified values and drift, as its traceability certificate gives them."""

    number: str
    points: tuple[dict[str, str], ...]
    drift: tuple[dict[str, str], ...]


class Fact(Frozen):
    """A labelled line of the record's head, such as the temperature or the device's condition."""

    label: Text
    value: Text


class Amendment(Frozen):
    label: Text
    old: Text
    new: Text


class Correction(Amendment):
    """Of the raw record, after it had been submitted."""

    by: str
    on: date
    return_reason: str


class Logged(Frozen):
    """A table of the raw record that was filled from a logger's file."""

    table: Text
    file: str
    sha256: str
    window: str
    interval: str
    channels: str
    converted: tuple[str, ...]
    changed: int  # cells, since


class Replaces(Frozen):
    number: str
    issued_on: date
    reason: str
    amendments: tuple[Amendment, ...]


class Snapshot(Frozen):
    format: Literal[1] = 1
    specimen: bool = False  # from a demo lab
    number: str  # empty in a draft, and in the raw record of work not yet approved
    record_number: str
    order_number: str = ""
    qr_text: str
    lab: Issuer
    customer: Party
    device: Device
    specification: Specification
    received_on: date | None
    calibrated_on: date | None
    issued_on: date | None
    calibrator: Signer | None
    verifier: Signer | None
    approver: Signer | None
    place: str
    environment: tuple[Fact, ...]
    details: tuple[Fact, ...]  # for the raw record; what a certificate needs is in its tables
    standards: tuple[StandardUsed, ...]
    sampling: str = ""
    deviation: str = ""
    remarks: str = ""
    tables: tuple[Table, ...]
    tables_as_found: tuple[Table, ...] = ()  # before an adjustment; `tables` then come after it
    record_tables: tuple[Table, ...]
    record_tables_as_found: tuple[Table, ...] = ()
    corrections: tuple[Correction, ...] = ()  # for the raw record
    logged: tuple[Logged, ...] = ()  # for the raw record
    certified: tuple[Certified, ...] = ()
    conformity: Text | None = None  # the verdict with its rule, where the customer asked for one
    outside_scope: Extent = "none"  # which results the lab's accreditation does not cover
    interval_months: int | None = None  # where agreed
    results: dict[str, Any]  # as `labcal compute` prints them
    replaces: Replaces | None = None
    audit_hash: str = ""  # of the record's last event, its approval; the signature carries it
