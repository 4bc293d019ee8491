import pytest

from instruments.methods import library, load_method
from instruments.methods.slips import slips
from tests.bench import METHODS, case, with_cell

METHOD = {method.code: method for method in map(load_method, library().values())}


def slips_in(code, **cells):
    items = case(f"{code}.complete")["items"]
    for path, text in cells.items():
        items = with_cell(items, path, text)
    return {slip.path: slip.message() for slip in slips(METHOD[code], {"items": items})}


@pytest.mark.parametrize("code", METHODS)
def test_a_good_record_has_no_slip(code):
    assert slips_in(code) == {}


@pytest.mark.parametrize(
    ("code", "path", "text", "said"),
    [
        ("coating-adhesion", "force.0.readings.1", "99.83", "0.1 times"),
        ("coating-adhesion", "diameter.0.readings.0", "2002", "100 times"),
        ("delineator-bath", "temperature.0.scans.3.2", "52.7", "10 times"),
        ("delineator-bath", "temperature.1.scans.3.2", "53.06", "far from its neighbours"),
        ("compression-recovery", "thickness.2.indication.4", "1.000", "0.001 times"),
        ("compression-recovery", "time.0.indication.4", "-14.9", "far from its neighbours"),
        ("oscillating-tube", "swing_angle.0.left.1", "95°50′", "far from its neighbours"),
    ],
)
def test_a_slip_is_flagged_at_its_cell_alone(code, path, text, said):
    found = slips_in(code, **{path: text})
    assert list(found) == [f"items.{path}"]
    assert said in found[f"items.{path}"]


def test_a_series_in_the_wrong_unit_is_flagged_once_against_its_point():
    found = slips_in("coating-adhesion", **{"force.1.readings": ["2.502", "2.506", "2.498"]})
    assert list(found) == ["items.force.1.readings.0"]
    assert "0.001 times what is expected, 2500" in found["items.force.1.readings.0"]


def test_a_slip_reaches_the_reviewer_and_stops_nothing(editor, pages, verifier, draft):
    editor.save({"items.force.0.readings.1": "99.83"})
    editor.reload()
    assert editor.post("submit").status_code == 200
    assert "Check its decimal point" in pages(verifier).get(draft.get_absolute_url()).text
