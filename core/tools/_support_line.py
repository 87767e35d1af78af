"""The line that bounds one grade by another."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError
from ..io.constraints import complete_rows, fitted_support, require_slope
from ..io.layers import point_layer, write_layer
from ..io.samples import SampleFile
from ..result import Result
from ..spec.multivariate import SupportLine
from ..stats.support_line import Line, equation
from ..wording import counted, free_name
from ._inputs import read_sample_file
from ._job import Job, tool


@tool(SupportLine)
def support_line(options: SupportLine, job: Job) -> Result:
    """The result's `data` is a GeoDataFrame of every row, with its limit and margin.

    >>> line = tools.support_line(samples=samples, value="Ag,Au")
    >>> bool(np.all(au <= line["slope"] * samples["Ag"] + line["intercept"] + 1e-9))
    True
    """
    log = job.log
    below = options.constraint == "below"
    require_slope(options.slope, options.intercept)
    file = read_sample_file(options, log)
    if len(file.names) != 2:
        raise InputError(
            f"--value names {counted(len(file.names), 'field')}. Give two: the one that sets the "
            "limit, then the one that it bounds."
        )
    complete = complete_rows(file, 0, 1)
    first, second = file.names
    if not complete.any():
        raise InputError(f"No sample has both '{first}' and '{second}'. Choose other fields.")
    if lone := int(np.count_nonzero(~complete & ~np.isnan(file.values).all(axis=1))):
        log.info(f"{counted(lone, 'sample')} with only one of the two fields left out.")
    support = None
    if options.slope is not None and options.intercept is not None:
        line = Line(options.slope, options.intercept, below)
    else:
        support = fitted_support(file, 0, 1, below, options.slope, log)
        line = support.line
    broken = line.broken(*file.values.T)
    if broken.any():
        log.warning(
            f"{equation(line, first, second)} is broken by {counted(int(broken.sum()), 'sample')}; "
            f"{file.table.where(broken)}."
        )

    layer = _with_margins(file, line)
    if path := job.outputs.get("output"):
        write_layer(layer, path, log=log)
    if path := job.outputs.get("plot"):
        from ..report.sample_plots import plot_support

        title = equation(line, first, second)
        plot_support(file.values[complete], file.names, line, support, title, path)
    figures: dict[str, Any] = {
        "variable": second,
        "bounded_by": first,
        "constraint": options.constraint,
        "slope": line.slope,
        "intercept": line.intercept,
        "samples": int(complete.sum()),
        "breaches": int(broken.sum()),
    }
    if support:
        figures |= {"regression_intercept": support.centre, "shift": support.shift}
    return Result(figures, layer)


def _with_margins(file: SampleFile, line: Line) -> pd.DataFrame:
    fields = file.table.typed()
    x, y = file.values.T
    added = {"limit": line.limit(x), "margin": line.margin(x, y), "breach": line.broken(x, y) * 1}
    for name, column in added.items():
        fields[free_name(name, fields)] = column
    points = file.coordinates.points
    flat = not file.has_z or np.isnan(points[:, 2]).any()
    return point_layer(fields, points[:, :2] if flat else points, file.coordinates.crs)
