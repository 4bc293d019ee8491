"""`python -m benchmarks [NAME]` prints the rows of one module, or a table of them all."""

import subprocess
import sys
from importlib import import_module

MODULES = ["uncertainty", "form", "printing", "issuing", "scale", "registers"]

missed = False
if sys.argv[1:]:
    for row in import_module(f"benchmarks.{sys.argv[1]}").rows():
        print(row, flush=True)
        missed |= not row.met
else:
    print("| work | measured | target | met |\n|---|---|---|---|", flush=True)
    for name in MODULES:  # each in a process of its own, so that none warms or burdens the next
        missed |= subprocess.run([sys.executable, "-m", "benchmarks", name]).returncode != 0
sys.exit(missed)
