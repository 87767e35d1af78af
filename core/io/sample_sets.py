"""The samples and domains of a run, brought to one CRS."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Integers
from ..deposit.domains import OUTSIDE, DomainMap
from ..errors import InputError
from ..progress import Log
from ..run.limits import require_memory
from ..samples import Samples
from ..stats.variogram.document import folded
from ..wording import counted, listed
from . import crs as systems
from .domains.block_domains import block_domains
from .domains.block_tables import read_block_table
from .domains.meshes import is_mesh
from .domains.polygons import holds_polygons, polygon_table, read_polygons
from .domains.rasters import (
    GriddedDomains,
    RockModel,
    raster_domains,
    read_rock_model,
    rock_ensemble,
)
from .domains.solids import read_solids, solids_of_layer
from .rasters.images import Raster, open_raster
from .rasters.realizations import lineage
from .rock_logs import group_names
from .samples import SampleFile
from .tables.categories import read_categories


def placed_in_z(raster: Raster) -> Raster:
    if raster.grid.ndim == 3 and not raster.placed_in_z:
        raise InputError(
            f"'{raster.name}' has several bands but no elevations. Give --domains a raster with "
            "one band, or a 3D one in NetCDF or written by Orecast."
        )
    return raster


def open_domains(
    given: Any,
    log: Log,
    name: str | None = None,
    bottom: str | None = None,
    top: str | None = None,
    place: Callable[[Raster], Raster] = placed_in_z,
) -> DomainMap | None:
    """`name`, `bottom` and `top` are fields. `place` gives elevations to a raster of levels."""
    if given is not None and holds_polygons(given):
        table = polygon_table(given, log)
        solids = None if bottom or top else solids_of_layer(table, name)
        return solids or read_polygons(table, name, bottom, top)
    blocks = read_block_table(given, "--domains", log)
    fields = {"--domain-field": not blocks and name, "--domain-bottom": bottom, "--domain-top": top}
    if flags := [flag for flag, field in fields.items() if field]:
        raise InputError(f"{flags[0]} needs polygons in --domains. Give them, or leave it out.")
    if given is None:
        return None
    if blocks:
        return block_domains(blocks, name)
    if is_mesh(given) or isinstance(given, list):
        files = given if isinstance(given, list) else [given]
        if not all(map(is_mesh, files)):
            raise InputError(
                "Of several --domains, each must be an OBJ, STL, PLY, DXF, GOCAD or Surpac file."
            )
        return read_solids(files, log)
    if rocks := rock_ensemble(given):
        needed = (3 * len(rocks.categories) + 32) * rocks.grid.cells
        require_memory(needed, "Reading the rock types", "Simulate them on fewer cells.")
        return read_rock_model(rocks, log)
    raster = place(open_raster(given, "--domains", log))
    require_memory(32 * raster.grid.cells, f"Reading '{raster.name}'", "Clip or resample it.")
    return raster_domains(raster, raster.read())


def choose_crs(file: SampleFile | None, domains: DomainMap | None) -> str | None:
    """The samples' CRS, or else the domains'; a UTM zone if neither is true to scale."""
    given = []
    if file and file.coordinates.crs:
        given.append((file.coordinates.crs, file.coordinates.points))
    if domains and domains.crs:
        given.append((domains.crs, np.array(domains.bounds)))
    elif isinstance(domains, GriddedDomains) and given and not systems.in_degrees(given[0][0]):
        return given[0][0]  # Their cells cannot be projected.
    true = [systems.true_to_scale(points, crs) for crs, points in given]
    return next((crs for crs, _ in given if crs in true), next(iter(true), None))


def frame_for(file: SampleFile | None, crs: str | None) -> systems.Frame:
    if file is None:
        return systems.Frame(crs)
    found = file.coordinates
    return systems.frame_of(found.points, found.crs, found.unit, crs)


def choose_ndim(
    file: SampleFile | None, crs: str | None, reasons: Mapping[str, bool], flat: bool
) -> int:
    """3 if one of the `reasons` for it holds, or if samples lie above one another."""
    reason = next((reason for reason, holds in reasons.items() if holds), None)
    if reason and (flat or (file and not file.has_z)):
        fault = "--flat ignores elevations" if flat else "the samples have no elevations"
        remedy = "Leave --flat out" if flat else "Name their field with --z"
        raise InputError(f"The run is 3D because {reason}, but {fault}. {remedy}, or work in 2D.")
    return 3 if reason or (file and file.is_stacked(crs)) else 2


def merged_samples(file: SampleFile, crs: str | None, ndim: int, log: Log) -> Samples:
    samples, _ = file.samples(crs, ndim)
    merged = samples.merged()
    if len(merged) < len(samples):
        rule = "its commonest category" if samples.categories else "the mean of its values"
        log.warning(
            f"'{file.table.name}': {counted(len(samples) - len(merged), 'sample')} at the same "
            f"place as another. Each such place takes {rule}."
        )
    return merged


def label_samples(
    field: str | None,
    file: SampleFile | None,
    samples: Samples,
    domains: DomainMap | None,
    log: Log,
) -> Integers:
    """The domain that a sample's field names, or else the one at its place.

    With simulated rock types, the field that they were simulated from is found by itself.
    """
    if field and (domains is None or file is None):
        raise InputError("--sample-domain needs --samples, and --domains that do more than clip.")
    if domains is None or file is None:
        return np.zeros(len(samples), np.int16)
    domains.require_near(samples.points)
    placed = domains.locate(samples.points)
    table = file.table
    field = field and table.find(field, "--sample-domain")
    made = list(lineage(domains.ensemble.record))[-1:] if isinstance(domains, RockModel) else []
    rules = made[0].get("parameters", {}) if made else {}
    if not field and isinstance(domains, RockModel):
        wanted = folded(domains.ensemble.variables[0])
        logged = table.columns if rules.get("shell_cutoff") is None else []
        field = next((name for name in logged if folded(name) == wanted), None)
        if not field:
            log.info("Each sample takes the likeliest rock at its place. See --sample-domain.")
    if not field:
        return placed

    codes, categories = read_categories(table, field, file.rules.grades)
    known = {folded(name): label for label, name in enumerate(domains.names)}
    logged = [name for _, name in categories]
    for name, group in zip(logged, group_names(rules.get("groups"), logged)[0], strict=True):
        if folded(group) in known:
            known.setdefault(folded(name), known[folded(group)])
    if not any(folded(name) in known for _, name in categories):
        raise InputError(
            f"'{field}' in '{table.name}' names none of the domains ({listed(domains.names, 10)}). "
            "Give --sample-domain a field that does."
        )
    if unknown := [f"'{name}'" for _, name in categories if folded(name) not in known]:
        log.warning(
            f"'{field}' has names that no domain has, so their samples lie outside all domains: "
            f"{listed(unknown, 10)}."
        )
    every, rows = file.samples(domains.crs, samples.ndim)
    labels = domains.locate(every.points).astype(float)
    for code, name in categories:
        labels[codes[rows] == code] = known.get(folded(name), OUTSIDE)
    named = replace(every, values=labels[:, None], categories=categories).merged()
    found = named.values[:, 0].astype(np.int16)
    log.info(
        f"Each sample's domain is read from '{field}'. That differs from the domain at its place "
        f"for {counted(int(np.count_nonzero(found != placed)), 'sample')}."
    )
    return found
