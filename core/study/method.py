"""The method by which a study simulates its grades, and whether it has the composites for it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..methods import method_named
from ..methods.common.variables import fewest_for, require_independent
from ..report.choices import Ledger
from ..run.crossvalidation import FEWEST_HOLES
from ..stats.multivariate.limits import Limit
from ..wording import counted
from .domains import Flagged

_FOR_BLOCKS = {"sgs": "sgs", "hosim": "block-hosim", "ppmt": "ppmt", "block-maf": "block-maf"}
_REASONS = {
    "sgs": "Without a training image, hosim would learn from a realization of sgs.",
    "cosim": (
        "It cokriges from whichever grades a composite has, so none is made up, and it keeps each "
        "grade's scatter plot with the first."
    ),
    "ppmt": "It keeps the grades' scatter plots, and cosim cannot average points in your blocks.",
}


def choose_method(
    given: str, names: Sequence[str], limits: Sequence[Limit], on_blocks: bool, ledger: Ledger
) -> str:
    """`names` are those of the variables. `on_blocks` if the user's blocks are to be filled."""
    usual = ("ppmt" if on_blocks else "cosim") if names[1:] else "sgs"
    method = usual if given == "auto" else given
    require_several = method_named(method).require_several
    if bool(require_several) != bool(names[1:]):
        takes = "several grades" if require_several else "one grade"
        raise InputError(
            f"--method {method} takes {takes}, and the study has "
            f"{counted(len(names), 'variable')} to simulate. Leave it out, for {usual}."
        )
    if on_blocks and method not in _FOR_BLOCKS:
        raise InputError(f"In a study, {method} fills no block model. Give --method {usual}.")
    if require_several:
        require_several(names)
    if given != "auto":
        ledger.given("Method", method, "--method")
    else:
        shares = " A limited grade is simulated as its share of what is left." if limits else ""
        ledger.choose("Method", method, _REASONS[method] + shares, "--method")
    return _FOR_BLOCKS[method] if on_blocks else method


def require_enough(flagged: Flagged, values: Floats, limits: Sequence[Limit]) -> None:
    """What a joint method would otherwise refuse only after the domains are simulated."""
    composites = flagged.composites
    names = composites.names
    if not names[1:]:
        return
    fewest = fewest_for(len(names))
    for name, own in zip(names, values, strict=True):
        known = flagged.inside & (np.nan_to_num(own) != 0) & ~np.isnan(values[0])
        beside = "" if name == names[0] else f" beside '{names[0]}'"
        holes = composites.count_holes(known)
        if known.sum() < fewest or holes < FEWEST_HOLES:
            raise InputError(
                f"'{name}' has a grade in {counted(int(known.sum()), 'mineralized composite')} of "
                f"{counted(holes, 'hole')}{beside}, and needs {fewest} of {FEWEST_HOLES}. Add its "
                "assays, or leave it out of --value."
            )
    closing = {limit.bounded[-1] for limit in limits}  # Their shares are simulated instead.
    free = [v for v in range(len(names)) if v not in closing]
    require_independent([names[v] for v in free], values[free][:, flagged.inside].T, "")
