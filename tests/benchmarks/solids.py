"""Read a solid of a million triangles, and share out ten million cells by it.

    python tests/benchmarks/solids.py

Each format may take 30 s and 4 GB, and the volume must be within 0.1 %.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import trimesh
from _measure import apart

from orecast import Grid
from orecast.io.domains.solids import read_solids
from orecast.progress import Log

GRID = Grid((-125, -125, -80), (1, 1, 1), (250, 250, 160))


def share_out(path):
    start = time.perf_counter()
    shares = read_solids([path], Log()).cover(GRID)[1]
    return time.perf_counter() - start, shares.sum(dtype=float)


if __name__ == "__main__":
    mesh, missed = trimesh.creation.icosphere(8), False
    mesh.vertices *= (1 + 0.1 * np.sin(9 * mesh.vertices).prod(axis=1))[:, None] * [110, 110, 70]
    volume = mesh.volume
    mesh.update_faces(np.random.default_rng(0).random(len(mesh.faces)) > 0.001)
    with tempfile.TemporaryDirectory() as scratch:
        for ending in ("stl", "ply", "obj"):
            mesh.export(path := str(Path(scratch, f"solid.{ending}")))
            run = apart(share_out, path)
            seconds, found = run.result
            print(
                f"{ending}: {len(mesh.faces):,} triangles, {GRID.cells:,} cells, {run}; "
                f"volume {found / volume - 1:+.3%}"
            )
            missed |= seconds > 30 or run.gigabytes > 4 or abs(found / volume - 1) > 1e-3
    sys.exit(int(missed))
