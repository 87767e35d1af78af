"""What an ensemble's record tells `validate` about the run that made it."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats
from ..ensemble import Ensemble, layout_of
from ..errors import InputError
from ..io.rasters.realizations import cuts_levels, lineage
from ..methods.method import Promise
from ..progress import Log
from ..simulate.blocks import discretization_of
from ..spec import TOOLS, parameters
from ..spec.common import RunOptions
from ..spec.validation import METHODS
from ..spec.values import check_options
from ..stats.anisotropy import Ellipsoid, strike_of
from ..stats.support_line import Line
from ..stats.variogram.document import folded, from_document, holds, picked
from ..stats.variogram.model import VariogramModel, independent_model
from ..validation.findings import IMAGE, MODEL
from ..validation.volume import Bound, Expectation, Run


class Share(NamedTuple):
    """What a domain had in the run."""

    samples: int
    mean: float | None  # Of the first variable, without weights.


class Provenance:
    """The simulation behind an ensemble, through any `extract` and `reblock` since.

    `options` is None if no simulator of Orecast wrote it.
    """

    def __init__(self, ensemble: Ensemble, log: Log) -> None:
        self._layout = layout_of(ensemble)
        self._log = log
        chain = [own for own in lineage(ensemble.record) if "tool" in own]
        with _damage_reported():
            self.tools = [str(record["tool"]) for record in reversed(chain)]
            if any(map(cuts_levels, chain)):
                raise InputError(
                    "--input is one level or section of a 3D ensemble, and its samples lie in "
                    "space. Give the whole ensemble."
                )
            first = next(
                (r for r in chain if issubclass(METHODS.get(r["tool"], object), RunOptions)), {}
            )
            self.options: Any = _options(first) if first else None
            self.drilled = bool(first.get("volume"))
            self.is_first_release = "promise" not in first
            self.promise = Promise.recorded(first)
            self.seed = first.get("seed")
            self.version = first.get("version")
            self._model: Mapping[str, Any] = dict(first.get("model", {}))
            self.domains = {
                str(own["name"]): Share(int(own["samples"]), own.get("naive_mean"))
                for own in first.get("domains", ())
            }
            walled = () if self.setting("follow_surface") else self._model.get("unfolding", ())
            self.sheets = {own["domain"] for own in walled}
            self.shares = self._layout.shares
            self.reblocked = "reblock" in self.tools
            self._discretization = self._read_discretization(chain)
            self._entries = []
            if "variogram" in self._model:
                self._entries = from_document(
                    self._model["variogram"], "The record of --input", log
                )

    @property
    def variogram(self) -> Any:
        return self._model.get("variogram")

    @property
    def numbers(self) -> list[int]:
        return [self._layout.number(member) for member in range(self._layout.members)]

    def setting(self, name: str, otherwise: Any = None) -> Any:
        value = getattr(self.options, name, None)
        return otherwise if value is None else value

    @property
    def conditional(self) -> bool:
        return self.options is None or self.options.samples is not None

    @property
    def has_domains(self) -> bool:
        return self.setting("domains") is not None and not self.options.clip_only

    @property
    def dropped_fields(self) -> tuple[str, ...]:
        """All fields of a run of several, if the ensemble is an extract of one of them."""
        fields = self.setting("value")
        return fields if isinstance(fields, tuple) and len(self._layout.variables) == 1 else ()

    def _read_discretization(self, chain: list[Mapping[str, Any]]) -> tuple[int, int, int]:
        models = (record.get("model", {}) for record in chain)
        stored = next((own["discretization"] for own in models if "discretization" in own), None)
        discretization = discretization_of(stored or self.setting("discretization"))
        if min(discretization) < 1:
            raise ValueError("a block has no points")
        return discretization

    def run(self, variables: tuple[str, ...]) -> Run:
        with _damage_reported():
            overruled = any(own["image_corrected"] for own in self._model.get("contributions", ()))
            source = MODEL if self._entries else IMAGE  # A model only served to build the image.
            return Run(
                self._layout.grid,
                variables,
                self._layout.categories,
                self._discretization,
                self.conditional,
                self.setting("sampled_cells") != "simulate",
                list(self._bounds(variables)),
                self._total(variables),
                (self.setting("minimum", -math.inf), self.setting("maximum", math.inf)),
                (source,) if overruled or self.setting("superimpose") else (),
                self.drilled,
                self.promise.rocks,
            )

    def _bounds(self, variables: tuple[str, ...]) -> Iterator[Bound]:
        for own in self._model.get("constraints", ()):
            if {own["variable"], own["bounded_by"]} <= set(variables):
                line = Line(
                    float(own["slope"]), float(own["intercept"]), own["constraint"] == "below"
                )
                yield Bound(
                    variables.index(own["variable"]), variables.index(own["bounded_by"]), line
                )

    def _total(self, variables: tuple[str, ...]) -> tuple[Floats, float] | None:
        if self.setting("total_limit") is None or len(variables) == 1:
            return None
        weights = np.array(self.setting("total_weights", [1] * len(variables)), float)
        return weights.reshape(len(variables)), self.options.total_limit

    def expectation(self, run: Run, domain: str) -> Expectation:
        """`domain` is empty for the whole model."""
        if domain not in self.domains and len(self.domains) == 1 and not domain:
            (domain,) = self.domains
        with _damage_reported():
            model, recorded, lack = self._variogram(run, domain)
            searches = [own for own in self._model.get("searches", ()) if own["domain"] == domain]
            azimuth = 0.0
            for own in searches:
                major, minor, vertical = (*own["search_radii"], own["search_radii"][-1])[:3]
                azimuth = strike_of(
                    Ellipsoid((major, minor, vertical), tuple(own["search_angles"]))
                )
            turned = self.setting("local_azimuth") is not None or self.setting("follow_domains")
            if self.promise.unfolded:
                recorded = []
                lack = "The run's model holds along the folds of its domains."
            elif turned:
                recorded = []
                lack = "The run turned its model to a local azimuth."
            standard = model and model.with_variances(np.ones(len(run.names)))
            return Expectation(standard, recorded, lack, azimuth, *self._moments(run, model))

    def _moments(self, run: Run, model: VariogramModel | None) -> tuple[Floats | None, ...]:
        """The means and deviations that an unconditional run was given."""
        if run.conditional or model is None or self._model.get("constraints"):
            return None, None
        if run.categories:
            shares = np.array(self.options.proportions) / sum(self.options.proportions)
            return shares, np.sqrt(shares * (1 - shares))
        return np.full(len(run.names), self.setting("mean", 0.0)), np.sqrt(np.diag(model.sills))

    def _variogram(self, run: Run, domain: str) -> tuple[VariogramModel | None, list[int], str]:
        """The model of the layers' scores, the layers that it is meant for, and why not others."""
        models = [entry.model for entry in self._entries if entry.domain == domain]
        promised = self.promise.variograms
        every = list(range(len(run.names)))
        if self.promise.trend:
            return None, [], "The run's models are of what its trend left, not of the grades."
        if promised == "none":
            return None, [], "The models are of factors, from which none of the grades follows."
        if not models:
            if not self._entries:
                return None, [], "The ensemble records no variogram model."
            if domain or self.reblocked:
                return None, [], "The run's models are of other domains than this."
            return None, [], "The run has a model for each domain. Give --domains."
        if run.categories:
            return _indicator_model(models, run.names)
        if promised == "factors":
            (factors,) = (own for own in self._model["factors"] if own["domain"] == domain)
            models = [_mixed(models, factors)]
        (model,) = models
        if not holds(model, run.names):
            raise ValueError("the model is of other variables")
        if promised == "first":
            every = [v for v in every if folded(run.names[v]) == folded(model.variables[0])]
        lack = "The stepwise method models the later variables only through the earlier ones."
        return picked(model, run.names), every, lack


def _options(record: Mapping[str, Any]) -> Any:
    tool = TOOLS[record["tool"]]
    names = {parameter.name for parameter in parameters(tool)}
    stored = {name: value for name, value in record["parameters"].items() if name in names}
    try:
        return check_options(tool, stored)
    except InputError as error:
        raise ValueError(error.args[0]) from error


def _indicator_model(
    models: list[VariogramModel], names: tuple[str, ...]
) -> tuple[VariogramModel, list[int], str]:
    by_name = {model.variables[0]: model for model in models}
    if len(names) == 2:  # They are each other's complement.
        by_name = dict.fromkeys(names, models[0])
    joint = independent_model(names, [by_name.get(name, models[0]) for name in names])
    recorded = [layer for layer, name in enumerate(names) if name in by_name]
    return joint, recorded, "Some categories have no model of their own."


def _mixed(models: list[VariogramModel], factors: Mapping[str, Any]) -> VariogramModel:
    """The model of the grades' scores that follows from those of independent factors."""
    by_name = {model.variables[0]: model for model in models}
    joint = independent_model(tuple(factors["names"]), [by_name[name] for name in factors["names"]])
    mixing = np.linalg.inv(factors["loadings"])
    parts = tuple(replace(s, sills=mixing @ s.sills @ mixing.T) for s in joint.structures)
    names = tuple(factors["declustered_means"])
    return VariogramModel(names, mixing @ joint.nugget @ mixing.T, parts)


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
