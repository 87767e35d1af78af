"""Time `sgs` beside boitata's SGS: the same samples, model and neighbours, a shared path each.

    python tests/benchmarks/sgs.py [--quick]

The target is 4 times its speed, in 2D and in 3D. R's gstat and gstlearn join in 2D, where they
are installed. `--quick` tries small grids, and has no target.
"""

import sys

from _peers import installed
from _race import Case, race

TARGET = 4
CASES = [Case((260, 300), 470, 40, 100), Case((125, 160, 50), 5000, 30, 50)]
QUICK = [Case((80, 100), 100, 20, 32), Case((30, 30, 20), 200, 12, 16)]


def orecast(case):
    from orecast.tools import sgs

    table = case.table()
    return lambda: sgs(samples=table, value="V", **case.ours()).data.read


def boitata(case):
    from boitata import SGS

    table, (variogram, search, grid) = case.table(), case.theirs()
    points, values = table.drop(columns="V").to_numpy(), table.V.to_numpy()

    def run():
        fitted = SGS(variogram, search).fit(points, values)
        made = fitted.simulate(grid, n=case.realizations, seed=1, keep=True, path="shared")
        return lambda: made.realizations

    return run


def main():
    quick = "--quick" in sys.argv[1:]
    flat, solid = QUICK if quick else CASES
    held = [
        race(flat, [orecast, boitata, *installed()], TARGET),
        race(solid, [orecast, boitata], TARGET),
    ]
    return int(not quick and not all(held))


if __name__ == "__main__":
    sys.exit(main())
