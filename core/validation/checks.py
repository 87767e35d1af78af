"""An ensemble checked against what it was made from: which checks it can have, and their run."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from .. import __version__
from ..arrays import Floats, Integers, Mask
from ..deposit.domains import DomainMap
from ..deposit.drilling import traced_holes
from ..deposit.sample_sets import SampleSet
from ..ensemble import Ensemble, Filled, filled_cells
from ..errors import InputError
from ..grid import Grid
from ..progress import Log
from ..run.limits import require_memory
from ..samples import Samples
from ..simulate.zones import Zone
from ..stats.contact_evidence import touching_cells
from ..wording import counted, listed
from .contacts import ContactProfile
from .distributions import CorrelationCheck, Marginals, Swaths
from .findings import FAIL, Diagram, Findings, Picture, Topic
from .forecasts import FEWEST_REALIZATIONS, Completion, HeldOutForecasts, hide_holes, unseen_samples
from .honouring import BlendedSamples, ConstraintCheck, Extrapolation, FollowedSamples, HeldSamples
from .patterns import HighOrderPatterns
from .record import Expectation, Run
from .variograms import Variograms
from .volume import FEWEST_CELLS, FEWEST_SAMPLES, Division, Examiner, Field, Realization, Volume

_BYTES_A_CELL = 48
_BYTES_A_VALUE = 24
_MOST_PIXELS = 500  # Along a side of the overview.
_MOST_CONTACTS = 3
_MOST_CATEGORIES = 12
_FEWEST_OF_A_CATEGORY = 10
_FEWEST_FOR_PATTERNS = 100  # Samples. With fewer, not even the errors can be estimated.
_SPATIAL_TOPICS = (Topic.VARIOGRAMS, Topic.CUMULANTS, Topic.CONNECTIVITY)
_TOO_LITTLE = f"They need {FEWEST_SAMPLES} samples, with {FEWEST_CELLS} filled cells among them."
_MAJORITIES = "Each block has the majority of its cells' categories, which no sample shows."
_DECLUSTERING = {"cell": "cell declustering", "none": "equal weights"}


@dataclass(frozen=True, eq=False, kw_only=True)
class References:
    """What an ensemble is compared with, in its CRS, and the names that the report shows."""

    samples: Samples  # One a place; none for an unconditional run.
    sample_labels: Integers  # Each sample's place among the names of `domains`, or else 0.
    domains: DomainMap | None = None
    held_out: Samples | None = None
    image: Floats | None = None  # (variable, level, row, column), averaged like the cells.
    weight_field: str | None = None  # If the samples' weights were read, and are to be kept.
    complete: Completion | None = None  # For a run that read more than samples and domains.
    crs_name: str
    samples_name: str = ""
    domains_name: str = ""
    held_out_name: str = ""
    image_name: str = ""


class Validation(NamedTuple):
    """What the report shows. `findings.figures()` are those of the tool's result."""

    facts: dict[str, str]
    overview: list[Diagram]
    findings: Findings


def validate_ensemble(ensemble: Ensemble, references: References, log: Log) -> Validation:
    """Make every check that the references allow, with one realization in memory at a time."""
    needed = ensemble.grid.cells * (_BYTES_A_CELL + _BYTES_A_VALUE * len(ensemble.variables))
    require_memory(needed, "Validating", "Extract one variable of --input, or reblock it.")
    samples = traced_holes(references.samples)
    run = Run(ensemble, log, samples.names)
    declustering = "given" if references.weight_field else run.declustering
    labels = references.sample_labels
    data = SampleSet(samples, references.domains, run.grid.crs, labels, declustering)
    filled = _filled(ensemble, run, log)
    if references.held_out is not None:
        unseen = unseen_samples(references.held_out, samples, run, filled, log)
        references = replace(references, held_out=unseen)
    division = Division(run, data, filled, log)
    findings = Findings()
    hide_holes(ensemble, run, data, references.complete, findings, log)

    log.progress("Measuring the references", 0)
    examiners = _Planner(run, division, references, findings, log).examiners()
    overview = _Overview(run, filled)
    for member in range(ensemble.realizations):
        log.progress("Measuring the realizations", member / ensemble.realizations)
        number = run.layout.number(member)
        packed = _read(ensemble, member)
        labels = division.labels_in(number)
        realization = Realization(number, packed, packed.spread(run.grid), labels)
        overview.observe(realization)
        for examiner in examiners:
            log.check()
            examiner.observe(realization)
    for index, examiner in enumerate(examiners):
        log.progress("Judging", index / len(examiners))
        examiner.conclude(findings)

    order = list(Topic).index
    findings.checks.sort(key=lambda check: order(check.topic))
    findings.omissions.sort(key=lambda omission: order(omission.topic))
    if failed := [f"'{check.name}'" for check in findings.checks if check.verdict == FAIL]:
        log.warning(f"{counted(len(failed), 'check')} failed: {listed(failed, 5)}.")
    return Validation(_facts(run, division, references), overview.diagrams(), findings)


def _read(ensemble: Ensemble, member: int) -> Filled:
    cells, values = filled_cells(ensemble, member)
    return Filled(cells, np.where(np.isinf(values), np.nan, values))


def _filled(ensemble: Ensemble, run: Run, log: Log) -> Mask:
    """Grades in simulated rocks fill other cells each time. Those of most realizations count."""
    count = ensemble.realizations if run.promise.rocks else 1
    votes = np.zeros(run.grid.shape, np.int32)
    for member in range(count):
        log.check()
        cells, values = filled_cells(ensemble, member)
        votes.ravel()[cells[np.isfinite(values).all(axis=0)]] += 1
    filled = np.asarray(2 * votes >= count)
    if not filled.any():
        raise InputError("The first realization of --input is all nodata. Give one with values.")
    return filled


def _facts(run: Run, division: Division, references: References) -> dict[str, str]:
    """What the report says was checked. It leaves out the empty ones."""
    made = ", then ".join(run.tools) or "another program"
    if run.seed is not None:
        made += f", seed {run.seed}"
    if run.version is not None:
        made += f", Orecast {run.version}"
    points = " x ".join(map(str, run.discretization[: run.grid.ndim]))
    filled = np.count_nonzero(division.labels >= 0)
    kind = "conditional realization" if run.conditional else "unconditional realization"
    facts = {
        "Ensemble": f"{counted(run.layout.members, kind)} of {listed(run.variables)}",
        "Made by": made,
        "Grid": f"{run.grid}, with {references.crs_name}; {filled:,} are filled",
        "Support": f"Blocks of {points} points" if run.on_blocks else "Points",
    }
    if count := len(references.samples):
        weights = _DECLUSTERING.get(run.declustering, "polygonal declustering")
        if references.weight_field:
            weights = f"the weights in {references.weight_field}"
        facts["Samples"] = f"{references.samples_name}: {count:,}, with {weights}"
    if count and division.whole:
        facts["Sampled volume"] = (
            f"{division.whole.share:.0%} of the filled cells lie among the samples, and are "
            "compared with them"
        )
    if references.held_out is not None:
        facts["Held-out samples"] = f"{references.held_out_name}: {len(references.held_out):,}"
    facts["Domains"] = references.domains_name if references.domains else ""
    if division.by_domain:
        facts["Domains"] += f": {listed(division.by_domain)}"
    facts["Training image"] = references.image_name
    facts["Checked with"] = f"Orecast {__version__}"
    return facts


class _Planner:
    """Chooses the examiners, and says why each of the other checks is not made."""

    def __init__(
        self, run: Run, division: Division, references: References, findings: Findings, log: Log
    ) -> None:
        self._run = run
        self._division = division
        self._references = references
        self._image = None if references.image is None else _image_field(references.image, run)
        self._findings = findings
        self._omit = findings.omit
        self._check = log.check
        self._samples = Samples.joined([zone.samples for zone in division.conditioning])
        self._sampled = bool(len(self._samples))
        self._majorities = bool(run.categories) and run.on_blocks

    def examiners(self) -> list[Examiner]:
        division = self._division
        self._report_lacking_inputs()
        found = [
            Extrapolation(self._run, division.data.samples, self._findings),
            *self._held(),
            ConstraintCheck(self._run, self._samples, division.labels >= 0),
        ]
        whole = division.whole
        if whole is None:
            self._omit(Topic.MEANS, "All statistical checks", _TOO_LITTLE)
            return found
        found += [Marginals(whole, self._image), *self._swaths(whole)]
        if not division.domains:
            found += self._spatial(whole)
        for volume in division.domains:
            found += [Marginals(volume, self._image), *self._spatial(volume)]
        return [*found, *self._contacts(), *self._forecasts(whole)]

    def _report_lacking_inputs(self) -> None:
        run = self._run
        if self._image is None and run.images:
            reason = "The run's training image was not at hand. Give --training-image."
            for topic in _SPATIAL_TOPICS:
                self._omit(topic, f"{topic.value} against the training image", reason)
        if len(run.domains) > 1 and self._references.domains is None:
            reason = "Reblocking has mixed them." if run.reblocked else "They need --domains."
            self._omit(Topic.MEANS, "All checks within each domain", reason)
        if small := [name for name, volume in self._division.by_domain.items() if not volume]:
            self._omit(Topic.MEANS, f"All checks within {listed(small, 10)}", _TOO_LITTLE)

    def _held(self) -> list[Examiner]:
        reason = _MAJORITIES
        if not self._run.conditional:
            reason = "The run was unconditional."
        elif not self._run.on_blocks:
            held = HeldSamples(self._run, self._division)
            if len(held):
                return [held]
            reason = "No cell was to hold a sample."
        elif not self._majorities:
            return []
        self._omit(Topic.HONOURING, "Samples honoured", reason)
        return []

    def _swaths(self, whole: Volume) -> list[Examiner]:
        if self._run.conditional:
            return [Swaths(whole, self._layers(whole, Topic.SWATHS))]
        self._omit(Topic.SWATHS, "Swaths", "An unconditional run follows no samples' trend.")
        return []

    def _spatial(self, volume: Volume) -> list[Examiner]:
        run = self._run
        if self._majorities:
            for topic in _SPATIAL_TOPICS:
                self._omit(topic, topic.value, _MAJORITIES)
            return []
        layers = self._layers(volume, Topic.VARIOGRAMS)
        parts: list[Examiner] = [Variograms(volume, self._image, layers, self._check)]
        if len(run.variables) > 1:
            parts.append(CorrelationCheck(volume, self._image))
        if run.conditional and run.on_blocks:
            parts.append(FollowedSamples(volume))
        elif run.conditional and not run.categories:
            parts.append(BlendedSamples(volume))
        return parts + self._patterns(volume, layers)

    def _patterns(self, volume: Volume, layers: list[int]) -> list[Examiner]:
        counts = np.count_nonzero(~np.isnan(volume.samples.values), axis=0)
        lack = ""
        sampled = [layer for layer in layers if counts[layer] >= _FEWEST_FOR_PATTERNS]
        if self._run.on_blocks:
            sampled = []
            lack = "Blocks have other patterns than samples"
        elif len(sampled) < len(layers):
            lack = f"They need {_FEWEST_FOR_PATTERNS} samples"
        image = self._image
        for topic in (Topic.CUMULANTS, Topic.CONNECTIVITY):
            self._layers(volume, topic)  # It says which are left out of this topic too.
            if lack and (self._sampled or not image):
                reason = f"{lack}." if image else f"{lack}. A --training-image would serve."
                self._omit(topic, f"{topic.value}{volume.where} against the samples", reason)
        found: list[Examiner] = [HighOrderPatterns(volume, v, None, self._check) for v in sampled]
        return found + [HighOrderPatterns(volume, v, image, self._check) for v in layers if image]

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
            return [ContactProfile(pair, self._check) for pair in pairs[:_MOST_CONTACTS]]
        self._omit(Topic.CONTACTS, "Contact profiles", reason)
        return []

    def _neighbours(self) -> list[tuple[Volume, Volume]]:
        """The domains that touch, from the largest contact down."""
        labels = self._division.labels
        domains = self._division.domains
        highest = max(int(labels.max()), *(volume.zone.label for volume in domains))
        faces = touching_cells(labels, highest + 1)
        shared = {(a, b): faces[a.zone.label, b.zone.label] for a, b in combinations(domains, 2)}
        return sorted((pair for pair in shared if shared[pair]), key=lambda pair: -shared[pair])

    def _forecasts(self, whole: Volume) -> list[Examiner]:
        held_out = self._references.held_out
        if held_out is None:
            reason = "They need --held-out, samples that the run did not see."
        elif not self._sampled:
            reason = "They need --samples as well."
        elif self._run.on_blocks:
            reason = "Blocks vary less than samples, so they are no forecast of them."
        elif self._run.layout.members < FEWEST_REALIZATIONS:
            reason = f"They need at least {FEWEST_REALIZATIONS} realizations."
        else:
            return [HeldOutForecasts(whole, held_out)]
        self._omit(Topic.FORECASTS, "Accuracy and CRPS", reason)
        return []


def _image_field(values: Floats, run: Run) -> Field:
    """The training image, as a realization on a volume that has no samples."""
    mask = np.asarray(~np.isnan(values).any(axis=0))
    sizes = (*run.grid.cell_size, min(run.grid.cell_size))[:3]
    grid = Grid((0, 0, 0), sizes, mask.shape[::-1], None, run.grid.azimuth)
    none = Samples.at(np.empty((0, 3)), np.empty(0), run.variables)
    zone = Zone("", (slice(None),) * 3, grid, mask, none, none)
    return Field(Volume(run, zone, Expectation()), values, np.where(mask, 0, -1))


class _Overview:
    """The first two realizations and the mean of all, on the level with most cells."""

    def __init__(self, run: Run, filled: Mask) -> None:
        counts = filled.sum(axis=(1, 2))
        fullest = np.flatnonzero(counts == counts.max())
        self._run = run
        self._level = int(fullest[len(fullest) // 2])
        self._step = max(filled.shape[1:]) // _MOST_PIXELS + 1
        self._first: list[tuple[str, Floats]] = []
        self._total = np.zeros(1)

    def observe(self, realization: Realization) -> None:
        plans = realization.values[:, self._level, :: -self._step, :: self._step].astype(float)
        self._total = self._total + plans
        if len(self._first) < 2:
            self._first.append((f"Realization {realization.number}", plans))

    def diagrams(self) -> list[Diagram]:
        run = self._run
        grid = run.grid
        extent = (grid.origin[0], grid.end[0], grid.origin[1], grid.end[1])
        level = f" at z = {grid.z[self._level]:.6g}" if grid.ndim == 3 else ""
        if grid.azimuth:
            level += f", with azimuth {grid.azimuth:.4g} up"
        names = run.names if run.categories else ()
        shown = list(self._first)
        if not run.categories:
            shown.append(("E-type", self._total / run.layout.members))
        diagrams = []
        for variable, name in enumerate(run.variables):
            plans = [values[variable] for _, values in shown]
            if not np.isfinite(plans[0]).any():
                continue
            low, high = np.percentile(plans[0][np.isfinite(plans[0])], [1, 99])
            if run.categories:
                codes = [code for code, _ in run.categories]
                plans = [np.interp(plan, codes, range(len(codes))) for plan in plans]
                low = -0.5
                high = len(codes) - 0.5
            panels = [
                Picture(title, "X", "Y", plan, extent, (low, high), names=names, to_scale=True)
                for (title, _), plan in zip(shown, plans, strict=True)
            ]
            diagrams.append(Diagram(name + level, panels))
        return diagrams
