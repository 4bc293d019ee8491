"""The cover's particulars: the numbers and dates, the device, the parties and the signers."""

from collections.abc import Iterator

from certificates.dcc.elements import (
    Element,
    dcc,
    group,
    identification,
    leaf,
    named,
    typed,
    words,
)
from certificates.snapshot import Party, Snapshot
from instruments.methods.tables import Text

COUNTRY = "CN"  # the schema requires one, and a lab's profile has none
LAB = "calibrationLaboratory"


def core_data(snapshot: Snapshot) -> Element:
    numbers = (
        identification(LAB, snapshot.record_number, named("原始记录编号", "Record No.")),
        identification(LAB, snapshot.order_number, named("委托单号", "Order No."), "basic_orderNo"),
    )
    places = {snapshot.customer.address: "customer", snapshot.lab.address: "laboratory"}
    return dcc(
        "coreData",
        leaf("dcc:countryCodeISO3166_1", COUNTRY),
        leaf("dcc:usedLangCodeISO639_1", "zh"),
        leaf("dcc:usedLangCodeISO639_1", "en"),
        leaf("dcc:mandatoryLangCodeISO639_1", "zh"),
        leaf("dcc:uniqueIdentifier", snapshot.number),
        group("identifications", numbers),
        leaf("dcc:receiptDate", snapshot.received_on),
        leaf("dcc:beginPerformanceDate", snapshot.calibrated_on),
        leaf("dcc:endPerformanceDate", snapshot.calibrated_on),
        leaf("dcc:performanceLocation", places.get(snapshot.place, "other")),
        leaf("dcc:issueDate", snapshot.issued_on),
        _substituted(snapshot.replaces.number) if snapshot.replaces else None,
    )


def _substituted(number: str) -> Element:
    return dcc(
        "reportAmendedSubstituted",
        leaf("dcc:typeOfChange", "substituted"),
        leaf("dcc:replacedUniqueIdentifier", number),
    )


def device(snapshot: Snapshot) -> Element:
    item = snapshot.device
    serial = named("出厂编号", "Serial No.")
    numbers = group(
        "identifications",
        (
            identification("manufacturer", item.serial, serial, "basic_serialNumber"),
            identification("customer", item.asset_number, named("设备编号", "Asset No.")),
        ),
    )
    if numbers is None:  # the schema requires one
        own = identification(LAB, snapshot.number, named("证书编号", "Certificate No."))
        numbers = dcc("identifications", own)
    return dcc(
        "item",
        typed("name", item.name),
        dcc("manufacturer", typed("name", item.manufacturer)) if item.manufacturer else None,
        leaf("dcc:model", item.model),
        numbers,
    )


def contact(tag: str, party: Party) -> Element:
    """An address is one line, so it is not guessed apart into street and city."""
    further = [typed("further", party.address, party.address_en)]
    for zh, en, text in (("联系人", "Contact", party.contact), ("网址", "Website", party.website)):
        if text:
            further.append(dcc("further", named(zh, en), leaf("dcc:content", text)))
    return dcc(
        tag,
        typed("name", party.name, party.name_en),
        leaf("dcc:eMail", party.email),
        leaf("dcc:phone", party.phone),
        dcc("location", further),
    )


def signers(snapshot: Snapshot) -> Iterator[Element]:
    for role, zh, en, signer in (
        ("approver", "批准人", "Approved by", snapshot.approver),
        ("verifier", "核验员", "Verified by", snapshot.verifier),
        ("calibrator", "校准员", "Calibrated by", snapshot.calibrator),
    ):
        if signer:
            description = words("description", Text(zh=zh, en=en))
            if role == "approver" and (post := leaf("dcc:content", signer.post)) is not None:
                description.append(post)
            yield dcc(
                "respPerson",
                dcc("person", typed("name", signer.name)),
                description,
                leaf("dcc:role", role),
                leaf("dcc:mainSigner", "true" if role == "approver" else None),
            )
