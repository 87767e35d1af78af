"""The registry of methods. Each is a module that defines `METHOD`."""

from __future__ import annotations

import importlib
from dataclasses import replace
from typing import Any

import numpy as np

from ..deposit.problem import Problem
from ..deposit.sample_sets import FEWEST_SAMPLES
from ..errors import InputError
from ..progress import Log
from ..simulate.cosim.hierarchy import Hierarchy, describe_links
from ..spec.common import GradeOptions, ShapeOptions
from ..spec.hosim import HighOrderOptions
from ..spec.kriging import Sgs
from ..spec.multivariate import Cosim
from ..spec.parameter import Options
from ..stats.support_line import fit_support
from .common.bootstrap import with_doubt
from .common.trend import choose_trend, with_trend
from .common.unfolding import with_folds
from .method import Fitted, Method

_MODULES = {
    "sgs": "sgs",
    "sis": "sis",
    "domains": "domains",
    "hosim": "hosim",
    "block-hosim": "hosim",
    "joint-hosim": "joint_hosim",
    "block-maf": "block_maf",
    "ppmt": "ppmt",
    "cosim": "cosim",
    "krige": "krige",
}


def method_named(tool: str) -> Method:
    """Only the method that is asked for is loaded."""
    return importlib.import_module(f".{_MODULES[tool]}", __name__).METHOD


def fit_method(options: Options, problem: Problem, log: Log) -> Fitted:
    """In domains that are unfolded if need be."""
    followed: list[dict[str, Any]] = []
    if isinstance(options, ShapeOptions):
        problem, followed = with_folds(problem, options, log)
    fitted = _fit_grades(options, problem, log)
    if followed:
        fitted.model["unfolding"] = followed
    rocks = bool(problem.domains and problem.domains.realizations)
    return replace(
        fitted, promise=fitted.promise._replace(unfolded=bool(problem.folds), rocks=rocks)
    )


def _fit_grades(options: Options, problem: Problem, log: Log) -> Fitted:
    """A method of grades comes within its trend and the doubt in its histogram."""
    method = method_named(options.name)
    if not isinstance(options, GradeOptions):
        return method.fit(problem, options, log)
    if isinstance(options, Cosim):
        problem = replace(
            problem, secondary=replace(problem.secondary, links=_links(problem, options))
        )
    if lack := _lacks_histogram(problem, options):
        if problem.secondary.trend is not None or options.trend == "local":
            raise InputError(
                f"--trend reshapes the samples' histogram, which {lack}. Leave it out."
            )
        return method.fit(problem, options, log)

    def fit(problem: Problem, options: GradeOptions, log: Log) -> Fitted:
        return with_doubt(method.fit(problem, options, log), options, log)

    trends, record = choose_trend(problem, options, log)
    fitted = (
        with_trend(trends, problem, options, fit, log) if trends else fit(problem, options, log)
    )
    fitted.model["trend"] = record
    if problem.secondary.links:
        fitted.model["constraints"] = describe_links(problem.secondary.links, problem.samples.names)
    return fitted


def _lacks_histogram(problem: Problem, options: GradeOptions) -> str:
    if not len(problem.samples):
        return "a run without --samples has not"
    if isinstance(options, Sgs) and options.transform == "raw":
        return "--transform raw does not use"
    if isinstance(options, HighOrderOptions) and options.histogram == "training-image":
        return "--histogram training-image does not use"
    return ""


def _links(problem: Problem, options: Cosim) -> Hierarchy:
    """A line that was fitted to all samples is fitted again when some are hidden."""
    links = list(problem.secondary.links)
    for index, link in enumerate(links if problem.hidden and not options.intercept else ()):
        pairs = problem.samples.values[:, [link.parent, link.variable]]
        x, y = pairs[~np.isnan(pairs).any(axis=1)].T
        if link.line and len(x) >= FEWEST_SAMPLES:
            slope = link.line.slope if options.slope else None
            links[index] = replace(link, line=fit_support(x, y, link.line.below, slope).line)
    return links
