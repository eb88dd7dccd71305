"""`make bench`. docs/performance.md gives the method and the current figures."""

import os
import sys
from importlib import import_module

# As the server runs.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

PARTS = ["frames", "reading", "solving", "drag", "page", "classroom"]

missed = []
for part in [name.split(":") for name in sys.argv[1:] or PARTS]:
    for label, figures, met in import_module(f"tests.bench.{part[0]}").run(*part[1:]):
        print(f"{'ok  ' if met else 'MISS'} {label:<42} {figures}", flush=True)
        missed += [] if met else [label]
sys.exit(f"Missed: {', '.join(missed)}" if missed else 0)
