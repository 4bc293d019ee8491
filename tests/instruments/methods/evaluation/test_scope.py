import pytest

from instruments.methods import check_scope
from tests.instruments.methods.cases import ADHESION, BATH, METHODS, TUBE, at, results

# Its own U is 0.0269 mm at 20 mm, and 0.024 mm at 10 mm.
ERROR = {"item": "diameter", "result": "error"}


def first(**row):
    return at(results(ADHESION, scope=[ERROR | row]), "items.diameter.0.error")


def test_a_smaller_u_is_raised_and_the_reviewer_is_told():
    got = results(ADHESION, scope=[ERROR | {"from": "15 mm", "absolute": "100 μm"}])
    error, own = (at(each, "items.diameter.0.error") for each in (got, results(ADHESION)))

    assert (error["text"], error["U"], error["U_text"], error["cmc"]) == ("0.01", 0.1, "0.10", 0.1)
    assert (error["U_budget"], error["budget"]) == (own["U"], own["budget"])
    (note,) = got["problems"]
    assert (note["path"], note["severity"]) == ("items.diameter.0", "note")
    assert note["message"].endswith("raised from 0.027 mm to the lab's CMC, 0.10 mm.")


def test_a_larger_u_stands():
    error = first(absolute="0.01 mm")

    assert (error["U_text"], error["cmc"], "U_budget" in error) == ("0.027", 0.01, False)


def test_u_is_never_printed_below_the_cmc():
    assert first(absolute="0.0301 mm")["U_text"] == "0.031"
    scope = [{"item": "diameter", "result": "error", "absolute": "0.02401 mm"}]
    second = at(results(ADHESION, scope=scope), "items.diameter.1.error")
    assert ("U_budget" in second, second["U_text"]) == (False, "0.025")


def test_a_relative_part_is_of_the_point_or_of_the_quantity_named():
    assert first(absolute="0.01 mm", relative="0.2 %")["U"] == 0.05
    assert first(relative="1 %", of="mean")["U"] == pytest.approx(0.2000667)


def test_a_relative_cmc_holds_as_it_is_for_a_relative_result():
    scope = [{"item": "force", "result": "relative_error", "relative": "0.9 %"}]

    rows = results(ADHESION, scope=scope)["items"]["force"]

    assert [row["relative_error"]["U_text"] for row in rows] == ["0.90"] * 4


def test_an_angles_cmc_is_in_minutes():
    got = results(TUBE, scope=[{"item": "swing_angle", "result": "left", "absolute": "20′"}])

    assert [row["left"]["U_text"] for row in got["items"]["swing_angle"]] == ["20′", "28′"]
    assert got["problems"][0]["message"].endswith("from 16′ to the lab's CMC, 20′.")


def test_the_verdict_uses_the_raised_u():
    scope = [{"item": "temperature", "result": "upper_deviation", "absolute": "0.5 ℃"}]

    assert results(BATH, decision_rule="guard_band")["verdict"] == "pass"
    assert results(BATH, decision_rule="guard_band", scope=scope)["verdict"] == "fail"


def test_where_two_ranges_meet_the_larger_cmc_holds():
    scope = [
        ERROR | {"from": "10 mm", "to": "20 mm", "absolute": "0.04 mm"},
        ERROR | {"from": "20 mm", "to": "50 mm", "absolute": "0.06 mm"},
    ]

    rows = results(ADHESION, scope=scope)["items"]["diameter"]

    assert [row["error"]["U"] for row in rows] == [0.06, 0.04]


def test_what_the_scope_does_not_cover_is_flagged():
    scope = [{"item": "force", "result": "error", "to": "1 kN", "absolute": "1 N"}]

    items = results(ADHESION, scope=scope)["items"]

    inside = [
        (item, index, name)
        for item, rows in items.items()
        for index, row in enumerate(rows)
        for name, result in row.items()
        if not result.get("outside_scope")
    ]
    names = ("set_force", "mean", "error", "repeatability")  # all but `error` are without U
    assert inside == [("force", 0, name) for name in names]
    assert "outside_scope" not in str(results(ADHESION))


def test_a_range_of_force_does_not_cover_a_setting_in_megapascals():
    scope = [{"item": "force", "result": "error", "from": "0", "relative": "1 %"}]

    for of, outside in (("", [False, False, True, True]), ("set_force", [False] * 4)):
        rows = results(ADHESION, scope=[scope[0] | {"of": of}])["items"]["force"]
        assert ["outside_scope" in row["error"] for row in rows] == outside


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"item": "weight"}, "item"),
        ({"result": ""}, "result"),
        ({"of": "readings"}, "of"),
        ({"absolute": ""}, "absolute"),
        ({"absolute": "0.1"}, "absolute"),
        ({"absolute": "-1 mm"}, "absolute"),
        ({"absolute": ["1 mm"]}, "absolute"),
        ({"relative": "0.5"}, "relative"),
        ({"from": "1 N"}, "from"),
        ({"from": "2 mm", "to": "1 mm"}, "to"),
        ({"cmc": "1 mm"}, "cmc"),
        ({"result": "area", "absolute": "", "relative": "1 %"}, "of"),
        ({"item": "force", "result": "relative_error", "absolute": "0.3"}, "absolute"),
    ],
)
def test_a_faulty_row_is_named_and_blocks_the_record(changes, key):
    scope = [ERROR | {"absolute": "0.01 mm"} | changes]

    assert [problem.path for problem in check_scope(METHODS[ADHESION], scope)] == [f"0.{key}"]
    (problem,) = results(ADHESION, scope=scope)["problems"]
    assert (problem["path"], problem["severity"]) == (f"scope.0.{key}", "blocking")
