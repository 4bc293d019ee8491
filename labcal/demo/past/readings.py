"""Made-up readings: a true value, and scatter of the size that the examples' budgets have."""

from random import Random
from statistics import fmean
from typing import Any

from uncertainty.readings import read_number

Items = dict[str, list[dict[str, Any]]]

FORCES = {1000: 0.8, 2500: 0.9, 5000: 1.0}  # in N, each with its share of the tester's error


def tester(chance: Random, error: float) -> Items:
    """An adhesion tester whose relative error at its greatest force is `error`, in %."""

    def force(setting: int) -> dict[str, Any]:
        true = setting * (1 + FORCES[setting] * chance.gauss(error, 0.02) / 100)
        readings = _series(chance, true, setting * 0.0005, places=1)
        return {"setting": str(setting), "unit": "N", "resolution": "1", "readings": readings}

    return {
        "diameter": [{"nominal": "20", "readings": _series(chance, 20.01, 0.007, places=2)}],
        "force": [force(setting) for setting in FORCES],
    }


def tube(chance: Random, like: Items) -> Items:
    """An oscillating tube that has not changed since it gave the readings `like`."""

    def again(item: str, field: str, scatter: float, places: int) -> list[dict[str, Any]]:
        return [
            row | {field: _series(chance, _mean(row[field]), scatter, places, len(row[field]))}
            for row in like[item]
        ]

    def swing(typed: list[str]) -> list[str]:
        true = _mean(typed, "°") * 60
        minutes = (5 * round(chance.gauss(true, 6) / 5) for _ in typed)  # the vernier's step
        return [f"{each // 60}°{each % 60:02}′" for each in minutes]

    return like | {
        "aperture": again("aperture", "readings", 0.0009, places=4),
        "swing_angle": [
            row | {side: swing(row[side]) for side in ("left", "right")}
            for row in like["swing_angle"]
        ],
        "angular_velocity": again("angular_velocity", "times", 0.1, places=2),
        "water_flow": again("water_flow", "readings", 0.015, places=2),
    }


def _series(chance: Random, true: float, scatter: float, places: int, count: int = 3) -> list[str]:
    return [f"{chance.gauss(true, scatter):.{places}f}" for _ in range(count)]


def _mean(typed: list[str], unit: str = "") -> float:
    return fmean(read_number(text, unit) for text in typed)
