"""Between a budget and the cells of its form. A cell is named by its path in the budget."""

import re
from collections.abc import Mapping
from itertools import zip_longest

from instruments.methods.typed import Json
from uncertainty.readings import KEYBOARD
from workbench.models import Budget

Cells = Mapping[str, str]

SIZES = ("u", "half_width", "expanded")
SHAPES = {"trapezoidal": "beta", "curvilinear_trapezoidal": "inexactness"}
SETTINGS = ("trials", "interval", "p", "seed", "digits")
# The cell of each key that has none of its own.
CELL_OF = dict.fromkeys(SIZES, "size") | dict.fromkeys(SHAPES.values(), "shape")


def cells_of(budget: Budget) -> dict[str, str]:
    definition = budget.definition
    cells: Json = {"model": definition["model"]}
    for name, given in definition["inputs"].items():
        own = {CELL_OF.get(key, key): value for key, value in given.items()}
        own["way"] = next(way for way in ("readings", *SIZES) if way in given)
        own["distribution"] = (
            given.get("distribution", "normal").translate(KEYBOARD).strip().lower()
        )
        own["unit"] = budget.units.get(name)
        own["readings"] = " ".join(map(str, given.get("readings", ())))
        own["pooled"] = "; ".join(f"{each['s']} {each['n']}" for each in given.get("pooled", ()))
        cells |= {f"inputs.{name}.{key}": value for key, value in own.items()}
    for row, correlation in enumerate(definition.get("correlations") or ()):
        cells |= {f"correlations.{row}.{n}": value for n, value in enumerate(correlation)}
    [(cells["coverage_by"], cells["coverage"])] = (definition.get("coverage") or {"k": 2}).items()
    run = definition.get("monte_carlo")
    run = {"trials": ""} if run is None else {"trials": 10**6} | run
    cells |= {f"monte_carlo.{key}": value for key, value in run.items()}
    return {path: "" if value is None else str(value) for path, value in cells.items()}


def definition_of(cells: Cells, names: list[str], correlations: list[int]) -> Json:
    """A blank that is needed is null, which the evaluation refuses by name."""
    definition: Json = {
        "model": cells["model"],
        "inputs": {name: _input(_under(cells, f"inputs.{name}.")) for name in names},
        "coverage": {cells["coverage_by"] or "k": cells["coverage"] or None},
    }
    if correlations:
        definition["correlations"] = [
            [cells[f"correlations.{row}.{n}"] or (None if n == 2 else "") for n in range(3)]
            for row in correlations
        ]
    if (run := _under(cells, "monte_carlo.")).get("trials"):
        definition["monte_carlo"] = run | {"trials": "".join(run["trials"].split())}
    return definition


def _under(cells: Cells, prefix: str) -> dict[str, str]:
    """Those that are filled in."""
    return {
        p.removeprefix(prefix): text for p, text in cells.items() if text and p.startswith(prefix)
    }


def _input(cells: Cells) -> Json:
    """Only the cells that its way shows."""
    way = cells.get("way", "u")
    given: Json = {key: cells[key] for key in ("description",) if key in cells}
    if way == "readings":
        given["readings"] = _listed(cells.get("readings", ""))
        if pooled := _listed(cells.get("pooled", "")):
            given["pooled"] = [{"s": s, "n": n} for s, n in zip_longest(pooled[::2], pooled[1::2])]
        return given
    given |= {"value": cells.get("value"), way: cells.get("size")}
    given |= {key: cells[key] for key in ("distribution", "dof") if key in cells}
    if way == "expanded":
        given["k"] = cells.get("k")
    if shape := SHAPES.get(cells.get("distribution", "")):
        given[shape] = cells.get("shape")
    return given


def _listed(text: str) -> list[str]:
    """A comma between digits is left to the number, which refuses it if it is ambiguous."""
    return [part for part in re.split(r"[,，]?[\s;；、]+", text + " ") if part]
