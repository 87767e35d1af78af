"""The registry of methods. Each is a module that defines `METHOD`."""

from __future__ import annotations

import importlib

from ..problem.problem import Problem
from ..progress import Log
from ..spec.parameter import Options
from .method import Fitted, Method

_MODULES = {
    "sgs": "sgs",
    "sis": "sis",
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
    return method_named(options.name).fit(problem, options, log)
