"""From a tool's options to its inputs. Below the tools, everything takes plain arguments."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..deposit.cells import GridRequest
from ..deposit.domains import DomainMap
from ..deposit.problem import Problem
from ..deposit.sample_sets import SampleSet
from ..errors import InputError
from ..io.domains.topography import heights_of, read_surface
from ..io.drillholes.database import DrillTables
from ..io.grids import read_given_grid, with_levels
from ..io.problems import Site, grid_crs, lay_problem, projected_extent
from ..io.rasters.images import Raster
from ..io.rock_logs import grade_shell, grouped
from ..io.sample_sets import (
    choose_crs,
    choose_ndim,
    frame_for,
    label_samples,
    merged_samples,
    open_domains,
    placed_in_z,
)
from ..io.samples import SampleFile, TableRules, open_table, read_samples
from ..io.tables.table import Table
from ..progress import Log
from ..run.limits import Demand
from ..samples import Samples
from ..spec import Kind, Options, parameters
from ..spec.common import DomainOptions, GridOptions, SampleOptions, TableOptions, WeightOptions
from ..spec.composite import Composite


def settings(target: Callable[..., Any], options: Options) -> dict[str, Any]:
    """The options that a function or a class takes as keyword-only arguments, by their names."""
    arguments = inspect.signature(target).parameters.values()
    names = (argument.name for argument in arguments if argument.kind is argument.KEYWORD_ONLY)
    return {name: getattr(options, name) for name in names if hasattr(options, name)}


def table_rules(options: TableOptions) -> TableRules:
    return TableRules(**settings(TableRules, options))


def grid_request(options: GridOptions) -> GridRequest:
    return GridRequest(**settings(GridRequest, options))


def declustering_of(options: WeightOptions) -> str:
    return "given" if options.weight else options.decluster


def drill_tables(options: Composite) -> DrillTables:
    names = ("collars", "surveys", "intervals", "lithology")
    columns = {name: _named_columns(options, name) for name in names}
    for name, named in columns.items():
        if named and getattr(options, name) is None:
            flag = next(iter(named))
            raise InputError(
                f"{flag} names a field of --{name}. Give that table, or leave {flag} out."
            )
    given = settings(DrillTables, options)
    return DrillTables(
        **given, grades=_values(options), columns=columns, rules=table_rules(options)
    )


def open_samples(options: SampleOptions, log: Log) -> Table:
    log.progress("Reading", 0)
    fields = list(_named_columns(options, "samples").values())
    rules = table_rules(options)
    return open_table(options.samples, "--samples", rules, log, _values(options), fields)


def read_sample_file(
    options: SampleOptions, log: Log, *, categorical: bool = False, hole: str | None = None
) -> SampleFile:
    """`categorical` reads the one field as categories. `hole` names the field of drillholes."""
    given = settings(read_samples, options)
    given.update(hole=hole, categorical=categorical)
    return read_samples(open_samples(options, log), _values(options), table_rules(options), **given)


def read_rock_logs(
    options: SampleOptions,
    log: Log,
    *,
    hole: str | None = None,
    groups: str | None = None,
    shell_cutoff: float | None = None,
    min_length: float | None = None,
) -> SampleFile:
    """The rock of each sample: its logged code, the group of that, or a grade shell."""
    if shell_cutoff is None and min_length:
        raise InputError("--min-length is that of a grade shell. Give --shell-cutoff too.")
    if shell_cutoff is not None and groups:
        raise InputError("--groups joins logged codes, and a grade shell has none. Leave it out.")
    file = read_sample_file(options, log, categorical=shell_cutoff is None, hole=hole)
    if shell_cutoff is None:
        return grouped(file, groups)
    return grade_shell(file, shell_cutoff, min_length, log)


def read_domains(
    options: Any, log: Log, place: Callable[[Raster], Raster] = placed_in_z
) -> DomainMap | None:
    bottom = getattr(options, "domain_bottom", None)
    top = getattr(options, "domain_top", None)
    return open_domains(options.domains, log, options.domain_field, bottom, top, place)


def read_sample_set(options: DomainOptions, file: SampleFile, log: Log) -> SampleSet:
    """For a tool without a grid."""
    domains = None if options.clip_only else read_domains(options, log)
    crs = choose_crs(file, domains)
    reasons = {"--domains has levels, tops or bottoms": bool(domains and domains.has_levels)}
    samples = merged_samples(file, crs, choose_ndim(file, crs, reasons, options.flat), log)
    domains = domains and domains.projected(frame_for(file, crs).assumed).projected(crs)
    labels = label_samples(options.sample_domain, file, samples, domains, log)
    return SampleSet(samples, domains, crs, labels, declustering_of(options))


def read_cells(
    options: GridOptions,
    file: SampleFile | None,
    demand: Demand,
    log: Log,
    image: Raster | None = None,
    names: Sequence[str] = ("value",),
    points: int = 1,
    drilled: bool = True,
) -> Problem:
    """`names` are the variables of a run without samples. The rest is as for `lay_problem`."""
    site = _read_site(options, file, image, log)
    ndim = choose_ndim(file, site.crs, site.reasons_for_levels(), options.flat)
    if options.soft_boundary and (site.domains is None or options.clip_only):
        raise InputError("--soft-boundary needs --domains that do more than clip. Give them.")
    if file:
        samples = merged_samples(file, site.crs, ndim, log)
    else:
        samples = Samples.at(np.empty((0, ndim)), np.empty(0), names)
    problem = lay_problem(samples, site, demand, log, points, drilled)
    if options.clip_only:
        problem = problem.as_one_domain()
    return replace(
        problem,
        sample_labels=label_samples(options.sample_domain, file, samples, problem.domains, log),
        declustering=declustering_of(options),
        soft_boundary=options.soft_boundary or 0,
        units=file.units if file else problem.units,
    )


def _read_site(
    options: GridOptions, file: SampleFile | None, image: Raster | None, log: Log
) -> Site:
    request = grid_request(options)
    domains = read_domains(options, log, lambda raster: with_levels(raster, request, "--domains"))
    given = read_given_grid(options.grid, request, log)
    crs = grid_crs(file, Site(None, request, given, domains, None, image), options.crs)
    if request.extent:
        source = file.coordinates.crs if file else domains.crs if domains else crs
        request = replace(request, extent=projected_extent(request.extent, source, crs))
    frame = frame_for(file, crs)
    domains = domains and domains.projected(frame.assumed).projected(crs)
    surface = None
    if options.topography is not None:
        surface = heights_of(read_surface(options.topography, "--topography", frame, log))
    return Site(crs, request, given, domains, surface, image)


def _values(options: Any) -> Sequence[str]:
    return [options.value] if isinstance(options.value, str) else options.value or ()


def _named_columns(options: Options, table: str) -> dict[str, str]:
    """The fields of a table that the user has named, by their flags, other than its grades."""
    return {
        parameter.flag: getattr(options, parameter.name)
        for parameter in parameters(type(options))
        if parameter.kind is Kind.FIELD and parameter.parent == table and parameter.name != "value"
        if getattr(options, parameter.name)
    }
