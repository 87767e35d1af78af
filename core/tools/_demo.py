"""A first run, on the Walker Lake data that ship with Orecast."""

from __future__ import annotations

import shutil
from pathlib import Path

from ..io.ensembles import open_ensemble
from ..io.images import open_raster
from ..io.tables import read_table
from ..report.overview import plot_overview
from ..result import Result
from ..spec.demo import Demo
from ..spec.values import require_outputs
from ._job import Job, Later, tool
from ._simulators import hosim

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
    """The result is that of `hosim`, with the path of every file.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     tools.demo(output=folder)["variables"]
    ['V']
    """
    require_outputs(Demo, {"output": options.output})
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
