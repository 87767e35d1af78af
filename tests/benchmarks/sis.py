"""Time `sis` beside boitata's SIS: the same samples of four categories, model and neighbours.

    python tests/benchmarks/sis.py [--quick]

The target is 10 times its speed. Each side runs as it does by default: ours shares one path and
steers the proportions. `--quick` tries a small grid, and has no target.
"""

import sys

import numpy as np
from _race import Case, race

TARGET, CATEGORIES = 10, 4
CASE, QUICK = Case((260, 300), 470, 40, 20), Case((60, 60), 100, 20, 4)


def rocks(case):
    table = case.table()
    return table.assign(V=np.argsort(np.argsort(table.V)) * CATEGORIES // len(table))


def orecast(case):
    from orecast.tools import sis

    table = rocks(case)
    return lambda: sis(samples=table, value="V", **case.ours()).data.read


def boitata(case):
    from boitata import SIS

    table, (variogram, search, grid) = rocks(case), case.theirs()
    points, codes = table.drop(columns="V").to_numpy(), table.V.to_numpy()

    def run():
        fitted = SIS([variogram] * CATEGORIES, search).fit(points, codes)
        made = fitted.simulate(grid, n=case.realizations, seed=1, keep=True)
        return lambda: made.realizations

    return run


def main():
    quick = "--quick" in sys.argv[1:]
    held = race(QUICK if quick else CASE, [orecast, boitata], TARGET)
    return int(not quick and not held)


if __name__ == "__main__":
    sys.exit(main())
