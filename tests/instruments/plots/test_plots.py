import re

import pytest
from django.template import Context, Template
from hypothesis import given
from hypothesis import strategies as st

from instruments.methods import evaluate
from instruments.pages.sheet import sheet_of
from instruments.plots.drawing import BOTTOM, TOP, Limit, Plot, Point, Series
from instruments.plots.items import item_plots
from instruments.plots.scales import Axis, linear, places
from tests.instruments.methods.cases import METHODS, complete


def plots(code, item, **changes):
    record = complete(code)
    record["items"][item][0] |= changes
    method = METHODS[code]
    results = evaluate(method, record).as_json()["items"][item]
    return item_plots(method.items[item], record["items"][item], results), results


def test_ticks_are_round_numbers():
    labels = [label for _, label in linear("", [-0.31, 0.52]).ticks]
    assert labels == ["−0.4", "−0.2", "0.0", "0.2", "0.4", "0.6"]


@given(
    st.lists(
        st.floats(-1e100, 1e100, allow_subnormal=False).map(lambda x: round(x, 100)), min_size=1
    )
)
def test_an_axis_holds_every_value(values):
    axis = linear("", values)
    assert all(0 < axis.share(value) < 1 for value in values)
    assert len(axis.ticks) <= 9


def test_a_bar_and_a_limit_are_drawn_where_the_scale_puts_them():
    y = Axis("<b>", -1, 1, [(0, "0")])
    plot = Plot(
        places("", ["<i>"]), y, [Series("", [Point(0, 0.5, 0.5)])], '"', [Limit(0, 0.5, -1)]
    )

    svg = plot.svg()
    top, bottom = re.search(r'"bars" d="M\S+ ([\d.]+)h.*?V([\d.]+)', svg).groups()
    assert (float(top), float(bottom)) == (TOP, (TOP + BOTTOM) / 2)
    assert re.search(rf'"limit" d="M\S+ {BOTTOM}\.0H', svg)
    assert "<b>" not in svg
    assert "<i>" not in svg


def test_each_error_is_plotted_with_its_own_uncertainty_and_limits():
    (plot,), rows = plots("compression-recovery", "force")

    errors = [row["relative_error"] for row in rows]
    assert [(p.y, p.bar) for p in plot.series[0].points] == [(e["value"], e["U"]) for e in errors]
    assert {limit.y for limit in plot.limits} == {-1, 1}
    assert all(error["U_text"] in plot.alternative for error in errors)


def test_limits_about_a_nominal_value_are_centred_on_zero():
    (plot,), rows = plots("oscillating-tube", "swing_angle", nominal="60", tolerance="5")

    assert plot.series[0].points[0].y == pytest.approx(rows[0]["left"]["value"] - 60)
    assert [limit.y for limit in plot.limits[:2]] == [-5, 5]


def test_a_grid_gives_a_line_for_each_sensor_without_what_cannot_be_read():
    found, _ = plots("delineator-bath", "temperature", scans=[["5.1", "x"], ["", "5.3"], 7])

    first, second = (plot for plot in found if plot.series[0].joined)
    assert [each.points for each in first.series] == [[Point(0, 5.1)], [Point(1, 5.3)]]
    assert [len(each.points) for each in second.series] == [16] * 5


def test_a_draft_is_plotted_from_what_it_comes_to_now(draft):
    template = Template("{% load plots %}{% plots_of session part %}")
    part = sheet_of(draft).parts[-1]

    assert 'class="bars"' in template.render(Context({"session": draft, "part": part}))
