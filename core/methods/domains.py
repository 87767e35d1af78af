"""Rock bodies from logged codes."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Floats, Mask
from ..deposit.drilling import Drilling, gaps_to_other_holes
from ..deposit.intercepts import down_holes, intercepts_of
from ..deposit.problem import Problem
from ..errors import InputError
from ..progress import Log
from ..samples import Samples
from ..simulate.bodies import BodySimulator, Massive
from ..simulate.lattice import Lattice
from ..simulate.runner import Seed, Simulator
from ..simulate.sequential.steps import Keeper
from ..simulate.zones import Zone
from ..spec.kriging import Domains
from ..stats.massive_bodies import SignedDistance, calibrate, chances
from ..stats.thin_bodies import FEWEST_HITS, Fit, fit_vein
from ..stats.variogram.document import folded
from ..wording import counted, listed
from .common.crowding import crowding_of, report_crowded, uncrowded
from .method import Fitted, Footprint, Method, Promise, report_unheld

_FEWEST_SAMPLES = 5
_MOST_BODIES = 16
_MOST_NODES = 150_000
_MOST_HIDDEN = 20_000
_THIN = 0.15
_IN_ONE_INTERCEPT = 0.7
_WELL_FORECAST = 0.3  # Of the score without skill. Then walls win, since they hang together.
_ROUTINES = {"logged_apart": "a cell holds its logged rock, though the bodies have another there"}


@dataclass(eq=False)
class _Bodies:
    """Those of one zone, by their codes."""

    spacing: float
    holes: dict[int, int]  # That hit each.
    distances: dict[int, SignedDistance] = field(default_factory=dict)
    veins: dict[int, Fit] = field(default_factory=dict)
    logit: Floats | None = None  # Among the massive ones, if there are several.
    figures: dict[int, dict[str, Any]] = field(default_factory=dict)

    @property
    def massive(self) -> list[int]:
        return [code for code in self.holes if code not in self.veins]


def fit(problem: Problem, options: Domains, log: Log) -> Fitted:
    zones = problem.zones(log)
    names = dict(problem.samples.categories)
    forced = _forced(options.thin, names)
    crowding = crowding_of(problem, options)
    apart = [replace(uncrowded(zone, crowding), guests=0) for zone in zones]
    crowded = sum(len(z.samples) - len(own.samples) for z, own in zip(zones, apart, strict=True))
    report_crowded(crowded, crowding, "the bodies", log)
    report_unheld(problem, apart, log, "shape the bodies without showing in it")
    _report_contradictions(problem.samples, log)
    found = [_fit_zone(zone, forced, log) for zone in zones]

    def prepare(index: int, zone: Zone, seed: Seed, _: Keeper) -> Simulator:
        own = found[index]
        zone = replace(zone, samples=apart[index].samples)
        cells = int(zones[index].mask.sum()) * zone.mask.size // zones[index].mask.size
        lattice = Lattice.over(zone.mask, cells, _MOST_NODES)
        massive = _massive_bodies(own, zone, lattice, log)
        veins = sorted(own.veins.items(), key=lambda item: -item[1].thickness)
        return BodySimulator(zone, lattice, massive, [(c, v.vein) for c, v in veins], seed)

    bodies = [
        {"domain": zone.name, "name": names[code], **figures}
        for zone, own in zip(zones, found, strict=True)
        for code, figures in own.figures.items()
    ]
    return Fitted(
        problem,
        zones,
        prepare,
        {"bodies": bodies},
        {},
        _ROUTINES,
        Promise("none", crowding=crowding),
    )


def _massive_bodies(found: _Bodies, zone: Zone, lattice: Lattice, log: Log) -> list[Massive]:
    cell = max(zone.grid.cell_size)
    length = max(found.spacing, 3 * cell)
    if found.logit is None:
        (code,) = found.massive
        return [Massive(code, np.zeros(1, np.float32), np.eye(3) / length, found.holes[code])]
    places = lattice.places(zone.grid)
    bodies = []
    # Next to a hole its log decides, so the noise fades there.
    gaps = KDTree(zone.samples.points).query(np.vstack(places))[0]
    firmness = np.clip(min(2.5 * cell, found.spacing / 3) / (gaps + 1e-9), 1, 8)
    for code, logit in zip(found.massive, found.logit, strict=True):
        distance = found.distances[code]
        logits = (firmness * (logit @ np.hstack(log.each(distance.evidence, places)))).astype(
            np.float32
        )
        bodies.append(Massive(code, logits, distance.metric / length, found.holes[code]))
    return bodies


def _forced(text: str, names: dict[int, str]) -> set[int] | None:
    """The codes of the thin bodies; None if they are to be found."""
    if folded(text) in ("auto", "none"):
        return None if folded(text) == "auto" else set()
    codes = {folded(name): code for code, name in names.items()}
    if unknown := [own.strip() for own in text.split(",") if folded(own) not in codes]:
        raise InputError(
            f"--thin names {listed(unknown)}, which is never logged. The rocks are: "
            f"{listed(names.values())}."
        )
    return {codes[folded(own)] for own in text.split(",")}


def _report_contradictions(samples: Samples, log: Log) -> None:
    if not samples.drillholes:
        return
    step = Drilling.of(samples, True).step
    holes = samples.units()
    a, b = KDTree(samples.points).query_pairs(step / 2, output_type="ndarray").T
    if len(clashes := a[(holes[a] != holes[b]) & (samples.values[a, 0] != samples.values[b, 0])]):
        place = ", ".join(f"{axis:.10g}" for axis in samples.points[clashes[0]].round(1))
        log.warning(
            f"Holes that pass within {step / 2:.2g} of each other log different rocks at "
            f"{counted(len(clashes), 'place')}, as at ({place}). The bodies there are a "
            "compromise, and a cell holds the sample nearest its centre."
        )


def _fit_zone(zone: Zone, forced: set[int] | None, log: Log) -> _Bodies:
    samples = zone.samples if len(zone.samples) else zone.population
    codes = samples.values[:, 0]
    names = dict(samples.categories)
    units = samples.units()
    logged, counts = np.unique(codes.astype(int), return_counts=True)
    order = np.argsort(-counts, kind="stable")
    kept = [
        int(logged[n])
        for n in order[:_MOST_BODIES]
        if counts[n] >= _FEWEST_SAMPLES or n == order[0]
    ]
    if rare := [names[code] for code in logged if code not in kept]:
        log.warning(
            f"These rocks{zone.where} have under {_FEWEST_SAMPLES} samples, or are not among the "
            f"{_MOST_BODIES} commonest, so they fill only their samples' cells: "
            f"{listed(rare, 12)}. Join them to others with --groups."
        )
    gaps = gaps_to_other_holes(samples)
    spacing = (
        float(np.quantile(gaps, 0.7))
        if units.any()
        else float(np.ptp(samples.points, axis=0).max()) / 10
    )
    found = _Bodies(spacing or 1.0, {code: len(np.unique(units[codes == code])) for code in kept})
    if lone := [
        names[code] for code, holes in found.holes.items() if holes == 1 and samples.drillholes > 1
    ]:
        log.warning(
            f"One hole gives no shape, so these rocks are only lumps round it: {listed(lone)}."
        )
    rows = np.random.default_rng(0).permutation(np.flatnonzero(np.isin(codes, kept)))[:_MOST_HIDDEN]
    rivals = kept if len(kept) > 1 else []
    log.progress("Fitting", 0)
    models = log.each(
        lambda code: SignedDistance(samples, codes == code, found.spacing, log), rivals
    )
    found.distances = dict(zip(rivals, models, strict=True))
    hidden = log.each(lambda own: own.evidence(samples.points[rows], units[rows]), models)
    evidence = dict(zip(rivals, hidden, strict=True))

    weights = np.sqrt(samples.weights[rows]) + 1e-3  # Between the drilled and the whole ground.

    def forecast(bodies: list[int]) -> tuple[Floats, Floats]:
        """The logit of these bodies among themselves, and its chances for the hidden samples."""
        among = np.isin(codes[rows], bodies)
        own = np.array([evidence[code] for code in bodies])
        classes = np.argmax(codes[rows][among] == np.array(bodies)[:, None], axis=0)
        logit = calibrate(own[..., among], classes, weights[among], len(np.unique(units)))
        return logit, chances(own, logit)

    massive = dict(zip(rivals, forecast(rivals)[1], strict=True)) if rivals else {}
    for code in kept[::-1]:  # The rarest first, since one body must remain to fill the space.
        figures = found.figures[code] = {"shape": "massive", "holes": found.holes[code]}
        wanted = None if forced is None else code in forced
        name = names[code] + zone.where
        why = "--thin says so"
        if wanted is not False and len(found.massive) > 1:
            vein, why = _vein(samples, codes == code, bool(wanted), name)
            if vein:
                truth = codes[rows] == code
                thin, thick = (
                    float(np.mean((own - truth) ** 2)) for own in (vein.hidden[rows], massive[code])
                )
                figures |= {"brier_thin": round(thin, 5), "brier_massive": round(thick, 5)}
                why = (
                    f"its Brier score at hidden holes is {thin:.2g} as thin, {thick:.2g} as massive"
                )
                if wanted or thin < max(thick, _WELL_FORECAST * truth.var()):
                    found.veins[code] = vein
                    figures |= {"shape": "thin", "thickness": float(f"{vein.thickness:.3g}")}
                    figures |= {"misses": vein.vein.misses, **_attitude(vein.vein.axes[2])}
        elif wanted:
            raise InputError("--thin leaves no rock to fill the space between. Leave the host out.")
        elif wanted is None:
            why = "it fills the space between the others"
        log.info(f"{name} is {figures['shape']}: {why}.")
    if len(found.massive) > 1:
        found.logit = forecast(found.massive)[0]
    return found


def _vein(samples: Samples, inside: Mask, forced: bool, name: str) -> tuple[Fit | None, str]:
    """Or else why the intercepts do not suit one."""
    drilling = Drilling.of(samples, True) if samples.drillholes else None
    found = drilling and intercepts_of(drilling, inside)
    if not (drilling and found and len(found.holes) >= FEWEST_HITS):
        if forced:
            raise InputError(
                f"Two walls need {FEWEST_HITS} drillholes through {name}. Change --thin."
            )
        return None, f"under {FEWEST_HITS} drillholes cross it"
    if found.share < _IN_ONE_INTERCEPT and not forced:
        return None, "holes cross it several times"
    vein = fit_vein(found.entries, found.exits, found.holes, samples.points, down_holes(drilling))
    thin = forced or vein.thickness < _THIN * vein.width
    return (vein, "") if thin else (None, "it is thick for its width")


def _attitude(normal: Floats) -> dict[str, float]:
    x, y, z = normal * (np.sign(normal[2]) or 1)
    return {
        "dip": round(float(np.degrees(np.arccos(min(z, 1)))), 1),
        "dip_direction": round(float(np.degrees(np.arctan2(x, y)) % 360), 1),
    }


METHOD = Method(fit, lambda *_: Footprint(24, 1, 64))
