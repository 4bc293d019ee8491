from collections import Counter

import pytest

from instruments.methods import (
    blank_record,
    certificate_tables,
    evaluate,
    facts,
    library,
    load_method,
    record_tables,
)
from tests.instruments.methods.cases import (
    ADHESION,
    BATH,
    COMPRESSION,
    METHODS,
    TUBE,
    at,
    complete,
    results,
)


def cells(tables):
    return [cell for table in tables for row in (*table.head, *table.body) for cell in row]


def on_record(code, record, **options):
    tables = record_tables(
        METHODS[code], record, evaluate(METHODS[code], record).as_json(), **options
    )
    return [table for each in tables.values() for table in each]


def certificate(code, changes=None, **options):
    return certificate_tables(
        METHODS[code], complete(code, changes), results(code, changes), **options
    )


def words(row):
    return [f"{cell.label.zh if cell.label else cell.text} {cell.unit}".strip() for cell in row]


def leaves(data, path):
    if not isinstance(data, dict | list):
        return {path: data}
    pairs = data.items() if isinstance(data, dict) else enumerate(data)
    return {p: v for key, value in pairs for p, v in leaves(value, f"{path}.{key}").items()}


def widths(table):
    """The columns that each line of the head, and of the body, covers."""
    covered = Counter()
    for top, row in enumerate((*table.head, *table.body)):
        for cell in row:
            covered.update(dict.fromkeys(range(top, top + cell.rowspan), cell.colspan))
    assert len(covered) == len(table.head) + len(table.body)
    return set(covered.values())


LONGER = {
    TUBE: {"items.swing_angle.0.left": ["59 40"] * 5, "items.aperture.1.study": ["0.4"] * 12},
    ADHESION: {"items.force.1.readings": ["2500"] * 30},
    COMPRESSION: {"items.time.0.indication": ["15", "x", "", "15", "15", "15"]},
    BATH: {"items.temperature.0.scans": [["5"] * 6] * 19},
}


@pytest.mark.parametrize("code", METHODS)
def test_all_that_was_typed_stands_once_in_the_record(code):
    for record in (complete(code, LONGER[code]), blank_record(METHODS[code])):
        for form in (True, False):
            entries = [c for c in cells(on_record(code, record, form=form)) if c.entry]
            shown = {cell.entry.path: cell.text for cell in entries}
            typed = {p: v for p, v in leaves(record["items"], "items").items() if v or form}
            assert typed.items() <= shown.items()
            assert len({cell.entry.name.en for cell in entries}) == len(shown) == len(entries)


@pytest.mark.parametrize("code", METHODS)
def test_every_table_is_a_rectangle_that_fits_a_page(code):
    record = complete(code, LONGER[code])
    tables = [
        *on_record(code, record),
        *on_record(code, blank_record(METHODS[code]), form=True),
        *certificate(code, LONGER[code]),
        *certificate(code, verdicts=True),
    ]
    for table in tables:
        (width,) = widths(table)
        assert width <= 16


@pytest.mark.parametrize("code", METHODS)
def test_every_result_and_u_is_on_the_certificate(code):
    shown = {cell.result: cell.text for cell in cells(certificate(code)) if cell.result}
    for path, text in leaves(results(code)["items"], "items").items():
        if path.endswith(".text") and ".limit." not in path:
            assert shown[path.removesuffix(".text")] == text
        elif path.endswith(".U_text") and ".mean." not in path:  # a mean's U is its error's
            assert shown[path.removesuffix("_text")] == text


def test_optional_fields_print_only_when_filled():
    def studies(record, **options):
        return any(
            ".study." in c.entry.path for c in cells(on_record(BATH, record, **options)) if c.entry
        )

    assert not studies(complete(BATH))
    assert studies(complete(BATH), form=True)
    assert studies(complete(BATH, {"items.height.0.study": ["210", "211"]}))


def test_the_compression_certificate_is_one_table_with_the_check_first():
    (table,) = certificate(COMPRESSION)
    assert [words(table.body[n]) for n in (0, 1, 7)] == [
        ["1", "设备校准前检查", "符合"],
        ["2", "正压力", "4 N", "-0.016 N", "-0.40 %", "0.25 %"],
        ["3", "时间", "15 s", "0.30 s", "—", "0.47 s"],
    ]


def test_a_verdict_is_printed_only_when_asked_for():
    low = {"items.height.0.readings": ["160"] * 4}
    assert words(certificate(BATH, low)[0].body[-1]) == [
        "4",
        "水浴空间高度",
        "160.00 mm",
        "0.31 mm",
    ]
    assert words(certificate(BATH, low, verdicts=True)[0].body[-1])[-2:] == ["≥170 mm", "不合格"]


def test_two_limits_in_one_cell_are_told_apart():
    diameter, force = certificate(ADHESION, verdicts=True)
    assert (diameter.body[0][-2].text, diameter.notes) == ("±0.5 mm", ())
    assert force.body[0][-2].text == "±1.0 %; ≤1.0 %"
    assert force.notes[-1].en.endswith("in order, for: Relative error; Repeatability.")


def test_a_details_own_words_stay_text():
    method = load_method(library()[COMPRESSION].replace('\ntype = "check"', '\ntype = "text"'))
    record = complete(COMPRESSION, {"details.precheck": "2*3*4"})
    (table,) = certificate_tables(method, record, evaluate(method, record).as_json())
    assert (table.body[0][-1].text, table.body[0][-1].label) == ("2*3*4", None)


def test_the_baths_record_says_where_its_sensors_sit():
    (note,) = on_record(BATH, complete(BATH))[1].notes
    assert "#3 (0.5, 0.5, 0.5)" in note.zh


def test_the_adhesion_certificate_gives_the_formulas_and_the_largest_u():
    _, force = certificate(ADHESION, {"items.force.1.setting": "２，５ kN"})
    assert words(force.head[1])[-2:] == ["*F* − *F*m", "(*F*m − *F*)/*F*"]
    assert "*U* = 29 N" in force.notes[0].en
    assert "*U* = 0.54 %" in force.notes[0].en
    assert words(force.body[1])[0] == "2.5 kN"


def test_the_tables_as_found_hold_only_what_was_measured_twice():
    before = {"as_found": {"water_flow": at(complete(TUBE), "items.water_flow")}}
    (table,) = certificate(TUBE, before, section="as_found")
    assert table.body[0][2].result == "as_found.water_flow.0.flow"
    assert len(on_record(TUBE, complete(TUBE, before), section="as_found")) == 1


def test_a_fact_is_kept_as_typed_and_printed_tidily():
    record = complete(COMPRESSION, {"environment.temperature": "２３。０℃"})
    temperature, *_, vibration = facts(METHODS[COMPRESSION], record, "environment")
    assert (temperature.typed, temperature.printed.zh, temperature.requirement) == (
        "２３。０℃",
        "23.0 ℃",
        "(21～30) ℃",
    )
    assert (vibration.entry.path, vibration.printed.en) == ("environment.vibration", "Pass")
