"""Time `cosim` on Walker Lake's 78,000 cells: 100 realizations of two variables, in memory.

    python tests/benchmarks/cosim.py [--quick]

The targets: a constraint costs at most 1.3 times the same run without one, and two variables
take no longer than boitata's SGS takes for one. Both get the same samples, variogram, search
and 24 neighbours, and a shared path. --quick takes a small case, and has no target.

The second variable is a share of V, so that its line is met often.
"""

import sys
import time
from functools import partial

import numpy as np
import pandas as pd
from _measure import CORES, apart

from support import WALKER_SAMPLES

MOST_FOR_A_CONSTRAINT = 1.3
NUGGET, RANGE, NEIGHBOURS = 0.2, 50.0, 24


def walker_samples():
    table = pd.read_csv(WALKER_SAMPLES)[["X", "Y", "V"]]
    return table.assign(Part=table.V * np.random.default_rng(0).beta(4, 2, len(table)))


def best_times(runs, repeats):
    """Each run's least seconds on the clock and of the CPU. They take turns, after a warm-up."""
    times = {name: [] for name in runs}
    for _ in range(repeats + 1):
        for name, run in runs.items():
            clock, cpu = time.perf_counter(), time.process_time()
            run()
            times[name].append((time.perf_counter() - clock, time.process_time() - cpu))
    return {name: np.min(own[1:], axis=0) for name, own in times.items()}


def cosim_run(table, cell, realizations, **options):
    from orecast import tools

    sills = np.array([[1, 0.9], [0.9, 1]])
    structure = {"shape": "spherical", "sill": ((1 - NUGGET) * sills).tolist(), "ranges": [RANGE]}
    model = {"nugget": (NUGGET * sills).tolist(), "structures": [structure]}
    return lambda: tools.cosim(
        samples=table,
        value="V,Part",
        variogram={"format": 1, "models": [model]},
        extent=(0.5, 0.5, 260.5, 300.5),
        cell_size=cell,
        decluster="none",
        neighbours=NEIGHBOURS,
        realizations=realizations,
        threads=CORES,
        seed=1,
        **options,
    )


def boitata_run(table, cell, realizations):
    import boitata

    def run():
        model = boitata.Variogram(
            [boitata.Structure("spherical", 1 - NUGGET, RANGE)], nugget=NUGGET
        )
        blocks = boitata.BlockModel((0.5, 0.5), (cell, cell), (260 // cell, 300 // cell))
        fitted = boitata.SGS(model, boitata.Search(RANGE, max_samples=NEIGHBOURS)).fit(
            table[["X", "Y"]].to_numpy(float), table.V.to_numpy()
        )
        return fitted.simulate(blocks, n=realizations, seed=1, keep=True, path="shared")

    return run


def run_once(make):
    make()()


def main(quick=False):
    quick = quick or "--quick" in sys.argv
    size = (walker_samples(), *((2, 32) if quick else (1, 100)))
    line = {"slope": 1, "intercept": 0}
    makers = {
        "unconstrained": partial(cosim_run, *size, method="multicollocated", constraint="none"),
        "rejection": partial(cosim_run, *size, method="rejection", **line),
        "stepwise": partial(cosim_run, *size, method="stepwise", **line),
        "boitata, one variable": partial(boitata_run, *size),
    }
    times = best_times({name: make() for name, make in makers.items()}, 1 if quick else 3)
    for name, (clock, cpu) in times.items():
        gigabytes = apart(run_once, makers[name]).gigabytes
        print(f"{name:<24}{clock:6.2f} s, CPU {cpu:.2f} s, {gigabytes:.2f} GB")
    held = True
    for method in ("rejection", "stepwise"):
        for other, most in (("unconstrained", MOST_FOR_A_CONSTRAINT), ("boitata, one variable", 1)):
            clock, cpu = times[method] / times[other]
            print(f"{method} / {other}: {clock:.2f} (CPU {cpu:.2f}), at most {most}")
            held &= clock <= most
    return int(not (held or quick))


if __name__ == "__main__":
    sys.exit(main())
