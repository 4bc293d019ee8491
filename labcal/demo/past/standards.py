"""The standards' earlier certificates, their intermediate checks, and a time away."""

from datetime import date, timedelta
from random import Random
from typing import Any, cast

from dateutil.relativedelta import relativedelta

from instruments.actions.standards import save_traceability
from instruments.models import IntermediateCheck, Outage, Standard, TraceabilityCertificate
from instruments.upkeep.actions import record_check, save_outage
from labcal.demo.register import examples, traceability_of
from labcal.demo.work import Bench

YEARS = 5
GAUGE, THERMOMETER = "BZ-006", "BZ-011"
FORCES = (1000, 5000, 10000)  # in N: where the gauge is certified
CHECKED_MONTHS = 30


def look_after_standards(bench: Bench) -> None:
    chance = Random(1)  # noqa: S311
    for example in examples().values():
        for values in example["standards"].values():
            _trace_back(bench, chance, Standard.objects.get(number=values["number"]))

    steady = {"compared": "5 kN 参考测力传感器", "unit": "N", "reference": "5000.0", "limit": "5.0"}
    rising = {"compared": "冰点槽，通道 1", "unit": "℃", "reference": "0.00", "limit": "0.10"}
    for month in range(CHECKED_MONTHS):
        months_ago = CHECKED_MONTHS - 1 - month
        _check(bench, GAUGE, months_ago, steady, f"{chance.gauss(5000, 0.7):.1f}")
        _check(bench, THERMOMETER, months_ago, rising, f"{chance.gauss(month / 400, 0.006):z.2f}")

    thermometer = Standard.objects.get(number=THERMOMETER)
    sent_for = cast(date, thermometer.certificates.latest("calibrated_on").calibrated_on)
    away = {"out_on": sent_for - timedelta(3), "back_on": sent_for + timedelta(3)}
    save_outage(bench.calibrator, Outage(standard=thermometer), away | {"reason": "送外校准"})


def _trace_back(bench: Bench, chance: Random, standard: Standard) -> None:
    """A certificate for each year before its present one."""
    present = standard.certificates.get()
    for years_ago in range(YEARS, 0, -1):
        day = cast(date, present.calibrated_on) - relativedelta(years=years_ago)
        values = traceability_of(standard.number, day) | {"accuracy": present.accuracy}
        if standard.number == GAUGE:
            values["points"] = _certified_points(chance, years_ago)
        save_traceability(bench.calibrator, TraceabilityCertificate(standard=standard), values)
    if standard.number == GAUGE:
        save_traceability(bench.calibrator, present, {"points": _certified_points(chance, 0)})


def _certified_points(chance: Random, years_ago: int) -> list[dict[str, Any]]:
    """The gauge's correction grows by 0.012 % a year, and is still within its 0.1 %."""
    return [
        {
            "at": f"{force} N",
            "correction": f"{force * chance.gauss(0.05 - 0.012 * years_ago, 0.004) / 100:z.2f} N",
            "U": f"{force * 0.0002:.2f} N",
            "k": "2",
        }
        for force in FORCES
    ]


def _check(bench: Bench, number: str, months_ago: int, terms: dict[str, str], value: str) -> None:
    day = bench.today - relativedelta(months=months_ago, days=10)
    check = IntermediateCheck(standard=Standard.objects.get(number=number))
    record_check(bench.calibrator, check, terms | {"value": value, "checked_on": day})
