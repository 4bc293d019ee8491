"""The choices on the import's page. People think in minutes, and the actions in seconds."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from instruments.loggers.grids import Grid
from instruments.loggers.reading.log import Log
from instruments.loggers.scans.preview import LONGEST
from instruments.wording import in_language

ORDERS = {
    "dmy": _("day, month, year"),
    "mdy": _("month, day, year"),
    "ymd": _("year, month, day"),
}


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("Logger's file"),
        max_length=255,
        help_text=_("As the logger wrote it: CSV, text, xlsx or xls, of at most 20 MB."),
    )


class ChoicesForm(forms.Form):
    use_required_attribute = False  # the preview says what is lacking

    spacing = forms.FloatField(
        label=_("Seconds between the log's scans"),
        required=False,
        min_value=0.001,
        max_value=LONGEST,
    )
    interval = forms.FloatField(
        label=_("Minutes between the record's scans"),
        required=False,
        min_value=0.001,
        max_value=LONGEST // 60,
    )
    start = forms.FloatField(
        label=_("Start, in minutes after the log begins"),
        help_text=_("Click on the whole log, or type it. Leave it blank for the proposal."),
        required=False,
        min_value=0,
        max_value=LONGEST // 60,
    )

    def __init__(self, data: QueryDict, log: Log, grid: Grid, proposed: dict[str, Any]) -> None:
        """`log` is read without a date order. `proposed` fills in what has not been chosen."""
        self.sensors = [f"channels.{index}" for index in range(grid.sensors)]
        defaults = dict(zip(self.sensors, proposed["channels"], strict=True))
        super().__init__(defaults | {"date_order": proposed["date_order"]} | data.dict())
        channels = [("", "—"), *((each.name, each.name) for each in log.channels)]
        title = in_language(grid.columns.title).capitalize()
        for number, name in enumerate(self.sensors, start=1):
            label = f"{title} {number}"
            self.fields[name] = forms.ChoiceField(label=label, choices=channels, required=False)
        self.fields["date_order"] = forms.ChoiceField(
            required=False,
            widget=forms.RadioSelect,
            choices=[
                (order, f"{began.date()} ({ORDERS[order]})")
                for order, began in log.times.beginnings
            ],
        )
        needless = {
            "date_order": not log.times.beginnings,
            "spacing": log.times.seconds or log.times.beginnings,
            "interval": grid.interval,
        }
        for name in filter(needless.get, needless):
            del self.fields[name]

    def sensor_fields(self) -> Iterator[forms.BoundField]:
        return (self[name] for name in self.sensors)

    def time_fields(self) -> Iterator[forms.BoundField]:
        return (self[name] for name in ("spacing", "interval", "start") if name in self.fields)

    def asked(self) -> dict[str, Any]:
        """Of the entries that are valid."""
        entered = self.cleaned_data
        minutes = {name: entered.get(name) for name in ("start", "interval")}
        return {
            "channels": [entered.get(name, "") for name in self.sensors],
            "date_order": entered.get("date_order"),
            "spacing": entered.get("spacing"),
            **{name: value and round(value * 60, 3) for name, value in minutes.items()},
        }
