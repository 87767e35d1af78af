"""From a deposit to the composites and the cells of its study."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Floats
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
    with_rocks_of,
    write_composites,
)
from ..io.drillholes.database import Database, DrillTables, read_deposit
from ..io.grids import GivenGrid, block_tables, read_given_grid
from ..io.layers import write_layer
from ..io.problems import Site
from ..io.sample_sets import open_domains
from ..io.samples import TableRules
from ..io.tables.columns import fits
from ..methods.common.crowding import usual_crowding
from ..progress import Log
from ..report.choices import Ledger
from ..run.production import choose_seed
from ..stats.multivariate.limits import Limit
from ..units import TONNES_A_CUBE, DataUnits, unit_called
from . import cells
from . import domains as flagging
from .density import check_formula, choose_density
from .domains import Flagged
from .holes import GradeComposites, Overview, look_over
from .limits import choose_limits
from .method import choose_method, require_enough
from .mineralization import near
from .request import Request
from .sample_sets import SampleSets, finished
from .steps import Input, Step, Steps, Task, checksum
from .top_cuts import cut_grades, read_top_cuts
from .valuation import Valuation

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
    method: str
    limits: Sequence[Limit]
    density: float | str | None
    top_cut: dict[str, Any]
    seed: int
    inputs: dict[str, Input]
    composite: Step
    sets: SampleSets
    domains: StudyDomains  # The user's.
    cells: StudyCells

    @property
    def valuation(self) -> Valuation:
        return self.overview.valuation

    @property
    def variables(self) -> tuple[str, ...]:
        """Those that are simulated."""
        return self.flagged.composites.names

    @property
    def value(self) -> str:
        """The first grade that pays."""
        return self.variables[self.valuation.paying[0]]

    @property
    def ore_grades(self) -> Floats:
        grades = self.flagged.composites.grades[self.flagged.inside]
        return grades[grades > 0]

    @property
    def length_parameter(self) -> dict[str, str]:
        """The realizations record their unit, but those of a replayed command may not."""
        unit = self.units.length
        return {"length_unit": unit.name} if unit and unit.name in ("m", "ft", "km") else {}

    @property
    def units(self) -> DataUnits:
        return _units(self.database, self.overview)


def prepare(tables: DrillTables, request: Request, steps: Steps, ledger: Ledger) -> Model:
    """All that can be wrong with the inputs shows here, and most of it before a file is written."""
    log = ledger.log
    tables, request = _with_density_apart(tables, request)
    log.progress("Checking the tables", 0)
    reading = log.aside()
    solids = open_domains(request.domains, reading, request.domain_field)
    database = read_deposit(tables, reading, solids, request.topography)
    given_cuts = read_top_cuts(request.top_cut, list(database.grades))
    overview = look_over(database, request, ledger)
    valuation = overview.valuation
    limits = choose_limits(request.limits, database, valuation, ledger)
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
    density, database = choose_density(
        request.density, in_blocks, database, overview.assay_length, ore, ledger
    )
    method = choose_method(request.method, list(database.grades), limits, bool(table), ledger)

    logged = database
    if not database.solids:
        rocks, categories = rule.log(overview.core)
        logged = replace(database, rocks=rocks, categories=categories)
    composites = composite(logged, **compositing)
    undiluted = composites
    if valuation.in_waste:
        undiluted = composite(logged, **compositing, in_waste=valuation.in_waste)
    graded = GradeComposites.of(logged, undiluted, valuation)
    flagged = flagging.flag(graded, database, rule, overview.cutoffs[0], ledger)
    if isinstance(density, str):
        check_formula(density, flagged, ledger)
    values, top_cut = cut_grades(flagged, valuation, rule.rich, given_cuts, ledger)
    require_enough(flagged, values, limits)
    values = finished(values, flagged, valuation, limits)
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
    given |= _reading_parameters(tables) | compositing | {"density": database.weighed_by}
    outputs = {"output": "composites.gpkg", "traces": "traces.gpkg", "findings": "findings.csv"}
    step = steps.run("Compositing", 0.04, "composite", given, outputs, write)

    as_logged = with_rocks_of(database, composites, layer)
    basis = [database.crs, inputs["intervals"].digest]
    units = _units(database, overview)
    sets = SampleSets.written(as_logged, flagged, values, valuation, units, basis, steps)
    domains = StudyDomains()
    if database.solids:
        named = {"domains": inputs["domains"], "domain_field": request.domain_field}
        domains = StudyDomains(named, lambda: database.solids, bool(database.solids.realizations))
    body = cells.Body.of(flagged, request.plane)
    laid = _lay_cells(
        database, overview, flagged, body, table, request, inputs, sets.step, steps, ledger
    )
    return Model(
        database,
        overview,
        flagged,
        body,
        rule,
        method,
        limits,
        density,
        top_cut,
        seed,
        inputs,
        step,
        sets,
        domains,
        laid,
    )


def _with_density_apart(tables: DrillTables, request: Request) -> tuple[DrillTables, Request]:
    """A density that is given among the grades is to be simulated as the density."""
    densities = [name for name in tables.grades if fits(name, "density")]
    grades = [name for name in tables.grades if name not in densities[:1]]
    if not (densities and grades):
        return tables, request
    return replace(tables, grades=grades), replace(request, density=request.density or densities[0])


def _block_model(request: Request, solids: DomainMap | None, log: Log) -> BlockTable | None:
    table = next(iter(block_tables(None, solids)), None)
    if request.grid is not None and not (table := read_block_table(request.grid, "--grid", log)):
        raise InputError("--grid is no table of blocks. Give one with X, Y and Z, or none.")
    if table and request.block_size:
        raise InputError("The block model sets the blocks, so --block-size cannot. Leave it out.")
    return table


def _units(database: Database, overview: Overview) -> DataUnits:
    length = None if database.crs else unit_called(overview.length_unit)
    pairs = zip(overview.valuation.names, overview.valuation.units, strict=True)
    known = {name: unit for name, unit in pairs if unit.metal}
    if database.weighed_by:
        known[database.weighed_by] = TONNES_A_CUBE
    return DataUnits(length, known)


def _keep_inputs(
    database: Database, request: Request, reading: Log, steps: Steps
) -> dict[str, Input]:
    """The drill tables are known by what was read from them, so that none is opened again."""
    holes = np.arange(len(database.names))
    logs = database.rocks
    digest = checksum(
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
    basis = checksum(*(np.asarray(column) for column in table.values()))
    write = partial(write_layer, pd.DataFrame(table))
    return steps.make("log", basis, ["domains.csv"], write) / "domains.csv"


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
        basis = [checksum(*overview.trial.contents, np.array(bounds)), database.crs]
        topography = steps.make("surface", basis, ["collars.tif"], write) / "collars.tif"
        surface = heights_of(read_surface(str(topography), "--topography", database.frame, quiet))
    site = replace(site, surface=surface)
    if support is None:
        return StudyCells(site, parameters, topography, table=table)
    crowding = float(f"{usual_crowding(support.cell[0], flagged.spacing):.2g}")
    return StudyCells(site, parameters, topography, support.block, crowding)
