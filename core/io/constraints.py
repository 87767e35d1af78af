"""Lines between fields, and what becomes of the rows that break them."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from ..arrays import Floats, Mask
from ..errors import InputError
from ..progress import Log
from ..samples import Samples
from ..simulate.cosim.hierarchy import Hierarchy, Link, contradictory
from ..stats.support_line import Line, SupportFit, equation, fit_support
from ..stats.variogram.document import folded
from ..wording import counted, listed
from .samples import SampleFile

Item = TypeVar("Item")
FEWEST_PAIRS = 10
_SIDES = ("below", "above", "none")
_MOST_LISTED = 100
_FATES = {
    "omit": "is taken as not measured there. See --breaches",
    "clip": "is moved onto the line there",
    "keep": "stays as it is there, since this method has no constraint",
}


def choose_links(
    names: Sequence[str],
    file: SampleFile | None,
    log: Log,
    *,
    constraint: str = "below",
    bounded_by: Sequence[str] | None = None,
    slope: Any = None,
    intercept: Any = None,
    limits: str | None = None,
) -> list[Link]:
    """`limits` take the place of the lines."""
    require_slope(slope, intercept)
    if limits and slope:
        raise InputError("--limits and --slope both limit the grades. Give only --limits.")
    later = names[1:]
    sides = _one_each(_sides("none" if limits else constraint), later, "--constraint")
    parents = _one_each(bounded_by or names[:1], later, "--bounded-by")
    bounded = [name for name, side in zip(later, sides, strict=True) if side != "none"]
    if slope and not bounded:
        raise InputError("--constraint none has no line. Leave --slope and --intercept out.")
    slopes, intercepts = (
        iter(_one_each(np.ravel(given).tolist() if given else [None], bounded, flag))
        for given, flag in ((slope, "--slope"), (intercept, "--intercept"))
    )
    links = []
    for variable, (side, name) in enumerate(zip(sides, parents, strict=True), 1):
        parent = _parent(name, names, variable)
        line = None
        if side != "none":
            gradient = next(slopes)
            offset = next(intercepts)
            below = side == "below"
            if gradient is not None and offset is not None:
                line = Line(gradient, offset, below)
            elif file:
                line = fitted_support(file, parent, variable, below, gradient, log).line
            else:
                raise InputError(
                    "A run without --samples has nothing to fit a line to. Give --slope and "
                    "--intercept, or --constraint none."
                )
        links.append(Link(variable, parent, line))
    return links


class Breaches:
    """Applies one rule, 'omit', 'clip', 'stop' or 'keep', and remembers whom it touched."""

    def __init__(self, links: Hierarchy, names: Sequence[str], rule: str, log: Log) -> None:
        self._links = links
        self._names = names
        self._rule = rule
        self._log = log
        self.count = 0
        self.listing: list[dict[str, Any]] = []

    def settled_rows(self, file: SampleFile) -> SampleFile:
        points = file.coordinates.points[:, : 2 + file.has_z]
        return replace(file, values=self._settled(file.values, points, file.table.where))

    def settled_samples(self, samples: Samples) -> Samples:
        """Merging the rows at one place may have made a new pair."""
        points = samples.points[:, : samples.ndim]

        def where(merged: Mask) -> str:
            places = (f"({', '.join(f'{x:.10g}' for x in point)})" for point in points[merged])
            return f"merged from several rows at {listed(places, 5)}"

        values = self._settled(samples.values, points, where)
        if partial := int(np.isnan(values).any(axis=1).sum()):
            self._log.info(
                f"{counted(partial, 'sample')} without some of the values will condition with "
                "the rest."
            )
        _warn_of_negatives(self._links, values, self._names, self._log)
        return replace(samples, values=values)

    def _settled(self, values: Floats, points: Floats, where: Callable[[Mask], str]) -> Floats:
        """(sample, variable) that break no line, going down the hierarchy."""
        values = values.copy()
        for index, link in enumerate(self._links):
            if (line := link.line) is None:
                continue
            x = values[:, link.parent]
            y = values[:, link.variable]
            claim = equation(line, self._names[link.parent], self._names[link.variable])
            broken = line.broken(x, y)
            self._report(link, broken, values, points, f"{claim} is broken by", where, self._rule)
            if self._rule == "keep":
                continue
            y[broken] = line.limit(x[broken]) if self._rule == "clip" else np.nan
            above = values[:, : link.variable + 1]
            stuck = contradictory(above, self._links[: index + 1]) & np.isnan(x) & ~np.isnan(y)
            fault = f"No {self._names[link.parent]} could honour {claim} and the other fields in"
            self._report(
                link, stuck, values, points, fault, where, self._rule.replace("clip", "omit")
            )
            y[stuck] = np.nan
        return values

    def _report(
        self,
        link: Link,
        broken: Mask,
        values: Floats,
        points: Floats,
        fault: str,
        where: Callable[[Mask], str],
        rule: str,
    ) -> None:
        if not (count := int(broken.sum())):
            return
        name = self._names[link.variable]
        finding = f"{fault} {counted(count, 'sample')}; {where(broken)}."
        if rule == "stop":
            raise InputError(f"{finding} Mend them or the line, or set --breaches omit or clip.")
        if rule != "keep" and count == np.count_nonzero(~np.isnan(values[:, link.variable])):
            raise InputError(
                f"{finding} That is all of them. Check --constraint, the order of --value, and "
                "the units of the line."
            )
        self._log.warning(f"{finding} '{name}' {_FATES[rule]}.")
        self.count += count
        for row in np.flatnonzero(broken)[: _MOST_LISTED - len(self.listing)]:
            place = [None if np.isnan(axis) else float(axis) for axis in points[row]]
            value = float(values[row, link.variable])
            self.listing.append({"variable": name, "value": value, "place": place, "rule": rule})
        if self.count > _MOST_LISTED:
            self._log.info(
                f"The result lists {_MOST_LISTED} of the samples beyond a line. "
                "support-line --output marks them all."
            )


def require_slope(slope: object, intercept: object) -> None:
    if slope is None and intercept is not None:
        raise InputError("--intercept alone is no line. Give --slope too, or leave both out.")


def complete_rows(file: SampleFile, parent: int, variable: int) -> Mask:
    return np.asarray(~np.isnan(file.values[:, [parent, variable]]).any(axis=1))


def fitted_support(
    file: SampleFile, parent: int, variable: int, below: bool, slope: float | None, log: Log
) -> SupportFit:
    """The line that bounds every row with both fields, whatever its place, domain or weight."""
    rows = np.flatnonzero(complete_rows(file, parent, variable))
    x = file.values[rows, parent]
    y = file.values[rows, variable]
    first = file.names[parent]
    second = file.names[variable]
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


def _sides(text: str) -> list[str]:
    words = re.findall(r"[^\s,;'\"()\[\]]+", text.lower())  # Python may pass a list.
    if not words or set(words) - set(_SIDES):
        raise InputError(f"--constraint cannot be '{text}'. Use: {', '.join(_SIDES)}.")
    return words


def _one_each(given: Sequence[Item], names: Sequence[str], flag: str) -> list[Item]:
    if len(given) not in (1, len(names)):
        wanted = f"one, or one for each of {listed(names)}" if names[1:] else f"one, for {names[0]}"
        raise InputError(f"{flag} has {len(given)} entries. Give {wanted}.")
    return list(given) * (len(names) // len(given))


def _parent(name: str, names: Sequence[str], variable: int) -> int:
    earlier = list(names[:variable])
    if name in earlier:
        return earlier.index(name)
    loose = list(map(folded, earlier))
    if folded(name) not in loose:
        raise InputError(
            f"--bounded-by gives '{name}' for '{names[variable]}', but a limit must come from an "
            f"earlier field of --value: {listed(earlier)}. Change either."
        )
    return loose.index(folded(name))


def _warn_of_negatives(links: Hierarchy, values: Floats, names: Sequence[str], log: Log) -> None:
    """A line may leave a grade only negative values, at some sample of the variable above it."""
    for link in links:
        x = values[:, link.parent]
        y = values[:, link.variable]
        line = link.line
        if not line or not line.below or (y < 0).any():
            continue
        short = line.broken(x, 0 * x)
        if short.any():
            log.warning(
                f"The line of '{names[link.variable]}' is under zero at "
                f"{counted(int(short.sum()), 'sample')} of '{names[link.parent]}', so cells like "
                "them get negative values. Check those samples, or give --slope and --intercept."
            )
