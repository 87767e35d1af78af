"""Gaussian simulation by R's gstat and by gstlearn, for the `race` of `_race.py`."""

import importlib.util
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from _race import NEIGHBOURS, NUGGET

_GSTAT = """
suppressMessages(library(gstat))
set.seed(1)
cells <- expand.grid(X = 1:{size[0]} - 0.5, Y = 1:{size[1]} - 0.5)
made <- krige(V ~ 1, ~X + Y, read.csv("samples.csv"), cells, vgm({sill}, "Sph", {reach}, {nugget}),
              beta = 0, nmax = {neighbours}, maxdist = {reach}, nsim = {realizations},
              debug.level = 0)
writeBin(unlist(made[-(1:2)], use.names = FALSE), "values.bin")
"""


def gstat(case):
    """SGS with a shared path, in 2D. The time includes starting R."""
    folder = tempfile.TemporaryDirectory()
    case.table().to_csv(Path(folder.name, "samples.csv"), index=False)
    script = _GSTAT.format(**case._asdict(), sill=1 - NUGGET, nugget=NUGGET, neighbours=NEIGHBOURS)
    Path(folder.name, "run.R").write_text(script)

    def run():
        subprocess.run(["Rscript", "run.R"], cwd=folder.name, check=True)
        return lambda: np.fromfile(Path(folder.name, "values.bin"))

    return run


def gstlearn(case):
    """Turning bands, 100 of them, conditioned by kriging; in 2D."""
    import gstlearn as gl

    table, samples = case.table(), gl.Db()
    for name in table:
        samples[name] = table[name].to_numpy()
    samples.setLocators(["X", "Y"], gl.ELoc.X)
    samples.setLocator("V", gl.ELoc.Z)
    cells = gl.DbGrid.create(nx=list(case.size), dx=[1, 1], x0=[0.5, 0.5])
    model = gl.Model.createFromParam(gl.ECov.SPHERICAL, range=case.reach, sill=1 - NUGGET)
    model.addCovFromParam(gl.ECov.NUGGET, sill=NUGGET)
    search = gl.NeighMoving.create(nmaxi=NEIGHBOURS, radius=case.reach)

    def run():
        gl.simtub(samples, cells, model, search, nbsimu=case.realizations, seed=1, nbtuba=100)
        return lambda: cells["Simu*"]

    return run


def installed():
    """Those of the two that this machine has. It says which it lacks."""
    probe = ["Rscript", "-e", "library(gstat)"]
    found = {
        gstat: shutil.which("Rscript")
        and subprocess.run(probe, capture_output=True, check=False).returncode == 0,
        gstlearn: importlib.util.find_spec("gstlearn"),
    }
    for peer in (peer for peer in found if not found[peer]):
        print(f"{peer.__name__} is not installed, and is left out")
    return [peer for peer in found if found[peer]]
