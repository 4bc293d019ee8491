"""Holds a DCC to PTB's schema, and its units to PTB's own parser.

root = checked(dcc_of(method, record, decision_rule="simple"))
assert stated(root, "items.force.0.error") == [("2.7", "\\\\newton", "1.6", "2")]
"""

import warnings
from functools import cache

import pytest
from dsi_unit import DsiUnit
from lxml import etree

from certificates.dcc import render_dcc
from certificates.snapshot import Fact
from instruments import methods
from tests.certificates.printing.samples import snapshot
from tests.shared import shared

NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}


@cache
def schema():
    """Its imports are named by relative paths, so nothing is fetched."""
    offline = etree.XMLParser(no_network=True)
    return etree.XMLSchema(etree.parse(shared("dcc") / "v3.3.0" / "dcc.xsd", offline))


def checked(xml):
    """The root of a DCC that is valid, and whose units are D-SI or marked as outside it."""
    root = etree.fromstring(xml)
    schema().assertValid(root)
    for unit in set(" ".join(find(root, "//si:unit/text() | //si:unitXMLList/text()")).split()):
        if not unit.startswith("|"):
            dsi(unit)
    assert not find(root, "//si:hybrid/*[1]/*[starts-with(., '|')]"), "the SI value comes first"
    assert set(" ".join(find(root, "//@refId")).split()) <= set(find(root, "//@id"))
    return root


def dsi(unit):
    assert unit.startswith("\\"), unit
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        parsed = DsiUnit(unit)
    assert parsed.valid, (unit, parsed.warnings)
    return parsed


def find(element, path, **variables):
    return element.xpath(path, namespaces=NAMESPACES, **variables)


def stated(root, path):
    """A result's value, unit, U and k: once, or in the SI and then as printed."""
    reals = find(root, "//*[@id=$id]/si:real | //*[@id=$id]/si:hybrid/si:real", id=path)
    parts = "si:value | si:unit | .//si:valueExpandedMU | .//si:coverageFactor"
    return [tuple(part.text for part in find(real, parts)) for real in reals]


def frozen(method, record, decision_rule=None, scope=None, **changes):
    """The snapshot of a record, without a database."""
    results = methods.evaluate(method, record, decision_rule=decision_rule, scope=scope).as_json()
    parts = {"results": results, "standards": ()}
    for section, suffix in (("items", ""), ("as_found", "_as_found")):
        if section in record:
            by_item = methods.record_tables(method, record, results, section)
            parts[f"record_tables{suffix}"] = [t for tables in by_item.values() for t in tables]
            parts[f"tables{suffix}"] = methods.certificate_tables(
                method, record, results, section, verdicts=bool(decision_rule)
            )
    for section in ("environment", "details"):
        facts = (each for each in methods.facts(method, record, section) if each.printed.zh)
        parts[section] = [Fact(label=each.entry.name, value=each.printed) for each in facts]
    if decision_rule:
        parts["conformity"] = methods.conformity_statement(results)
    return snapshot(**parts | changes)


def dcc_of(method, record, **options):
    return render_dcc(frozen(method, record, **options), method)


def assert_says_what_is_printed(root, says):
    """Every result and U in the certificate's tables is in the DCC, with the same digits."""
    results = dict(methods.each_result(says.results))
    tables = (*says.tables_as_found, *says.tables)
    cells = [cell for table in tables for row in table.body for cell in row if cell.result]
    assert cells
    for cell in cells:
        path = cell.result.removesuffix(".U")
        if path not in results:
            continue  # a limit, or a dash
        value, _, *uncertainty = stated(root, path)[-1]
        if cell.result.endswith(".U"):
            assert uncertainty[:1] == ([] if cell.text == "—" else [cell.text.rstrip("′")]), path
            printed = results[path].get("k_text", results[path].get("k"))
            assert all(float(k) == float(printed) for k in uncertainty[1:]), path
        elif "°" in cell.text:
            degrees, minutes = map(float, cell.text.strip("±-′").split("°"))
            assert abs(float(value)) == pytest.approx(degrees * 60 + minutes), path
            assert value.startswith("-") == cell.text.startswith("-"), path
        else:
            assert value == cell.text.removeprefix("±"), path
