"""The whole file."""

from collections.abc import Iterable
from importlib.metadata import version

from lxml import etree

from certificates.dcc import conditions, particulars
from certificates.dcc.elements import NAMESPACES, Element, dcc, group, leaf, named, typed, words
from certificates.dcc.results import item_result
from certificates.dcc.rows import printed_items
from certificates.dcc.statements import NONE, statements, unit_definitions
from certificates.printing.names import RESULTS
from certificates.snapshot import Snapshot
from instruments.methods import Method
from instruments.methods.tables import Text
from uncertainty.decimals import precisely

SCHEMA_VERSION = "3.3.0"
SCHEMA = f"https://ptb.de/dcc https://ptb.de/dcc/v{SCHEMA_VERSION}/dcc.xsd"

AS_LEFT = Text(zh="调整后", en="As left")
AS_FOUND = Text(zh="调整前", en="As found")


@precisely
def render_dcc(snapshot: Snapshot, method: Method) -> bytes:
    """`method` is the version that the snapshot names."""
    results = _measurement_results(snapshot, method)
    root = dcc(
        "digitalCalibrationCertificate",
        _administrative_data(snapshot, _units_in(results)),
        results,
        schemaVersion=SCHEMA_VERSION,
    )
    root.set("{http://www.w3.org/2001/XMLSchema-instance}schemaLocation", SCHEMA)
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def _units_in(results: Element) -> list[str]:
    tags = (f"{{{NAMESPACES['si']}}}{tag}" for tag in ("unit", "unitXMLList"))
    return [unit for element in results.iter(*tags) for unit in (element.text or "").split()]


def _administrative_data(snapshot: Snapshot, units: Iterable[str]) -> Element:
    software = dcc("software", typed("name", "LabCal"), leaf("dcc:release", version("labcal")))
    vocabulary = dcc(
        "refTypeDefinition",
        named("通用术语", "General terms"),
        leaf("dcc:namespace", "basic"),
        leaf("dcc:link", "https://wiki.dcc.ptb.de/"),
    )
    return dcc(
        "administrativeData",
        dcc("dccSoftware", software),
        dcc("refTypeDefinitions", vocabulary),
        particulars.core_data(snapshot),
        dcc("items", particulars.device(snapshot)),
        dcc("calibrationLaboratory", particulars.contact("contact", snapshot.lab)),
        dcc("respPersons", particulars.signers(snapshot)),
        particulars.contact("customer", snapshot.customer),
        dcc("statements", statements(snapshot), unit_definitions(units)),
    )


def _measurement_results(snapshot: Snapshot, method: Method) -> Element:
    """As left comes first: a reader that takes only one gets the device as it is now."""
    found, left = (list(printed_items(snapshot, method, each)) for each in ("as_found", "items"))
    as_found = [item_result(snapshot, each) for each in found]
    as_left = [*conditions.details(snapshot, method), *(item_result(snapshot, e) for e in left)]
    if not found:
        return dcc("measurementResults", _stage(snapshot, method, RESULTS, as_left))
    return dcc(
        "measurementResults",
        _stage(snapshot, method, AS_LEFT, as_left, "afterAdjustment"),
        _stage(snapshot, method, AS_FOUND, as_found, "beforeAdjustment"),
    )


def _stage(
    snapshot: Snapshot, method: Method, name: Text, results: list[Element | None], status: str = ""
) -> Element:
    if all(each is None for each in results):  # the method prints nothing of what was measured
        results = [dcc("result", words("name", name), dcc("data", words("text", NONE)))]
    adjusted = conditions.adjustment(status, name) if status else None
    standards = (conditions.standard(used, method) for used in snapshot.standards)
    return dcc(
        "measurementResult",
        words("name", name),
        dcc("usedMethods", conditions.specification(snapshot)),
        group("measuringEquipments", standards),
        group("influenceConditions", (*conditions.environment(snapshot, method), adjusted)),
        dcc("results", results),
    )
