"""How a standard uncertainty came about, in words and in figures (JJF 1059.1 §4.3)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import sqrt

from django.utils.html import format_html

from certificates.printing.filters import label
from instruments.methods.tables import Text
from uncertainty.distributions import SQUARED_DIVISORS, divisor
from workbench.maths import Html, equation, figure, fraction, joined, mean, root, squared, symbol

DISTRIBUTIONS = {
    "normal": Text(zh="正态", en="normal"),
    "t": Text(zh="*t*", en="*t*"),
    "rectangular": Text(zh="均匀", en="rectangular"),
    "triangular": Text(zh="三角", en="triangular"),
    "arcsine": Text(zh="反正弦", en="arcsine"),
    "trapezoidal": Text(zh="梯形", en="trapezoidal"),
    "curvilinear_trapezoidal": Text(zh="曲线梯形", en="curvilinear trapezoidal"),
    "exponential": Text(zh="指数", en="exponential"),
    "gamma": Text(zh="伽马", en="gamma"),
}
MOST_READINGS = 100  # that are printed

_A, _I, _K, _M, _N, _Q, _S = map(symbol, "aikmnqs")


@dataclass(frozen=True)
class Working:
    words: Html
    sides: Sequence[Html] = ()  # what stands between u and its figure
    steps: Sequence[Html] = ()
    readings: Sequence[object] = ()
    from_study: bool = False  # the readings are a series of their own, not the result's


def bessel(u: float, unit: str, readings: Sequence[object], averaged: float) -> Working:
    if len(readings) < 2:
        words = label(
            "只有一个读数，且无重复性测量列，取 *s* = 0。",
            "With one reading and no study, *s* = 0.",
        )
        return Working(words, readings=readings)
    deviation = format_html("∑({} − {})", symbol("q", _I), mean(_Q))
    formula = root(fraction(squared(deviation), joined(" − ", [_N, 1])))
    return _scatter(
        u, unit, readings, averaged, Text(zh="贝塞尔公式", en="Bessel’s formula"), formula
    )


def by_range(
    u: float, unit: str, readings: Sequence[object], averaged: float, spread: float
) -> Working:
    sides = [fraction(joined(" − ", [symbol("q", "max"), symbol("q", "min")]), symbol("C"))]
    if u:
        sides.append(fraction(figure(spread, unit, 6), figure(spread / u / sqrt(averaged))))
    return _scatter(u, unit, readings, averaged, Text(zh="极差法", en="the range method"), *sides)


def pooled(u: float, unit: str, readings: Sequence[object], series: int) -> Working:
    own, s = symbol("ν", _I), squared(symbol("s", _I))
    formula = root(fraction(joined("", ["∑", own, s]), joined("", ["∑", own])))
    count = len(readings)
    words = label(
        f"*s* 取此前 {series} 组测量的合并样本标准偏差；结果为下列 *m* = {count} 个读数的平均值。",
        f"*s* is pooled from {series} earlier series. The result averages these *m* = {count}.",
    )
    working = _scatter(u, unit, readings, count, Text(zh="", en=""), formula)
    return replace(working, words=words)


def _scatter(
    u: float, unit: str, readings: Sequence[object], averaged: float, by: Text, *sides: Html
) -> Working:
    s, n, m = figure(u * sqrt(averaged), unit), len(readings), f"{averaged:g}"
    one = averaged == 1
    words = label(
        f"由 *n* = {n} 个值用{by.zh}求实验标准偏差 *s*；"
        + ("结果取单次测量值，*m* = 1。" if one else f"结果按 *m* = {m} 次测量的平均值计。"),
        f"*s* comes from *n* = {n} values by {by.en}. The result counts as "
        + ("a single reading: *m* = 1." if one else f"the mean of *m* = {m}."),
    )
    shown = [*readings[:MOST_READINGS], *["…"] * (n > MOST_READINGS)]
    divided = [fraction(_S, root(_M)), fraction(s, root(m))]
    return Working(words, divided, [equation(_S, *sides, s)], shown)


def resolution(u: float, unit: str) -> Working:
    step, below = figure(u * sqrt(12), unit, 4), joined("", [2, root(3)])
    words = label(
        "分辨力为 *r*，区间半宽为 *r*/2，按均匀分布。",
        "A resolution *r* gives a half-width of *r*/2, taken as rectangular.",
    )
    return Working(words, [fraction(symbol("r"), below), fraction(step, below)])


def bounded(
    u: float, unit: str, distribution: str, shape: float = 0, source: Text | None = None
) -> Working:
    name, by = DISTRIBUTIONS[distribution], divisor(distribution, shape)
    below = root(SQUARED_DIVISORS[distribution]) if distribution in SQUARED_DIVISORS else figure(by)
    words = label(
        f"{source.zh if source else ''}区间半宽为 *a*，按{name.zh}分布。",
        f"{source.en if source else ''} The half-width is *a*, taken as {name.en}.".strip(),
    )
    key = {"trapezoidal": "β", "curvilinear_trapezoidal": "d"}.get(distribution)
    steps = [equation(symbol(key), figure(shape))] if key else []
    return Working(words, [fraction(_A, below), fraction(figure(u * by, unit, 4), below)], steps)


def certified(u: float, unit: str, k: float, source: Text | None = None) -> Working:
    words = label(
        f"{source.zh if source else ''}由给出的扩展不确定度 *U* 及其包含因子 *k* 求得。",
        f"{source.en if source else ''} From the stated *U* and its coverage factor *k*.".strip(),
    )
    return Working(
        words, [fraction(symbol("U"), _K), fraction(figure(u * k, unit, 4), figure(k, "", 4))]
    )


def added(each: Mapping[str, float], unit: str, of: Text) -> Working:
    words = label(
        f"各件{of.zh}的标准不确定度按完全相关处理，线性相加。所用各件：{'、'.join(each)}。",
        f"The *u* of each piece’s {of.en} are fully correlated, and add up: {', '.join(each)}.",
    )
    figures = joined(" + ", (figure(u, unit) for u in each.values()))
    return Working(words, [joined("", ["∑", symbol("u", _I)]), *[figures] * (len(each) > 1)])


def stated(u: float) -> Working:
    if not u:
        return Working(label("视为常量。", "Taken as exact."))
    return Working(label("标准不确定度直接给出。", "The standard uncertainty is given as such."))
