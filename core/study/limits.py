"""The limits between a study's grades: parts under their total, and oxides under a whole."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..io.drillholes.database import Database
from ..io.tables.columns import substance, without_unit
from ..report.choices import Ledger
from ..stats.multivariate.limits import Limit, parse_limits
from ..units import PERCENT, UNKNOWN, Unit
from ..wording import counted
from .valuation import Valuation

_LEACHED = re.compile("cu|au|ag|ni|co|zn|pb|fe")
_OXIDE = re.compile(r"([a-z]{1,2})\d?o\d?t?")
_AS_OXIDE = {  # The mass of its usual oxide for that of the element.
    "fe": 1.43,
    "si": 2.139,
    "al": 1.889,
    "ca": 1.399,
    "mg": 1.658,
    "mn": 1.291,
    "ti": 1.668,
    "cr": 1.462,
    "na": 1.348,
    "k": 1.205,
    "p": 2.291,
}
_FEWEST_ASSAYS = 20
_MOSTLY = 0.8  # Of the assays, which must keep a limit for it to be one.
_MAJOR = 0.5  # Per cent. A trace adds nothing to a whole but its noise.
_NEARLY_WHOLE = (80, 105)  # Where the highest totals must lie, in per cent.
_WHOLE = 102  # Laboratories accept totals up to this.
_NOTABLE = 0.05  # Of the assays.


def choose_limits(
    given: str | None, database: Database, valuation: Valuation, ledger: Ledger
) -> list[Limit]:
    """The assays that break one are added to the findings."""
    names = valuation.names
    text = given or "auto"
    if len(names) == 1 and text.lower() in ("auto", "none"):
        return []
    assays = np.array([database.grades[name] for name in names])
    reason = "As given."
    if text.lower() == "auto":
        text = "; ".join(find_limits(names, valuation.units, assays))
        reason = "The names and the assays show them."
        reason = reason if text else "No grade is part of another, and none add up to a whole."
    limits = [] if text.lower() == "none" else parse_limits(text, names)
    source = database.assay_rows.source
    for limit in limits:
        broken = limit.broken(assays)
        tested = int(np.sum(~np.isnan(assays[limit.bounded[-1]])))
        if broken.sum() > (1 - _MOSTLY) * tested:
            raise InputError(
                f"{limit.text} is broken by {broken.sum():,} of {counted(tested, 'assay')}. "
                "Check --limits, and the units of the grades."
            )
        rows = database.assay_rows.rows[broken]
        details = source.quoted(rows, *(names[v] for v in np.flatnonzero(limit.weights)))
        source.report(
            rows, f"breaks {limit.text}", "its composite is lowered to the limit", details
        )
        reason += f" {limit.text} is broken by {broken.sum():,} of {counted(tested, 'assay')}."
        if broken.sum() > _NOTABLE * tested:
            ledger.caution(
                f"{broken.sum() / tested:.0%} of the assays break {limit.text}, and were lowered "
                "to it. findings.csv lists them."
            )
    kept = "; ".join(limit.text for limit in limits)
    ledger.choose("Limits between grades", kept or "none", reason, "--limits")
    return limits


def find_limits(names: Sequence[str], units: Sequence[Unit], assays: Floats) -> Iterator[str]:
    """As `--limits` takes them. A grade without a unit is taken to be in that of its fellows."""
    parts = set[int]()
    sizes = np.array([unit.size if unit.metal else np.nan for unit in units])
    for total in np.argsort(-np.nanmean(assays, axis=1) * np.nan_to_num(sizes, nan=PERCENT.size)):
        factors = np.nan_to_num(sizes / sizes[total], nan=1)
        own = [
            v
            for v in _most_assayed_first(assays)
            if v != total and not {v, total} & parts and _same_metal(names[v], names[total])
            if _mostly_under(factors[v] * assays[v], assays[total])
        ]
        parts.update(own)
        together = own and _mostly_under(factors[own] @ assays[own], assays[total])
        for group in [own] if together else [[v] for v in own]:
            yield f"{_sum(names, group, factors)} <= {names[total]}"

    in_percent = np.nan_to_num(sizes / PERCENT.size, nan=1)
    majors: dict[str, int] = {}
    for v in _most_assayed_first(assays):
        known = units[v] is not UNKNOWN or _is_rock_forming(names[v])
        if known and v not in parts and in_percent[v] * np.nanmean(assays[v]) >= _MAJOR:
            majors.setdefault(_element(names[v]), v)
    members = list(majors.values())
    oxides = np.array([_AS_OXIDE.get(substance(name) or "", 1) for name in names])
    for factors in (oxides * in_percent, in_percent) if members[1:] else ():
        totals = factors[members] @ assays[members]
        totals = totals[~np.isnan(totals)]
        highest = np.quantile(totals, 0.98) if len(totals) >= _FEWEST_ASSAYS else 0
        if _NEARLY_WHOLE[0] <= highest <= _NEARLY_WHOLE[1]:
            most = math.ceil(100 * totals[totals <= max(_WHOLE, highest + 1)].max()) / 100
            yield f"{_sum(names, members, factors)} <= {most:g}"
            return


def _most_assayed_first(assays: Floats) -> list[int]:
    """Then the first grade, and then the least, since the last takes up the others' errors."""
    counts = np.count_nonzero(~np.isnan(assays), axis=1)
    later = np.arange(len(assays)) > 0
    return np.lexsort(
        [np.nanmean(assays, axis=1), later, -(counts / counts.max()).round(1)]
    ).tolist()


def _same_metal(part: str, total: str) -> bool:
    """
    >>> [_same_metal(part, "CuT_pct") for part in ("ASCu", "CUSOL", "Co", "CuO")]
    [True, True, False, True]
    """
    if substance(part) and substance(total):
        return substance(part) == substance(total) or substance(part) == "cuo"
    metals = [{*_LEACHED.findall(without_unit(name)), substance(name)} for name in (part, total)]
    return bool(metals[0] & metals[1] - {None})


def _mostly_under(part: Floats, total: Floats) -> bool:
    paired = ~np.isnan(part + total)
    return bool(paired.sum() >= _FEWEST_ASSAYS and np.mean((part <= total)[paired]) >= _MOSTLY)


def _element(name: str) -> str:
    chemical = substance(name) or name
    return oxide[1] if len(chemical) > 2 and (oxide := _OXIDE.fullmatch(chemical)) else chemical


def _is_rock_forming(name: str) -> bool:
    return _element(name) in (*_AS_OXIDE, "s") or name.casefold().startswith("loi")


def _sum(names: Sequence[str], variables: Sequence[int], factors: Floats) -> str:
    return " + ".join(f"{factors[v]:.6g} * {names[v]}".removeprefix("1 * ") for v in variables)
