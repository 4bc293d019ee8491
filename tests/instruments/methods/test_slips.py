import pytest

from instruments.methods.slips import slips
from tests.instruments.methods.cases import ADHESION, BATH, COMPRESSION, METHODS, TUBE, complete


def slips_in(code, changes=None):
    return {slip.path: slip.message() for slip in slips(METHODS[code], complete(code, changes))}


@pytest.mark.parametrize("code", METHODS)
def test_a_good_record_has_no_slip(code):
    assert slips_in(code) == {}


@pytest.mark.parametrize(
    ("code", "path", "text", "said"),
    [
        (ADHESION, "force.0.readings.1", "99.83", "0.1 times"),
        (ADHESION, "diameter.0.readings.0", "2002", "100 times"),
        (BATH, "temperature.0.scans.3.2", "52.7", "10 times"),
        (BATH, "temperature.1.scans.3.2", "53.06", "far from its neighbours"),
        (COMPRESSION, "thickness.2.indication.4", "1.000", "0.001 times"),
        (COMPRESSION, "time.0.indication.4", "-14.9", "far from its neighbours"),
        (TUBE, "swing_angle.0.left.1", "59.40", "read as decimal degrees, 59°24′"),
        (TUBE, "swing_angle.0.left.1", "95°50′", "far from its neighbours"),
    ],
)
def test_a_slip_is_flagged_at_its_cell_alone(code, path, text, said):
    found = slips_in(code, {f"items.{path}": text})
    assert list(found) == [f"items.{path}"]
    assert said in found[f"items.{path}"]


def test_a_series_in_the_wrong_unit_is_flagged_once_against_its_point():
    found = slips_in(ADHESION, {"items.force.1.readings": ["2.502", "2.506", "2.498"]})
    assert list(found) == ["items.force.1.readings.0"]
    assert "0.001 times what is expected, 2500" in found["items.force.1.readings.0"]
