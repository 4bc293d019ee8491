"""Things to try: a logger's file to take scans from, and a method that waits for approval."""

from datetime import datetime, time, timedelta
from math import exp
from random import Random

from django.core.files.uploadedfile import SimpleUploadedFile

from instruments import methods
from instruments.authoring.actions import start_draft
from instruments.loggers.actions import add_file
from instruments.models import Session
from labcal.demo.work import Bench

SETTINGS = {0: 5.0, 75: 50.0}  # ℃, by the minute at which each was set
OFFSETS = (0.25, 0.05, 0.18, 0.12, 0.1)


def leave_samples(bench: Bench) -> None:
    start_draft(bench.calibrator, methods.examples()["pressure-gauge"], "新增项目：一般压力表。")
    bath = Session.objects.get(state=Session.State.DRAFT, version__method__code="delineator-bath")
    start = datetime.combine(bench.today - timedelta(1), time(9))
    add_file(bench.calibrator, bath, SimpleUploadedFile("巡检仪.csv", _log(start)))


def _log(start: datetime) -> bytes:
    """Five sensors in a bath that settles at each setting in turn, scanned twice a minute."""
    chance, bath = Random(1), 22.0  # noqa: S311
    lines = ["序号,时间," + ",".join(f"通道{n + 1}(℃)" for n in range(len(OFFSETS)))]
    for scan in range(330):
        setting = SETTINGS[max(minute for minute in SETTINGS if minute <= scan / 2)]
        bath = setting + (bath - setting) * exp(-0.1)
        readings = ",".join(f"{chance.gauss(bath + offset, 0.05):.2f}" for offset in OFFSETS)
        lines.append(f"{scan + 1},{start + timedelta(seconds=30 * scan)},{readings}")
    return "\r\n".join(lines).encode("gb18030")
