"""Matching needs no database: a record here is its method, its rows and their results."""

from datetime import date
from types import SimpleNamespace

import pytest
from django.utils.translation import override

from certificates.drift.devices import history_of
from certificates.drift.plotting import plot_of
from certificates.drift.points import by_point
from certificates.drift.reasons import headline, reasons
from certificates.reviewing.comparison import Pair
from instruments.methods import evaluate, library, load_method
from instruments.methods.format.loading import examples


@pytest.fixture(autouse=True)
def in_english():
    with override("en"):
        yield


def stored(value, unit="μm", U=0.3, limit=4):
    limits = {"limit": {"lower": -limit, "upper": limit, "text": f"±{limit} {unit}"}}
    return {"value": value, "unit": unit, "text": str(value), "U": U, "U_text": str(U)} | limits


def record(code, item, rows, year=2020, found=(), key="error"):
    """`rows` and `found` are pairs of a row as typed and its result."""
    sections = {"items": rows, "as_found": found}
    return SimpleNamespace(
        method=load_method(library()[code]),
        version=SimpleNamespace(method_id=code, interval_months=12),
        interval_months=None,
        calibrated_on=date(year, 3, 1),
        number=str(year),
        get_absolute_url=str,
        results={s: {item: [{key: r} for _, r in each]} for s, each in sections.items()},
        **{s: {item: [typed for typed, _ in each]} for s, each in sections.items()},
    )


def thickness(year, *rows, found=()):
    def typed(pairs):
        return [({"setting": setting, "resolution": "1"}, result) for setting, result in pairs]

    return record("compression-recovery", "thickness", typed(rows), year, typed(found)), None


def test_a_block_near_the_methods_point_and_a_result_in_another_unit_are_the_same_trail():
    history = history_of(
        [
            thickness(2020, ("502", stored(0.001, "mm", 0.0003, 0.005))),
            thickness(2021, ("499", stored(2))),
        ],
        advises=True,
    )

    (trail,) = history.trails
    assert [(e.value, e.U, e.bounds.upper) for e in trail.entries] == [(1, 0.3, 5), (2, 0.3, 4)]
    assert sorted(limit.y for limit in plot_of(trail, advises=True).limits) == [-5, -4, 4, 5]


def test_rows_at_one_point_are_told_apart_by_their_settings_and_then_by_their_order():
    rows = [("1", "0.1"), ("1.0", "1"), ("2", "1"), ("2", "1"), ("3", "1")]
    typed = [({"setting": at, "resolution": step}, stored(0)) for at, step in rows]

    placed = list(by_point(record("compression-recovery", "time", typed), {}))

    assert [p.point for p in placed] == ["1 s, 0.1 s", "1.0 s, 1 s", "2 s #1", "2 s #2", "3 s"]
    assert len({p.key for p in placed}) == 5


def test_an_adjustment_starts_a_new_level_also_for_a_point_that_was_skipped_that_day():
    both = [("500", stored(1)), ("1000", stored(3))]
    adjusted = thickness(2021, ("500", stored(0)), found=[("500", stored(2))])

    far, near = history_of(
        [thickness(2020, *both), adjusted, thickness(2022, *both)], advises=True
    ).trails

    assert [e.adjusted for e in far.entries] == [False, True]
    assert [e.adjusted for e in near.entries] == [False, False, True, False]


def test_a_point_that_is_no_longer_measured_has_no_say():
    years = [thickness(2020, ("500", stored(0)), ("1000", stored(9)))]
    years += [thickness(year, ("500", stored(0))) for year in (2021, 2022)]

    history = history_of(years, advises=True)

    assert headline(history) == "Suggested interval: 18 months."
    assert "not measured last time" in reasons(history.trails[-1])[-1]


def test_the_reasons_give_the_figures():
    years = [thickness(2020 + n, ("500", stored(value))) for n, value in enumerate([0, 1, 2, 3])]

    (trail,) = history_of(years, advises=True).trails

    assert reasons(trail) == [
        "It drifts by (1.00 ± 0.13) μm a year, at 95 %, from 4 results.",
        "At this rate it reaches its limit, 4 μm, about March 2024: "
        "at 95 %, between November 2023 and July 2024.",
        "Its band stays inside the limits for 8 months.",
    ]


@pytest.mark.parametrize(
    ("now", "last", "change", "en", "moved"),
    [
        (stored(0.6, U=0.3), stored(0.1, U=0.4), "+0.5", "1.00", False),
        (stored(0.602, U=0.3), stored(0.1, U=0.4), "+0.502", "1.01", True),
        (stored(-1.5, U=0.3), stored(0.001, "mm", 0.0004), "-2.5", "5.00", True),
        (stored(9), {"value": 1, "unit": "μm", "text": "1"}, "+8", "", False),
        (stored(60, "°") | {"text": "60°00′"}, stored(59.9, "°"), "+0°06.0′", "0.24", False),
    ],
)
def test_a_result_has_moved_only_beyond_an_en_of_one(now, last, change, en, moved):
    pair = Pair("", SimpleNamespace(stored=now), SimpleNamespace(stored=last))

    assert (pair.change, pair.en_text, pair.has_moved) == (change, en, moved)


def test_a_limit_about_a_nominal_value_is_written_by_its_ends():
    flow = stored(1.8, "L/min") | {"limit": {"lower": 1.71, "upper": 1.89, "text": "±0.09 L/min"}}
    session = record("oscillating-tube", "water_flow", [({"nominal": "1.8"}, flow)], key="flow")

    (trail,) = history_of([(session, None)], advises=True).trails

    assert trail.entries[0].limit_text == "1.71 L/min～1.89 L/min"


def test_a_customer_is_shown_only_what_a_certificate_prints():
    rows = [({"nominal": "20"}, stored(20, "mm"))]
    session = record("coating-adhesion", "diameter", rows, key="mean")
    assert len(history_of([(session, None)], advises=False).trails) == 1

    session.method = session.method.model_copy(
        update={"certificate": session.method.certificate[1:]}
    )

    assert [len(history_of([(session, None)], advises=lab).trails) for lab in (True, False)] == [
        1,
        0,
    ]


@pytest.mark.parametrize("code", sorted(examples()))
def test_three_equal_calibrations_by_an_example_method_follow_each_result_and_show_no_drift(code):
    method = load_method(examples()[code])
    typed = method.examples[0].record
    own = {"method": method, "items": typed["items"], "results": evaluate(method, typed).as_json()}
    blanks = (vars(record("delineator-bath", "", [], year)) for year in (2020, 2021, 2022))
    sessions = [SimpleNamespace(**blank | own) for blank in blanks]

    trails = history_of([(session, None) for session in sessions], advises=True).trails

    assert len({str(trail) for trail in trails}) == len(list(by_point(sessions[0], {}))) > 0
    assert all(reasons(trail)[0].startswith("No drift is shown") for trail in trails)
    assert all(plot_of(trail, advises=True).svg().count("M") > 3 for trail in trails)


@pytest.mark.parametrize(
    ("code", "item", "row"),
    [
        ("compression-recovery", "time", {"setting": "60", "resolution": "1"}),  # on a standard
        ("coating-adhesion", "force", {"setting": "5", "unit": "kN", "resolution": "0.1"}),
        ("oscillating-tube", "swing_angle", {"tube": "R400", "nominal": "60"}),
    ],
)
def test_a_version_that_reorders_the_fields_goes_on_with_the_history(code, item, row):
    key = list(load_method(library()[code]).items[item].results)[-1]
    old, new = (record(code, item, [(row, stored(1))], year, key=key) for year in (2020, 2021))
    was = old.method.items[item]
    turned = was.model_copy(update={"fields": dict(reversed(was.fields.items()))})
    new.method = old.method.model_copy(update={"items": {item: turned}})

    (trail,) = history_of([(old, None), (new, None)], advises=True).trails

    assert [entry.day.year for entry in trail.entries] == [2020, 2021]
