"""What every realization must honour: the samples, the constraints and the drilled volume."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ..arrays import Floats, Mask
from ..deposit.control import HoleControl, control_of
from ..deposit.volume import surface_through
from ..geometry.traces import BEYOND
from ..grid import contains, locate
from ..samples import Samples
from ..simulate.zones import Zone, place_samples
from ..stats.sampling import Estimate, known_mean
from ..stats.support_line import equation
from ..stats.variogram.spread import variances
from ..wording import counted
from . import findings as rules
from .findings import SAMPLES, Chart, Check, Diagram, Findings, Series, Spread, Topic
from .record import Bound, Run
from .volume import FEWEST_SAMPLES, Division, Realization, Volume

Test = Callable[[Floats], Mask]  # From (variable, cell) to the cells that break a constraint.

_ROUNDING = 1e-5  # Relative. Rasters hold 32 bits.
_FOREIGN_ROUNDING = 0.001  # In standard deviations. Other files may keep fewer digits.
_ASTRAY = 0.25  # The share of samples that may lie in a cell of another domain.
_MOST_DOTS = 5000
_FURTHER = 2  # In cells.
_LEAST_STEP = 0.05  # Of the variance. It keeps the gap finite where the volume is very smooth.


class HeldSamples:
    """A cell of points holds the sample of its domain that is nearest its centre.

    Unless the samples are known to be those of the run, any of the cell's samples will do.
    """

    def __init__(self, run: Run, division: Division) -> None:
        self._run = run
        zones = division.conditioning
        known = division.recorded
        self._lacks_domains = run.has_domains and not known
        self._undivided = not zones[0].name
        kept = [zone.samples.take(self._shown(zone, known)) for zone in zones]
        self._samples = Samples.joined(kept)
        self._labels = np.repeat([zone.label for zone in zones], list(map(len, kept)))
        cells = locate(run.grid, self._samples.points)
        self._cells = np.ravel_multi_index(tuple(cells.T), run.grid.shape)
        self._distinct, self._place = np.unique(self._cells, return_inverse=True)
        self._wanted = self._samples.values.T.copy()
        for variable, parent, line in run.bounds:  # The run may have moved or dropped these.
            self._wanted[variable, line.broken(*self._wanted[[parent, variable]])] = np.nan
        for limit in run.limits:
            self._wanted[np.ix_(np.array(limit.bounded), limit.broken(self._samples.values.T))] = (
                np.nan
            )
        self._slack = (0 if run.categories else _ROUNDING) * np.abs(self._wanted)
        if not known and not run.categories:
            self._slack += _FOREIGN_ROUNDING * np.sqrt(variances(self._samples))[:, None]
        self._tested, self._missed = np.zeros((2, len(run.variables), len(self._distinct)), bool)
        self._furthest = np.full(self._wanted.shape, np.nan)

    def __len__(self) -> int:
        return len(self._samples)

    def _shown(self, zone: Zone, known: bool) -> Mask:
        placed = place_samples(zone.grid, zone.mask, zone.samples.points)
        shown = np.zeros(len(zone.samples), bool)
        held = placed.held if self._run.holds_off_centre else placed.held & placed.centred
        shown[placed.chosen[held]] = True
        if known or not self._run.holds_off_centre:
            return shown
        cells = locate(zone.grid, zone.samples.points)
        shown = contains(zone.mask.shape, cells)
        shown[shown] = zone.mask[tuple(cells[shown].T)]
        return shown

    def observe(self, realization: Realization) -> None:
        found = realization.values.reshape(len(self._wanted), -1)[:, self._cells]
        at_home = (realization.labels.ravel()[self._cells] == self._labels) | self._undivided
        gaps = np.abs(found - self._wanted)
        absent = np.isnan(self._wanted)
        fitting = (gaps <= self._slack) | absent
        for variable in range(len(found)):
            tested, fits = (
                np.bincount(self._place, at_home & part, len(self._distinct)) > 0
                for part in (~absent[variable], fitting[variable])
            )
            self._tested[variable] |= tested
            self._missed[variable] |= tested & ~fits
        nearer = gaps <= np.abs(self._furthest - self._wanted)
        np.copyto(self._furthest, found, where=at_home & ~nearer)

    def conclude(self, findings: Findings) -> None:
        for variable, name in enumerate(self._run.variables):
            title = f"Samples of {name} honoured"
            tested = int(self._tested[variable].sum())
            missed = self._missed[variable]
            if not tested:
                findings.omit(Topic.HONOURING, title, "No sample of it lies in a filled cell.")
                continue
            cells = counted(tested, "sampled cell")
            detail = f"{missed.sum():,} of {cells} differ in some realization"
            if missed.any():
                place = self._samples.points[missed[self._place].argmax(), : self._samples.ndim]
                detail += f", as at ({', '.join(f'{axis:.10g}' for axis in place)})"
                if self._lacks_domains:
                    detail += ". They may lie in another domain: give --domains"
            share = float(missed.sum() / tested)
            most = _ASTRAY if self._lacks_domains else 0.0
            check = findings.add(Check(Topic.HONOURING, title, share, 0, most, rules.SHARE, detail))
            if missed.any() and not self._run.categories:
                some = slice(None, None, len(self) // _MOST_DOTS + 1)
                wanted = self._wanted[variable, some]
                dots = Series(SAMPLES, wanted, self._furthest[variable, some], joined=False)
                chart = Chart(name, "Sample", "Furthest realization in its cell", [dots], True)
                findings.show(Topic.HONOURING, Diagram(name, [chart]), [check])


class FollowedSamples:
    """A block cannot equal a sample, but must be as near to it as the variance within allows.

    In scores, the mean square of sample - r * block is 1 - r^2 if the block was conditioned,
    and 1 + r^2 if it was not.
    """

    def __init__(self, volume: Volume) -> None:
        self._volume = volume
        zone = volume.zone
        placed = place_samples(zone.grid, zone.mask, volume.samples.points)
        self._chosen = placed.chosen[placed.held]
        self._cells = np.ravel_multi_index(placed.held_cells, zone.mask.shape)
        self._squares: Floats = np.zeros((2, len(volume.run.names), len(self._cells)))
        self._sums = np.zeros(self._squares.shape[1:])
        self._figures: list[Floats] = []

    def observe(self, realization: Realization) -> None:
        field = realization.on(self._volume)
        values = field.anywhere(self._cells)
        blocks = np.sqrt(self._volume.kept)[:, None] * field.scored(values)
        squares = (self._volume.scored_samples.values[self._chosen].T - blocks) ** 2
        self._squares += [np.nan_to_num(squares), ~np.isnan(squares)]
        self._sums += np.where(np.isnan(squares), 0, values)
        self._figures.append(known_mean(squares.T))

    def conclude(self, findings: Findings) -> None:
        volume = self._volume
        for layer, variable in enumerate(volume.run.names):
            name = f"Samples of {variable} followed by their blocks{volume.where}"
            totals, counts = self._squares[:, layer]
            seen = counts > 0
            if seen.sum() < FEWEST_SAMPLES:
                findings.omit(Topic.HONOURING, name, "Too few blocks hold a sample.")
                continue
            within = 1 - volume.kept[layer]
            squares = totals[seen] / counts[seen]
            found = Spread(self._figures).at(layer)
            detail = f"Mean square difference {found.mean:.2f}, expected {within:.2f} or less"
            wanted = Estimate(np.minimum(within, found.mean), squares.std() / np.sqrt(seen.sum()))
            check = findings.compare(rules.BLOCKS_HONOUR, name, found, wanted, detail=detail)
            samples = volume.samples.values[self._chosen[seen], layer]
            dots = Series(SAMPLES, samples, self._sums[layer, seen] / counts[seen], joined=False)
            chart = Chart(variable + volume.where, "Sample", "Mean of its block", [dots], True)
            findings.show(Topic.HONOURING, Diagram(variable + volume.where, [chart]), [check])


class BlendedSamples:
    """A sample that was pasted in afterwards is a spike, unlike the cells around it.

    The step from a sampled cell to the next is compared with the steps a little further on.
    """

    def __init__(self, volume: Volume) -> None:
        self._volume = volume
        zone = volume.zone
        placed = place_samples(zone.grid, zone.mask, volume.samples.points)
        cells = np.ravel_multi_index(placed.held_cells, zone.mask.shape)
        cells = cells[:: len(cells) // _MOST_DOTS + 1]
        rays = [
            [volume.moved(cells, count * step) for count in (0, 1, _FURTHER, _FURTHER + 1)]
            for step in np.vstack([np.eye(3, dtype=int)[1:], -np.eye(3, dtype=int)[1:]])
        ]
        whole = np.all(np.hstack(rays) >= 0, axis=0)
        self._rays = np.hstack(rays)[:, whole]  # (cell along it, ray)
        self._owners = np.tile(np.arange(len(cells)), len(rays))[whole]  # The sample of each.
        self._sums = np.zeros((3, len(volume.run.names), len(self._owners)))
        self._count = 0

    def observe(self, realization: Realization) -> None:
        field = realization.on(self._volume)
        scores = field.scored(field.values(self._rays.ravel()))
        scores = scores.reshape(len(scores), *self._rays.shape)
        near, far = ((scores[:, start] - scores[:, start + 1]) ** 2 / 2 for start in (0, 2))
        known = ~np.isnan(near + far)
        self._sums += np.where(known, [near, far, known], 0)
        self._count += 1

    def conclude(self, findings: Findings) -> None:
        for layer, variable in enumerate(self._volume.run.names):
            name = f"Samples of {variable} blend with their surroundings{self._volume.where}"
            *totals, counts = (np.bincount(self._owners, sums) for sums in self._sums[:, layer])
            seen = counts > 0
            if seen.sum() < FEWEST_SAMPLES:
                findings.omit(Topic.HONOURING, name, "Too few samples have cells around them.")
                continue
            near, far = (total[seen] / counts[seen] for total in totals)
            excess = Spread(np.full(self._count, max(near.mean() - far.mean(), 0)))
            wanted = Estimate(np.zeros(()), np.std(near - far) / np.sqrt(len(near)))
            steps = f"{near.mean():.2f} from a sample, {far.mean():.2f} nearby"
            scale = (near.mean() + far.mean()) / 2 + _LEAST_STEP
            detail = f"Variogram at one cell: {steps}"
            findings.compare(rules.BLENDING, name, excess, wanted, scale, detail)


class ConstraintCheck:
    """Every cell counts, except those with a sample that breaks the same constraint."""

    def __init__(self, run: Run, samples: Samples, filled: Mask) -> None:
        self._filled = filled.ravel()
        self._tests = dict(_tests(run, samples))
        self._in_rocks = run.promise.rocks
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
        cells, values = realization.filled
        for name, test in self._tests.items():
            self._broken[name] += len(np.setdiff1d(cells[test(values)], self._excused[name]))
        whole = cells[np.isfinite(values).all(axis=0)]
        # In simulated rocks, a realization owes a grade only where it has one of them.
        owed = realization.labels.ravel() >= 0 if self._in_rocks else self._filled
        self._gaps += int(owed.sum() - owed[whole].sum())
        if not self._in_rocks:
            self._gaps += int(np.sum(np.isfinite(values).any(axis=0) & ~owed[cells]))
        self._digests.append(hashlib.sha256(cells.tobytes() + values.tobytes()).digest())

    def conclude(self, findings: Findings) -> None:
        count = len(self._digests)
        cells = count * int(self._filled.sum())
        counts = self._broken | {"The same cells filled throughout": self._gaps}
        for name, broken in counts.items():
            detail = f"Broken in {broken:,} of {counted(cells, 'cell')}, over all realizations"
            findings.add(Check(Topic.CONSTRAINTS, name, broken / cells, 0, 0, rules.SHARE, detail))
        name = "No realization repeated"
        copies = count - len(set(self._digests))
        if count > 1:
            detail = f"{copies:,} of {count:,} are copies of an earlier one"
            findings.add(Check(Topic.CONSTRAINTS, name, copies / count, 0, 0, rules.SHARE, detail))
        else:
            findings.omit(Topic.CONSTRAINTS, name, "There is only one, which shows no uncertainty.")


class Extrapolation:
    """The share of the tonnes, and of the first variable's metal, where no sample supports them.

    The extrapolation distance is the default one, whatever the run was given. It is measured from
    the samples that the run recorded, which in simulated domains are those of the domains.
    """

    def __init__(self, run: Run, samples: Samples, findings: Findings) -> None:
        grid = run.grid
        self._amounts = ["Tonnes"] if run.categories else ["Tonnes", "Metal"]
        self._regions: list[tuple[str, Mask, tuple[float, float], str]] = []
        control = run.control or control_of(samples)
        holes = control if isinstance(control, HoleControl) else control_of(samples)
        if control is None:
            findings.omit(Topic.EXTRAPOLATION, "Tonnes far from the samples", "It needs --samples.")
        else:
            far = control.classes(grid) == BEYOND
            limits = rules.FAR_LIMITS if grid.ndim == 3 else rules.FAR_LIMITS_IN_PLAN
            detail = control.unsupported.capitalize()
            self._regions.append(("far from the samples", far, limits, detail))
        if isinstance(holes, HoleControl) and "topography" not in run.settings:
            surface = surface_through(grid, holes.traces.tops, holes.step)
            air = grid.z[:, None, None] - grid.cell_size[2] > surface
            detail = "Above a surface through the tops of the holes"
            self._regions.append(("above the surface", air, rules.AIR_LIMITS, detail))
        elif control and grid.ndim == 3:
            drilled = isinstance(holes, HoleControl)
            reason = "The run was cut by --topography." if drilled else "It needs drillholes."
            findings.omit(Topic.EXTRAPOLATION, "Tonnes above the surface", reason)
        self._totals = np.zeros(2)
        self._sums = np.zeros((len(self._regions), 2))

    def observe(self, realization: Realization) -> None:
        self._totals += _amounts(realization.values[0])
        for sums, (_, cells, _, _) in zip(self._sums, self._regions, strict=True):
            sums += _amounts(realization.values[0][cells])

    def conclude(self, findings: Findings) -> None:
        for sums, (where, _, limits, detail) in zip(self._sums, self._regions, strict=True):
            shares = sums / np.maximum(self._totals, 1e-300)
            for amount, share in zip(self._amounts, shares.tolist(), strict=False):
                name = f"{amount} {where}"
                findings.add(Check(Topic.EXTRAPOLATION, name, share, *limits, rules.SHARE, detail))


def _amounts(grades: Floats) -> tuple[int, float]:
    known = grades[~np.isnan(grades)]
    return len(known), float(np.abs(known).sum(dtype=float))


def _tests(run: Run, samples: Samples) -> Iterator[tuple[str, Test]]:
    names = run.variables
    if run.categories:
        codes = [code for code, _ in run.categories]
        yield "Only the named categories", partial(_unnamed, codes)
        return
    for bound in run.bounds:
        claim = equation(bound.line, names[bound.parent], names[bound.variable])
        yield claim, partial(_beyond_line, bound)
    for limit in run.limits:
        yield limit.text, limit.broken
    if run.total:
        yield f"Total of the grades at most {run.total[1]:g}", partial(_over_total, *run.total)
    for variable, name in enumerate(names):
        low = run.minimum
        known = samples.values[:, variable]
        if np.isinf(low) and run.conditional and np.any(known > 0) and not np.any(known < 0):
            low = 0.0
        for sign, end, word in ((-1, low, "below"), (1, run.maximum, "above")):
            if np.isfinite(end):
                yield f"No {name} {word} {end:g}", partial(_beyond_limit, variable, sign, end)


def _unnamed(codes: list[int], values: Floats) -> Mask:
    return ~(np.isin(values[0], codes) | np.isnan(values[0]))


def _beyond_line(bound: Bound, values: Floats) -> Mask:
    x = values[bound.parent]
    y = values[bound.variable]
    return bound.line.margin(x, y) < -_ROUNDING * (np.abs(y) + abs(bound.line.intercept))


def _over_total(weights: Floats, limit: float, values: Floats) -> Mask:
    return weights @ np.nan_to_num(values) > limit + _ROUNDING * abs(limit)


def _beyond_limit(variable: int, sign: int, limit: float, values: Floats) -> Mask:
    return sign * (values[variable] - limit) > _ROUNDING * abs(limit)
