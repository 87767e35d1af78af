"""What a study does with its extreme grades."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..errors import InputError
from ..report.choices import Ledger
from ..wording import counted, listed
from .domains import Flagged
from .valuation import Valuation

RICHEST, MOST_METAL = 0.01, 0.1  # The top hundredth of the length may hold a tenth of the metal.
_NOTABLE_CUT = 0.1


def read_top_cuts(text: str | None, names: Sequence[str]) -> list[float | None]:
    """For each grade: infinite for none, and None if it is to be found.

    >>> read_top_cuts("au=10, Mo=none", ["Cu", "Au", "Mo"]), read_top_cuts("2,auto", ["Cu", "Au"])
    ([None, 10.0, inf], [2.0, None])
    """
    items = [item.strip().rpartition("=") for item in re.split("[,;]", text or "auto")]
    words = {name.strip().casefold(): word.strip().lower() for name, _, word in items}
    folded = [name.casefold() for name in names]
    if words in ({"": "auto"}, {"": "none"}) and len(items) == 1:
        items *= len(names)
    if len(items) == len(names) and (list(words) == [""] or len(names) == 1):
        words = {name: item[2].lower() for name, item in zip(folded, items, strict=True)}
    cuts = {
        name: pd.to_numeric(word.replace("none", "inf"), "coerce") for name, word in words.items()
    }
    valid = (name in folded and (cuts[name] > 0 or words[name] == "auto") for name in words)
    if not all(valid) or len(words) < len(items):
        each = f", for each grade by its name, as in {names[-1]}=10" if names[1:] else ""
        raise InputError(f"--top-cut cannot be '{text}'. Give auto, none or a grade above 0{each}.")
    return [float(cuts[name]) if cuts.get(name, 0) > 0 else None for name in folded]


def cut_grades(
    flagged: Flagged,
    valuation: Valuation,
    rich: float,
    given: Sequence[float | None],
    ledger: Ledger,
) -> tuple[Floats, dict[str, Any]]:
    """The composites' values after the cuts, and the figures for each grade and domain."""
    values = flagged.composites.values.copy()
    rows: list[dict[str, Any]] = []
    removed = []
    for v, (name, cut) in enumerate(zip(valuation.names, given, strict=True)):
        subject = f"Top cut of {name}" if valuation.names[1:] else "Top cut"
        spared = cut is None and v in valuation.contaminants
        own = _cut(values[v], flagged, rich, math.inf if spared else cut)
        rows += [{"grade": name} | row for row in own]
        before, after = (
            np.nansum((grades[v] * flagged.composites.lengths)[flagged.inside])
            for grades in (flagged.composites.values, values)
        )
        removed.append(float(max(1 - after / before, 0)))
        reason = "As given."
        if spared:
            reason = "It is a contaminant, and a cut would flatter the product."
        elif cut is None:
            shares = listed((f"{row['richest_share']:.1%}" for row in own), 8)
            reason = (
                f"A domain is cut only if its richest {RICHEST:.0%} of core holds over "
                f"{MOST_METAL:.0%} of its metal, and then until it holds no more, but not below "
                f"P99. Here it holds {shares}."
            )
        if cuts := [f"{row['top_cut']:g} in {row['domain']}" for row in own if row["top_cut"]]:
            lowered = counted(sum(row["cut"] for row in own), "composite")
            reason += (
                f" The cut lowers {lowered}, and removes {removed[v]:.1%} of their domains' metal."
            )
        ledger.choose(subject, listed(cuts, 8) or "none", reason, "--top-cut")
        if removed[v] > _NOTABLE_CUT:
            metal = name if valuation.names[1:] else "metal"
            ledger.caution(
                f"The top cut removes {removed[v]:.0%} of the {metal}, so the answer hangs on it."
            )
    return values, {"metal_removed": removed[valuation.paying[0]], "domains": rows}


def _cut(
    grades: Floats, flagged: Flagged, rich: float, given: float | None
) -> list[dict[str, Any]]:
    """In place. Only the `rich` composites set it, or a wide background would make ore extreme."""
    lengths = flagged.composites.lengths
    richness = flagged.composites.richness
    rows = []
    for name in flagged.domains:
        graded = (flagged.names == name) & ~np.isnan(grades)
        if not (metal := float(grades[graded] @ lengths[graded])) > 0:
            continue
        ore = graded & (richness >= min(rich, richness[graded].max()))
        cut, richest = top_cut(grades[ore], lengths[ore])
        cut = cut if given is None else given if given < math.inf else None
        row = {"domain": name.strip(), "composites": int(graded.sum()), "top_cut": cut}
        row |= {"mean": metal / lengths[graded].sum(), "highest": float(grades[graded].max())}
        row |= {"richest_share": richest, "cut": int(np.sum(grades[graded] > (cut or math.inf)))}
        grades[graded] = np.minimum(grades[graded], cut or math.inf)
        rows.append(
            row | {"metal_removed": max(1 - float(grades[graded] @ lengths[graded]) / metal, 0)}
        )
    return rows


def top_cut(grades: Floats, lengths: Floats) -> tuple[float | None, float]:
    """The cut, if one is needed, and the share of the metal in the richest hundredth.

    This is the percentile test of Parrish's decile analysis. The cut is the highest that meets
    it, and never under the 99th percentile.
    """
    order = np.argsort(-grades)
    grades = grades[order]
    lengths = lengths[order]
    richest = (RICHEST * lengths.sum() - (np.cumsum(lengths) - lengths)).clip(0, lengths)

    def share(cut: float) -> float:
        cut_grades = np.minimum(grades, cut)
        return float(richest @ cut_grades / max(lengths @ cut_grades, 1e-300))

    low = float(grades[min(int(np.count_nonzero(richest)), len(grades) - 1)])
    high = float(grades[0])
    if (held := share(high)) <= MOST_METAL or not 0 < low < high:
        return None, held
    for _ in range(40):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if share(middle) <= MOST_METAL else (low, middle)
    return float(f"{low:.2g}"), held
