"""A log's channels over time, with the window on them."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext as _

from instruments.loggers.reading.log import Channel, Numbers
from instruments.loggers.scans.converting import conversion
from instruments.loggers.scans.preview import Preview
from instruments.plots.captions import with_unit
from instruments.plots.drawing import Plot, Point, Series
from instruments.plots.scales import Axis, linear

STRETCHES = 150  # of a long log, each drawn by its lowest and its highest reading
MOST_CHANNELS = 60


def overview(preview: Preview, unit: str) -> Plot | None:
    """Every channel that could serve the grid, in the grid's unit."""
    seconds, scans = preview.seconds, preview.scans
    x = (
        np.arange(1, len(preview.log.lines) + 1, dtype=np.float64)
        if seconds is None
        else seconds / 60
    )
    series = [
        Series(channel.name, list(_outline(x, numbers)), joined=True, marked=False)
        for channel, numbers in _fitting(preview, unit)
    ][:MOST_CHANNELS]
    if not (values := [point.y for each in series for point in each.points]):
        return None
    title = _("Scan of the log") if seconds is None else _("Minutes after the log begins")
    return Plot(
        x=_between(title, float(x.min()), float(x.max())),
        y=linear(with_unit(_("The whole log"), unit), values),
        series=series,
        bands=[(scans[0].seconds / 60, scans[-1].seconds / 60)] if scans else [],
        alternative=_("The log's channels over time. The table of channels gives their ranges."),
    )


def close_up(preview: Preview, unit: str) -> Plot | None:
    if not (scans := preview.scans):
        return None
    series = [
        Series(
            f"{sensor.index + 1} = {sensor.channel.name}",
            [Point(scan.seconds / 60, float(scan.readings[sensor.index])) for scan in scans],
            joined=True,
        )
        for sensor in preview.sensors
    ]
    return Plot(
        x=_between(
            _("Minutes after the log begins"), scans[0].seconds / 60, scans[-1].seconds / 60
        ),
        y=linear(with_unit(_("Window"), unit), (p.y for each in series for p in each.points)),
        series=series,
        alternative=_("The scans of the window. The table below lists them."),
    )


def _between(title: str, low: float, high: float) -> Axis:
    """Time fills the whole width, without round numbers at the ends."""
    axis = linear(title, [low, high])
    ticks = [tick for tick in axis.ticks if low <= tick[0] <= high]
    return Axis(title, low, high, ticks) if ticks and low < high else axis


def _fitting(preview: Preview, unit: str) -> Iterator[tuple[Channel, Numbers]]:
    """The sensors' channels first and in their order, for the same colours as in the close-up."""
    order = {sensor.channel.name: sensor.index for sensor in preview.sensors}
    for channel in sorted(preview.log.channels, key=lambda each: order.get(each.name, np.inf)):
        if (converted := conversion(channel.unit, unit)) and any(channel.readings):
            yield channel, converted.numbers(channel.numbers)


def _outline(x: Numbers, y: Numbers) -> Iterator[Point]:
    """Thinned so that no spike is lost."""
    read = np.flatnonzero(~np.isnan(y))
    for stretch in np.array_split(read, min(STRETCHES, len(read))):
        for row in sorted({stretch[y[stretch].argmin()], stretch[y[stretch].argmax()]}):
            yield Point(float(x[row]), float(y[row]))
