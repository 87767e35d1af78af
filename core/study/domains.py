"""Which composites a study takes as mineralized, and what it does with their extreme grades."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array, Floats, Mask
from ..deposit.domains import DomainMap
from ..deposit.intercepts import in_shell
from ..errors import InputError
from ..io.rock_logs import group_names
from ..report.choices import Ledger
from ..run.crossvalidation import FEWEST_HOLES
from ..stats.variogram.document import folded
from ..wording import counted, listed
from . import mineralization as rules
from .holes import GradeComposites, Overview
from .request import Request

WASTE = "waste"
_ORE = "mineralized"
_SHORTEST = 2  # In composites: a stretch of the shell, or of waste in it.
_ROCKS_HOLD, _ROCKS_FILL = 0.9, 0.75  # Of the shell's metal, and of their own length.
_MOST_COMPOSITES = 40_000
_IN_AN_INTERCEPT = 4
_BODY_HOLES = 3
_BODY_METAL = 0.01
_SEPARATE_BODY_HOLES = 8
_MOST_BODIES = 4
_TRIAL_COMPOSITES = 1500
_TRIAL_HOLES = 24
_NOTABLE_LOSS = 0.1
_NOTABLE_CUT = 0.1
_TABULAR = 1 / 3  # Of the reach. A hole through a thinner body is one point in its plane.
_FARTHEST = 8  # The reach in usual spacings, however far apart the scout holes are.


@dataclass(frozen=True)
class DomainRule:
    """The user's domains, or else logged rocks, or else a grade shell."""

    threshold: float
    reason: str
    domains: DomainMap | None = None
    groups: dict[str, str] | None = None  # The domain of each mineralized rock.
    unknown_rock: str | None = None  # Core of this rock is neither ore nor waste.


@dataclass(frozen=True, eq=False)
class Flagged:
    composites: GradeComposites
    names: Array  # Each composite's domain, `WASTE`, or "" if it is not used.
    spacing: float
    reach: float
    thickness: float

    @property
    def inside(self) -> Mask:
        return np.asarray((self.names != WASTE) & (self.names != ""))

    @property
    def domains(self) -> list[str]:
        return sorted(set(self.names[self.inside]))

    @property
    def main(self) -> str:
        """The domain with most drilled metal."""
        return max(self.domains, key=lambda name: self.composites.metal[self.names == name].sum())

    def trial(self) -> Mask:
        """The holes nearest the middle of the main domain, as many as a quick test can take."""
        composites = self.composites
        main = (self.names == self.main) & ~np.isnan(composites.grades)
        points = composites.points[main]
        holes = pd.Series(composites.hole_names[composites.holes])
        distances = pd.Series(np.linalg.norm(points - np.median(points, axis=0), axis=1))
        order = distances.groupby(holes.to_numpy()[main]).agg(["mean", "size"]).sort_values("mean")
        count = max(np.sum(order["size"].cumsum() <= _TRIAL_COMPOSITES), _TRIAL_HOLES)
        return main & holes.isin(order.index[:count]).to_numpy()


def choose_rule(request: Request, overview: Overview, domains: DomainMap | None) -> DomainRule:
    """A shell lies well under the cutoff, so that it does not select the ore itself."""
    given = {
        "--domains": domains,
        "--groups": request.groups,
        "--shell-cutoff": request.shell_cutoff,
    }
    if len(flags := [flag for flag, value in given.items() if value]) > 1:
        raise InputError(f"{flags[0]} and {flags[1]} both set the domains. Leave one out.")
    halves = (cutoff / 2 for cutoff in overview.cutoffs if cutoff > 0)
    threshold = request.shell_cutoff or min([overview.natural_break, *halves])
    trial = overview.trial
    if domains or request.shell_cutoff:
        return DomainRule(threshold, "As given.", domains)
    if request.groups:
        return DomainRule(threshold, "As given.", groups=_given_groups(request, trial))
    why = (
        "The shell is at the grade that best parts rich assays from poor."
        if threshold == overview.natural_break
        else "The shell is at half the lowest cutoff, so that it does not select the ore itself."
    )
    if not (trial.rocks != "").any():
        return DomainRule(threshold, f"No solids or lithology were given. {why}")
    rocks = trial.rocks
    shell = _shell(trial, threshold)
    table = pd.DataFrame({"rock": rocks, "all": trial.lengths, "shell": trial.lengths * shell})
    sums = table[trial.assayed & (rocks != "")].groupby("rock").sum()
    rich = sorted(sums.index[2 * sums["shell"] > sums["all"]])
    inside = np.isin(rocks, rich) & trial.assayed
    hold = trial.metal[inside & shell].sum() / max(trial.metal[shell].sum(), 1e-300)
    fill = trial.lengths[inside & shell].sum() / max(trial.lengths[inside].sum(), 1e-300)
    found = (
        f"The rocks that are mostly above {threshold:g} hold {hold:.0%} of such metal, and are "
        f"mineralized over {fill:.0%} of their length; {_ROCKS_HOLD:.0%} and {_ROCKS_FILL:.0%} "
        "are needed."
    )
    if hold >= _ROCKS_HOLD and fill >= _ROCKS_FILL:
        return DomainRule(threshold, found, groups=dict.fromkeys(rich, _ORE))
    return DomainRule(threshold, f"The logs do not bound the grade. {found if rich else ''} {why}")


def _given_groups(request: Request, trial: GradeComposites) -> dict[str, str]:
    if not (trial.rocks != "").any():
        raise InputError("--groups names logged rocks. Give --lithology, or leave it out.")
    logged = sorted(set(trial.rocks) - {""})
    text = request.groups or ""
    text = text if "=" in text else f"{_ORE}={text}"
    asked = (code for part in text.split(";") for code in part.partition("=")[2].split(","))
    known = {"", "*", *map(folded, logged)}
    if unknown := [code.strip() for code in asked if folded(code) not in known]:
        raise InputError(
            f"--groups names {listed(unknown)}, which no composite has. The rocks are: "
            f"{listed(logged)}."
        )
    *names, rest = group_names(text if "*" in text else f"{text};{WASTE}=*", [*logged, "*"])
    pairs = zip(logged, names, strict=True)
    return {code: name.replace(",", " ") for code, name in pairs if name not in (rest, WASTE)}


def _shell(composites: GradeComposites, threshold: float) -> Mask:
    known = ~np.isnan(composites.grades)
    found = np.zeros(len(known), bool)
    excess = composites.grades[known] - threshold
    found[known] = in_shell(composites.drilling(known), excess, _SHORTEST)
    return found


def _names(composites: GradeComposites, rule: DomainRule) -> Array:
    """Assayed core that was not logged goes by its grade."""
    if rule.domains:
        # A trailing space tells a domain that the user calls 'waste' from `WASTE`.
        labels = rule.domains.locate(composites.points)
        return np.array([*(f"{name} " for name in rule.domains.names), WASTE], object)[labels]
    names = np.where(_shell(composites, rule.threshold), _ORE, WASTE).astype(object)
    names[np.isnan(composites.grades)] = ""
    if rule.groups is not None:
        rocks = composites.rocks
        names[(names == _ORE) & (set(rule.groups.values()) != {_ORE})] = ""
        names[rocks != ""] = [rule.groups.get(rock, WASTE) for rock in rocks[rocks != ""]]
        names[rocks == rule.unknown_rock] = ""
    return names


def _require_holes(flagged: Flagged, rule: DomainRule) -> None:
    composites = flagged.composites
    if (count := composites.count_holes(flagged.inside & (composites.grades > 0))) < FEWEST_HOLES:
        where = f"a shell at {rule.threshold:g}"
        remedy = "Lower --cutoff or --shell-cutoff."
        if rule.domains:
            where = "--domains"
            remedy = "Check their coordinates and elevations."
        elif rule.groups is not None:
            where = "the mineralized rocks"
            remedy = "Change --groups."
        raise InputError(
            f"There are grades in {where} in {counted(count, 'hole')}, and a study needs at least "
            f"{FEWEST_HOLES}. {remedy}"
        )


def _measured(composites: GradeComposites, rule: DomainRule) -> Flagged:
    _require_holes(found := Flagged(composites, _names(composites, rule), 0, 0, 0), rule)
    drilling = composites.drilling(found.inside)
    step = float(np.median(composites.lengths[found.inside]))
    every = replace(composites.drilling(), step=step)
    thickness = rules.usual_intercept(every, found.inside, composites.metal)
    spacing = max(drilling.spacing, step)
    wide = drilling.pierce_reach
    reach = max(drilling.reach, wide if thickness < _TABULAR * wide else 0)
    reach = float(f"{min(reach, _FARTHEST * spacing):.2g}")
    return replace(found, spacing=spacing, reach=reach, thickness=thickness)


def choose_composites(
    request: Request, overview: Overview, rule: DomainRule, ledger: Ledger
) -> tuple[dict[str, Any], Floats]:
    """Options of `composite`, and about where the mineralized composites will lie."""
    found = _measured(overview.trial, rule)
    usual = overview.assay_length
    if length := request.length:
        ledger.given("Composite length", f"{length:g}", "--length")
    else:
        hit = overview.trial.in_holes_of(found.inside)
        wanted = max(math.ceil(hit.sum() / _MOST_COMPOSITES), round(found.spacing / 12 / usual))
        times = max(min(wanted, int(found.thickness / _IN_AN_INTERCEPT / usual)), 1)
        length = float(f"{times * usual:.3g}")
        reason = (
            f"It is {counted(times, 'usual assay')} long, in intercepts of about "
            f"{found.thickness:.3g} that are {found.spacing:.3g} apart."
        )
        ledger.choose("Composite length", f"{length:g}", reason, "--length")
    logged = rule.groups is not None
    unassayed = request.unassayed
    if unassayed != "auto":
        ledger.given("Unassayed core", unassayed, "--unassayed")
    elif logged:
        reason = (
            "The logs tell where the domains end, so it shapes them but has no grade. Core that "
            "is neither logged nor assayed is waste."
        )
        ledger.choose("Unassayed core", "missing", reason, "--unassayed")
    else:
        reason = (
            "Core is mostly left unassayed because it looks barren. A hole without any assay "
            "counts only as a miss, and only away from mineralized holes."
        )
        ledger.choose("Unassayed core", "barren", reason, "--unassayed")
    unassayed = "logged" if logged and unassayed != "barren" else unassayed
    return {
        "length": length,
        "unassayed": "barren" if unassayed == "auto" else unassayed,
        "rock_rule": "break" if logged else "majority",
        "min_coverage": 0.25,
    }, overview.trial.points[found.inside]


def flag(composites: GradeComposites, rule: DomainRule, cutoff: float, ledger: Ledger) -> Flagged:
    found = _measured(composites, rule)
    text = f"a grade shell at {rule.threshold:g}"
    if rule.domains:
        text = listed(rule.domains.names, 12)
        option = "--domains"
    else:
        found = _in_bodies(found, ledger)
        option = "--shell-cutoff"
        _require_holes(found, rule)
    if rule.groups is not None:
        text = f"the logged rocks {listed(rule.groups, 20)}"
        option = "--groups"
    above = composites.metal * (composites.grades >= max(cutoff, rule.threshold))
    lost = above[~found.inside].sum() / max(above.sum(), 1e-300)
    outside = f"{lost:.0%} of the drilled metal above the cutoff lies outside the domains"
    ledger.choose("Domains", text, f"{rule.reason} {outside}.".replace("  ", " "), option)
    if lost > _NOTABLE_LOSS:
        ledger.caution(f"{outside}, and is not counted.")
    return found


def _in_bodies(found: Flagged, ledger: Ledger) -> Flagged:
    """Apart from each other, so that each can have a shape and grades of its own."""
    composites = found.composites
    rows = np.flatnonzero(found.inside)
    names = found.names.copy()
    link = 2 * found.reach
    table = pd.DataFrame({"hole": composites.holes[rows], "metal": composites.metal[rows]})
    body = rules.clusters(composites.points[rows], link)
    bodies = table.groupby(body).agg(holes=("hole", "nunique"), metal=("metal", "sum"))
    bodies = bodies.sort_values("metal", ascending=False, kind="stable")
    kept = bodies[(bodies.holes >= _BODY_HOLES) & (bodies.metal >= _BODY_METAL * table.metal.sum())]
    names[rows[~np.isin(body, kept.index)]] = WASTE
    large = kept.index[kept.holes >= _SEPARATE_BODY_HOLES][:_MOST_BODIES]
    if len(large) and len(kept) > 1 and found.domains == [_ORE]:
        names[rows[np.isin(body, kept.index)]] = "minor bodies"
        for number, label in enumerate(large, 1):
            names[rows[body == label]] = f"body {number}"
    found = replace(found, names=names)
    if not found.inside.any():
        return found
    ore = composites.points[found.inside]
    names[
        (names == "") & ~composites.assayed & ~rules.near(composites.points, ore, found.reach)
    ] = WASTE
    used = composites.in_holes_of(rules.near(composites.points, ore, link))
    names[~used] = ""
    lone = bodies.drop(kept.index)
    left = []
    if len(lone):
        share = lone.metal.sum() / table.metal.sum()
        left.append(f"{counted(len(lone), 'lone intercept')} with {share:.1%} of it")
    if not used.all():
        left.append(counted(composites.count_holes(~used), "distant hole"))
    if left:
        reason = (
            f"A body needs {_BODY_HOLES} holes within {link:g} of each other, and "
            f"{_BODY_METAL:.0%} of the metal. Left out: {', and '.join(left)}."
        )
        ledger.choose("Separate bodies", f"{len(kept)}", reason, "--domains")
    return found


def read_top_cut(text: str | None) -> float | None:
    """Infinite for none, and None if it is to be found."""
    if (word := (text or "auto").lower()) in ("auto", "none"):
        return None if word == "auto" else math.inf
    if not (number := pd.to_numeric(word.rpartition("=")[2], errors="coerce")) > 0:
        raise InputError(f"--top-cut cannot be '{text}'. Give auto, none or a grade above 0.")
    return float(number)


def cut_grades(flagged: Flagged, given: float | None, ledger: Ledger) -> tuple[Floats, Any]:
    """The composites' grades after the cut, and its figures for each domain."""
    grades = flagged.composites.grades.copy()
    lengths = flagged.composites.lengths
    rows: list[dict[str, Any]] = []
    for name in flagged.domains:
        graded = (flagged.names == name) & ~np.isnan(grades)
        if not (metal := float(grades[graded] @ lengths[graded])) > 0:
            continue
        cut, richest = rules.top_cut(grades[graded], lengths[graded])
        cut = cut if given is None else given if given < math.inf else None
        row = {"domain": name.strip(), "composites": int(graded.sum()), "top_cut": cut}
        row |= {"mean": metal / lengths[graded].sum(), "highest": float(grades[graded].max())}
        row |= {"richest_share": richest, "cut": int(np.sum(grades[graded] > (cut or math.inf)))}
        grades[graded] = np.minimum(grades[graded], cut or math.inf)
        rows.append(
            row | {"metal_removed": max(1 - float(grades[graded] @ lengths[graded]) / metal, 0)}
        )
    before = flagged.composites.metal
    inside = flagged.inside
    removed = max(1 - np.nansum((grades * lengths)[inside]) / before[inside].sum(), 0)
    cuts = [f"{row['top_cut']:g} in {row['domain']}" for row in rows if row["top_cut"]]
    shares = listed((f"{row['richest_share']:.1%}" for row in rows), 8)
    rule = (
        f"A domain is cut only if its richest {rules.RICHEST:.0%} of core holds over "
        f"{rules.MOST_METAL:.0%} of its metal, and then until it holds no more, but not below "
        f"P99. Here it holds {shares}."
    )
    reason = "As given." if given else rule
    if cuts:
        lowered = counted(sum(row["cut"] for row in rows), "composite")
        reason += f" The cut lowers {lowered}, and removes {removed:.1%} of their domains' metal."
    ledger.choose("Top cut", listed(cuts, 8) or "none", reason, "--top-cut")
    if removed > _NOTABLE_CUT:
        ledger.caution(
            f"The top cut removes {removed:.0%} of the metal, so the answer hangs on it."
        )
    return grades, {"metal_removed": float(removed), "domains": rows}
