"""Time default `hosim` on Walker Lake beside boitata's SGS with a path for each realization.

    python tests/benchmarks/hosim.py

The target is twice its nodes a second. It also shows that a second run compiles nothing, and how
soon a run stops when cancelled.
"""

import subprocess
import sys
import threading
import time

from _measure import CORES
from _race import Case, race

from support import WALKER_IMAGE

TARGET = 2
CASE = Case((260, 300), 470, 40, 20)
SECOND_RUN = """
import numpy as np
from numba.core import event
from orecast.tools import hosim
with event.install_recorder("numba:compile") as compiled:
    hosim(training_image=np.random.default_rng(0).random((30, 30)), realizations=1, seed=1)
print(len(compiled.buffer) // 2)
"""


def orecast(case, feedback=None):
    from orecast.tools import hosim

    inputs = {"samples": case.table(), "value": "V", "training_image": WALKER_IMAGE}
    inputs |= {"extent": (0, 0, *case.size), "cell_size": 1, "realizations": case.realizations}
    return lambda: hosim(**inputs, threads=CORES, seed=1, feedback=feedback).data.read


def boitata(case):
    from boitata import SGS

    table, (variogram, search, grid) = case.table(), case.theirs()

    def run():
        fitted = SGS(variogram, search).fit(table[["X", "Y"]].to_numpy(), table.V.to_numpy())
        made = fitted.simulate(grid, n=case.realizations, seed=1, keep=True, path="random")
        return lambda: made.realizations

    return run


def seconds_to_cancel(after):
    from orecast import Cancelled, Feedback

    feedback = Feedback()
    threading.Timer(after, feedback.cancel).start()
    run, start = orecast(CASE, feedback), time.perf_counter()
    try:
        run()
    except Cancelled:
        return time.perf_counter() - start - after
    raise RuntimeError("The run ended before it was cancelled.")


def main():
    held = race(CASE, [orecast, boitata], TARGET)
    runs = [int(subprocess.check_output([sys.executable, "-c", SECOND_RUN])) for _ in range(2)]
    print(f"A second run compiles {runs[1]} functions")
    orecast(CASE._replace(realizations=1))()  # Loads the kernels.
    slowest = max(map(seconds_to_cancel, (0.1, 0.5, 2)))
    print(f"Cancelling takes at most {slowest:.2f} s")
    return int(not (held and runs[1] == 0 and slowest < 1))


if __name__ == "__main__":
    sys.exit(main())
