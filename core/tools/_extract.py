"""A part of an ensemble, as a raster or as a block model."""

from __future__ import annotations

from pathlib import Path
from typing import Any, cast

import numpy as np
import pandas as pd

from ..ensemble import Ensemble, Layout, layout_of, pick_member, pick_variable, read_window
from ..errors import InputError
from ..grid import Grid, locate
from ..io.block_models import (
    write_block_model,
    write_points,
)
from ..io.domains.solid_files import write_solids
from ..io.onto import fill_table
from ..io.rasters.ensembles import as_ensemble, require_bands
from ..io.rasters.realizations import store
from ..io.tables.reader import read_table
from ..progress import Log
from ..resource import summary
from ..resource.views import Rocks, Subset, VerticalSection
from ..result import Result
from ..run.limits import require_disk
from ..spec.common import LAYER_FORMATS, RASTER_FORMATS
from ..spec.views import Extract
from ..wording import listed
from ._job import Job, tool

_TEXT_BYTES = 12  # For each value of a block model.


@tool(Extract)
def extract(options: Extract, job: Job) -> Result:
    """The result's `data` is an `Ensemble` of what was kept, read from `input` when asked for.
    With `onto` it is the table, as a DataFrame.

    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> tools.extract(input=run, realization=2)["layers"]
    ['realization 2']
    """
    whole = as_ensemble(options.input, "--input")
    whole = Rocks(whole, _choose_rocks(options.rock, whole)) if options.rock else whole
    layout = layout_of(whole)
    variables = range(len(layout.variables))
    cut = _choose_cut(options, layout.grid)
    z = float(layout.grid.z[cut]) if isinstance(cut, int) else None
    part = Subset(
        whole,
        [pick_variable(layout, options.variable)] if options.variable else variables,
        _choose_members(options, layout),
        cut,
        job.record(source=dict(whole.record), **({} if z is None else {"elevation": z})),
    )
    figures: dict[str, Any] = {
        "variables": list(part.variables),
        "layers": [layout_of(part).member_name(member) for member in range(part.realizations)],
        "size": list(part.grid.size),
    }
    if options.onto is not None:
        if cut is not None:
            raise InputError(
                "--onto takes its places from the table. Leave the level or section out."
            )
        rows = _onto(part, options, job)
        return Result(figures | {"rows": len(rows)}, rows)
    if options.summary or options.cutoff:
        raise InputError("--summary and --cutoff need --onto. For maps, use `summarize`.")
    for name, path in job.outputs.items():
        _write(part, name, path, z, job.log)
    return Result(figures | ({} if z is None else {"elevation": z}), part)


def _onto(part: Ensemble, options: Extract, job: Job) -> pd.DataFrame:
    if others := [p for p in job.outputs.values() if p.suffix.lower()[1:] not in LAYER_FORMATS]:
        raise InputError(
            f"--onto gives a table, which '{others[0].name}' cannot hold. Use .csv or .gpkg."
        )
    table = read_table(options.onto, "--onto", job.log)
    statistics = []
    if options.summary or options.cutoff:
        cutoffs = cast(tuple[float, ...], options.cutoff or ())
        percentiles = cast(tuple[float, ...], options.percentiles)
        statistics = summary.of_rows(layout_of(part), cutoffs, percentiles)
    return fill_table(table, part, statistics, job.outputs.values(), job.log)


def _choose_rocks(text: str, whole: Ensemble) -> list[int]:
    codes = {name.casefold(): code for code, name in whole.categories.items()}
    names = [
        name.strip().casefold()
        for name in ([text] if text.casefold() in codes else text.split(","))
    ]
    if not codes.keys() >= set(names):
        held = f"are: {listed(whole.categories.values())}" if codes else "need an ensemble of them"
        raise InputError(f"--rock cannot be '{text}'. The rocks to keep {held}.")
    return [codes[name] for name in names]


def _choose_members(options: Extract, layout: Layout) -> list[int]:
    numbers = cast(tuple[float, ...], options.realization or ())
    if any(number != int(number) for number in numbers):
        raise InputError("--realization takes whole numbers, separated by commas.")
    members = [pick_member(layout, int(number)) for number in dict.fromkeys(numbers)]
    return members or list(range(layout.members))


def _choose_cut(options: Extract, grid: Grid) -> int | VerticalSection | None:
    asked = {
        "--level": options.level,
        "--elevation": options.elevation,
        "--section": options.section,
    }
    flags = [flag for flag, value in asked.items() if value is not None]
    if len(flags) > 1:
        raise InputError(f"{flags[0]} and {flags[1]} cut in different ways. Leave one out.")
    if flags and grid.ndim == 2:
        raise InputError(
            f"{flags[0]} needs a 3D ensemble, and --input has no levels. Leave it out."
        )
    if options.section:
        return VerticalSection.along(grid, options.section)
    level = options.level - 1 if options.level else None
    if options.elevation is not None:
        level = int(locate(grid, np.array([[*grid.origin[:2], options.elevation]]))[0, 0])
    if level is not None and not 0 <= level < grid.size[2]:
        raise InputError(
            f"{flags[0]} lies outside the grid. Choose among its levels 1 to {grid.size[2]}, "
            f"which reach from z = {grid.origin[2]:g} to {grid.end[2]:g}."
        )
    return level


def _write(part: Ensemble, name: str, path: Path, z: float | None, log: Log) -> None:
    layout = layout_of(part)
    ending = path.suffix.lower()[1:]
    values = layout.grid.cells * layout.members * len(layout.variables)
    if name == "solids":
        write_solids(part, path, log)
    elif ending in RASTER_FORMATS:
        require_bands(layout.bands, path, "Keep fewer realizations or levels.")
        store(part, path, log)
    elif name != "block_model" and ending in LAYER_FORMATS:
        require_disk(_TEXT_BYTES * values * _filled_share(part), path, "keep fewer realizations.")
        write_points(part, path, z, log)
    else:
        share = _filled_share(part) if ending == "csv" else 0.5
        require_disk(_TEXT_BYTES * values * share, path, "keep fewer realizations.")
        write_block_model(part, path, z, log)


def _filled_share(part: Ensemble) -> float:
    return float(np.mean(~np.isnan(read_window(part, 0, [0]))))
