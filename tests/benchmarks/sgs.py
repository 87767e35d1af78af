"""Time `sgs` beside boitata's SGS: the same samples, model and neighbours, a shared path each.

    python tests/benchmarks/sgs.py [--quick]

The target is 4 times its speed, in 2D and in 3D. `--quick` tries small grids, and has no target.
"""

import sys

from _race import Case, boitata, race

from orecast.tools import sgs

TARGET = 4
CASES = [Case((260, 300), 470, 40, 100), Case((125, 160, 50), 5000, 30, 50)]
QUICK = [Case((80, 100), 100, 20, 32), Case((30, 30, 20), 200, 12, 16)]


def ours(case):
    table = case.table()
    return lambda: sgs(samples=table, value="V", **case.ours()).data.read


def theirs(case):
    table, (variogram, search, grid) = case.table(), case.theirs()
    points, values = table.drop(columns="V").to_numpy(), table.V.to_numpy()

    def run():
        fitted = boitata.SGS(variogram, search).fit(points, values)
        made = fitted.simulate(grid, n=case.realizations, seed=1, keep=True, path="shared")
        return lambda: made.realizations

    return run


def main():
    quick = "--quick" in sys.argv[1:]
    held = [race(case, ours, theirs, TARGET) for case in (QUICK if quick else CASES)]
    return int(not quick and not all(held))


if __name__ == "__main__":
    sys.exit(main())
