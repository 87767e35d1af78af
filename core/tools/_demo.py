"""A first run, on a made-up lode and on the Walker Lake data that ship with Orecast."""

from __future__ import annotations

import shutil
from pathlib import Path

from ..deposit.made_up import MadeUpLode
from ..io.rasters.ensembles import open_ensemble
from ..io.rasters.images import open_raster
from ..io.staging import Staging
from ..io.tables.reader import read_table
from ..report.plan import plot_overview
from ..result import Result
from ..spec.study import Demo, Study
from ..spec.values import require_outputs
from ._job import Job, Later, tool
from ._simulators import hosim
from ._study import study

_DATA = Path(__file__).parents[1] / "data"
_FILES = {
    "samples": "walker_samples.csv",
    "training_image": "walker_training_image.tif",
    "ensemble": "realizations.tif",
    "etype": "etype.tif",
    "probability": "probability.tif",
    "picture": "demo.png",
}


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
    result = study(
        **paths,
        value="Zn_pct",
        cutoff=(4, 6),
        density=3.2,
        deposit="a made-up zinc lode (no real deposit)",
        realizations=max(options.realizations, 2),
        seed=1,
        output=folder,
        feedback=options.feedback,
    )
    job.log.notes += result.pop("notes")
    job.log.warnings += result.pop("warnings")
    return result


def _walker_lake(options: Demo, job: Job) -> Result:
    final = {name: Path(options.output or "", file) for name, file in _FILES.items()}
    staged = {name: job.staging.stage(path, "the demo") for name, path in final.items()}
    for name in ("samples", "training_image"):
        shutil.copyfile(_DATA / _FILES[name], staged[name])
    result = hosim(
        samples=staged["samples"],
        value="V",
        training_image=staged["training_image"],
        grid=staged["training_image"],
        realizations=options.realizations,
        seed=1,
        cutoff=500,
        output=staged["ensemble"],
        etype=staged["etype"],
        probability=staged["probability"],
        feedback=options.feedback,
    )
    job.log.notes += result["notes"]
    job.log.warnings += result["warnings"]
    job.log.readings += result["readings"]
    table = read_table(staged["samples"], "--samples", job.log)
    plot_overview(
        table.typed()[["X", "Y", "V"]].to_numpy(float),
        open_raster(staged["training_image"], "--training-image", job.log).read(),
        result.data,
        {name: open_ensemble(staged[name]) for name in ("etype", "probability")},
        staged["picture"],
    )
    paths = {name: str(path) for name, path in final.items()}
    return Result(result | paths, Later(lambda: open_ensemble(final["ensemble"])))
