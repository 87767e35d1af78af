"""The variogram models of a run and the searches shaped like them: as given, or else fitted."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...arrays import Floats
from ...deposit.sample_sets import FEWEST_SAMPLES
from ...errors import InputError
from ...grid import Grid, step_vectors
from ...progress import Log
from ...samples import Samples, with_values
from ...simulate.zones import Zone
from ...stats.anisotropy import Ellipsoid, enclosing
from ...stats.hidden_holes import FEWEST_TO_HIDE
from ...stats.histogram import normal_scores
from ...stats.variogram.document import Entry, choose, folded, holds, picked, to_document
from ...stats.variogram.fitting import (
    FEWEST_SHARED,
    Fit,
    FitSettings,
    fit_model,
    repaired,
    rounded,
    steadied,
)
from ...stats.variogram.forecasting import fit_to_hidden_holes, likelihood_gain
from ...stats.variogram.likelihood import MOST_SAMPLES, likeliest_model, log_likelihood
from ...stats.variogram.model import Structure, VariogramModel, describe, figure
from ...stats.variogram.pairs import usual_reach
from ...stats.variogram.spread import correlations, variances, with_positive_weights
from ...wording import listed
from ..method import fingerprint

FEWEST_TO_FIT = 30
FEWEST_OF_A_KIND = 8  # Samples that differ from the commonest value, as those of a rare category.
_LEAST_GAUSSIAN_NUGGET = 0.001
_DEFAULT_NUGGET = 0.2
_CLEARLY = 2.0  # In log-likelihood.


class ModelSource:
    """Gives each domain its model, and remembers them all for the record.

    `given` are the models of --variogram, and `transform` is "raw", "normal-scores" or "indicator".
    A run fits the same samples only once.
    """

    def __init__(
        self,
        given: list[Entry] | None,
        transform: str,
        log: Log,
        settings: FitSettings | None = None,
    ) -> None:
        self._given = given
        self._transform = transform
        self._log = log
        self._settings = settings or FitSettings()
        self._may_choose = transform == "normal-scores" and self._settings == FitSettings()
        self._used: dict[tuple[str, tuple[str, ...]], Entry] = {}
        self._pooled: dict[tuple[str, ...], Fit | None] = {}
        self._memo = log.memo
        self.choices: list[dict[str, Any]] = []  # Of the models that hidden holes decided on.
        self._fitted: list[tuple[str, VariogramModel]] = []

    def model(self, domain: str, samples: Samples, pooled: Samples) -> VariogramModel:
        """The model of `samples.names`, whose values are already transformed.

        `pooled` holds the samples of all domains, for a domain with too few.
        """
        if (domain, samples.names) in self._used:
            return self._used[domain, samples.names].model
        subject = subject_of(domain, samples.names, self._transform)
        if self._given is None:
            model, origin = self._automatic(
                domain, with_positive_weights(samples), with_positive_weights(pooled), subject
            )
        else:
            entry = choose(self._given, domain, self._transform, samples.names, bool(len(pooled)))
            model = self._adapted(entry, domain, samples, subject)
            origin = "from --variogram"
        if (steady := steadied(model, ("gaussian",), _LEAST_GAUSSIAN_NUGGET)) is not model:
            self._log.warning(
                f"The variogram of {subject} has a Gaussian structure with next to no nugget, "
                f"which makes kriging unstable. Up to {_LEAST_GAUSSIAN_NUGGET:.1%} of that "
                "structure's sill was moved to the nugget."
            )
        self._log.info(f"Variogram of {subject}, {origin}: {describe(steady, samples.ndim)}.")
        flat = samples.ndim == 2 and all(_is_flat(s.ranges) for s in steady.structures)
        self._used[domain, samples.names] = Entry(steady, domain, self._transform, flat)
        return steady

    def document(self) -> dict[str, Any]:
        """The models handed out so far, as the content of a model file."""
        return to_document(self.entries)

    def record(self) -> dict[str, Any]:
        return {"variogram": self.document(), "variogram_choices": self.choices}

    @property
    def entries(self) -> list[Entry]:
        return list(self._used.values())

    def _automatic(
        self, domain: str, samples: Samples, pooled: Samples, subject: str
    ) -> tuple[VariogramModel, str]:
        if not len(samples) and not len(pooled):
            raise InputError("There are no samples to fit a variogram to. Give --variogram.")
        sills = self._sills(samples, pooled)
        lack = _lack(samples)
        if not lack and (fit := self._fit(samples, sills)):
            if chosen := self._by_hidden_holes(domain, samples, fit.model, subject):
                return chosen, "fitted to forecast hidden holes"
            if not fit.down_hole and (chosen := self._by_likelihood(samples, fit.model)):
                return chosen, "fitted by maximum likelihood"
            self._report(fit, subject)
            self._fitted.append((domain, fit.model))
            return fit.model, "fitted with the down-hole nugget" if fit.down_hole else "fitted"
        model, origin = self._fallback(domain, pooled if len(pooled) else samples, len(samples))
        self._log.warning(
            f"No variogram can be fitted to {subject}: "
            f"{lack or 'no pairs of samples lie within the longest lag'}. "
            f"It takes {origin}. Give --variogram to set a model yourself."
        )
        return rounded(replace(model, variables=samples.names).with_variances(sills)), "assumed"

    def _sills(self, samples: Samples, pooled: Samples) -> Floats:
        """The variances of the domain if they can be trusted, or else of all domains, or else 1."""
        if self._transform == "normal-scores":
            return np.ones(len(samples.names))
        sills = np.where(len(samples) >= FEWEST_SHARED, variances(samples), 0.0)
        sills = sills if sills.all() else np.where(sills > 0, sills, variances(pooled))
        return np.where(sills > 0, sills, 1.0)

    def _fit(self, samples: Samples, sills: Floats) -> Fit | None:
        given = samples, self._transform, self._settings, sills
        if (key := fingerprint(*given)) not in self._memo:
            self._memo[key] = fit_model(*given, self._log.check)
        return self._memo[key]

    def _by_hidden_holes(
        self, domain: str, samples: Samples, curve: VariogramModel, subject: str
    ) -> VariogramModel | None:
        """A model that forecasts better than the curve fit, by more than a standard error."""
        variables = (samples.take(~np.isnan(values)) for values in samples.values.T)
        if not self._may_choose or min(known.drillholes for known in variables) < FEWEST_TO_HIDE:
            return None
        if (key := fingerprint("hidden holes", samples)) not in self._memo:
            first = with_values(samples, samples.values[:, 0]).take(~np.isnan(samples.values[:, 0]))
            shape = fit_to_hidden_holes(first, self._log)
            parts = tuple(replace(s, sills=s.sills * curve.sills) for s in shape.structures)
            model = rounded(VariogramModel(samples.names, shape.nugget * curve.sills, parts))
            self._memo[key] = model, likelihood_gain(samples, model, curve)
        model, (gain, error) = self._memo[key]
        # The curve fit ignores the axes of an unfolded sheet, so there it must win clearly.
        margin = error if samples.sheet is None else -2 * error
        won = bool(gain > margin)
        change = float(np.expm1(gain))
        self.choices.append(
            {
                "domain": domain,
                "variables": list(samples.names),
                "chosen": "hidden-holes" if won else "curve",
                "likelihood_gain": round(change, 4),
                "error": round(float(error), 4),
            }
        )
        self._log.info(
            f"For {subject}, a fit to hidden holes changes a hidden sample's likelihood by "
            f"{change:+.1%} (standard error {error:.1%}) against the curve fit, "
            + ("and is used." if won else "which is kept.")
        )
        return model if won else None

    def _by_likelihood(self, samples: Samples, curve: VariogramModel) -> VariogramModel | None:
        """For few samples of one variable, unless the curve fit is clearly likelier."""
        if not self._may_choose or len(samples.names) > 1 or len(samples) > MOST_SAMPLES:
            return None
        if samples.drillholes >= FEWEST_TO_HIDE:
            return None
        if (key := fingerprint("likelihood", samples)) not in self._memo:
            apart = samples.take(np.unique(samples.points, axis=0, return_index=True)[1])
            model = rounded(likeliest_model(apart, self._log.check))
            gain = log_likelihood(apart, model) - log_likelihood(apart, curve)
            # Where nothing is correlated, the curve fit's pure nugget says so best.
            self._memo[key] = (
                model if gain > (-_CLEARLY if curve.structures else _CLEARLY) else None
            )
        return self._memo[key]

    def _fallback(self, domain: str, pooled: Samples, sampled: int) -> tuple[VariogramModel, str]:
        if len(pooled) > sampled and not _lack(pooled):
            if pooled.names not in self._pooled:
                self._pooled[pooled.names] = self._fit(pooled, self._sills(pooled, pooled))
            if fit := self._pooled[pooled.names]:
                return fit.model, "the shape fitted to all domains together"
        structured = [(name, model) for name, model in self._fitted if model.structures]
        if self._transform == "indicator" and structured:
            _, rarest = min(structured, key=lambda item: (item[0] != domain, item[1].sills.item()))
            return rarest, f"the shape fitted to '{rarest.variables[0]}'"
        sills = repaired(np.nan_to_num(correlations(pooled, FEWEST_SHARED)))
        reach = usual_reach(pooled)
        structure = Structure(
            "spherical", (1 - _DEFAULT_NUGGET) * sills, Ellipsoid((reach / 2,) * 3)
        )
        return VariogramModel(pooled.names, _DEFAULT_NUGGET * sills, (structure,)), (
            f"a default that the data do not back: a nugget of {_DEFAULT_NUGGET:.0%} and a range "
            "of half the median distance between samples"
        )

    def _report(self, fit: Fit, subject: str) -> None:
        if not fit.model.structures:
            self._log.warning(
                f"The variogram of {subject} is pure nugget: close samples are no more alike than "
                "distant ones, so a sample says nothing about its surroundings. Check the "
                "coordinates and the domains, or give --variogram."
            )
        if fit.unrelated:
            self._log.warning(
                f"In the variogram of {subject}, these variables share fewer than {FEWEST_SHARED} "
                f"samples and are taken as uncorrelated: {listed(fit.unrelated)}."
            )
        if fit.outruns:
            self._log.warning(
                f"The variogram of {subject} is still far below its sill at the longest lag. That "
                "points to a trend or to mixed populations, which --domains can part."
            )
        if math.isfinite(fit.complete_to):
            self._log.info(
                f"The fit of {subject} used all pairs up to {figure(fit.complete_to)} apart, and "
                "an even share of the longer ones."
            )

    def _adapted(self, entry: Entry, domain: str, samples: Samples, subject: str) -> VariogramModel:
        """A given model for these samples, with a message for each change to it."""
        model = picked(entry.model, samples.names)
        log = self._log
        if entry.model.variables and not holds(entry.model, samples.names):
            log.info(f"The model of {listed(entry.model.variables)} is used for {subject}.")
        if folded(entry.domain) != folded(domain):
            owner = f"is for the domain {entry.domain}" if entry.domain else "names no domain"
            say = log.warning if entry.domain else log.info
            say(f"The model in --variogram {owner}, and is used for {subject}.")
        if entry.flat and samples.ndim == 3:
            log.warning(
                f"The model of {subject} has no vertical range, so it takes the minor range. "
                "Give three ranges in --variogram."
            )
        totals = np.diag(model.sills)
        shown = listed(map(figure, totals))
        if self._transform == "normal-scores" and np.abs(totals - 1).max() > 1e-9:
            say = log.warning if np.abs(totals - 1).max() > 0.05 else log.info
            say(f"The model of {subject} has a total sill of {shown}, and was rescaled to 1.")
            return model.with_variances(np.ones(len(totals)))
        if self._transform == "raw" and not _lack(with_positive_weights(samples)):
            sampled = variances(samples)
            if np.abs(np.log(totals / sampled)).max() > np.log(5):
                log.warning(
                    f"The model of {subject} has a total sill of {shown}, but the samples' "
                    f"variance is {listed(map(figure, sampled))}. Check its units."
                )
        return model


def subject_of(domain: str, names: Sequence[str], transform: str) -> str:
    """
    >>> subject_of("Oxide", ["Au"], "normal-scores")
    "'Au' (normal scores) in Oxide"
    """
    quoted = listed(f"'{name}'" for name in names)
    return f"{quoted} ({transform.replace('-', ' ')}){f' in {domain}' if domain else ''}"


def population_of(zone: Zone, zones: Sequence[Zone], variable: int) -> Samples:
    """The samples for one variable's histogram: those of all zones, if this one has too few."""
    population = measured(zone.population, variable)
    if np.count_nonzero(population.weights) >= FEWEST_SAMPLES:
        return population
    return measured(Samples.joined([other.population for other in zones]), variable)


def measured(samples: Samples, variable: int) -> Samples:
    """One variable, at the samples that have it."""
    values = samples.values[:, variable]
    return with_values(samples, values, samples.names[variable]).take(~np.isnan(values))


def first_scores(zone: Zone, zones: Sequence[Zone]) -> Samples:
    """The first variable's normal scores, where a variogram sees them."""
    first = measured(zone.samples, 0)
    return zone.flat(with_values(first, normal_scores(first, population_of(zone, zones, 0))))


def score_models(
    given: list[Entry] | None, zones: Sequence[Zone], log: Log
) -> list[VariogramModel]:
    """Each zone's model of the first variable's normal scores. It is fitted unless it is given."""
    scored = [first_scores(zone, zones) for zone in zones]
    pooled = Samples.joined(scored)

    def models(entries: list[Entry] | None) -> list[VariogramModel]:
        source = ModelSource(entries, "normal-scores", log.aside())
        return [
            source.model(z.name, scores, pooled) for z, scores in zip(zones, scored, strict=True)
        ]

    try:
        return models(given)
    except InputError:  # The given models are of something else, such as factors.
        return models(None)


def given_search(radii: Any, angles: Any, grid: Grid) -> Ellipsoid | None:
    angles = angles or ()
    if not radii:
        if angles:
            raise InputError("--search-angles turns the radii of --search-radius. Give both.")
        return None
    if grid.ndim == 2 and any(angles[1:]):
        raise InputError("A 2D search has no dip or rake. Give --search-angles the azimuth alone.")
    major, minor, vertical = (*radii, radii[-1], radii[-1])[:3]
    azimuth, dip, rake = (*angles, 0.0, 0.0, 0.0)[:3]
    search = Ellipsoid((major, minor, vertical), (azimuth, dip, rake))
    if np.linalg.norm(step_vectors(grid)[3 - grid.ndim :] @ search.scaling, axis=1).min() > 1:
        raise InputError(
            f"--search-radius reaches no other cell of the grid ({grid}). Give a larger one."
        )
    return search


def model_search(models: Sequence[VariogramModel], grid: Grid) -> Ellipsoid:
    """It holds all ranges. For a pure nugget, it is half a cell wide."""
    parts = [(s.ranges, s.sills.trace() / m.sills.trace()) for m in models for s in m.structures]
    if not parts:
        return Ellipsoid((min(grid.cell_size) / 2,) * 3)
    return enclosing(*zip(*parts, strict=True))


def describe_search(search: Ellipsoid, zone: Zone) -> dict[str, Any]:
    return {
        "domain": zone.name,
        "search_radii": [float(f"{radius:.6g}") for radius in search.radii[: zone.grid.ndim]],
        "search_angles": [round(angle, 3) + 0.0 for angle in search.angles],
    }


def _lack(samples: Samples) -> str:
    """Why these samples give no variogram; empty if they do."""
    for name, values in zip(samples.names, samples.values.T, strict=True):
        known = values[~np.isnan(values)]
        owner = f"'{name}'" if len(samples.names) > 1 else "it"
        if len(known) < FEWEST_TO_FIT:
            return f"{owner} has {len(known)} of the {FEWEST_TO_FIT} samples needed"
        others = len(known) - np.unique(known, return_counts=True)[1].max()
        if others < FEWEST_OF_A_KIND:
            return (
                f"{owner} has one value in all but {others} of its samples, and at least "
                f"{FEWEST_OF_A_KIND} must differ"
            )
    return ""


def _is_flat(ranges: Ellipsoid) -> bool:
    return ranges.radii[1] == ranges.radii[2] and not any(ranges.angles[1:])
