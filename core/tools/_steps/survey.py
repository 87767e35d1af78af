"""The samples and domains of a run, brought to one CRS."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from ...arrays import Integers
from ...errors import InputError
from ...io import crs as systems
from ...io.domains import Domains, holds_polygons, raster_domains, read_polygons
from ...io.images import Raster, open_raster
from ...io.rock_models import read_rock_model, rock_ensemble
from ...io.samples import SampleFile
from ...progress import Log
from ...samples import Samples
from ...spec.common import DomainOptions
from ...spec.recovery import Recovery
from ...wording import counted
from .limits import require_memory
from .membership import label_samples


@dataclass(frozen=True, eq=False)
class Survey:
    samples: Samples  # One a place; none in an unconditional run.
    domains: Domains | None  # None if there are none, or if they only clip.
    crs: str | None
    sample_labels: Integers  # Each sample's index among the domains, or `OUTSIDE`.


def read_survey(options: DomainOptions, file: SampleFile, log: Log) -> Survey:
    """For a tool without a grid."""
    domains = None if options.clip_only else read_domains(options, log, _placed)
    crs = choose_crs(file, domains)
    reasons = {"--domains has levels, tops or bottoms": bool(domains and domains.has_levels)}
    samples = merged_samples(file, crs, choose_ndim(options, file, crs, reasons), log)
    domains = domains and domains.projected(crs)
    return Survey(samples, domains, crs, label_samples(options, file, samples, domains, log))


def _placed(raster: Raster) -> Raster:
    if raster.grid.ndim == 3 and not raster.placed_in_z:
        raise InputError(
            f"'{raster.name}' has several bands but no elevations. Give --domains a raster with "
            "one band, or a 3D one in NetCDF or written by Orecast."
        )
    return raster


def read_domains(
    options: DomainOptions | Recovery, log: Log, place: Callable[[Raster], Raster]
) -> Domains | None:
    """`place` gives elevations to a raster whose bands are levels."""
    fields = {
        "--domain-field": options.domain_field,
        "--domain-bottom": options.domain_bottom,
        "--domain-top": options.domain_top,
    }
    if options.domains is not None and holds_polygons(options.domains):
        name, bottom, top = fields.values()
        return read_polygons(options.domains, name, bottom, top, log)
    for flag in (flag for flag, field in fields.items() if field):
        raise InputError(f"{flag} needs polygons in --domains. Give them, or leave it out.")
    if options.domains is None:
        return None
    if rocks := rock_ensemble(options.domains):
        needed = (3 * len(rocks.categories) + 32) * rocks.grid.cells
        require_memory(needed, "Reading the rock types", "Simulate them on fewer cells.")
        return read_rock_model(rocks, log)
    raster = place(open_raster(options.domains, "--domains", log))
    require_memory(32 * raster.grid.cells, f"Reading '{raster.name}'", "Clip or resample it.")
    return raster_domains(raster, raster.read())


def choose_crs(file: SampleFile | None, domains: Domains | None) -> str | None:
    """The samples' CRS, or else the domains'; a UTM zone if they have only degrees."""
    sampled, drawn = file.coordinates.crs if file else None, domains.crs if domains else None
    for crs in (sampled, drawn):
        if crs and not systems.in_degrees(crs):
            return crs
    if file and sampled:
        return systems.metric_for(file.coordinates.points, sampled)
    if domains and drawn:
        return systems.metric_for(np.array(domains.bounds), drawn)
    return None


def choose_ndim(
    options: DomainOptions, file: SampleFile | None, crs: str | None, reasons: Mapping[str, bool]
) -> int:
    """3 if one of the `reasons` for it holds, or if samples lie above one another."""
    reason = next((reason for reason, holds in reasons.items() if holds), None)
    if reason and (options.flat or (file and not file.has_z)):
        fault = "--flat ignores elevations" if options.flat else "the samples have no elevations"
        remedy = "Leave --flat out" if options.flat else "Name their field with --z"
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
