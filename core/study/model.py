"""From a deposit to the composites and the cells of its study."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array, Floats, Mask
from ..deposit.cells import GridRequest
from ..deposit.composites import composite
from ..deposit.domains import DomainMap
from ..errors import InputError
from ..geometry.intervals import Intervals, Profile
from ..geometry.shares import Heights
from ..grid import corners
from ..io.domains.block_tables import BlockTable, read_block_table
from ..io.domains.topography import heights_of, read_surface
from ..io.drillholes.composites import (
    describe_composites,
    state_units,
    with_rocks_of,
    write_composites,
)
from ..io.drillholes.database import Database, DrillTables, read_deposit
from ..io.grids import GivenGrid, block_tables, read_given_grid
from ..io.layers import write_layer
from ..io.problems import Site
from ..io.sample_sets import open_domains
from ..io.samples import TableRules
from ..methods.common.crowding import usual_crowding
from ..progress import Log
from ..report.choices import Ledger
from ..run.production import choose_seed
from ..samples import Samples
from ..units import DataUnits, unit_called
from ..wording import free_name
from . import cells
from . import domains as flagging
from .domains import WASTE, Flagged
from .holes import GradeComposites, Overview, choose_density, look_over
from .mineralization import near
from .request import Request
from .steps import Input, Step, Steps, Task

_TABLES = ("collars", "surveys", "intervals", "lithology")


@dataclass(frozen=True, eq=False)
class StudyDomains:
    """Domains, and the parameters by which a command names them. They are opened when needed."""

    parameters: dict[str, Any] = field(default_factory=dict)
    opener: Callable[[], DomainMap | None] = lambda: None
    simulated: bool = False  # Whether the user gave realizations of them.

    @classmethod
    def in_file(cls, path: Path, log: Log) -> StudyDomains:
        return cls({"domains": path}, partial(open_domains, str(path), log.aside()))

    @cached_property
    def map(self) -> DomainMap | None:
        return self.opener()


@dataclass(frozen=True, eq=False)
class SampleSets:
    """The composites after the top cut. Each set is also a file, for the commands."""

    flagged: Flagged
    grades: Floats  # Waste without an assay has 0.
    step: Step

    @staticmethod
    def masks(flagged: Flagged, grades: Floats) -> dict[str, Mask]:
        return {
            "all": flagged.names != "",
            "mineralized": flagged.inside & ~np.isnan(grades),
        }

    def rows(self, name: str) -> Mask:
        """Those of the set that have a grade."""
        return self.masks(self.flagged, self.grades)[name] & ~np.isnan(self.grades)

    def samples(self, name: str) -> Samples:
        return self.flagged.composites.as_read(self.grades, self.rows(name))

    def parameters(self, name: str) -> dict[str, Any]:
        """They are clean already, so a command must look for no codes or slips in them."""
        literal = f"{self.flagged.composites.field.replace(',', ' ')},geometry"
        return {"samples": self.step / f"{name}.gpkg", "as_written": literal}


@dataclass(frozen=True, eq=False)
class StudyCells:
    """Where a simulator is to fill, and the parameters by which a command says so."""

    site: Site
    parameters: dict[str, Any]
    topography: Input | Path | None
    block_size: tuple[float, ...] | None = None
    crowding: float | None = None
    table: BlockTable | None = None  # The user's block model.


@dataclass(frozen=True, eq=False)
class Model:
    """What the later steps need of the earlier."""

    database: Database
    overview: Overview
    flagged: Flagged
    body: cells.Body
    rule: flagging.DomainRule
    density: float | None
    top_cut: dict[str, Any]
    seed: int
    inputs: dict[str, Input]
    composite: Step
    sets: SampleSets
    domains: StudyDomains  # The user's.
    cells: StudyCells

    @property
    def value(self) -> str:
        return self.flagged.composites.field

    @property
    def ore_grades(self) -> Floats:
        grades = self.flagged.composites.grades[self.flagged.inside]
        return grades[grades > 0]

    @property
    def units(self) -> DataUnits:
        return _units(self.database, self.overview)


def prepare(tables: DrillTables, request: Request, steps: Steps, ledger: Ledger) -> Model:
    """All that can be wrong with the inputs shows here, and most of it before a file is written."""
    log = ledger.log
    given_cut = flagging.read_top_cut(request.top_cut)
    log.progress("Checking the tables", 0)
    reading = log.aside()
    solids = open_domains(request.domains, reading, request.domain_field)
    database = read_deposit(tables, reading, solids, request.topography)
    overview = look_over(database, request, ledger)
    if database.solids:
        database.solids.require_near(overview.trial.points)
    table = _block_model(request, database.solids, reading)
    rule = flagging.choose_rule(request, database, overview)
    compositing, ore = flagging.choose_composites(request, database, overview, rule, ledger)
    cells.check_topography(database.surface, overview.assay_length, ore, ledger)
    if table and not near(table.blocks.centres, ore, 2 * max(table.blocks.grid.cell_size)).any():
        raise InputError(
            f"No block of '{table.table.name}' is near a mineralized composite. Check its "
            "coordinates."
        )
    in_blocks = table is not None and table.density(table.blocks.grid, log.aside()) is not None
    density = choose_density(
        request.density, in_blocks, database, overview.assay_length, ore, ledger
    )

    logged = database
    if not database.solids:
        rocks, categories = rule.log(overview.core)
        logged = replace(database, rocks=rocks, categories=categories)
    composites = composite(logged, **compositing)
    graded = GradeComposites.of(logged, composites)
    flagged = flagging.flag(graded, database, rule, overview.cutoffs[0], ledger)
    grades, top_cut = flagging.cut_grades(flagged, rule.rich, given_cut, ledger)
    grades = np.where(np.isnan(grades) & (flagged.names == WASTE), 0, grades)
    layer, figures = describe_composites(replace(logged, solids=None), composites, reading)

    seed = choose_seed(request.seed, log, steps.earlier_seed())
    steps.keep_seed(seed)
    inputs = _keep_inputs(database, request, reading, steps)

    def write(task: Task) -> dict[str, Any]:
        task.log.notes += reading.notes
        task.log.take_over(reading.readings, reading.warnings)
        write_composites(database, layer, task.paths, task.log)
        return figures

    given: dict[str, Any] = {name: inputs.get(name) for name in _TABLES}
    if logged.rocks and not database.solids:
        given["lithology"] = _keep_log(logged, logged.rocks, steps)
        tables = replace(tables, columns={**tables.columns, "lithology": {}})
    given |= _reading_parameters(tables) | compositing
    outputs = {"output": "composites.gpkg", "traces": "traces.gpkg", "findings": "findings.csv"}
    step = steps.run("Compositing", 0.04, "composite", given, outputs, write)

    units = _units(database, overview)
    basis = [
        _checksum(*_contents(flagged.composites), flagged.names, grades),
        database.crs,
        units.recorded(),
    ]
    basis.append(inputs["intervals"].digest)
    files = [f"{name}.gpkg" for name in SampleSets.masks(flagged, grades)]
    as_logged = with_rocks_of(database, composites, layer)
    written = steps.make(
        "samples", basis, files, partial(_write_sets, as_logged, flagged, grades, units)
    )
    domains = StudyDomains()
    if database.solids:
        named = {"domains": inputs["domains"], "domain_field": request.domain_field}
        domains = StudyDomains(named, lambda: database.solids, bool(database.solids.realizations))
    body = cells.Body.of(flagged, request.plane)
    laid = _lay_cells(
        database, overview, flagged, body, table, request, inputs, written, steps, ledger
    )
    sets = SampleSets(flagged, grades, written)
    return Model(
        database,
        overview,
        flagged,
        body,
        rule,
        density,
        top_cut,
        seed,
        inputs,
        step,
        sets,
        domains,
        laid,
    )


def _block_model(request: Request, solids: DomainMap | None, log: Log) -> BlockTable | None:
    table = next(iter(block_tables(None, solids)), None)
    if request.grid is not None and not (table := read_block_table(request.grid, "--grid", log)):
        raise InputError("--grid is no table of blocks. Give one with X, Y and Z, or none.")
    if table and request.block_size:
        raise InputError("The block model sets the blocks, so --block-size cannot. Leave it out.")
    return table


def _units(database: Database, overview: Overview) -> DataUnits:
    length = None if database.crs else unit_called(overview.length_unit)
    known = {overview.trial.field: overview.grade_unit} if overview.grade_unit.metal else {}
    return DataUnits(length, known)


def _keep_inputs(
    database: Database, request: Request, reading: Log, steps: Steps
) -> dict[str, Input]:
    """The drill tables are known by what was read from them, so that none is opened again."""
    holes = np.arange(len(database.names))
    logs = database.rocks
    digest = _checksum(
        database.names,
        database.ends,
        *database.paths.traces(Intervals(holes, 0 * database.ends, database.ends)),
        database.assays.tops,
        database.assays.bottoms,
        *database.grades.values(),
        *((logs.intervals.tops, logs.intervals.bottoms, logs.values) if logs else ()),
        np.array([repr((database.crs, database.categories, database.units))], object),
        np.array([database.findings.frame().to_csv(), *reading.notes, *reading.warnings], object),
    )
    kept = {name: steps.lasting(getattr(database.tables, name), name, digest) for name in _TABLES}
    for name in ("domains", "topography", "grid", "follow_surface"):
        kept[name] = steps.lasting(getattr(request, name), name, crs=database.frame.stretched)
    return {name: given for name, given in kept.items() if given}


def _keep_log(logged: Database, log: Profile, steps: Steps) -> Path:
    """The domains along the holes, as a lithology table for the command that composites."""
    runs = log.intervals
    table = {"hole": logged.names[runs.hole], "from": runs.start, "to": runs.end}
    table["rock"] = pd.Series(log.values).map(dict(logged.categories)).to_numpy(object)
    basis = _checksum(*(np.asarray(column) for column in table.values()))
    write = partial(write_layer, pd.DataFrame(table))
    return steps.make("log", basis, ["domains.csv"], write) / "domains.csv"


def _contents(composites: GradeComposites) -> list[Array]:
    names = composites.hole_names[composites.holes]
    field = np.array([composites.field], object)
    return [
        field,
        names,
        composites.points,
        composites.lengths,
        composites.grades,
        composites.rocks,
    ]


def _checksum(*arrays: Array) -> str:
    digest = hashlib.sha256()
    for array in arrays:
        digest.update(repr(array.tolist()).encode() if array.dtype == object else array.tobytes())
    return digest.hexdigest()


def _reading_parameters(tables: DrillTables) -> dict[str, Any]:
    """What the user has said of the tables, as parameters of `composite`."""
    said = vars(tables.rules) | {
        n: getattr(tables, n) for n in ("dip_convention", "north", "depth_scale")
    }
    usual = vars(TableRules()) | vars(DrillTables(collars=None, intervals=None))
    changed = {name: value for name, value in said.items() if value != usual[name]}
    columns = {
        flag.removeprefix("--").replace("-", "_"): column
        for named in tables.columns.values()
        for flag, column in named.items()
    }
    return changed | columns | {"value": tables.grades}


def _write_sets(
    layer: Any, flagged: Flagged, grades: Floats, units: DataUnits, *paths: Path
) -> None:
    name = flagged.composites.field
    layer = layer.copy()
    layer[free_name(f"{name}_uncut", layer)] = flagged.composites.grades
    layer[name] = grades
    layer["domain"] = [domain.strip() for domain in flagged.names]
    state_units(layer, units)
    for rows, path in zip(SampleSets.masks(flagged, grades).values(), paths, strict=True):
        write_layer(layer[rows], path)


def _lay_cells(
    database: Database,
    overview: Overview,
    flagged: Flagged,
    body: cells.Body,
    table: BlockTable | None,
    request: Request,
    inputs: dict[str, Input],
    sets: Step,
    steps: Steps,
    ledger: Ledger,
) -> StudyCells:
    """The user's blocks, or else cells in the user's domains, or else in the drilled volume."""
    solids = database.solids
    unit = overview.length_unit
    quiet = ledger.log.aside()
    site = Site(database.crs or (solids.crs if solids else None))
    support = None
    parameters: dict[str, Any]
    if table:
        grid = table.blocks.grid
        bounds = corners(grid).min(axis=0), corners(grid).max(axis=0)
        reach = request.reach or (None if solids else float(f"{flagged.spacing:.2g}"))
        site = Site(
            grid.crs or site.crs, GridRequest(reach=reach), GivenGrid(table.table.name, grid, table)
        )
        parameters = {"grid": inputs.get("grid") or inputs["domains"], "reach": reach}
        reason = f"They are those of '{table.table.name}', each the mean of 8 points."
        ledger.choose("Blocks", f"{cells.sides(grid.cell_size)} {unit}", reason, "--grid")
    elif solids:
        bounds = cells.domain_bounds(solids, flagged)
        volume = solids.bulk[0] if solids.bulk else None
        support = cells.choose_support(request, flagged, body, bounds, volume, unit, ledger)
        site = replace(site, request=GridRequest(cell_size=support.cell, reach=request.reach))
        parameters = {"cell_size": support.cell, "reach": request.reach}
    else:
        envelope = cells.Envelope(flagged, body, request.reach, database.crs)
        bounds = envelope.bounds
        volume = envelope.ore_volume
        support = cells.choose_support(request, flagged, body, bounds, volume, unit, ledger)
        if flagged.uniform:
            site = replace(site, request=GridRequest(cell_size=support.cell, reach=request.reach))
            parameters = {"cell_size": support.cell, "reach": request.reach}
        else:
            write = partial(envelope.write, support.cell)
            laid_by = [sets.folder, support.cell, request.reach, request.plane]
            path = steps.make("volume", laid_by, ["volume.tif"], write) / "volume.tif"
            site = replace(site, grid=read_given_grid(str(path), GridRequest(), quiet))
            parameters = {"grid": path}
    if request.reach:
        ledger.given("Extrapolation", f"{request.reach:g} {unit} from a hole", "--reach")
    elif table and not solids:
        reason = "The mineralized holes are about that far apart."
        ledger.choose("Extrapolation", f"{reach:g} {unit} from a hole", reason, "--reach")
    elif not solids:
        reason = (
            f"That is about {np.median(flagged.ore.spacings) / 2:.2g} {unit}, and more where the "
            "holes are sparse. Ground between holes counts too."
        )
        ledger.choose("Extrapolation", "half the local hole spacing", reason, "--reach")

    surface: Heights | None = database.surface
    topography: Input | Path | None = inputs.get("topography")
    if surface is None:
        write = partial(cells.write_collar_surface, overview, database.crs, bounds)
        basis = [_checksum(*_contents(overview.trial), np.array(bounds)), database.crs]
        topography = steps.make("surface", basis, ["collars.tif"], write) / "collars.tif"
        surface = heights_of(read_surface(str(topography), "--topography", database.frame, quiet))
    site = replace(site, surface=surface)
    if support is None:
        return StudyCells(site, parameters, topography, table=table)
    crowding = float(f"{usual_crowding(support.cell[0], flagged.spacing):.2g}")
    return StudyCells(site, parameters, topography, support.block, crowding)
