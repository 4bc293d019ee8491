"""`python -m benchmarks [NAME ...]` prints the rows of each module here that has `rows()`."""

import pkgutil
import sys
from importlib import import_module

import benchmarks

names = sys.argv[1:] or [module.name for module in pkgutil.iter_modules(benchmarks.__path__)]
missed = False
print("| work | measured | target | met |\n|---|---|---|---|")
for name in names:
    if name != "__main__":
        for row in getattr(import_module(f"benchmarks.{name}"), "rows", list)():
            print(row, flush=True)
            missed |= not row.met
sys.exit(missed)
