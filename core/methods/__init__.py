"""The registry of methods.

A method is a module with a function `fit`, a class whose `condition` prepares one domain, and a
`Method` that declares what it needs.
"""

from __future__ import annotations

import importlib
import inspect
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from ..deposit.problem import Problem
from ..errors import InputError
from ..progress import Log
from .method import Fitted, Method

METHODS = {
    "sgs": "sgs.METHOD",
    "sis": "sis.METHOD",
    "domains": "domains.METHOD",
    "hosim": "hosim.METHOD",
    "block-hosim": "hosim.ON_BLOCKS",
    "joint-hosim": "joint_hosim.METHOD",
    "block-maf": "block_maf.METHOD",
    "ppmt": "ppmt.METHOD",
    "cosim": "cosim.METHOD",
    "krige": "krige.METHOD",
}


def method_named(name: str) -> Method:
    """Only the method that is asked for is loaded."""
    module, declaration = METHODS[name].split(".")
    return vars(importlib.import_module(f".{module}", __name__))[declaration]


def keywords_of(name: str, parameters: Mapping[str, Any]) -> dict[str, Any]:
    """Those of a tool's parameters that the method's `fit` takes. The others keep its defaults.

    Cells of a given size hold their samples however close the holes are, unless `crowding` is set.

    >>> keywords_of("sgs", {"value": "Au", "neighbours": 8, "mean": None, "cell_size": [5]})
    {'crowding': 0.0, 'neighbours': 8}
    """
    given = {"crowding": 0.0} if parameters.get("cell_size") else {}
    given |= {key: value for key, value in parameters.items() if value is not None}
    arguments = inspect.signature(method_named(name).fit).parameters.values()
    taken = {argument.name for argument in arguments if argument.kind is argument.KEYWORD_ONLY}
    return {key: value for key, value in given.items() if key in taken}


def fit_method(name: str, problem: Problem, parameters: Mapping[str, Any], log: Log) -> Fitted:
    """Fit a method by the name and the parameters of its tool, such as those in a record."""
    fit = partial(method_named(name).fit, log=log, **keywords_of(name, parameters))
    if not (limits := parameters.get("limits")):
        return replace(fit(problem), name=name)
    from .common.limits import fit_within_limits

    if parameters.get("total_limit") is not None:
        raise InputError("--limits and --total-limit both limit the grades. Give only --limits.")
    return replace(fit_within_limits(fit, problem, limits, log), name=name)
