"""Five yearly calibrations of two adhesion testers: one that drifts, and one that does not.

A signature and an issue always bear the day on which they are made, so these records are old only
in their dates of receipt and calibration, and say so. Their PDFs are left to the worker, and their
method is the smallest, since the demo must soon be serving.
"""

from random import Random
from typing import Any

from instruments.models import Customer, DecisionRule, Session
from labcal.demo.register import Example, examples
from labcal.demo.work import Bench

# The error in %, by years ago, against a limit of 1 %. The latest waits for the verifier.
AS_FOUND = {5: 0.56, 4: 0.85, 3: 1.16, 2: 0.27, 1: 0.54, 0: 0.86}
AS_LEFT = {3: -0.02}
STEADY = -0.25
FORCES = {1000: 0.8, 2500: 0.9, 5000: 1.0}  # in N, each with its share of the error
ENTERED_LATE = "本记录为演示用的历史数据，于建立演示实验室当日补录并签发。"


def calibrate_over_the_years(bench: Bench) -> None:
    chance = Random(1)  # noqa: S311
    example = examples()["coating-adhesion"] | {"decision_rule": DecisionRule.SIMPLE}
    drifting = bench.another_device(example, "H")
    steady = bench.another_device(example, "S", Customer.objects.earliest("id"))

    records = []
    for years_ago in range(max(AS_FOUND), 0, -1):
        days_ago = 365 * years_ago
        records.append(_verified(bench, drifting, days_ago - 3, **_drifted(chance, years_ago)))
        records.append(_verified(bench, steady, days_ago - 200, items=_items(chance, STEADY)))
    bench.approve(*records)
    bench.submit(bench.begun(drifting, days_ago=1, **_drifted(chance, 0)))


def _verified(bench: Bench, example: Example, days_ago: int, **observed: Any) -> Session:
    record = bench.begun(example, days_ago, remarks=ENTERED_LATE, **observed)
    return bench.verify(bench.submit(record))


def _drifted(chance: Random, years_ago: int) -> dict[str, Any]:
    found = _items(chance, AS_FOUND[years_ago])
    if years_ago in AS_LEFT:
        return {"as_found": found, "items": _items(chance, AS_LEFT[years_ago])}
    return {"items": found}


def _items(chance: Random, error: float) -> dict[str, Any]:
    """Readings of a tester with this error at its greatest force, scattered as its budget says."""

    def series(true: float, scatter: float, places: int) -> list[str]:
        return [f"{chance.gauss(true, scatter):.{places}f}" for _ in range(3)]

    def force(setting: int) -> dict[str, Any]:
        true = setting * (1 + FORCES[setting] * chance.gauss(error, 0.02) / 100)
        readings = series(true, setting * 0.0005, places=1)
        return {"setting": str(setting), "unit": "N", "resolution": "1", "readings": readings}

    return {
        "diameter": [{"nominal": "20", "readings": series(20.01, 0.007, places=2)}],
        "force": [force(setting) for setting in FORCES],
    }
