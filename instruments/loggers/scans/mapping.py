"""Which channel each sensor was logged on."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from instruments.loggers.reading.log import Channel, Log
from instruments.loggers.scans.converting import Conversion, conversion
from instruments.methods.problems import Place, Severity
from uncertainty.errors import RefusalError, gettext_noop, shown

DISPLACED = gettext_noop(
    "These sensors are not in the order of the file's channels: %(sensors)s. Sensor n still takes "
    "the correction and uncertainty of the standard's channel n. Check that each gets its own "
    "probe's."
)


@dataclass(frozen=True)
class Sensor:
    index: int
    channel: Channel
    conversion: Conversion


def in_file_order(log: Log, unit: str) -> list[str]:
    """A dead channel keeps its place, or every sensor after it would get its neighbour's."""
    fit = [channel for channel in log.channels if conversion(channel.unit, unit)]
    return [channel.name for channel in [each for each in fit if each.unit] or fit]


def displaced(log: Log, names: Sequence[str], unit: str) -> list[int]:
    """The sensors, from 1, that are not read from the file's channel of their own number."""
    usual = dict(enumerate(in_file_order(log, unit), start=1))
    return [
        sensor for sensor, name in enumerate(names, start=1) if name and name != usual.get(sensor)
    ]


def mapped(place: Place, log: Log, names: Sequence[str], unit: str) -> list[Sensor]:
    """A sensor whose name is blank has no channel."""
    sensors: list[Sensor] = []
    for index, name in enumerate(names):
        try:
            sensors += [_sensor(log, names, index, unit)] if name else []
        except RefusalError as error:
            place.at(index).refuse(error, Severity.BLOCKING)
    if not any(names):
        template = gettext_noop("Choose a channel in %(unit)s for each sensor.")
        place.report(Severity.BLOCKING, "required", template, unit=unit)
    elif blank := [str(index + 1) for index, name in enumerate(names) if not name]:
        template = gettext_noop("These sensors have no channel, and stay blank: %(sensors)s.")
        place.report(Severity.NOTE, "unmapped", template, sensors=", ".join(blank))
    if unit and (bare := [each.channel.name for each in sensors if not each.channel.unit]):
        template = gettext_noop(
            "The file gives no unit for %(channels)s. Check that the logger was set to %(unit)s."
        )
        place.report(Severity.NOTE, "no_unit", template, channels=", ".join(bare), unit=unit)
    return sensors


def _sensor(log: Log, names: Sequence[str], index: int, unit: str) -> Sensor:
    name = names[index]
    channel = next((each for each in log.channels if each.name == name), None)
    if channel is None:
        template = gettext_noop("The file has no channel “%(name)s”. It has: %(known)s.")
        known = ", ".join(each.name for each in log.channels)
        raise RefusalError("unknown_channel", template, name=shown(name), known=shown(known, 400))
    if (converted := conversion(channel.unit, unit)) is None:
        template = gettext_noop(
            "“%(name)s” is in %(logged)s, which cannot be turned into %(unit)s. Choose another."
        )
        raise RefusalError("wrong_unit", template, name=name, logged=channel.unit, unit=unit)
    if name in names[:index]:
        template = gettext_noop("“%(name)s” already serves sensor %(number)d. Choose another.")
        raise RefusalError("channel_twice", template, name=name, number=names.index(name) + 1)
    if not any(channel.readings):
        template = gettext_noop("“%(name)s” has no readings. Choose another channel, or none.")
        raise RefusalError("no_readings", template, name=name)
    return Sensor(index, channel, converted)


def paired(sensors: Iterable[int], names: Sequence[str]) -> str:
    return "; ".join(f"{sensor} = {names[sensor - 1]}" for sensor in sensors if names[sensor - 1])
