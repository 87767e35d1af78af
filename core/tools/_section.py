"""A plan, a cross-section or a long section."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ..deposit.drilling import traced_holes
from ..ensemble import Ensemble, layout_of
from ..errors import InputError
from ..io.crs import Frame
from ..io.domains.topography import heights_of, read_surface
from ..io.inventories import grade_units, leading_variable, length_name, with_equivalent
from ..io.rasters.ensembles import as_ensemble
from ..io.rasters.realizations import units_of
from ..io.tables.columns import candidates
from ..progress import Log
from ..report.section import draw_section
from ..report.section_layout import Overlay, SectionRequest, lay_out_section
from ..resource.equivalents import Equivalent
from ..result import Result
from ..samples import Samples, with_values
from ..spec.views import Section
from ._inputs import read_domains, read_sample_file, settings
from ._job import Job, tool


@tool(Section)
def section(options: Section, job: Job) -> Result:
    """The result's `data` is the picture's values, as an array with its top row first.

    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> tools.section(input=run, samples=samples)["view"]  # In 2D there is no other.
    'plan'
    """
    log = job.log
    ensemble = as_ensemble(options.input, "--input")
    grid = ensemble.grid
    if grid.ndim == 2 and (options.projection or options.topography is not None):
        raise InputError("--input has no levels. Leave --projection and --topography out.")
    equivalent = None
    if options.equivalent:
        units = grade_units(options.grade_unit, ensemble.variables, units_of(ensemble), log.aside())
        ensemble, equivalent = with_equivalent(ensemble, options.equivalent, units)
    variable = leading_variable(layout_of(ensemble), options.variable, options.equivalent)
    name = ensemble.variables[variable]
    if equivalent and name == equivalent.name and not options.value:
        samples, names = _read_equivalents(options, ensemble, equivalent, log)
    else:
        samples, names = _read_samples(options, ensemble, name, log)
    domains = read_domains(options, log)
    surface = None
    if options.topography is not None:
        surface = heights_of(read_surface(options.topography, "--topography", Frame(grid.crs), log))
    unit = length_name(grid.crs, options.length_unit, units_of(ensemble))
    overlay = Overlay(unit, samples, names, domains and domains.projected(grid.crs), surface)
    asked = replace(SectionRequest(**settings(SectionRequest, options)), variable=name)
    drawing, figures = lay_out_section(ensemble, asked, overlay, log)
    if path := job.outputs.get("output"):
        draw_section(drawing, path)
    return Result(figures, drawing.values[::-1])


def _read_equivalents(
    options: Section, ensemble: Ensemble, equivalent: Equivalent, log: Log
) -> tuple[Samples | None, list[str]]:
    """A sample that lacks one of the grades has none."""
    used = equivalent.formula.variables
    samples, names = _read_samples(options, ensemble, [equivalent.names[v] for v in used], log)
    if samples is None:
        return None, names
    values = equivalent.of(dict(zip(used, samples.values.T, strict=True)))
    return with_values(samples, values, equivalent.name), names


def _read_samples(
    options: Section, ensemble: Ensemble, variable: Any, log: Log
) -> tuple[Samples | None, list[str]]:
    """With each one's hole. A category takes the model's code for its name."""
    if options.samples is None:
        return None, []
    grid = ensemble.grid
    codes = {name: code for code, name in ensemble.categories.items()}
    given = replace(options, value=options.value or variable)
    file = read_sample_file(given, log, categorical=bool(codes) and not options.value)
    if grid.ndim == 3 and not file.has_z:
        raise InputError("--input is 3D, and --samples have no elevations. Name them with --z.")
    samples, rows = file.samples(grid.crs, grid.ndim)
    if codes:
        recoded = {code: codes.get(name, np.nan) for code, name in samples.categories}
        values = np.array([[recoded.get(value, np.nan)] for value in samples.values[:, 0]])
        samples = replace(samples, values=values)
    columns = candidates(file.table.columns, "hole")
    names = file.table.typed()[columns[0]].astype(str).to_numpy()[rows] if columns else None
    return traced_holes(samples), [""] * len(rows) if names is None else list(names)
