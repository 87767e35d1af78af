"""The simulators' tools: prepare a run, produce its realizations, and write what follows."""

from __future__ import annotations

from ..ensemble import Layout
from ..io.domains.solid_files import write_solids
from ..io.rasters.ensembles import write_stack
from ..result import Result
from ..simulate.blocks import refined_grid
from ..spec.hosim import BlockHosim, Hosim, JointHosim
from ..spec.kriging import Domains, Sgs, Sis
from ..spec.multivariate import BlockMaf, Cosim, Ppmt
from ._job import Job, tool
from ._reading import read_problem
from ._simulation import conclude, plot_cumulants, plot_factors, prepare


@tool(Sgs)
def sgs(options: Sgs, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> run.data.read().shape  # (realization, row, column)
    (3, 16, 21)
    """
    simulation = prepare(options, job)
    simulation.produce()
    return conclude(simulation, options, job)


@tool(Sis)
def sis(options: Sis, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    >>> samples["rock"] = np.where(au > 1, "ore", "waste")
    >>> run = tools.sis(samples=samples, value="rock", cell_size=2, seed=1)
    >>> run.data.categories
    {1: 'ore', 2: 'waste'}
    """
    simulation = prepare(options, job)
    simulation.produce()
    return conclude(simulation, options, job)


@tool(Domains)
def domains(options: Domains, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    >>> run = tools.domains(samples=samples, value="Au", shell_cutoff=1, cell_size=1, seed=1)
    >>> sorted(run["volumes"])  # Each has a P10, a P50 and a P90.
    ['outside', 'shell']
    """
    simulation = prepare(options, job)
    simulation.produce()
    result = conclude(simulation, options, job)
    if path := job.outputs.get("solids"):
        write_solids(simulation.ensemble(), path, job.log)
    return result


@tool(Hosim)
def hosim(options: Hosim, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    >>> run = tools.hosim(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> run.data.realizations
    3
    """
    simulation = prepare(options, job)
    simulation.produce()
    return conclude(simulation, options, job)


@tool(BlockHosim)
def block_hosim(options: BlockHosim, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    >>> run = tools.block_hosim(samples=samples, value="Au", cell_size=4, seed=1)
    >>> run["model"]["discretization"]
    [4, 4, 1]
    """
    simulation = prepare(options, job)
    simulation.produce()
    return conclude(simulation, options, job)


@tool(JointHosim)
def joint_hosim(options: JointHosim, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    >>> image = tools.ppmt(samples=samples, value="Ag,Au", cell_size=1, seed=1)
    >>> run = tools.joint_hosim(samples=samples, value="Ag,Au", training_image=image, seed=1)
    >>> run.data.variables
    ('Ag', 'Au')
    """
    from ..methods.joint_hosim import compare_cumulants, describe_errors

    simulation = prepare(options, job)
    simulation.produce()
    result = conclude(simulation, options, job)
    order = options.cumulant_order
    compared = compare_cumulants(simulation.fitted, simulation.ensemble(), order, job.log)
    result["errors"] = [describe_errors(model, found, job.log) for model, found in compared]
    if path := job.outputs.get("plot"):
        plot_cumulants(compared, path, job.log)
    return result


@tool(BlockMaf)
def block_maf(options: BlockMaf, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    >>> run = tools.block_maf(samples=samples, value="Ag,Au", cell_size=4, seed=1)
    >>> run.data.read(variable="Au").shape
    (20, 8, 11)
    """
    from ..methods.block_maf import block_points

    simulation = prepare(options, job)
    if path := job.outputs.get("plot"):
        plot_factors(simulation.fitted.models, path, job.log)
    parts = simulation.simulator.parts if options.points else ()
    simulation.produce()
    result = conclude(simulation, options, job)
    if path := job.outputs.get("points"):
        problem = simulation.fitted.problem
        seed = simulation.seed
        points = block_points(simulation.conditioned, parts, simulation.ensemble(), seed, job.log)
        layout = Layout(
            refined_grid(problem.grid, problem.discretization), problem.samples.names, 1
        )
        write_stack(path, layout, job.record(seed=seed, model=result["model"]), points[:, None])
    return result


@tool(Ppmt)
def ppmt(options: Ppmt, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    >>> run = tools.ppmt(samples=samples, value="Ag,Au", cell_size=2, realizations=3, seed=1)
    >>> run.data.variables
    ('Ag', 'Au')
    """
    simulation = prepare(options, job)
    if path := job.outputs.get("plot"):
        plot_factors(simulation.fitted.models, path, job.log)
    simulation.produce()
    return conclude(simulation, options, job)


@tool(Cosim)
def cosim(options: Cosim, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    >>> run = tools.cosim(samples=samples, value="Ag,Au", slope=1, intercept=0, seed=1)
    >>> bool(np.all(run.data.read(variable="Au") <= run.data.read(variable="Ag")))
    True
    """
    reading = read_problem(options, job.log, job.outputs)
    simulation = prepare(options, job, reading)
    simulation.produce()
    result = conclude(simulation, options, job)
    result["constraints"] = result["model"]["constraints"]
    if breaches := reading.breaches:
        result.update(breaches=breaches.count, breaching_samples=breaches.listing)
    return result
