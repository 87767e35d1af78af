"""Drillhole tables to a resource report."""

from __future__ import annotations

from pathlib import Path

from ..io.rasters.ensembles import open_ensemble
from ..result import Result
from ..spec.study import Study
from ..spec.values import require_outputs
from ..study.request import Request
from ..study.run import run_study
from ._inputs import drill_tables, settings
from ._job import Job, Later, tool


@tool(Study)
def study(options: Study, job: Job) -> Result:
    """The result's `data` is the `Ensemble` of the block grades. `demo` runs a whole study.

    >>> collars = {"hole": ["A"], "X": [0], "Y": [0], "Z": [100]}
    >>> assays = {"hole": ["A", "A"], "from": [0, 1], "to": [1, 4], "Cu": [4.0, 0.0]}
    >>> tools.study(collars=collars, intervals=assays, value="Cu", output="study")
    Traceback (most recent call last):
    orecast.errors.InputError: The assays come from 1 hole, and a study needs at least 4. \
Give the tables of all holes.
    """
    require_outputs(Study, {"output": options.output})
    request = Request(**settings(Request, options))
    folder = Path(options.output or "")
    found = run_study(drill_tables(options), request, folder, job.staging, job.until_done, job.log)
    return Result(found, Later(lambda: open_ensemble(found["ensemble"])))
