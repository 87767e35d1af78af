"""The method by which a study simulates its grades, and whether it has the composites for it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..errors import InputError
from ..methods import method_named
from ..methods.common.variables import fewest_for, require_independent
from ..report.choices import Ledger
from ..run.crossvalidation import FEWEST_HOLES
from ..stats.multivariate.limits import Limit
from ..wording import counted
from .domains import Flagged

_FOR_BLOCKS = {"sgs": "sgs", "hosim": "block-hosim", "ppmt": "ppmt", "block-maf": "block-maf"}


def choose_method(
    given: str, names: Sequence[str], limits: Sequence[Limit], on_blocks: bool, ledger: Ledger
) -> str:
    """`names` are those of the variables. `on_blocks` if the user's blocks are to be filled."""
    usual = "ppmt" if names[1:] else "sgs"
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
    elif require_several:
        reason = (
            "Of the joint methods, it keeps curved relations between the grades, follows a "
            "folded body, and draws what a sample lacks anew in each realization."
        )
        reason += " A limited grade is simulated as its share of what is left." if limits else ""
        ledger.choose("Method", method, reason, "--method")
    else:
        reason = "Without a training image, hosim would learn from a realization of sgs."
        ledger.choose("Method", method, reason, "--method")
    return _FOR_BLOCKS[method] if on_blocks else method


def require_enough(flagged: Flagged, limits: Sequence[Limit]) -> None:
    """What a joint method would otherwise refuse only after the domains are simulated."""
    composites = flagged.composites
    names = composites.names
    if not names[1:]:
        return
    fewest = fewest_for(len(names))
    for name, values in zip(names, composites.values, strict=True):
        known = flagged.inside & (np.nan_to_num(values) != 0)
        holes = composites.count_holes(known)
        if known.sum() < fewest or holes < FEWEST_HOLES:
            raise InputError(
                f"'{name}' has a grade in {counted(int(known.sum()), 'mineralized composite')} of "
                f"{counted(holes, 'hole')}, and needs {fewest} of {FEWEST_HOLES}. Add its assays, "
                "or leave it out of --value."
            )
    closing = {limit.bounded[-1] for limit in limits}  # Their shares are simulated instead.
    free = [v for v in range(len(names)) if v not in closing]
    require_independent([names[v] for v in free], composites.values[free][:, flagged.inside].T, "")
