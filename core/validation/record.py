"""What an ensemble's record says of the simulation that made it."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats
from ..deposit.control import control_in
from ..ensemble import Ensemble, layout_of
from ..errors import InputError
from ..methods import METHODS, method_named
from ..methods.method import Promise
from ..progress import Log
from ..samples import Samples
from ..simulate.blocks import discretization_of
from ..stats.anisotropy import Ellipsoid, strike_of
from ..stats.multivariate.limits import Limit, parse_limits
from ..stats.support_line import Line
from ..stats.variogram.document import folded, from_document, holds, picked
from ..stats.variogram.model import VariogramModel, independent_model
from .findings import IMAGE, MODEL


class Bound(NamedTuple):
    """A line that limits a variable, given the value of its parent."""

    variable: int
    parent: int
    line: Line


@dataclass(frozen=True, eq=False)
class Expectation:
    """What the run was meant to reproduce in one domain."""

    model: VariogramModel | None = None  # Of all layers' scores, with sills of 1.
    modelled: Sequence[int] = ()  # The layers that the run drew with that model.
    lack: str = ""  # Why the others cannot be held to it.
    azimuth: float = 0.0  # Of the greatest continuity.
    means: Floats | None = None  # Of an unconditional Gaussian or indicator run.
    deviations: Floats | None = None


@contextlib.contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (KeyError, IndexError, TypeError, ValueError, AttributeError) as error:
        raise InputError(
            "The Orecast record in --input is damaged. Copy or write the file again."
        ) from error


class Run:
    """The simulation behind an ensemble, through any `extract` and `reblock` since.

    Its layers are its variables, or an indicator of each category. If no simulator of Orecast
    wrote it, `method` is None, and `fields` may name the variables.
    """

    @_damage_reported()
    def __init__(self, ensemble: Ensemble, log: Log, fields: tuple[str, ...] = ()) -> None:
        self.layout = layout_of(ensemble)
        self.grid = self.layout.grid
        self.categories = self.layout.categories
        history = list(_history(ensemble.record))
        self.tools = [str(record["tool"]) for record in reversed(history)]
        self.reblocked = "reblock" in self.tools

        record = next((_migrated(step) for step in history if step["tool"] in METHODS), {})
        self.method: str | None = record.get("tool")
        self.seed: int | None = record.get("seed")
        self.version: str | None = record.get("version")
        self.promise = Promise.recorded(record)
        given = record.get("parameters", {}).items()
        self.settings: dict[str, Any] = {name: value for name, value in given if value is not None}
        self.model: dict[str, Any] = dict(record.get("model", {}))
        self.domains = {str(domain["name"]): domain for domain in record.get("domains", ())}
        self.in_drilled_volume = bool(record.get("volume"))
        self.control = control_in(record) if self.grid.ndim == 3 else None

        self.variables = fields if fields and not self.method else self.layout.variables
        self.names = tuple(name for _, name in self.categories) or self.variables  # Of layers.
        self.conditional = not self.method or "samples" in self.settings
        self.has_domains = "domains" in self.settings and not self.settings.get("clip_only")
        self.declustering = self.settings.get("decluster", "auto") if self.conditional else "auto"
        self.holds_off_centre = self.settings.get("sampled_cells") != "simulate"
        images = self.settings.get("training_image", [])
        self.images: list[str] = images if isinstance(images, list) else [images]  # Their names.
        self.image_to_scale = self.settings.get("image_scale", "ground") == "ground"
        self.discretization = self._discretization(history)
        self.on_blocks = max(self.discretization) > 1
        self.minimum = float(self.settings.get("minimum", -math.inf))
        self.maximum = float(self.settings.get("maximum", math.inf))
        self.bounds = list(self._bounds())
        self.total = self._total()
        self.limits = list(self._limits())
        unfolded = () if "follow_surface" in self.settings else self.model.get("unfolding", ())
        self.thin_domains = {domain["domain"] for domain in unfolded}

        self.variograms = []
        if "variogram" in self.model:
            self.variograms = from_document(self.model["variogram"], "The record of --input", log)
        self.overruled = []  # The references that the run let the samples outrank.
        corrected = (domain["image_corrected"] for domain in self.model.get("contributions", ()))
        if any(corrected) or self.settings.get("superimpose"):
            self.overruled.append(MODEL if self.variograms else IMAGE)  # A model built the image.

    @property
    def fields(self) -> list[str]:
        """All fields of a run of several, if the ensemble is an extract of one of them."""
        fields = self.settings.get("value")
        return list(fields) if isinstance(fields, list | tuple) and len(self.variables) == 1 else []

    @property
    def drilled(self) -> bool:
        """Whether the holes set its cells: as a drilled volume, or as simulated rocks."""
        return self.in_drilled_volume or self.promise.rocks

    @property
    def laid_over_holes(self) -> bool:
        """Whether the samples alone set the extent of its grid."""
        return self.in_drilled_volume and not self.recorded("grid", "extent", "domains")

    def recorded(self, *parameters: str) -> dict[str, Any]:
        """Those of the settings that the record has, as keywords."""
        return {name: self.settings[name] for name in parameters if name in self.settings}

    def layers(self, values: Floats) -> Floats:
        """(variable, ...) as they are, or (1, ...) of codes as indicators. NaN stays NaN."""
        if not self.categories:
            return values
        indicators = np.array([values[0] == code for code, _ in self.categories], np.float32)
        return np.where(np.isnan(values), np.float32(np.nan), indicators)

    def trimmed(self, samples: Samples) -> Samples:
        """Without the variables of the run that the ensemble no longer holds, which come last."""
        count = len(self.variables)
        return replace(samples, values=samples.values[:, :count], names=samples.names[:count])

    @_damage_reported()
    def was_given(self, samples: Mapping[str, Samples]) -> bool:
        """Whether each of these domains had as many samples in the run, with the same mean."""
        for name, group in samples.items():
            recorded = self.domains.get(name)
            if recorded is None or recorded["samples"] != (len(group) if self.conditional else 0):
                return False
            known = group.values[~np.isnan(group.values[:, 0]), 0]
            mean = None if self.bounds or self.limits or self.fields else recorded.get("naive_mean")
            if mean and len(known) and not np.isclose(mean, known.mean()):
                return False
        return bool(samples)

    @_damage_reported()
    def expectation(self, domain: str) -> Expectation:
        """`domain` is empty for the whole model."""
        if not domain and len(self.domains) == 1:
            (domain,) = self.domains
        expected = self._variogram(domain)
        for search in self.model.get("searches", ()):
            if search["domain"] == domain:
                major, minor, vertical = (*search["search_radii"], search["search_radii"][-1])[:3]
                ellipsoid = Ellipsoid((major, minor, vertical), tuple(search["search_angles"]))
                expected = replace(expected, azimuth=strike_of(ellipsoid))
        if self.promise.unfolded:
            lack = "The run's model holds along the folds of its domains."
            expected = replace(expected, modelled=(), lack=lack)
        elif "local_azimuth" in self.settings or self.settings.get("follow_domains"):
            lack = "The run turned its model to a local azimuth."
            expected = replace(expected, modelled=(), lack=lack)
        model = expected.model
        if model and not self.conditional and not self.model.get("constraints"):
            means, deviations = self._moments(model)
            expected = replace(expected, means=means, deviations=deviations)
        return replace(expected, model=model and model.with_variances(np.ones(len(self.names))))

    def _discretization(self, history: list[Mapping[str, Any]]) -> tuple[int, int, int]:
        """The points in a cell along x, y and z. Reblocking adds to them."""
        stored = (record.get("model", {}).get("discretization") for record in history)
        counts = discretization_of(next(filter(None, stored), self.settings.get("discretization")))
        if min(counts) < 1:
            raise ValueError("a block has no points")
        return counts

    def _bounds(self) -> Iterator[Bound]:
        for stored in self.model.get("constraints", ()):
            pair = stored["variable"], stored["bounded_by"]
            if set(pair) <= set(self.variables):
                variable, parent = map(self.variables.index, pair)
                below = stored["constraint"] == "below"
                line = Line(float(stored["slope"]), float(stored["intercept"]), below)
                yield Bound(variable, parent, line)

    def _limits(self) -> Iterator[Limit]:
        """An extract may lack the grades of some."""
        for text in self.model.get("limits", ()):
            with contextlib.suppress(InputError):
                yield from parse_limits(text, self.variables)

    def _total(self) -> tuple[Floats, float] | None:
        """The weights of a sum of the variables, and its limit."""
        count = len(self.variables)
        if "total_limit" not in self.settings or count == 1:
            return None
        weights = np.array(self.settings.get("total_weights", np.ones(count)), float)
        return weights.reshape(count), float(self.settings["total_limit"])

    def _moments(self, model: VariogramModel) -> tuple[Floats, Floats]:
        """The means and standard deviations that an unconditional run was given."""
        if self.categories:
            shares = np.array(self.settings["proportions"]) / sum(self.settings["proportions"])
            return shares, np.sqrt(shares * (1 - shares))
        means = np.full(len(self.names), float(self.settings.get("mean", 0)))
        return means, np.sqrt(np.diag(model.sills))

    def _variogram(self, domain: str) -> Expectation:
        models = [entry.model for entry in self.variograms if entry.domain == domain]
        promised = self.promise.variograms
        if self.promise.trend:
            lack = "The run's models are of what its trend left, not of the grades."
        elif promised == "none":
            lack = "The models are of factors, from which none of the grades follows."
        elif not self.variograms:
            lack = "The ensemble records no variogram model."
        elif not models and (domain or self.reblocked):
            lack = "The run's models are of other domains than this."
        elif not models:
            lack = "The run has a model for each domain. Give --domains."
        elif self.categories:
            return _of_indicators(models, self.names)
        elif promised == "factors":
            (factors,) = (found for found in self.model["factors"] if found["domain"] == domain)
            return _of_grades(_mixed(models, factors), self.names, False)
        else:
            (model,) = models
            return _of_grades(model, self.names, promised == "first")
        return Expectation(lack=lack)


def not_at_hand(parameter: str) -> InputError:
    flag = "--" + parameter.replace("_", "-")
    return InputError(f"The run's {flag} was not at hand. Put it beside --input.")


def _history(record: Any) -> Iterator[Mapping[str, Any]]:
    """The record of each tool that the ensemble went through, from the last to the first."""
    while isinstance(record, Mapping):
        if "tool" in record:
            yield record
        record = record.get("source")


def _migrated(record: Mapping[str, Any]) -> Mapping[str, Any]:
    """A simulator's record, as this release would write it for the same run.

    The first release stored no promise, had no trend and no spatial bootstrap, and fitted
    variograms by other rules. So its models count as given.
    """
    if "promise" in record:
        return record
    settings = {**record["parameters"], "trend": "none", "fixed_histogram": True}
    if not method_named(record["tool"]).images:
        settings["variogram"] = "recorded"
    return {**record, "parameters": settings, "promise": Promise.recorded(record)._asdict()}


def _of_grades(model: VariogramModel, names: tuple[str, ...], first_only: bool) -> Expectation:
    if not holds(model, names):
        raise ValueError("the model is of other variables")
    layers = list(range(len(names)))
    if first_only:
        layers = [layer for layer in layers if folded(names[layer]) == folded(model.variables[0])]
    lack = "The stepwise method models the later variables only through the earlier ones."
    return Expectation(picked(model, names), layers, lack)


def _of_indicators(models: list[VariogramModel], names: tuple[str, ...]) -> Expectation:
    by_name = {model.variables[0]: model for model in models}
    if len(names) == 2:  # They are each other's complement.
        by_name = dict.fromkeys(names, models[0])
    joint = independent_model(names, [by_name.get(name, models[0]) for name in names])
    layers = [layer for layer, name in enumerate(names) if name in by_name]
    return Expectation(joint, layers, "Some categories have no model of their own.")


def _mixed(models: list[VariogramModel], factors: Mapping[str, Any]) -> VariogramModel:
    """The model of the grades' scores that follows from those of independent factors."""
    by_name = {model.variables[0]: model for model in models}
    joint = independent_model(tuple(factors["names"]), [by_name[name] for name in factors["names"]])
    mixing = np.linalg.inv(factors["loadings"])
    parts = tuple(replace(s, sills=mixing @ s.sills @ mixing.T) for s in joint.structures)
    names = tuple(factors["declustered_means"])
    return VariogramModel(names, mixing @ joint.nugget @ mixing.T, parts)
