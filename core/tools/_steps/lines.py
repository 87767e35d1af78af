"""A line between two fields, as `support-line` and `cosim` fit it and speak of it."""

from __future__ import annotations

import numpy as np

from ...arrays import Mask
from ...errors import InputError
from ...io.samples import SampleFile
from ...progress import Log
from ...stats.support_line import Support, equation, fit_support
from ...wording import counted

FEWEST_PAIRS = 10


def require_slope(slope: object, intercept: object) -> None:
    if slope is None and intercept is not None:
        raise InputError("--intercept alone is no line. Give --slope too, or leave both out.")


def complete_rows(file: SampleFile, parent: int, variable: int) -> Mask:
    return np.asarray(~np.isnan(file.values[:, [parent, variable]]).any(axis=1))


def fitted_support(
    file: SampleFile, parent: int, variable: int, below: bool, slope: float | None, log: Log
) -> Support:
    """The line that bounds every row with both fields, whatever its place, domain or weight."""
    rows = np.flatnonzero(complete_rows(file, parent, variable))
    x, y = file.values[rows, parent], file.values[rows, variable]
    first, second = file.names[parent], file.names[variable]
    if len(rows) < FEWEST_PAIRS:
        raise InputError(
            f"'{first}' and '{second}' were measured together in {counted(len(rows), 'sample')}, "
            f"and a line needs at least {FEWEST_PAIRS}. Give --slope and --intercept."
        )
    if slope is None and not np.ptp(x):
        raise InputError(
            f"'{first}' is {x[0]:g} wherever '{second}' was measured, so it gives no slope. "
            "Choose another field, or give --slope."
        )
    support = fit_support(x, y, below, slope)
    log.info(f"The samples' support line is {equation(support.line, first, second)}.")
    if support.rests_on_outlier:
        top = support.outermost
        where = file.table.where(np.arange(len(file.values)) == rows[top])
        log.warning(
            f"One sample sets the line of '{second}': {first} {x[top]:g} with {second} "
            f"{y[top]:g}, on {where}. It shifts the line by {support.shift:.4g}, where all others "
            f"need {support.without_it:.4g}. Check it, or give --slope {support.line.slope:.6g} "
            f"--intercept {support.centre + support.without_it:.6g}."
        )
    return support
