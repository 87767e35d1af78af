"""Declustering weights, as a tool of their own."""

from __future__ import annotations

from typing import Any, cast

import numpy as np

from ..errors import InputError
from ..io.layers import point_layer, write_layer
from ..io.sample_sets import choose_crs
from ..progress import Log
from ..result import Result
from ..samples import Samples
from ..spec.analysis import Decluster
from ..stats.decluster import CellScan, default_sizes, nearest_weights, scan_cells
from ..stats.histogram import Histogram
from ..wording import free_name
from ._inputs import read_sample_file
from ._job import Job, tool


@tool(Decluster)
def decluster(options: Decluster, job: Job) -> Result:
    """The result's `data` is a GeoDataFrame of every row, with a weight where it has a value.

    >>> run = tools.decluster(samples=samples, value="Au")
    >>> round(float(run.data["weight"].mean()), 6)
    1.0
    """
    log = job.log
    file = read_sample_file(options, log)
    crs = choose_crs(file, None)
    samples, rows = file.samples(crs, 3 if file.is_stacked(crs) else 2)
    values = samples.values[:, 0]
    log.progress("Declustering", 0)
    scan = None
    if options.method == "cell" or (options.method == "auto" and options.cell_size):
        scan = _scan(options, samples, log)
    elif options.cell_size:
        raise InputError("--method nearest has no cells. Leave it out, or leave --cell-size out.")
    weights = samples.by_support(scan.weights if scan else nearest_weights(samples.points))

    fields = file.table.typed()
    column = np.full(len(file.table), np.nan)
    column[rows] = weights
    field = free_name("weight", fields)
    fields[field] = column
    points = file.coordinates.points
    flat = not file.has_z or np.isnan(points[rows, 2]).any()
    layer = point_layer(fields, points[:, :2] if flat else points, file.coordinates.crs)
    if path := job.outputs.get("output"):
        write_layer(layer, path)
    if path := job.outputs.get("plot"):
        from ..report.sample_plots import plot_weights

        plot_weights(samples, weights, scan, path)

    weighted = Histogram.of(values, weights)
    figures: dict[str, Any] = {
        "method": "cell" if scan else "nearest",
        "samples": len(samples),
        "mean": weighted.mean,
        "naive_mean": float(values.mean()),
        "deviation": weighted.deviation,
        "naive_deviation": float(values.std()),
        "weight_field": field,
    }
    if scan:
        figures["cell_size"] = scan.size
        figures["scan"] = {"sizes": scan.sizes.tolist(), "means": scan.means.tolist()}
    return Result(figures, layer)


def _scan(options: Decluster, samples: Samples, log: Log) -> CellScan:
    given = cast(tuple[float, ...], options.cell_size or ())
    if len(given) == 2 and given[0] >= given[1]:
        raise InputError("--cell-size gives the smallest size to scan, then a larger one.")
    sizes = default_sizes(samples.points, options.sizes)
    if given:
        sizes = np.linspace(given[0], given[-1], options.sizes if len(given) == 2 else 1)
    along_y, along_z = (*cast(tuple[float, ...], options.cell_ratios or ()), 1.0, 1.0)[:2]
    shape = (1.0, along_y, along_z)
    if np.max(np.ptp(samples.points, axis=0) / shape) > 1e9 * sizes[0]:
        raise InputError(
            "--cell-size is under a billionth of the samples' span. Give a larger one."
        )
    scan = scan_cells(
        samples.points, samples.values[:, 0], sizes, options.offsets, shape, options.objective
    )
    if len(sizes) > 2 and scan.size in (sizes[0], sizes[-1]):
        log.warning(
            f"The best cell size, {scan.size:g}, is at an end of the scan. Widen --cell-size, "
            "or use --method nearest."
        )
    return scan
