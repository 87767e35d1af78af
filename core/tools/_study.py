"""Drillhole tables to a resource report: the user's in `study`, and made-up ones in `demo`."""

from __future__ import annotations

import shutil
from pathlib import Path
from typing import Any

from ..deposit.made_up import MadeUpLode
from ..io.drillholes.database import DrillTables
from ..io.rasters.ensembles import open_ensemble
from ..io.rasters.images import open_raster
from ..io.staging import Staging
from ..io.tables.reader import read_table
from ..report.plan import plot_overview
from ..result import Result
from ..spec.hosim import Hosim
from ..spec.study import Demo, Study
from ..spec.values import require_outputs
from ..study.request import Request
from ..study.run import run_study
from ._inputs import drill_tables, settings
from ._job import Job, Later, tool
from ._simulation import conclude, prepare

_DATA = Path(__file__).parents[1] / "data"
_FILES = {
    "samples": "walker_samples.csv",
    "training_image": "walker_training_image.tif",
    "ensemble": "realizations.tif",
    "etype": "etype.tif",
    "probability": "probability.tif",
    "picture": "demo.png",
}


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
    found = run_study(drill_tables(options), request, folder, job.staging, job.log)
    return Result(found, Later(lambda: open_ensemble(found["ensemble"])))


@tool(Demo)
def demo(options: Demo, job: Job) -> Result:
    """The result is that of `hosim`, with the path of every file. `study` has that of the study.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     tools.demo(output=folder, example="walker")["variables"]
    ['V']
    """
    require_outputs(Demo, {"output": options.output})
    result = Result({}) if options.example == "lode" else _walker_lake(options, job)
    if options.example != "walker":
        studied = _made_up_lode(options, job)
        result |= {f"lode_{name}": studied[name] for name, _ in Study.loads}
        result |= {"study": dict(studied), "report": studied["report"]}
        result.data = result.data or studied.data
    return result


def _made_up_lode(options: Demo, job: Job) -> Result:
    folder = Path(options.output or "", "made-up-lode")
    tables = MadeUpLode(1).tables()
    paths = {name: folder / "tables" / f"made_up_{name}.csv" for name in tables}
    with Staging() as staging:
        for name, table in tables.items():
            table.to_csv(staging.stage(paths[name], "the demo"), index=False)
    request = Request(
        cutoff=(4.0, 6.0),
        density=3.2,
        deposit="a made-up zinc lode (no real deposit)",
        realizations=max(options.realizations, 2),
        seed=1,
    )
    given: dict[str, Any] = {name: str(path) for name, path in paths.items()}
    drilled = DrillTables(**given, grades=["Zn_pct"])
    found = run_study(drilled, request, folder, job.staging, job.log)
    found |= {"output": str(folder), "readings": job.log.readings}
    return Result(found, Later(lambda: open_ensemble(found["ensemble"])))


def _walker_lake(options: Demo, job: Job) -> Result:
    final = {name: Path(options.output or "", file) for name, file in _FILES.items()}
    samples, image = (str(_DATA / _FILES[name]) for name in ("samples", "training_image"))
    shutil.copyfile(samples, job.staging.stage(final["samples"], "the demo"))
    shutil.copyfile(image, job.staging.stage(final["training_image"], "the demo"))
    picture = job.staging.stage(final["picture"], "the demo")
    run = Hosim(
        samples=samples,
        value="V",
        training_image=image,
        grid=image,
        realizations=options.realizations,
        seed=1,
        cutoff=(500.0,),
        output=final["ensemble"],
        etype=final["etype"],
        probability=final["probability"],
    )
    simulating = Job(run, job.staging, job.until_done)
    simulating.log = job.log
    simulation = prepare(run, simulating)
    simulation.produce()
    result = conclude(simulation, run, simulating)
    plot_overview(
        read_table(samples, "--samples", job.log).typed()[["X", "Y", "V"]].to_numpy(float),
        open_raster(image, "--training-image", job.log).read(),
        simulation.ensemble(),
        {name: open_ensemble(simulating.outputs[name]) for name in ("etype", "probability")},
        picture,
    )
    paths = {name: str(path) for name, path in final.items()}
    return Result(result | paths, Later(lambda: open_ensemble(final["ensemble"])))
