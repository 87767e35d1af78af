"""A deposit, from its collar, survey, assay and lithology tables."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...deposit.deposit import Deposit
from ...deposit.domains import DomainMap
from ...deposit.wedges import repeated_tops
from ...geometry.desurvey import Paths, directions
from ...geometry.intervals import Profile, resolve
from ...progress import Log
from ...samples import Categories
from ...units import DENSITY, LENGTH, TONNES_A_CUBE, DataUnits
from ..crs import Frame
from ..domains.topography import heights_of, read_surface
from ..samples import TableRules, open_table, require_as_written
from ..tables.columns import fits
from ..tables.grades import Grades, read_grades
from ..tables.measures import read_measures
from .collars import read_collars, report_absent
from .findings import Depths, HoleTable, TableFindings
from .intervals import IntervalTable, ends_of, read_assays, read_intervals, read_rocks
from .placing import place
from .surveys import read_stations

_ROCK = (1, 8)  # The densities that one can have, in t/m³.
_KINDS = {
    "collars": "collar",
    "intervals": "interval",
    "lithology": "lithology",
    "surveys": "survey",
}


@dataclass(frozen=True, kw_only=True)
class DrillTables:
    """The user's tables, as paths or in memory, and what the user has said of them."""

    collars: Any
    intervals: Any
    surveys: Any = None
    lithology: Any = None
    grades: Sequence[str] = ()  # By default all that are recognised.
    columns: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # By table, then flag.
    rules: TableRules = TableRules()
    dip_convention: str = "auto"
    north: str = "auto"
    depth_scale: float | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Database(Deposit):
    """A deposit that remembers its tables, so that a finding can name their lines."""

    tables: DrillTables
    frame: Frame
    written: dict[str, Grades]  # In every row of the assay table, used or not.
    assay_rows: IntervalTable
    log_name: str | None  # Of the lithology table.
    dip_convention: str | None
    unit_from_depths: bool  # Whether only the depths state the unit of length.
    columns: dict[str, dict[str, str]]  # For each table, the column chosen for each purpose.
    findings: TableFindings

    def density_column(self) -> str | None:
        """The first column of densities in the assay table that is not among the grades."""
        table = self.assay_rows.source.table
        fitting = (name for name in table.columns if fits(name, "density"))
        return next((n for n in fitting if n not in self.grades and table.holds_numbers(n)), None)

    def with_density(self, name: str) -> Database:
        """That column comes last among the grades, in t/m³, and weights the others."""
        source = self.assay_rows.source
        column = source.table.find(name, "--density")
        read = read_grades(source.table, column, self.tables.rules.grades)
        size = read.unit.size if read.unit and read.unit.kind == DENSITY else 1
        values = size * read.values[self.assay_rows.rows]
        values = np.where(values > 100, values / 1000, values)  # Those are in kg/m³.
        impossible = (values <= _ROCK[0]) | (values >= _ROCK[1])
        rows = self.assay_rows.rows[impossible]
        source.report(rows, "impossible density", "left empty", source.quoted(rows, column))
        grades = {name: values for name, values in self.grades.items() if name != column}
        return replace(
            self,
            grades=grades | {column: np.where(impossible, np.nan, values)},
            densities=self.densities | {column},
            weighed_by=column,
            units=replace(self.units, grades={**self.units.grades, column: TONNES_A_CUBE}),
        )


def read_deposit(
    tables: DrillTables, log: Log, solids: DomainMap | None = None, topography: Any = None
) -> Database:
    """Each table is read once, here."""
    sources = _open_tables(tables, log)
    collars = read_collars(sources["collars"], sources["intervals"], tables.rules)
    assays = read_intervals(sources["intervals"], collars)
    written = read_assays(assays, tables.grades, tables.rules.grades)
    grades = {name: read.values[assays.rows] for name, read in written.items()}
    grade_units = {name: read.unit for name, read in written.items() if read.unit}
    lost = np.any([read.lost for read in written.values()], axis=0)[assays.rows]
    assayed = assays.intervals.hole[~np.isnan(list(grades.values())).all(axis=0)]
    report_absent(collars, assayed, "hole without assays", "no composites", False)
    logs = [assays]
    rocks: Profile | None = None
    categories: Categories = ()
    if "lithology" in sources:
        logs.append(lithology := read_intervals(sources["lithology"], collars))
        codes, categories = read_rocks(lithology, tables.rules.grades)
        rocks = resolve(lithology.intervals, codes, average=False)
        report_absent(collars, rocks.intervals.hole, "hole without lithology", "no rock", False)

    ends = ends_of(collars, *logs)
    surveys = sources.get("surveys")
    stations, convention, unoriented = read_stations(
        surveys, collars, logs, ends, tables.dip_convention
    )
    open_ended = stations.take(np.isnan(collars.depths)[stations.hole])
    np.maximum.at(ends, open_ended.hole, open_ended.depth)
    placing = place(collars, list(sources.values()), tables.north, tables.depth_scale)
    direction = directions(stations.azimuth + placing.north[stations.hole], stations.dip)
    frame = placing.frame
    paths = Paths(
        placing.points, stations.hole, stations.depth, direction, placing.depth_scale, unoriented
    )
    tops = repeated_tops(
        paths, resolve(assays.intervals, 0 * np.fmax.reduce([*grades.values()])).intervals
    )
    action = "its unassayed top is no waste"
    collars.source.report(collars.rows[tops.hole], "wedge of another hole", action, level="note")
    surface = None
    if topography is not None:
        surface = heights_of(read_surface(topography, "--topography", frame, log))
    database = Database(
        names=collars.names,
        paths=paths,
        ends=ends,
        crs=frame.crs,
        assays=assays.intervals,
        grades=grades,
        lost=assays.intervals.take(lost).joined(tops),
        units=DataUnits(placing.unit, grade_units),
        densities=frozenset(name for name in grades if fits(name, "density")),
        rocks=rocks,
        categories=categories,
        surface=surface,
        solids=solids and solids.projected(frame.assumed).projected(frame.crs),
        frame=frame,
        written=written,
        tables=tables,
        assay_rows=assays,
        log_name=logs[-1].source.table.name if rocks else None,
        dip_convention=convention,
        unit_from_depths=collars.coordinates.unit is None,
        columns={name: source.columns for name, source in sources.items()},
        findings=collars.source.findings,
    )
    density = assays.source.named.get("--density")
    return database.with_density(density) if density else database


def _open_tables(tables: DrillTables, log: Log) -> dict[str, HoleTable]:
    """All depths are to be brought to the unit of the assays', if those state one."""
    findings = TableFindings()
    depths = Depths()
    sources: dict[str, HoleTable] = {}
    for name, kind in _KINDS.items():
        if (given := getattr(tables, name)) is not None:
            log.progress("Reading", len(sources) / len(_KINDS))
            named = tables.columns.get(name, {})
            fields = list(named.values())
            table = open_table(given, f"--{name}", tables.rules, log, tables.grades, fields)
            sources[name] = HoleTable(table, kind, findings, depths, named)
    require_as_written(tables.rules, [source.table for source in sources.values()])
    assays = sources["intervals"]
    for purpose in ("from", "to"):
        if column := assays.choose(purpose, assays.given(purpose), purpose):
            depths.size_for(read_measures(assays.table, column, LENGTH))
            depths.settled = depths.unit is not None
    assays.columns.clear()
    return sources
