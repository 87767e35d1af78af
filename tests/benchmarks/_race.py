"""What the benchmarks against boitata share: one setting for both sides, and the stopwatch."""

import os
import sys
import time
from pathlib import Path
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).parents[1]))
CORES = 2
os.environ["RAYON_NUM_THREADS"] = str(CORES)

import boitata  # noqa: E402
import numpy as np  # noqa: E402

from support import sample_table, smooth_field  # noqa: E402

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

    def theirs(self):
        """boitata's variogram, search and grid."""
        structure, ndim = boitata.Structure("spherical", 1 - NUGGET, self.reach), len(self.size)
        return (
            boitata.Variogram([structure], nugget=NUGGET),
            boitata.Search(self.reach, max_samples=NEIGHBOURS),
            boitata.BlockModel((0,) * ndim, (1,) * ndim, self.size),
        )


def race(case, ours, theirs, target):
    """Whether ours is `target` times faster on the clock.

    Each side takes a case and gives a run to time, which returns a reader of its values.
    It first does a tiny run, so that loading and compiling do not count.
    """
    nodes, clocks = int(np.prod(case.size)), []
    print(f"{nodes:,} nodes in {len(case.size)}D x {case.realizations}, {case.samples:,} samples")
    for name, prepare in (("Orecast", ours), ("boitata", theirs)):
        prepare(Case((12,) * len(case.size), 60, 5, 2))()
        run = prepare(case)
        clock, cpu = time.perf_counter(), time.process_time()
        read = run()
        clock, cpu = time.perf_counter() - clock, time.process_time() - cpu
        values = np.asarray(read())
        if values.size != nodes * case.realizations or not np.isfinite(values).all():
            raise RuntimeError(f"{name} did not fill the grid.")
        print(
            f"  {name}  {clock:7.2f} s, CPU {cpu:7.2f} s, {values.size / clock:>12,.0f} values/s; "
            f"mean {values.mean(dtype=float):.3f}, deviation {values.std(dtype=float):.3f}"
        )
        clocks.append(clock)
    print(f"  {clocks[1] / clocks[0]:.1f} times faster; the target is {target}", flush=True)
    return clocks[1] >= target * clocks[0]
