"""From a study's tables to realizations of its domains and of their grades."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Floats
from ..deposit.domains import DomainMap
from ..errors import InputError
from ..grid import corners
from ..io.domains.block_tables import BlockTable, read_block_table
from ..io.drillholes.composites import state_units
from ..io.grids import block_tables
from ..io.layers import free_name, read_layer, write_layer
from ..io.source import Source
from ..methods.common.crowding import usual_crowding
from ..report.choices import Ledger
from ..spec import Kind, parameters
from ..spec.study import Study
from ..study.mineralization import near
from ..units import DataUnits
from . import _study_cells as cells
from . import _study_domains as flagging
from ._inputs import read_domains
from ._simulation import choose_seed
from ._study_domains import WASTE, Flagged
from ._study_holes import Composites, Database, choose_density, read_database, table_options
from ._study_steps import Step, Steps

_LEAST_WASTE = 0.03
_FOLDS = 3
_IN_A_BLOCK = (2, 2, 2)


@dataclass(eq=False)
class Model:
    """What the later steps need of the earlier."""

    database: Database
    flagged: Flagged
    seed: int
    threshold: float | None  # Of a grade shell.
    density: float | None
    top_cut: dict[str, Any]
    composite: Step
    samples: Step  # With all.gpkg, mineralized.gpkg and trial.gpkg.
    topography: Any
    blocks: Any = None  # The user's block model.
    block_size: tuple[float, ...] | None = None
    cells: dict[str, Any] = field(default_factory=dict)  # Options of a simulator.
    domains: dict[str, Any] = field(default_factory=dict)  # And of the tools after it.
    crowding: float | None = None
    bodies: Step | None = None
    outlines: dict[str, Any] = field(default_factory=dict)  # The likeliest of `domains`.
    scores: dict[str, Step] = field(default_factory=dict)

    @property
    def value(self) -> str:
        return self.flagged.composites.field

    @property
    def ore_grades(self) -> Floats:
        grades = self.flagged.composites.grades[self.flagged.inside]
        return grades[grades > 0]


def prepare(options: Study, steps: Steps, ledger: Ledger) -> Model:
    """All that can be wrong with the inputs shows here, and most of it before a file is written."""
    log = ledger.log
    given_cut = flagging.read_top_cut(options.top_cut)
    log.progress("Checking the tables", 0)
    database = read_database(options, ledger)
    domains, table = _read_given(options, database, ledger)
    rule = flagging.choose_rule(options, database, domains)
    compositing, ore = flagging.choose_composites(options, database, rule, ledger)
    cells.check_topography(options, database, ore, ledger)
    if table and not near(table.blocks.centres, ore, 2 * max(table.blocks.grid.cell_size)).any():
        raise InputError(
            f"No block of '{table.table.name}' is near a mineralized composite. Check its "
            "coordinates."
        )
    in_blocks = table is not None and table.density(table.blocks.grid, log.aside()) is not None
    density = choose_density(options, database, ore, in_blocks, ledger)

    steps.keep_seed(seed := choose_seed(options.seed, log, steps.earlier_seed()))
    inputs = (p.name for p in parameters(Study) if p.kind.is_input and p.kind is not Kind.FILE)
    options = replace(options, **{n: steps.lasting(getattr(options, n), n) for n in inputs})
    outputs = {"output": "composites.gpkg", "traces": "traces.gpkg", "findings": "findings.csv"}
    given = table_options(options) | compositing | outputs
    step = steps.run("Compositing", 0.04, "composite", **given, value=options.value)
    composites = Composites.of(read_layer(Source(step / "composites.gpkg"), "Point"), step.result)
    flagged = flagging.flag(composites, rule, database.cutoffs[0], ledger)
    grades, top_cut = flagging.cut_grades(flagged, given_cut, ledger)
    basis = step.folder, rule.threshold, rule.groups, given_cut, options.domain_field
    samples = steps.make(
        "samples",
        [basis, database.units.recorded(), steps.basis_of(options.domains)],
        lambda path: _write_samples(flagged, grades, database.units, path),
    )
    shell = None if domains or rule.groups is not None else rule.threshold
    model = Model(
        database, flagged, seed, shell, density, top_cut, step, samples, options.topography
    )
    _lay_cells(model, options, domains, table, steps, ledger)
    return model


def _read_given(
    options: Study, database: Database, ledger: Ledger
) -> tuple[DomainMap | None, BlockTable | None]:
    domains = read_domains(options, quiet := ledger.log.aside())
    if domains:
        (domains := domains.projected(database.crs)).require_near(database.trial.points)
    tables = block_tables(None, domains)
    if options.grid is not None:
        if (table := read_block_table(options.grid, "--grid", quiet)) is None:
            raise InputError("--grid is no table of blocks. Give one with X, Y and Z, or none.")
        tables = [table]
    if tables and options.block_size:
        raise InputError("The block model sets the blocks, so --block-size cannot. Leave it out.")
    for warning in quiet.warnings:
        ledger.log.warning(warning)
    return domains, tables[0] if tables else None


def _write_samples(
    flagged: Flagged, grades: Floats, units: DataUnits, path: Callable[[str], Path]
) -> None:
    layer = flagged.composites.layer.copy()
    name = flagged.composites.field
    layer[free_name(f"{name}_uncut", layer)] = flagged.composites.grades
    layer[name] = grades
    layer[name] = np.where(np.isnan(grades) & (flagged.names == WASTE), 0, grades)
    state_units(layer, units)
    layer["domain"] = [own.strip() for own in flagged.names]
    write_layer(layer[flagged.names != ""], path("all.gpkg"))
    write_layer(layer[flagged.inside & ~np.isnan(grades)], path("mineralized.gpkg"))
    write_layer(layer[flagged.trial()], path("trial.gpkg"))


def _lay_cells(
    model: Model,
    options: Study,
    domains: DomainMap | None,
    table: BlockTable | None,
    steps: Steps,
    ledger: Ledger,
) -> None:
    flagged = model.flagged
    database = model.database
    if domains:
        model.domains = {"domains": options.domains, "domain_field": options.domain_field}
        model.outlines = model.domains
    if table:
        ends = corners(table.blocks.grid)
        bounds = ends.min(axis=0), ends.max(axis=0)
        model.blocks = options.domains if options.grid is None else options.grid
        model.cells = {"grid": model.blocks, "reach": None if domains else flagged.reach}
        reason = f"They are those of '{table.table.name}', each the mean of 8 points."
        sizes = " \N{MULTIPLICATION SIGN} ".join(f"{n:.4g}" for n in table.blocks.grid.cell_size)
        ledger.choose("Blocks", f"{sizes} {database.unit}", reason, "--grid")
    elif domains:
        bounds = cells.domain_bounds(domains, flagged)
        volume = domains.bulk and domains.bulk[0]
        sizes_of = cells.choose_cells(options, flagged, bounds, volume, database.unit, ledger)
        model.cells = {"cell_size": sizes_of.size}
        model.block_size = sizes_of.block
    else:
        envelope = cells.Envelope(flagged, database.crs)
        bounds = envelope.bounds
        volume = envelope.volume
        sizes_of = cells.choose_cells(options, flagged, bounds, volume, database.unit, ledger)
        step = steps.make(
            "volume",
            [model.samples.folder, sizes_of.size],
            lambda path: envelope.write(sizes_of.size, path("volume.tif")),
        )
        model.cells = {"grid": step / "volume.tif"}
        model.block_size = sizes_of.block
    if not table:
        model.crowding = float(f"{usual_crowding(sizes_of.size[0], flagged.spacing):.2g}")
    if not domains:
        reason = "Nine in ten mineralized holes have neighbours within about that."
        limit = f"{flagged.reach:g} {database.unit} from a hole"
        ledger.choose("Extrapolation", f"at most {limit}", reason, "--domains")
    if options.topography is None:
        step = steps.make(
            "surface",
            [model.composite.folder, np.array(bounds).tolist()],
            lambda path: cells.write_collar_surface(database, bounds, path("collars.tif")),
        )
        model.topography = step / "collars.tif"
    model.cells["topography"] = model.topography


def simulate_domains(model: Model, options: Study, steps: Steps, ledger: Ledger) -> None:
    """Unless they were given, or next to nothing is waste."""
    flagged = model.flagged
    if model.domains:
        return
    if np.sum(flagged.names == WASTE) < _LEAST_WASTE * flagged.inside.sum():
        reason = f"Under {_LEAST_WASTE:.0%} of the composites are waste, which bounds nothing."
        ledger.choose("Shape", "the drilled volume", reason, "--domains")
        return
    model.bodies = steps.run(
        "Simulating the domains",
        0.2,
        "domains",
        samples=model.samples / "all.gpkg",
        value="domain",
        **model.cells,
        realizations=options.realizations,
        seed=model.seed,
        output="rocks.tif",
        etype="likeliest.tif",
    )
    shapes = [own for own in model.bodies.result["model"]["bodies"] if own["name"] != WASTE]
    reason = (
        "Hidden holes choose between two walls and a massive body. Each realization has its own."
    )
    ledger.choose("Shape", "; ".join(map(_shape, shapes)), reason, "--domains")
    rocks = model.bodies / "rocks.tif"
    names = ",".join(flagged.domains)
    kept = steps.run(
        "Dropping the waste", 0.23, "extract", input=rocks, rock=names, output="domains.tif"
    )
    model.domains = {"domains": kept / "domains.tif"}
    likeliest = {"input": model.bodies / "likeliest.tif", "rock": names, "output": "outlines.tif"}
    if min(own[1] for name, own in model.bodies.result["volumes"].items() if name != WASTE) == 0:
        ledger.caution("A domain is too small for the cells. Give a smaller --block-size.")
    outlines = steps.run("Outlining the domains", 0.24, "extract", **likeliest)
    model.outlines = {"domains": outlines / "outlines.tif"}


def _shape(body: dict[str, Any]) -> str:
    if body["shape"] != "thin":
        return f"{body['name']} is massive"
    return (
        f"{body['name']} is thin, about {body['thickness']:g} thick, and dips "
        f"{body['dip']:.0f}° towards {body['dip_direction']:03.0f}°"
    )


def simulate_grades(model: Model, options: Study, steps: Steps, ledger: Ledger) -> Step:
    if (method := options.method) == "auto":
        method = _choose_method(model, steps, ledger)
    else:
        ledger.given("Method", method, "--method")
    return steps.run(
        "Simulating the grades",
        0.62,
        "block-hosim" if method == "hosim" and model.blocks is not None else method,
        samples=model.samples / "mineralized.gpkg",
        value=model.value,
        **({"topography": model.topography} if model.bodies else model.cells),
        **model.domains,
        crowding=model.crowding,
        discretization=None if model.blocks is None else _IN_A_BLOCK,
        realizations=options.realizations,
        seed=model.seed,
        output="grades.tif",
    )


def _choose_method(model: Model, steps: Steps, ledger: Ledger) -> str:
    """On a part of the deposit, with fixed domains, since each fold fits everything again."""
    given = {"samples": model.samples / "trial.gpkg", "value": model.value, "seed": model.seed}
    given |= {
        "reach": model.flagged.reach,
        "crowding": model.crowding,
        "folds": _FOLDS,
        "plot": "scores.png",
    }
    cells = {"sample_domain": "domain"} if model.bodies else model.cells
    given = cells | model.outlines | given

    def score(method: str, own: Steps) -> Step:
        return own.run(f"Hiding holes from {method}", 0.5, "crossvalidate", method=method, **given)

    try:
        scored = steps.side_by_side(partial(score, "sgs"), partial(score, "hosim"))
        if scored[0].result["crps_ratio"] is None:
            raise InputError("The hidden grades do not vary.")
        model.scores.update(zip(("sgs", "hosim"), scored, strict=True))
    except InputError as error:
        ledger.choose("Method", "sgs", f"No comparison was possible. {error}", "--method")
        return "sgs"
    plain, high = (own.result for own in model.scores.values())
    doubt = plain["crps_ratio_error"]
    method = "hosim" if high["crps_ratio"] < min(plain["crps_ratio"] - doubt, 1) else "sgs"
    reason = (
        f"At {plain['holes']} hidden holes in the main domain, sgs scores "
        f"{plain['crps_ratio']:.2f} and hosim {high['crps_ratio']:.2f}, where lower is better. "
        f"hosim is taken only if it is under 1, and wins by the standard error of {doubt:.2f}."
    )
    ledger.choose("Method", method, reason, "--method")
    return method
