"""A fitted method's realizations, stored with their record, and the figures of that run."""

from __future__ import annotations

import contextlib
import math
import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Floats
from ..deposit.domains import report_pairing
from ..deposit.problem import Problem, describe_zone
from ..ensemble import Ensemble, Filled, Layout
from ..grid import Grid
from ..methods import fit_method, method_named
from ..methods.method import Fitted, fingerprint
from ..progress import Log
from ..resource.views import Shelf
from ..run.limits import Demand
from ..run.production import Production, Store, choose_seed, prepare_simulator
from ..run.resuming import Resumption
from ..stamp import software
from ..stats.forecasts import percentiles_of
from ..wording import listed
from . import crs as systems
from .rasters.ensembles import open_ensemble, storing
from .staging import Staging


def simulate_problem(
    problem: Problem,
    demand: Demand,
    record: Mapping[str, Any],
    log: Log,
    scheduler: str | None = None,
    shelf: Shelf | None = None,
) -> tuple[dict[str, Any], Ensemble]:
    """Fit, simulate and store as `record["tool"]` does with `record["parameters"]`.

    The ensemble goes to `demand.output` once it is whole, or else stays in memory. Each
    realization is also put on any `shelf`.
    """
    name = record["tool"]
    parameters = record["parameters"]
    output = demand.output
    with Resumption(output, log) as resumption, Staging() as staging:
        demand = replace(demand, output=output and staging.stage(output, "--output"))
        problem = method_named(name).discretized(problem, parameters.get("discretization"), log)
        fitted = fit_method(name, problem, parameters, log)
        simulation = Simulation(fitted, demand, record, log, scheduler, resumption, shelf)
        simulation.produce()
        figures = simulation.figures()
    return figures, open_ensemble(output) if output else simulation.ensemble()


class Simulation(Production):
    """A prepared run, which `produce` writes to `demand.output` or keeps in memory.

    `record` has the tool and its parameters, among them any seed.
    """

    def __init__(
        self,
        fitted: Fitted,
        demand: Demand,
        record: Mapping[str, Any],
        log: Log,
        scheduler: str | None,
        resumption: Resumption,
        shelf: Shelf | None = None,
    ) -> None:
        self._shelf = shelf
        self._started = time.perf_counter()
        problem = fitted.problem
        self.fitted = fitted
        self.conditioned = fitted.condition()
        self.seed = choose_seed(record["parameters"].get("seed"), log, resumption.seed)
        self.layout = problem.layout(demand.realizations)
        identity = _identity(fitted, self.seed) if demand.output else ""
        simulator = prepare_simulator(self.conditioned, demand, self.seed, log)
        if problem.domains:
            numbers = range(1, demand.realizations + 1)
            report_pairing(numbers, problem.domains.realizations, "--domains", log)
        self.record = {
            **record,
            "seed": self.seed,
            "model": self.conditioned.record(simulator),
            "domains": [describe_zone(zone) for zone in fitted.zones],
            "volume": problem.volume,
            "units": problem.units.recorded(),
            "promise": fitted.promise._asdict(),
        }
        if control := problem.control():
            self.record["control"] = control.recorded()
        resumption.match(identity, self.seed, demand.realizations)
        self._averages: list[list[float]] = []
        super().__init__(simulator, demand, self._storing(), log, scheduler, resumption)

    def ensemble(self) -> Ensemble:
        """The realizations, where they were written."""
        return self._reopen()

    def figures(self) -> dict[str, Any]:
        """Of the finished run, for its result."""
        fitted = self.fitted
        problem = fitted.problem
        categories = self.layout.categories
        names = [name for _, name in categories] or self.layout.variables
        averages = np.array(self._averages)
        figures = {
            "variables": list(self.layout.variables),
            "realizations": self.layout.members,
            "seed": self.seed,
            "grid": describe_grid(problem.grid),
            **{key: self.record[key] for key in ("units", "volume", "domains")},
            **problem.figures,
            "model": self.record["model"],
            "proportions" if categories else "means": dict(
                zip(names, averages.mean(axis=0).tolist(), strict=True)
            ),
            "nodes": self.nodes,
            "fallbacks": {
                key: self.fallbacks[key] for key in (*fitted.fallbacks, *fitted.routines)
            },
            "seconds": round(time.perf_counter() - self._started, 3),
        }
        for key, meaning in {**fitted.fallbacks, **fitted.routines}.items():
            if count := self.fallbacks[key]:
                serious = count > 0.25 * self.nodes and key in fitted.fallbacks
                say = self.log.warning if serious else self.log.info
                percent = float(f"{100 * count / self.nodes:.2g}")
                say(f"At {count:,} of {self.nodes:,} nodes ({percent:g} %) {meaning}.")
        if categories:
            figures["categories"] = {name: code for code, name in categories}
            figures["volumes"] = _volumes(averages * problem.filled_volume, names, self.log)
        return figures

    @contextlib.contextmanager
    def _storing(self) -> Iterator[Store]:
        layout = self.layout
        filled = sum(np.count_nonzero(zone.mask) for zone in self.fitted.zones) / layout.grid.cells
        path = self.demand.output
        with storing(layout, self.record, path, self.log.threads, filled) as (write, self._reopen):

            def store(number: int, values: Floats) -> None:
                self._averages.append(_averages(values, layout))
                write(number, values)
                if self._shelf:
                    self._shelf.put(number, Filled.of(values))

            yield store


def describe_grid(grid: Grid) -> dict[str, Any]:
    return {
        "origin": list(grid.origin),
        "cell_size": list(grid.cell_size),
        "size": list(grid.size),
        "azimuth": grid.azimuth,
        "crs": grid.crs and systems.describe(grid.crs),
    }


def _identity(fitted: Fitted, seed: int) -> str:
    """Of all that decides the values. Files count by content: QGIS exports them for each run."""
    problem = fitted.problem
    domains = problem.domains and problem.domains.digest
    fit = fitted.name, problem.grid, problem.discretization, fitted.zones, fitted.models
    return fingerprint(software(), seed, domains, fit, fitted.grades)


def _averages(values: Floats, layout: Layout) -> list[float]:
    """The mean of each variable, or the share of each category."""
    if layout.shares is not None:
        filled = ~np.isnan(values[0])
        weights = layout.shares[filled].astype(float)
        layers = [values[0] == code for code, _ in layout.categories] or list(values)
        return [float(layer[filled] @ weights / weights.sum()) for layer in layers]
    if layout.categories:
        counts = np.array([np.count_nonzero(values == code) for code, _ in layout.categories])
        return list(counts / max(counts.sum(), 1))
    means = [float(layer.mean(dtype=float)) for layer in values]
    return [
        float(layer[~np.isnan(layer)].mean(dtype=float)) if math.isnan(mean) else mean
        for layer, mean in zip(values, means, strict=True)
    ]


def _volumes(volumes: Floats, names: Sequence[str], log: Log) -> dict[str, list[float]]:
    """From (realization, category), the P10, P50 and P90 of each."""
    found = dict(zip(names, percentiles_of(volumes, [10, 50, 90]).T.tolist(), strict=True))
    shown = (
        f"{name} {p50:.3g} ({p10:.3g} to {p90:.3g})" for name, (p10, p50, p90) in found.items()
    )
    log.info(f"The volumes, as P50 (P10 to P90), are: {listed(shown, 12)}.")
    return found
