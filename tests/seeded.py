"""Seeded runs that between them reach every method, and all that surrounds a method.

python tests/seeded.py    stores their values again, for a change that is meant to move them
"""

import json
import tempfile
from pathlib import Path

import deposits
import numpy as np
import runs
import shapes

from orecast import tools
from orecast.deposit.made_up import MadeUpLode
from orecast.stamp import processor
from support import RELEASED

STORED = RELEASED / "seeded.npz"


def _in_plan(name, **changes):
    return lambda folder: runs.values(runs.run(name, folder, realizations=2, **changes))


def _drilled(name, **changes):
    given = {"samples": deposits.with_grades(deposits.holes(5, depth=24)), "value": "V"}
    given |= {"cell_size": 8, "cell_height": 4, "realizations": 2, "seed": 1}
    return getattr(tools, name)(**given | changes)


def _in_holes(name, **changes):
    return lambda _: runs.values(_drilled(name, **changes))


def _kriged(_):
    kriged = tools.krige(samples=runs.samples(), value="V", cell_size=1).data
    return np.array([kriged[name].read() for name in ("output", "variance")])


def _in_rocks(_):
    return runs.values(_drilled("sgs", domains=_drilled("domains", value="rock")))


def _thin_body(_):
    core = tools.composite(**MadeUpLode(1).tables(50), length=2, unassayed="logged").data
    given = {"samples": core, "realizations": 2, "seed": 1}
    lode = tools.domains(**given, value="rock", groups="lode=sulphide;host=*", cell_size=10)
    return runs.values(tools.sgs(**given, value="Zn_pct", domains=lode))


def _unfolded(folder):
    given = {"samples": shapes.seam_holes(), "domains": shapes.folded_seam(folder / "seam.obj")}
    given |= {"cell_size": 8, "cell_height": 4, "follow_domains": True}
    return runs.values(tools.sgs(**given, value="V", realizations=2, seed=1))


def _hidden_holes(_):
    samples = deposits.with_grades(deposits.holes(5, depth=24))
    given = {"method": "sgs", "cell_size": 8, "folds": 3, "realizations": 4, "seed": 1}
    scored = tools.crossvalidate(samples=samples, value="V", **given).data
    return scored.V_etype.to_numpy()[None, None]


RUNS = {
    **{name: _in_plan(name) for name in runs.NAMES},
    "sgs, raw": _in_plan("sgs", transform="raw", path="separate"),
    "sis, cleaned": _in_plan("sis", cleaning="light"),
    "cosim, stepwise": _in_plan("cosim", method="stepwise"),
    "cosim, trend": _in_plan("cosim", trend="local"),
    "ppmt, total": _in_plan("ppmt", trend="local", total_limit=4),
    "joint_hosim, factors": _in_plan("joint_hosim", method="factors"),
    "hosim, no image": _in_plan("hosim", training_image=None),
    "krige": _kriged,
    "sgs in holes": _in_holes("sgs"),
    "sgs in holes, trend": _in_holes("sgs", trend="local"),
    "hosim in holes, trend": _in_holes("hosim", trend="local", effort="fast"),
    "block_maf in holes, trend": _in_holes("block_maf", value="V,W", trend="local"),
    "domains": _in_holes("domains", value="rock"),
    "sgs in rocks": _in_rocks,
    "sgs in a thin body": _thin_body,
    "sgs, unfolded": _unfolded,
    "hidden holes": _hidden_holes,
}


def machine():
    """What rounding depends on."""
    import numba
    import scipy
    import sklearn

    return json.dumps([processor(), *(p.__version__ for p in (np, scipy, numba, sklearn))])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        values = {name: run(Path(scratch)).astype(np.float32) for name, run in RUNS.items()}
    np.savez_compressed(STORED, machine=machine(), **values)
