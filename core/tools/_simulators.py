"""The simulators' tools: read a problem, fit the method, run it and write."""

from __future__ import annotations

from ..io.constraints import Breaches
from ..io.domains.solid_files import write_solids
from ..methods import fit_method
from ..methods.joint_hosim import describe_errors, of_samples, simulated_cumulants
from ..methods.method import Fitted
from ..result import Result
from ..run.limits import Demand
from ..spec.common import RunOptions
from ..spec.hosim import BlockHosim, Hosim, JointHosim
from ..spec.kriging import Domains, Sgs, Sis
from ..spec.multivariate import BlockMaf, Cosim, Ppmt
from ._job import Job, tool
from ._reading import read_problem
from ._simulation import simulate
from ._workings import check_points_file, plot_cumulants, plot_factors, write_block_points, written


def _fit(
    options: RunOptions, job: Job, breaches: list[Breaches] | None = None
) -> tuple[Fitted, Demand]:
    problem, demand = read_problem(options, job.log, job.outputs, breaches)
    check_points_file(problem, job)
    return fit_method(options, problem, job.log), demand


@tool(Sgs)
def sgs(options: Sgs, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> run.data.read().shape  # (realization, row, column)
    (3, 16, 21)
    """
    return simulate(*_fit(options, job), options, job)


@tool(Sis)
def sis(options: Sis, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    >>> samples["rock"] = np.where(au > 1, "ore", "waste")
    >>> run = tools.sis(samples=samples, value="rock", cell_size=2, seed=1)
    >>> run.data.categories
    {1: 'ore', 2: 'waste'}
    """
    return simulate(*_fit(options, job), options, job)


@tool(Domains)
def domains(options: Domains, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    >>> run = tools.domains(samples=samples, value="Au", shell_cutoff=1, cell_size=1, seed=1)
    >>> sorted(run["volumes"])  # Each has a P10, a P50 and a P90.
    ['outside', 'shell']
    """
    result = simulate(*_fit(options, job), options, job)
    if path := job.outputs.get("solids"):
        write_solids(written(result, job), path, job.log)
    return result


@tool(Hosim)
def hosim(options: Hosim, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    >>> run = tools.hosim(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> run.data.realizations
    3
    """
    return simulate(*_fit(options, job), options, job)


@tool(BlockHosim)
def block_hosim(options: BlockHosim, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    >>> run = tools.block_hosim(samples=samples, value="Au", cell_size=4, seed=1)
    >>> run["model"]["discretization"]
    [4, 4, 1]
    """
    return simulate(*_fit(options, job), options, job)


@tool(JointHosim)
def joint_hosim(options: JointHosim, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    >>> image = tools.ppmt(samples=samples, value="Ag,Au", cell_size=1, seed=1)
    >>> run = tools.joint_hosim(samples=samples, value="Ag,Au", training_image=image, seed=1)
    >>> run.data.variables
    ('Ag', 'Au')
    """
    fitted, demand = _fit(options, job)
    result = simulate(fitted, demand, options, job)
    log = job.log
    ensemble = written(result, job)
    subjects = fitted.workings
    if fitted.promise.trend:  # The method saw only scores.
        subjects = [
            of_samples(*pair, options.cumulant_order)
            for pair in zip(subjects, fitted.zones, strict=True)
        ]
    found = simulated_cumulants(ensemble, fitted.problem, fitted.zones, options.cumulant_order, log)
    checked = [(zone, own) for zone, own in zip(subjects, found, strict=True) if own]
    result["errors"] = [
        describe_errors(s.zone, s.reference, s.cumulants, own, log) for s, own in checked
    ]
    plot_cumulants(checked, job)
    return result


@tool(BlockMaf)
def block_maf(options: BlockMaf, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    >>> run = tools.block_maf(samples=samples, value="Ag,Au", cell_size=4, seed=1)
    >>> run.data.read(variable="Au").shape
    (20, 8, 11)
    """
    fitted, demand = _fit(options, job)
    plot_factors(fitted.workings, job)
    result = simulate(fitted, demand, options, job)
    write_block_points(fitted, result, job)
    return result


@tool(Ppmt)
def ppmt(options: Ppmt, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    >>> run = tools.ppmt(samples=samples, value="Ag,Au", cell_size=2, realizations=3, seed=1)
    >>> run.data.variables
    ('Ag', 'Au')
    """
    fitted, demand = _fit(options, job)
    plot_factors(fitted.workings, job)
    return simulate(fitted, demand, options, job)


@tool(Cosim)
def cosim(options: Cosim, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    >>> run = tools.cosim(samples=samples, value="Ag,Au", slope=1, intercept=0, seed=1)
    >>> bool(np.all(run.data.read(variable="Au") <= run.data.read(variable="Ag")))
    True
    """
    breaches: list[Breaches] = []
    result = simulate(*_fit(options, job, breaches), options, job)
    result["constraints"] = result["model"]["constraints"]
    result.update(breaches=breaches[0].count, breaching_samples=breaches[0].listing)
    return result
