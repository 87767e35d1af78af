"""A study's sections and scatter plots."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..ensemble import Ensemble, filled_cells
from ..io.inventories import length_name
from ..io.rasters.ensembles import open_ensemble
from ..report.scatters import plot_scatters
from ..report.section import draw_section
from ..report.section_layout import Overlay, SectionRequest, lay_out_section
from ..resource.equivalents import WithEquivalent
from ..rounding import rounded
from ..units import unit_in_name
from .model import Model, StudyDomains
from .request import Request
from .steps import Step, Steps, Task

_STEEP = 40  # Degrees. A body that dips more is projected on a long section, and not on a plan.
_PLOTTED_REALIZATIONS = 3


def plot_blocks(model: Model, blocks: Path, steps: Steps) -> Step:
    def write(path: Path) -> None:
        ensemble = steps.open(blocks)
        members = range(min(ensemble.realizations, _PLOTTED_REALIZATIONS))
        values = np.hstack([filled_cells(ensemble, k).values for k in members])
        composites = model.sets.samples("mineralized", names).values.T
        units = {name: unit for name, unit in model.units.grades.items() if not unit_in_name(name)}
        labels = [f"{name} ({units[name].name})" if name in units else name for name in names]
        plot_scatters(labels, composites, values, model.limits, path)

    names = model.variables
    return steps.make("scatters", blocks, ["scatters.png"], write)


def draw_sections(
    model: Model,
    outlines: StudyDomains,
    blocks: Path,
    mean: Path,
    classes: Path,
    request: Request,
    steps: Steps,
) -> dict[str, Step]:
    """By their names in the report."""
    valuation = model.valuation
    cutoff = model.overview.cutoffs[0]
    grades = model.ore_grades
    richer = np.quantile(grades[grades >= min(cutoff, grades.max())], [0.25, 0.5, 0.75, 0.93])
    higher = (rounded(grade) for grade in richer if grade > 1.2 * cutoff)
    breaks = sorted({cutoff / 2, cutoff, *higher} - {0})

    def draw(what: str, path: Path, cut: bool = False, **asked: Any) -> Step:
        """A `cut` through the model also shows the domains and the surface."""
        field = model.variables[0] if path == classes else valuation.name
        given = {"input": path, **model.sets.parameters("all", [field]), **model.length_parameter}
        given["value"] = field
        equivalent = valuation.equivalent if path == blocks else None
        if path == blocks:
            asked |= {"variable": field, "condition": request.condition}
            given["equivalent"] = request.equivalent
        if cut:
            asked["breaks"] = breaks
            given |= {**outlines.parameters, "topography": model.cells.topography}

        def work(task: Task) -> dict[str, Any]:
            ensemble = steps.open(path) if path == blocks else open_ensemble(path)
            ensemble = WithEquivalent(ensemble, equivalent) if equivalent else ensemble
            overlay = _overlay(model, ensemble, field, outlines if cut else None)
            drawing, figures = lay_out_section(ensemble, SectionRequest(**asked), overlay, task.log)
            draw_section(drawing, task.paths["output"])
            return figures

        outputs = {"output": "section.png"}
        return steps.run(f"Drawing {what}", 1, "section", given | asked, outputs, work)

    cross = draw("a cross-section", mean, cut=True)
    place = {name: cross.result[name] for name in ("azimuth", "through")}
    whole: dict[str, Any] = {"projection": True, "view": "plan"}
    if cross.result["dip"] > _STEEP:
        whole |= {"view": "long", "azimuth": cross.result["strike"] % 180}
    thin = model.body.thickness < model.flagged.spacing
    return {
        "cross": cross,
        "realization": draw("a realization", blocks, cut=True, realization=1, **place),
        "plan": draw("a plan", mean, cut=True, view="plan"),
        "projection": draw("the whole model", mean, **whole),
        "classes": draw("the classes", classes, **(whole if thin else place)),
    }


def _overlay(
    model: Model, ensemble: Ensemble, field: str, outlines: StudyDomains | None
) -> Overlay:
    composites = model.flagged.composites
    samples = model.sets.samples("all", [field])
    if ensemble.categories:  # A grade has no colour among the classes.
        samples = replace(samples, values=np.full_like(samples.values, np.nan))
    names = composites.hole_names[composites.holes[model.sets.rows("all", [field])]].tolist()
    overlay = Overlay(length_name(ensemble.grid.crs, "auto", model.units), samples, names)
    if outlines is None:
        return overlay
    return replace(overlay, domains=outlines.map, surface=model.cells.site.surface)
