"""A drillhole database, from its collar, survey, assay and lithology tables."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Array, Floats
from ...errors import InputError
from ...geometry.desurvey import Paths, directions
from ...geometry.intervals import Profile, resolve
from ...progress import Log
from ...samples import Categories
from ...spec import parameters
from ...spec.composite import Composite
from ...units import LENGTH, DataUnits
from ..samples import grade_rules, open_table, require_as_written
from ..tables.measures import read_measures
from .collars import Collars, read_collars, report_absent
from .findings import Depths, Findings, HoleTable
from .intervals import IntervalTable, ends_of, read_assays, read_intervals, read_rocks
from .placing import place
from .surveys import read_stations


@dataclass(frozen=True, eq=False)
class Drillholes:
    names: Array
    paths: Paths
    ends: Floats  # How deep each hole is known to go.
    crs: str | None
    assays: IntervalTable
    grades: dict[str, Floats]  # For each interval of `assays`.
    units: DataUnits
    rocks: Profile | None
    categories: Categories
    dip_convention: str | None
    columns: dict[str, dict[str, str]]  # For each table, the column chosen for each purpose.
    findings: Findings


def read_drillholes(options: Composite, log: Log) -> Drillholes:
    _require_parents(options)
    findings = Findings()
    depths = Depths()
    tables: dict[str, HoleTable] = {}

    def opened(name: str, kind: str) -> HoleTable:
        log.progress("Reading", len(tables) / 4)
        table = open_table(getattr(options, name), f"--{name}", options, log)
        return tables.setdefault(name, HoleTable(table, kind, findings, depths))

    collar_table = opened("collars", "collar")
    assay_table = opened("intervals", "interval")
    for purpose, given in (("from", options.interval_from), ("to", options.interval_to)):
        if column := assay_table.choose(purpose, given, purpose):
            depths.size_for(read_measures(assay_table.table, column, LENGTH))
            depths.settled = depths.unit is not None
    assay_table.columns.clear()
    collars = read_collars(collar_table, assay_table.table, options)
    named = options.interval_hole, options.interval_from, options.interval_to
    assays = read_intervals(assay_table, collars, *named)
    grades, grade_units = read_assays(assays, options.value, grade_rules(options))
    assayed = assays.intervals.hole[~np.isnan(list(grades.values())).all(axis=0)]
    report_absent(collars, assayed, "hole without assays", "no composites", False)
    lithology = None
    rocks = None
    categories: Categories = ()
    if options.lithology is not None:
        lithology, rocks, categories = _read_lithology(
            opened("lithology", "lithology"), collars, options
        )
    ends = ends_of(collars, assays, lithology)
    surveys = None if options.surveys is None else opened("surveys", "survey")
    require_as_written(options, [source.table for source in tables.values()])
    logs = [own for own in (assays, lithology) if own]
    stations, convention = read_stations(surveys, collars, logs, ends, options)
    open_ended = stations.take(np.isnan(collars.depths)[stations.hole])
    np.maximum.at(ends, open_ended.hole, open_ended.depth)
    placing = place(collars, list(tables.values()), options)
    direction = directions(stations.azimuth + placing.north[stations.hole], stations.dip)
    return Drillholes(
        names=collars.names,
        paths=Paths(placing.points, stations.hole, stations.depth, direction, placing.depth_scale),
        ends=ends,
        crs=placing.crs,
        assays=assays,
        grades=grades,
        units=DataUnits(placing.unit, grade_units),
        rocks=rocks,
        categories=categories,
        dip_convention=convention,
        columns={name: source.columns for name, source in tables.items()},
        findings=findings,
    )


def _require_parents(options: Composite) -> None:
    for parameter in parameters(Composite):
        given = parameter.parent and getattr(options, parameter.name)
        if given and getattr(options, parameter.parent) is None:
            raise InputError(
                f"{parameter.flag} names a field of --{parameter.parent}. Give that table, "
                f"or leave {parameter.flag} out."
            )


def _read_lithology(
    source: HoleTable, collars: Collars, options: Composite
) -> tuple[IntervalTable, Profile, Categories]:
    named = options.lithology_hole, options.lithology_from, options.lithology_to
    lithology = read_intervals(source, collars, *named)
    codes, categories = read_rocks(lithology, options.rock, grade_rules(options))
    rocks = resolve(lithology.intervals, codes, average=False)
    report_absent(collars, rocks.intervals.hole, "hole without lithology", "no rock", False)
    return lithology, rocks, categories
