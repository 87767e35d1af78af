"""What the benchmarks against peers share: one setting for all sides, and the stopwatch."""

import json
import time
from typing import NamedTuple

import numpy as np
from _measure import CORES, apart

from support import sample_table, smooth_field

NEIGHBOURS, NUGGET = 24, 0.1


class Case(NamedTuple):
    """Cells of size 1, and a spherical model whose range is also the search radius."""

    size: tuple
    samples: int
    reach: float
    realizations: int

    def table(self):
        return sample_table(smooth_field(self.size[::-1], self.reach / 5), self.samples)[0]

    def ours(self):
        """The arguments of one of our tools."""
        structure = {"shape": "spherical", "sill": 1 - NUGGET, "ranges": self.reach}
        return {
            "variogram": {"format": 1, "models": [{"nugget": NUGGET, "structures": [structure]}]},
            "extent": (0, 0, *self.size[:2]),
            "z_range": (0, self.size[2]) if self.size[2:] else None,
            "cell_size": 1,
            "search_radius": self.reach,
            "neighbours": NEIGHBOURS,
            "decluster": "none",
            "realizations": self.realizations,
            "threads": CORES,
            "seed": 1,
        }

    def flags(self, folder):
        """The same for the command line, in 2D."""
        flags = {name: own for name, own in self.ours().items() if own is not None}
        (model := folder / "model.json").write_text(json.dumps(flags["variogram"]))
        self.table().to_csv(samples := folder / "samples.csv", index=False)
        extent = ",".join(map(str, flags["extent"]))
        return flags | {"samples": samples, "value": "V", "variogram": model, "extent": extent}

    def theirs(self):
        """boitata's variogram, search and grid."""
        import boitata

        structure, ndim = boitata.Structure("spherical", 1 - NUGGET, self.reach), len(self.size)
        return (
            boitata.Variogram([structure], nugget=NUGGET),
            boitata.Search(self.reach, max_samples=NEIGHBOURS),
            boitata.BlockModel((0,) * ndim, (1,) * ndim, self.size),
        )


def lap(prepare, case):
    """A tiny run comes first, so that loading and compiling do not count."""
    prepare(Case((12,) * len(case.size), 60, 5, 2))()
    run = prepare(case)
    start = time.perf_counter()
    read = run()
    seconds = time.perf_counter() - start
    values = np.asarray(read())
    if values.size != np.prod(case.size) * case.realizations or not np.isfinite(values).all():
        raise RuntimeError(f"{prepare.__name__} did not fill the grid.")
    return seconds, values.mean(dtype=float), values.std()


def race(case, sides, target):
    """Whether the first side is `target` times faster on the clock than the second.

    A side takes a case and gives a run to time, which returns a reader of its values.
    """
    nodes, clocks = int(np.prod(case.size)), []
    print(f"{nodes:,} nodes in {len(case.size)}D x {case.realizations}, {case.samples:,} samples")
    for side in sides:
        (seconds, mean, deviation), _, gigabytes = apart(lap, side, case)
        clocks.append(seconds)
        print(
            f"  {side.__name__:9}{seconds:7.2f} s {seconds / clocks[0]:7.1f} x {gigabytes:5.2f} GB "
            f"{nodes * case.realizations / seconds:>12,.0f} values/s; "
            f"mean {mean:.3f}, deviation {deviation:.3f}",
            flush=True,
        )
    print(f"  The target against {sides[1].__name__} is {target} x")
    return clocks[1] >= target * clocks[0]
