"""Which checks an ensemble can have, and why it cannot have the others.

A look at the realizations themselves, in plan.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..arrays import Floats, Integers, Mask
from ..samples import Samples
from ..simulate.zones import Layouts, Zone
from ..stats.contact_evidence import touching_cells
from ..wording import listed
from .contacts import Contact
from .findings import Diagram, Findings, Picture, Topic
from .forecasts import FEWEST_REALIZATIONS, Forecasts
from .honouring import BlendedSamples, Constraints, FollowedSamples, HeldSamples
from .marginals import Marginals, Swaths
from .patterns import Patterns
from .relations import Relations
from .variograms import Variograms
from .volume import (
    FEWEST_CELLS,
    FEWEST_SAMPLES,
    Examiner,
    Realization,
    Run,
    Sheet,
    Volume,
    VolumeExaminer,
)

_MOST_CONTACTS = 3
_MOST_CATEGORIES = 12
_FEWEST_OF_A_CATEGORY = 10
_FEWEST_FOR_PATTERNS = 100  # Samples. With fewer, not even the errors can be estimated.
TOO_LITTLE = f"They need {FEWEST_SAMPLES} samples, with {FEWEST_CELLS} filled cells among them."
_MAJORITIES = "Each block has the majority of its cells' categories, which no sample shows."


@dataclass(frozen=True, eq=False)
class Division:
    """An ensemble's cells and samples, as one whole and by domain."""

    whole: Volume | None  # None if it has too few of either.
    domains: Sequence[Volume]  # Those that are checked apart.
    labels: Integers  # Each cell's domain, or its likeliest; negative where it is not filled.
    layouts: Layouts
    conditioning: Sequence[Zone]  # The samples as the run divided them, as far as that is known.
    recorded: bool  # Whether `conditioning` is known to be the run's.
    unseen_domains: bool


@dataclass(frozen=True, eq=False)
class Case:
    """All that the realizations are compared with."""

    run: Run
    division: Division
    image: Sheet | None
    held_out: Samples | None
    realizations: int


class OnVolume:
    """Examiners that share a volume, and so one look at each realization."""

    def __init__(
        self, volume: Volume, parts: list[VolumeExaminer], check: Callable[[], None]
    ) -> None:
        self._volume = volume
        self._parts = parts
        self._check = check

    def observe(self, realization: Realization) -> None:
        sheet = Sheet(self._volume, realization)
        for part in self._parts:
            self._check()
            part.observe(sheet)

    def conclude(self, findings: Findings) -> None:
        for part in self._parts:
            self._check()
            part.conclude(findings)


class Planner:
    def __init__(self, case: Case, findings: Findings, check: Callable[[], None]) -> None:
        self._case = case
        self._run = case.run
        self._division = case.division
        self._omit = findings.omit
        self._check = check
        self._samples = Samples.joined([zone.samples for zone in case.division.conditioning])
        self._sampled = bool(len(self._samples))
        self._majorities = bool(self._run.categories) and self._run.on_blocks

    def examiners(self) -> list[Examiner]:
        whole = self._division.whole
        domains = self._division.domains
        image = self._case.image
        found = [*self._held(), Constraints(self._run, self._samples, self._division.labels >= 0)]
        if whole is None:
            self._omit(Topic.MEANS, "All statistical checks", TOO_LITTLE)
            return found
        parts: list[VolumeExaminer] = [Marginals(whole, image), *self._swaths(whole)]
        found.append(
            OnVolume(whole, parts if domains else parts + self._spatial(whole), self._check)
        )
        for volume in domains:
            parts = [Marginals(volume, image), *self._spatial(volume)]
            found.append(OnVolume(volume, parts, self._check))
        return [*found, *self._contacts(), *self._forecasts(whole)]

    def _held(self) -> list[Examiner]:
        own = self._division
        reason = _MAJORITIES
        if not self._run.conditional:
            reason = "The run was unconditional."
        elif not self._run.on_blocks:
            held = HeldSamples(self._run, own.conditioning, own.recorded, own.unseen_domains)
            if len(held):
                return [held]
            reason = "No cell was to hold a sample."
        elif not self._majorities:
            return []
        self._omit(Topic.HONOURING, "Samples honoured", reason)
        return []

    def _swaths(self, whole: Volume) -> list[VolumeExaminer]:
        if self._run.conditional:
            return [Swaths(whole, self._layers(whole, Topic.SWATHS))]
        self._omit(Topic.SWATHS, "Swaths", "An unconditional run follows no samples' trend.")
        return []

    def _spatial(self, volume: Volume) -> list[VolumeExaminer]:
        run = self._run
        image = self._case.image
        if self._majorities:
            for topic in (Topic.VARIOGRAMS, Topic.CUMULANTS, Topic.CONNECTIVITY):
                self._omit(topic, topic.value, _MAJORITIES)
            return []
        layers = self._layers(volume, Topic.VARIOGRAMS)
        parts: list[VolumeExaminer] = [Variograms(volume, image, layers, self._check)]
        if len(run.variables) > 1:
            parts.append(Relations(volume, image))
        if run.conditional and run.on_blocks:
            parts.append(FollowedSamples(volume))
        elif run.conditional and not run.categories:
            parts.append(BlendedSamples(volume))
        return parts + self._patterns(volume, layers)

    def _patterns(self, volume: Volume, layers: list[int]) -> list[VolumeExaminer]:
        counts = np.count_nonzero(~np.isnan(volume.samples.values), axis=0)
        lack = ""
        sampled = [layer for layer in layers if counts[layer] >= _FEWEST_FOR_PATTERNS]
        if self._run.on_blocks:
            sampled = []
            lack = "Blocks have other patterns than samples"
        elif len(sampled) < len(layers):
            lack = f"They need {_FEWEST_FOR_PATTERNS} samples"
        image = self._case.image
        for topic in (Topic.CUMULANTS, Topic.CONNECTIVITY):
            self._layers(volume, topic)
            if lack and (self._sampled or not image):
                reason = f"{lack}." if image else f"{lack}. A --training-image would serve."
                self._omit(topic, f"{topic.value}{volume.where} against the samples", reason)
        found: list[VolumeExaminer] = [Patterns(volume, v, None, self._check) for v in sampled]
        return found + [Patterns(volume, v, image, self._check) for v in layers if image]

    def _layers(self, volume: Volume, topic: Topic) -> list[int]:
        """The layers with samples enough to show a pattern; of many categories, the commonest."""
        every = range(len(self._run.names))
        reason = "They have too few samples, or do not vary."
        kept = [layer for layer in every if not self._sampled or volume.is_sampled(layer)]
        if self._run.categories:
            counts = volume.samples.values.sum(axis=0)
            kept = [v for v in kept if not self._sampled or counts[v] >= _FEWEST_OF_A_CATEGORY]
            kept = sorted(sorted(kept, key=lambda layer: -counts[layer])[:_MOST_CATEGORIES])
            reason = (
                f"Only the {_MOST_CATEGORIES} commonest categories are checked, and only those "
                f"with {_FEWEST_OF_A_CATEGORY} samples."
            )
        if others := [self._run.names[layer] for layer in every if layer not in kept]:
            self._omit(topic, f"{topic.value} of {listed(others, 10)}{volume.where}", reason)
        return kept

    def _contacts(self) -> list[Examiner]:
        reason = "They need two domains that touch, each with enough samples."
        if self._run.categories:
            reason = "They are of grades. Validate the grades, with these rock types as --domains."
        elif not self._run.conditional:
            reason = "The run was unconditional."
        elif not self._division.domains:
            reason = "They need two or more --domains."
        elif pairs := self._neighbours():
            if others := [f"{a.zone.name} to {b.zone.name}" for a, b in pairs[_MOST_CONTACTS:]]:
                reason = f"Only the {_MOST_CONTACTS} largest contacts are checked."
                self._omit(Topic.CONTACTS, f"Contact profiles from {listed(others, 10)}", reason)
            return [Contact(pair, self._check) for pair in pairs[:_MOST_CONTACTS]]
        self._omit(Topic.CONTACTS, "Contact profiles", reason)
        return []

    def _neighbours(self) -> list[tuple[Volume, Volume]]:
        """The domains that touch, from the largest contact down."""
        labels = self._division.labels
        domains = self._division.domains
        faces = touching_cells(
            labels, max(int(labels.max()), *(own.zone.label for own in domains)) + 1
        )
        shared = {(a, b): faces[a.zone.label, b.zone.label] for a, b in combinations(domains, 2)}
        return sorted((pair for pair in shared if shared[pair]), key=lambda pair: -shared[pair])

    def _forecasts(self, whole: Volume) -> list[Examiner]:
        case = self._case
        if case.held_out is None:
            reason = "They need --held-out, samples that the run did not see."
        elif not self._sampled:
            reason = "They need --samples as well."
        elif self._run.on_blocks:
            reason = "Blocks vary less than samples, so they are no forecast of them."
        elif case.realizations < FEWEST_REALIZATIONS:
            reason = f"They need at least {FEWEST_REALIZATIONS} realizations."
        else:
            return [Forecasts(whole, case.held_out)]
        self._omit(Topic.FORECASTS, "Accuracy and CRPS", reason)
        return []


_MOST_PIXELS = 500  # Along a side.


class Overview:
    """The first two realizations and the mean of all, on the level with most cells."""

    def __init__(self, run: Run, filled: Mask) -> None:
        counts = filled.sum(axis=(1, 2))
        fullest = np.flatnonzero(counts == counts.max())
        self._run = run
        self._level = int(fullest[len(fullest) // 2])
        self._step = max(filled.shape[1:]) // _MOST_PIXELS + 1
        self._first: list[tuple[str, Floats]] = []
        self._total = np.zeros(1)
        self._count = 0

    def observe(self, realization: Realization) -> None:
        plans = realization.values[:, self._level, :: -self._step, :: self._step].astype(float)
        self._total = self._total + plans
        self._count = self._count + 1
        if len(self._first) < 2:
            self._first.append((f"Realization {realization.number}", plans))

    def diagrams(self) -> list[Diagram]:
        run = self._run
        grid = self._run.grid
        extent = (grid.origin[0], grid.end[0], grid.origin[1], grid.end[1])
        level = f" at z = {grid.z[self._level]:.6g}" * (grid.ndim == 3)
        level += f", with azimuth {grid.azimuth:.4g} up" * bool(grid.azimuth)
        shown = self._first + [("E-type", self._total / self._count)] * (not run.categories)
        diagrams = []
        for variable, name in enumerate(run.variables):
            plans = [own[variable] for _, own in shown]
            names = run.names if run.categories else ()
            if not np.isfinite(plans[0]).any():
                continue
            low, high = np.percentile(plans[0][np.isfinite(plans[0])], [1, 99])
            if run.categories:
                codes = [code for code, _ in run.categories]
                plans = [np.interp(own, codes, range(len(codes))) for own in plans]
                low = -0.5
                high = len(codes) - 0.5
            panels = [
                Picture(title, "X", "Y", own, extent, (low, high), names=names, to_scale=True)
                for (title, _), own in zip(shown, plans, strict=True)
            ]
            diagrams.append(Diagram(name + level, panels))
        return diagrams
