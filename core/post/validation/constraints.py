"""What no cell of any realization may do."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ...arrays import Floats, Mask
from ...grid import contains, locate
from ...samples import Samples
from ...stats.support_line import equation
from ...wording import counted
from . import rules
from .findings import Check, Findings
from .honouring import ROUNDING
from .rules import Topic
from .volume import Bound, Realization, Run

Test = Callable[[Floats], Mask]  # From (variable, cell) to the cells that break a constraint.


class Constraints:
    """Every cell counts, except those with a sample that breaks the same constraint."""

    def __init__(self, run: Run, samples: Samples, filled: Mask) -> None:
        self._filled = filled.ravel()
        self._tests = dict(_tests(run, samples))
        self._in_rocks = run.in_rocks
        cells = locate(run.grid, samples.points)
        inside = contains(run.grid.shape, cells)
        flat = np.ravel_multi_index(tuple(cells[inside].T), run.grid.shape)
        self._excused = {
            name: flat[test(samples.values[inside].T)] for name, test in self._tests.items()
        }
        self._broken = dict.fromkeys(self._tests, 0)
        self._gaps = 0
        self._digests: list[bytes] = []

    def observe(self, realization: Realization) -> None:
        values = realization.values.reshape(len(realization.values), -1)
        for name, test in self._tests.items():
            broken = test(values)
            broken[self._excused[name]] = False
            self._broken[name] += int(np.count_nonzero(broken))
        gaps = np.isfinite(values) != self._filled
        if self._in_rocks:  # A realization owes a grade only where it has one of its rocks.
            gaps = ~np.isfinite(values) & (realization.labels.ravel() >= 0)
        self._gaps += int(np.count_nonzero(gaps.any(axis=0)))
        self._digests.append(hashlib.sha256(np.ascontiguousarray(values).data).digest())

    def conclude(self, findings: Findings) -> None:
        count = len(self._digests)
        cells = count * int(self._filled.sum())
        for name, broken in (
            self._broken | {"The same cells filled throughout": self._gaps}
        ).items():
            detail = f"Broken in {broken:,} of {counted(cells, 'cell')}, over all realizations"
            findings.add(Check(Topic.CONSTRAINTS, name, broken / cells, 0, 0, rules.SHARE, detail))
        name = "No realization repeated"
        copies = count - len(set(self._digests))
        if count > 1:
            detail = f"{copies:,} of {count:,} are copies of an earlier one"
            findings.add(Check(Topic.CONSTRAINTS, name, copies / count, 0, 0, rules.SHARE, detail))
        else:
            findings.omit(Topic.CONSTRAINTS, name, "There is only one, which shows no uncertainty.")


def _tests(run: Run, samples: Samples) -> Iterator[tuple[str, Test]]:
    names = run.variables
    if run.categories:
        codes = [code for code, _ in run.categories]
        yield (
            "Only the named categories",
            lambda values: ~(np.isin(values[0], codes) | np.isnan(values[0])),
        )
        return
    for bound in run.bounds:
        claim = equation(bound.line, names[bound.parent], names[bound.variable])
        yield claim, partial(_beyond_line, bound)
    if run.total:
        yield f"Total of the grades at most {run.total[1]:g}", partial(_over_total, *run.total)
    for variable, name in enumerate(names):
        low, high = run.limits
        known = samples.values[:, variable]
        if np.isinf(low) and run.conditional and np.any(known > 0) and not np.any(known < 0):
            low = 0.0
        for sign, limit, word in ((-1, low, "below"), (1, high, "above")):
            if np.isfinite(limit):
                yield f"No {name} {word} {limit:g}", partial(_beyond_limit, variable, sign, limit)


def _beyond_line(bound: Bound, values: Floats) -> Mask:
    x = values[bound.parent]
    y = values[bound.variable]
    line = bound.line
    return line.margin(x, y) < -ROUNDING * (np.abs(y) + abs(line.intercept))


def _over_total(weights: Floats, limit: float, values: Floats) -> Mask:
    return weights @ np.nan_to_num(values) > limit + ROUNDING * abs(limit)


def _beyond_limit(variable: int, sign: int, limit: float, values: Floats) -> Mask:
    return sign * (values[variable] - limit) > ROUNDING * abs(limit)
