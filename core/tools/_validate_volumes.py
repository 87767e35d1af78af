"""The ensemble's cells and the samples, divided into the volumes that `validate` compares."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..arrays import Floats, Integers, Mask
from ..deposit.domains import MOST_DOMAINS, OUTSIDE, DomainMap, report_pairing
from ..deposit.problem import Problem
from ..deposit.sample_sets import declustered
from ..errors import InputError
from ..geometry.folds import fold_of_cells
from ..grid import bounding_window, crop, look_up
from ..io.domains.block_tables import is_table
from ..io.domains.polygons import holds_polygons
from ..io.sample_sets import label_samples
from ..io.samples import SampleFile
from ..methods.common.crowding import uncrowded
from ..methods.common.variograms import ModelSource
from ..progress import Log
from ..samples import Samples
from ..simulate.zones import Layouts, Zone
from ..spec.validation import Validate
from ..stats.histogram import normal_scores
from ..stats.variogram.model import VariogramModel
from ..validation.findings import Findings, Topic
from ..validation.plan import TOO_LITTLE, Division
from ..validation.volume import FEWEST_CELLS, FEWEST_SAMPLES, Run, Volume
from ..wording import counted, listed
from ._inputs import declustering_of, read_domains
from ._job import input_name
from ._validate_inputs import find_beside, first_variables
from ._validate_record import Provenance

_POLYGON_FIELDS = ("domain_field", "domain_top", "domain_bottom")


class Divider:
    def __init__(
        self,
        options: Validate,
        origin: Provenance,
        run: Run,
        file: SampleFile | None,
        samples: Samples,
        filled: Mask,
        log: Log,
    ) -> None:
        self._options = options
        self._origin = origin
        self._run = run
        self._log = log
        self._file = file
        self._samples = samples
        self._filled = filled
        self._quiet = log.aside()

    def divide(self, findings: Findings) -> tuple[Division, str]:
        """With it comes a description of the domains, if there are any."""
        origin = self._origin
        labels = np.where(self._filled, 0, OUTSIDE).astype(np.int16)
        problem, zones, source = self._by_domain() or (None, [], None)
        if problem:  # A cell outside --domains still belongs to the whole.
            labels = np.where(
                self._filled & (problem.labels == OUTSIDE), MOST_DOMAINS, problem.labels
            )
        whole = self._whole(len(zones) > 1)
        if problem and problem.sheets and len(zones) == 1:  # It was declustered by layers.
            whole = replace(whole, samples=zones[0].samples, population=zones[0].samples)
        conditioning = [self._trimmed(replace(whole, samples=self._samples))]
        recorded = self._are_recorded(zones if origin.has_domains else conditioning)
        if origin.options and origin.conditional and not (recorded or origin.has_domains):
            self._log.warning("--samples are not those of the run, or are read in another way.")
        if len(origin.domains) > 1 and not zones:
            reason = "Reblocking has mixed them." if origin.reblocked else "They need --domains."
            findings.omit(Topic.MEANS, "All checks within each domain", reason)
        apart = {zone.name: self._volume(zone) for zone in zones} if len(zones) > 1 else {}
        if small := [name for name, own in apart.items() if own is None]:
            findings.omit(Topic.MEANS, f"All checks within {listed(small, 10)}", TOO_LITTLE)
        division = Division(
            self._volume(whole),
            [own for own in apart.values() if own],
            labels,
            self._layouts(problem, labels),
            [
                uncrowded(zone, origin.promise.crowding)
                for zone in (zones if recorded and origin.has_domains else conditioning)
            ],
            recorded,
            origin.has_domains and not recorded,
        )
        names = f": {listed(apart)}" if apart else ""
        return division, input_name(source) + names if problem else ""

    def _layouts(self, problem: Problem | None, labels: Integers) -> Layouts:
        if problem is None or problem.domains is None or not (rocks := problem.layouts()):
            return lambda _: labels
        report_pairing(self._origin.numbers, problem.domains.realizations, "--domains", self._log)
        return lambda number: np.where(labels == OUTSIDE, OUTSIDE, rocks(number))

    def _by_domain(self) -> tuple[Problem, list[Zone], object] | None:
        """The zones of --domains, or else of the run's own, and where they came from."""
        options = self._options
        origin = self._origin
        log = self._log
        if origin.reblocked:
            if options.domains is not None:
                log.warning("--domains is not used, since reblocking has mixed the domains.")
            return None
        if options.domains is not None:
            problem, zones = self._divided(options, log)
            if origin.has_domains and not self._are_recorded(zones):
                log.warning("--domains and --samples do not divide as in the run. Check both.")
            return problem, zones, options.domains
        if options.domain_field:
            raise InputError(
                "--domain-field needs polygons in --domains. Give them, or leave it out."
            )
        if origin.has_domains and (found := find_beside(options, origin.options.domains)):
            try:
                problem, zones = self._divided(replace(options, domains=found), self._quiet)
                fault = "It does not divide the samples as in the run."
                if self._are_recorded(zones):
                    return problem, zones, found
            except InputError as error:
                fault = str(error)
            log.warning(f"'{origin.options.domains}' was found, but is not used. {fault}")
        return None

    def _divided(self, options: Validate, log: Log) -> tuple[Problem, list[Zone]]:
        grid = self._run.grid
        if holds_polygons(options.domains) or is_table(options.domains, "--domains"):
            own = {
                name: getattr(options, name) or self._origin.setting(name)
                for name in _POLYGON_FIELDS
            }
            options = replace(options, **own)
        given = read_domains(options, log)
        domains: DomainMap | None = given and given.projected(grid.crs)
        if domains is None or (domains.has_levels and grid.ndim == 2):
            raise InputError(
                "--domains has levels, tops or bottoms, but --input is 2D. Give 2D domains."
            )
        labels = np.where(self._filled, domains.paint(grid), OUTSIDE)
        if np.all(labels == OUTSIDE):
            raise InputError("No filled cell of --input lies in --domains. Check the CRS of both.")
        field = options.sample_domain if self._file else None
        sample_labels = label_samples(field, self._file, self._samples, domains, log)
        problem = Problem(
            self._samples, domains, grid.crs, sample_labels, declustering_of(options), grid, labels
        )
        problem = replace(problem, shares=self._origin.shares)
        thin = (label for label, name in enumerate(domains.names) if name in self._origin.sheets)
        found = {label: fold_of_cells(grid, problem.shares_of(label), False) for label in thin}
        problem = replace(problem, sheets={label: own for label, own in found.items() if own})
        return problem, [self._trimmed(zone) for zone in problem.zones(log, False)]

    def _trimmed(self, zone: Zone) -> Zone:
        samples = first_variables(zone.samples, len(self._run.variables))
        return replace(zone, samples=samples, population=samples)

    def _are_recorded(self, zones: list[Zone]) -> bool:
        """Whether each zone has as many samples as in the run, and the same mean."""
        changed = self._run.bounds or self._origin.dropped_fields
        for zone in zones:
            share = self._origin.domains.get(zone.name)
            values = zone.samples.values[:, 0]
            if share is None or share.samples != len(zone.samples) * self._run.conditional:
                return False
            known = values[~np.isnan(values)]
            if share.mean and len(known) and not (changed or np.isclose(share.mean, known.mean())):
                return False
        return bool(zones)

    def _whole(self, divided: bool) -> Zone:
        """All filled cells. With domains of any kind, it has the samples in those cells."""
        samples = self._samples
        grid = self._run.grid
        options = self._options
        window = bounding_window(self._filled)
        zone = Zone("", window, crop(grid, window), self._filled[window], samples, samples)
        if len(samples):
            inside = look_up(grid, self._filled, samples.points, False)
            if not inside.any():
                first, last = (
                    ", ".join(f"{v:.10g}" for v in end(samples.points, 0)[: grid.ndim])
                    for end in (np.min, np.max)
                )
                raise InputError(
                    f"No sample lies in a filled cell of --input ({grid}): they lie from ({first}) "
                    f"to ({last}). Give the samples of the run, and check --crs, --x and --y."
                )
            if self._run.drilled and not (divided or self._origin.has_domains):
                samples = self._within(zone, samples.take(inside), options)
            elif (
                divided or self._origin.has_domains
            ):  # Only these weights see the domains' volumes.
                nearest = replace(options, decluster="nearest", weight=None)
                samples = self._within(zone, samples.take(inside), nearest)
            else:
                samples = declustered(samples, declustering_of(options), self._anywhere, self._log)
        return self._trimmed(replace(zone, samples=samples))

    def _anywhere(self, points: Floats) -> Mask:
        """A region that leaves nothing out, and lets a long declustering be cancelled."""
        self._log.check()
        return np.ones(len(points), bool)

    def _within(self, zone: Zone, samples: Samples, options: Validate) -> Samples:
        def region(points: Floats) -> Mask:
            self._log.check()
            return look_up(zone.grid, zone.mask, points, False)

        return declustered(samples, declustering_of(options), region, self._quiet, zone.name)

    def _volume(self, zone: Zone) -> Volume | None:
        """None if the zone has too few samples or cells to be judged."""
        self._log.check()
        run = self._run
        samples = zone.samples
        if len(samples):
            weights, covered = zone.bearing
            samples = samples.take((samples.weights if covered else weights) > 0)
            if not covered and len(samples) >= FEWEST_SAMPLES:
                self._log.info(
                    f"The cells{f' of {zone.name}' if zone.name else ''} are compared with the "
                    f"{counted(len(samples), 'sample')} in or next to them, declustered anew."
                )
                samples = self._within(zone, samples, self._options)
        if len(self._samples) and len(samples) < FEWEST_SAMPLES:
            return None
        expected = self._origin.expectation(run, zone.name)
        if run.on_blocks and expected.model is None and len(samples) and not run.categories:
            expected = replace(expected, model=self._fitted(samples))
        volume = Volume(run, replace(zone, samples=samples, population=zone.samples), expected)
        return volume if len(volume.probes) >= FEWEST_CELLS else None

    def _fitted(self, samples: Samples) -> VariogramModel | None:
        if np.count_nonzero(~np.isnan(samples.values), axis=0).min() < FEWEST_SAMPLES:
            return None
        self._log.info("The change from points to blocks rests on a model fitted to the samples.")
        scored = replace(samples, values=normal_scores(samples))
        return ModelSource(None, "normal-scores", self._quiet).model("", scored, scored)
