"""First order beside Monte Carlo, for the page and for the report."""

from instruments.methods.typed import Json
from workbench.maths import Html, beside, figure, joined


def comparison(result: Json, unit: str) -> Json | None:
    if not (run := result.get("monte_carlo")):
        return None
    value, expanded, validation = result["value"], result["U"], run["validation"]
    # Not the trials' u, which a heavy tail makes meaningless.
    scale = result["u"] or (run["high"] - run["low"]) / 4

    def figures(value: float, u: float, low: float, high: float) -> list[Html]:
        ends = joined(", ", (beside(end, scale) for end in (low, high)))
        return [beside(value, scale), figure(u), joined("", ["[", ends, "]"])]

    return {
        **{key: run[key] for key in ("seed", "generator", "interval")},
        **{key: figure(validation[key], unit, 2) for key in ("d_low", "d_high", "tolerance")},
        "trials": f"{run['trials']:,}".replace(",", "\u00a0"),
        "validated": validation["validated"],
        "first_order": figures(value, result["u"], value - expanded, value + expanded),
        "monte_carlo": figures(run["value"], run["u"], run["low"], run["high"]),
        "p": figure(100 * run["p"], "%", 6),
        "coverage": f"{100 * run['coverage']:.1f}\u00a0%",
    }
