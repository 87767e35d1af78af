"""Compile the kernels ahead of a user's first job, by running the tools on a small deposit.

numba compiles a kernel for the types that it is called with, and only a real run has those.
"""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from . import tools
from .progress import Aside, Feedback, Log
from .result import Result
from .spec import TOOLS

_SIZE = (24, 24, 6)


def warm_up(feedback: Feedback) -> Result:
    """The stages of its progress are the tools' titles."""
    log = Log(feedback)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        trials = _trials(Path(name))
        for done, (tool, parameters) in enumerate(trials):
            log.progress(TOOLS[tool].title, done / len(trials))
            getattr(tools, tool.replace("-", "_"))(**parameters, feedback=Aside(log))
    return Result({"runs": len(trials)})


def _deposit() -> pd.DataFrame:
    """Two rock types, and a grade with a part of it that some samples lack."""
    generator = np.random.default_rng(0)
    points = generator.uniform(0, _SIZE, (300, 3))
    wave = np.sin(points[:, 0] / 3) + np.cos(points[:, 1:].sum(axis=1) / 4)
    grade = np.exp(0.5 * wave + generator.normal(0, 0.2, len(points)))
    part = grade * generator.uniform(0.3, 1, len(points))
    part[::10] = np.nan
    table = pd.DataFrame(points, columns=[*"XYZ"])
    return table.assign(Whole=grade, Part=part, Rock=np.where(wave > 0, "ore", "waste"))


def _trials(folder: Path) -> list[tuple[str, dict[str, Any]]]:
    """Each run reaches a kernel that those before it do not. Runs in 2D use the same kernels."""
    rocks, grades, first, second = (folder / f"{name}.tif" for name in "abcd")
    solid = folder / "solid.obj"
    solid.write_text("v 0 0 0\nv 40 0 0\nv 0 40 0\nv 0 0 9\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n")
    samples = {"samples": _deposit()}
    cored = pd.DataFrame(np.indices((3, 3, 6)).reshape(3, -1).T * (8.0, 8, 1), columns=[*"XYZ"])
    cored = cored.assign(Hole=cored.index // 6, Whole=samples["samples"].Whole)
    box = {"extent": (0, 0, *_SIZE[:2]), "z_range": (0, _SIZE[2])}
    grid = samples | box | {"cell_size": 2, "cell_height": 1}
    run = grid | {"realizations": 2, "seed": 1}
    one = run | {"value": "Whole"}
    two = run | {"value": "Whole,Part"}
    points = {"cell_size": 1, "realizations": 1}
    return [
        ("variogram", samples | {"value": "Whole", "map": folder / "map.tif"}),
        ("krige", grid | {"value": "Whole", "output": folder / "kriged.tif"}),
        ("krige", {"samples": cored, "value": "Whole", "cell_size": 2}),
        ("sis", run | {"value": "Rock", "cleaning": "light", "output": rocks}),
        ("domains", run | {"value": "Rock"}),
        ("sgs", one | {"domains": rocks, "path": "separate"}),
        ("sgs", one | {"trend": "local"}),
        ("sgs", one | {"domains": solid, "follow_domains": True}),
        ("cosim", two | {"method": "rejection"}),
        ("cosim", two | {"domains": rocks, "output": grades}),
        ("contacts", samples | {"value": "Whole", "rock": "Rock"}),
        ("validate", samples | {"input": grades, "output": folder / "report.html"}),
        ("block-maf", two | {"total_limit": 10}),
        ("ppmt", two),
        ("sgs", one | points | {"output": first}),
        ("sgs", one | points | {"value": "Part", "output": second}),
        ("hosim", one | points | {"training_image": first}),
        ("hosim", one | {"estimator": "series", "replicates": 64}),
        ("block-hosim", one | {"training_image": first}),
        ("joint-hosim", two | points | {"training_image": [first, second]}),
    ]
