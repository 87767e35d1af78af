"""Which core a study takes as mineralized."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Array, Floats, Mask
from ..deposit.deposit import Deposit
from ..deposit.domains import DomainMap
from ..deposit.drilling import Drilling
from ..errors import InputError
from ..geometry.intervals import Profile
from ..io.rock_logs import logged_groups
from ..report.choices import Ledger
from ..run.crossvalidation import FEWEST_HOLES
from ..samples import Categories, Samples
from ..stats.forecasts import weighted_median
from ..wording import counted, listed
from . import mineralization as rules
from .holes import GradeComposites, Overview
from .mineralization import WALL, Core
from .request import Request

WASTE = "waste"
_ORE = "mineralized"
_SHORTEST = 2  # In assays: a stretch of a shell that the user asks for, or a gap in the assays.
_AS_TELLING = 0.8  # Logs serve if they explain this much of what the grades' own stretches do.
_MOST_COMPOSITES = 40_000
_IN_AN_INTERCEPT = 4
_NOTABLE_LOSS = 0.1


@dataclass(frozen=True, eq=False)
class DomainRule:
    """The user's domains, or else groups of logged rocks, or else stretches of the core."""

    names: Array  # For each piece of the core: its domain, `WASTE`, or "" if it is not used.
    choice: str
    reason: str
    option: str
    shell: float | None = None  # Nothing is counted in stretches under this grade.
    rich: float = 0  # The domains also hold a background under this grade.

    @property
    def inside(self) -> Mask:
        return _in_domains(self.names)

    @property
    def by_logs(self) -> bool:
        return self.option == "--groups"

    def log(self, core: Core) -> tuple[Profile, Categories]:
        """The domains as a log, so that composites break at their contacts and at no others."""
        names, labels = np.unique(self.names, return_inverse=True)
        runs, codes = core.runs(labels)
        known = np.flatnonzero(names[codes] != "")
        categories = tuple((code, name) for code, name in enumerate(names) if name)
        return Profile(runs.take(known), codes[known].astype(float), known), categories


@dataclass(frozen=True, eq=False)
class Flagged:
    composites: GradeComposites
    names: Array  # Each composite's domain, `WASTE`, or "" if it is not used.

    @property
    def inside(self) -> Mask:
        return _in_domains(self.names)

    @property
    def domains(self) -> list[str]:
        return sorted(set(self.names[self.inside]))

    @property
    def uniform(self) -> bool:
        """Whether all core is of one domain, so that there is no body to simulate."""
        return len(set(self.names) - {""}) == 1

    @cached_property
    def ore(self) -> Drilling:
        """A thin body may have one composite in a hole, so their length is the step."""
        step = float(np.median(self.composites.lengths[self.inside]))
        return replace(self.composites.drilling(self.inside), step=step)

    @property
    def spacing(self) -> float:
        return max(self.ore.spacing, self.ore.step)


def _in_domains(names: Array) -> Mask:
    return np.asarray((names != WASTE) & (names != ""))


def _in_solids(solids: DomainMap, points: Floats) -> Array:
    """A trailing space tells a domain that the user calls 'waste' from `WASTE`."""
    return np.array([*(f"{name} " for name in solids.names), WASTE], object)[solids.locate(points)]


def choose_rule(request: Request, deposit: Deposit, overview: Overview) -> DomainRule:
    """A domain needs a wall. Where the grade fades, only unassayed core is waste."""
    given = {
        "--domains": deposit.solids,
        "--groups": request.groups,
        "--shell-cutoff": request.shell_cutoff,
    }
    if len(flags := [flag for flag, value in given.items() if value]) > 1:
        raise InputError(f"{flags[0]} and {flags[1]} both set the domains. Leave one out.")
    core = overview.core
    pieces = core.pieces
    if solids := deposit.solids:
        names = _in_solids(solids, deposit.paths.locate(pieces.hole, pieces.middle))
        return DomainRule(names, listed(solids.names, 12), "As given.", "--domains")
    if request.groups:
        return _of_rocks(request, deposit, core, _given_groups(request, deposit))
    if cutoff := request.shell_cutoff:
        inside = core.stretches((np.nan_to_num(core.grades) - cutoff) * pieces.length, _SHORTEST)
        return _of_stretches(core, inside, cutoff, "As given.")

    parting, rich = core.parting
    votes = np.where(rich, core.weights, -core.weights)
    groups = {name: _ORE for code, name in deposit.categories if votes @ (core.rocks == code) > 0}
    logged = _of_rocks(request, deposit, core, groups)
    telling = core.explained(logged.inside) >= _AS_TELLING * core.explained(rich)
    by_logs = bool(groups) and telling
    sharpness = core.sharpness(logged.inside if by_logs else rich)
    contacts = f"have a sharpness of {sharpness:.2f}, and a wall needs {WALL}."
    if sharpness >= WALL and by_logs:
        return replace(logged, reason=f"They hold the rich assays. Their contacts {contacts}")
    if sharpness >= WALL:
        reason = f"That grade best parts rich assays from poor. The contacts {contacts}"
        shell = float(f"{overview.valuation.worth_of(parting):.2g}")
        return _of_stretches(core, rich, shell, reason)
    gap = _SHORTEST * overview.assay_length
    assayed = core.stretches(np.where(core.assayed, 2 * gap, -pieces.length), 1, gap)
    rule = _of_stretches(
        core, assayed, None, f"The grade fades: the contacts of rich core {contacts}"
    )
    return replace(rule, choice="all assayed core", rich=parting)


def _of_rocks(request: Request, deposit: Deposit, core: Core, groups: dict[str, str]) -> DomainRule:
    """Core that was not logged goes by its grade."""
    names = np.full(len(core.rocks), WASTE, object)
    names[core.parting.rich] = _ORE if set(groups.values()) == {_ORE} else ""
    names[~core.assayed if request.unassayed == "missing" else core.lost] = ""
    for code, rock in deposit.categories:
        names[core.rocks == code] = groups.get(rock, WASTE)
    return DomainRule(names, f"the logged rocks {listed(groups, 20)}", "As given.", "--groups")


def _of_stretches(core: Core, inside: Mask, shell: float | None, reason: str) -> DomainRule:
    names = np.where(inside, _ORE, WASTE).astype(object)
    names[core.lost] = ""
    return DomainRule(names, f"a grade shell at {shell or 0:g}", reason, "--shell-cutoff", shell)


def _given_groups(request: Request, deposit: Deposit) -> dict[str, str]:
    if not deposit.categories:
        raise InputError("--groups names logged rocks. Give --lithology, or leave it out.")
    logged = sorted(name for _, name in deposit.categories)
    text = request.groups or ""
    text = text if "=" in text else f"{_ORE}={text}"
    text = text if "*" in text else f"{text};{WASTE}=*"
    *names, rest = logged_groups(text, [*logged, "*"], "--lithology")
    pairs = zip(logged, names, strict=True)
    return {code: name.replace(",", " ") for code, name in pairs if name not in (rest, WASTE)}


def _require_holes(count: int, rule: DomainRule) -> None:
    if count < FEWEST_HOLES:
        given = rule.option == "--domains"
        remedy = "Check their coordinates and elevations." if given else f"Change {rule.option}."
        raise InputError(
            f"There are grades in {'--domains' if given else rule.choice} in "
            f"{counted(count, 'hole')}, and a study needs at least {FEWEST_HOLES}. {remedy}"
        )


def choose_composites(
    request: Request, deposit: Deposit, overview: Overview, rule: DomainRule, ledger: Ledger
) -> tuple[dict[str, Any], Floats]:
    """Options of `composite`, and the places of the mineralized core."""
    core = overview.core
    _require_holes(len(np.unique(core.pieces.hole[rule.inside & (core.grades > 0)])), rule)
    ore = core.pieces.take(rule.inside)
    places = deposit.paths.locate(ore.hole, ore.middle)
    usual = overview.assay_length
    if length := request.length:
        ledger.given("Composite length", f"{length:g}", "--length")
    else:
        runs, mineralized = core.runs(1 * rule.inside)
        intercept = weighted_median(runs.length, runs.length * mineralized)
        samples = replace(Samples.at(places, ore.length), holes=ore.hole)
        spacing = Drilling.of(samples, keep_strays=True).spacing
        drilled = deposit.ends[np.unique(ore.hole)].sum()
        wanted = max(math.ceil(drilled / usual / _MOST_COMPOSITES), round(spacing / 12 / usual))
        times = max(min(wanted, int(intercept / _IN_AN_INTERCEPT / usual)), 1)
        length = float(f"{times * usual:.3g}")
        reason = (
            f"It is {counted(times, 'usual assay')} long, in intercepts of about "
            f"{intercept:.3g} that are {spacing:.3g} apart."
        )
        ledger.choose("Composite length", f"{length:g}", reason, "--length")
    unassayed = request.unassayed
    if unassayed != "auto":
        ledger.given("Unassayed core", unassayed, "--unassayed")
    elif rule.by_logs:
        reason = (
            "The logs tell where the domains end, so it shapes them but has no grade. Core that "
            "is neither logged nor assayed is waste."
        )
        ledger.choose("Unassayed core", "missing", reason, "--unassayed")
    else:
        reason = "Core is mostly left unassayed because it looks barren."
        ledger.choose("Unassayed core", "barren", reason, "--unassayed")
    unassayed = "logged" if rule.by_logs and unassayed != "barren" else unassayed
    return {
        "length": length,
        "unassayed": "barren" if unassayed == "auto" else unassayed,
        "rock_rule": "majority" if deposit.solids else "break",
    }, places


def flag(
    composites: GradeComposites, deposit: Deposit, rule: DomainRule, cutoff: float, ledger: Ledger
) -> Flagged:
    """Without solids, the composites' rocks are those of the rule's log."""
    if deposit.solids:
        found = Flagged(composites, _in_solids(deposit.solids, composites.points))
    else:
        named = np.isin(composites.rocks, list(set(rule.names)))
        found = _without_misleading(
            Flagged(composites, np.where(named, composites.rocks, "")), deposit
        )
    _require_holes(composites.count_holes(found.inside & (composites.grades > 0)), rule)
    above = composites.metal * (composites.grades >= cutoff)
    lost = above[~found.inside].sum() / max(above.sum(), 1e-300)
    outside = f"{lost:.0%} of the drilled metal above the cutoff lies outside the domains"
    ledger.choose("Domains", rule.choice, f"{rule.reason} {outside}.", rule.option)
    if lost > _NOTABLE_LOSS:
        ledger.caution(f"{outside}, and is not counted.")
    return found


def _without_misleading(found: Flagged, deposit: Deposit) -> Flagged:
    """Without lone mineralized holes far from the rest, and twins that were never looked at."""
    composites = found.composites
    if composites.count_holes(found.inside) < FEWEST_HOLES:
        return found
    logged = np.isin(composites.holes, deposit.rocks.intervals.hole if deposit.rocks else [])
    twins = ~composites.assayed & ~logged
    twins &= rules.near(composites.points, found.ore.points, found.spacing / 2)
    strays = Drilling.of(composites.samples(found.inside)).strays
    lone = composites.in_holes_of(rules.near(composites.points, strays, found.ore.step / 4))
    return Flagged(composites, np.where(twins | lone, "", found.names))
