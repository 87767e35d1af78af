"""Stored models, and the rule for which one serves a run."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...errors import InputError
from ...wording import listed
from .model import VariogramModel


@dataclass(frozen=True, eq=False)
class Entry:
    """A model and what it is for. What it does not name is empty, also the model's variables."""

    model: VariogramModel
    domain: str = ""
    transform: str = ""
    flat: bool = False  # It has no vertical ranges.


def folded(name: str) -> str:
    return " ".join(name.casefold().split())


def holds(model: VariogramModel, names: Sequence[str]) -> bool:
    return set(map(folded, names)) <= set(map(folded, model.variables))


def picked(model: VariogramModel, names: tuple[str, ...]) -> VariogramModel:
    """The model of these variables, in their order."""
    if not holds(model, names):
        return replace(model, variables=names)
    exact = model.variables
    loose = [folded(name) for name in model.variables]
    order = [exact.index(n) if n in exact else loose.index(folded(n)) for n in names]
    own = np.ix_(order, order)
    kept = (replace(s, sills=s.sills[own]) for s in model.structures if s.sills[own].any())
    return VariogramModel(names, model.nugget[own], tuple(kept))


def choose(
    entries: list[Entry], domain: str, transform: str, names: tuple[str, ...], sampled: bool
) -> Entry:
    """The model that names most of what is wanted, and nothing else."""
    fitting = [entry for entry in entries if entry.transform in ("", transform)]
    if not fitting and entries[0].transform == "local-scores":
        raise InputError(
            "--variogram comes from a run with a trend, and describes only what the trend left. "
            "Use it with that --trend, or leave --variogram out."
        )
    if not fitting:
        raise InputError(
            f"--variogram holds a model for the transform '{entries[0].transform}', and this run "
            f"needs '{transform}'. Fit one with the variogram tool's --transform {transform}, or "
            "leave --variogram out."
        )
    held = dict.fromkeys(entry.model.variables for entry in fitting)
    any_name = not sampled and len(held) == 1  # Without samples, a name is only a label.
    fitting = [
        entry
        for entry in fitting
        if holds(entry.model, names)
        or ((any_name or not entry.model.variables) and len(entry.model.nugget) == len(names))
    ]
    if not fitting:
        offered = listed(" with ".join(own) or "another number of variables" for own in held)
        raise InputError(
            f"--variogram has no model of {' with '.join(names)}, only of {offered}. Add one, "
            'or remove a model\'s "variables" to use it for any.'
        )
    domains = list(dict.fromkeys(entry.domain for entry in fitting))
    if domain or len(domains) > 1:
        fitting = [entry for entry in fitting if folded(entry.domain) in ("", folded(domain))]
    if not fitting:
        wanted = f"the domain {domain}" if domain else "a run without --domains"
        raise InputError(
            f"--variogram has no model of {' with '.join(names)} for {wanted}, only for "
            f'{listed(domains)}. Add one, or remove a model\'s "domain" to use it for any.'
        )
    return min(
        fitting,
        key=lambda entry: (
            folded(entry.domain) != folded(domain),
            entry.domain != domain,
            not holds(entry.model, names),
            len(entry.model.variables),
            entry.model.variables != names,
            not entry.transform,
        ),
    )
