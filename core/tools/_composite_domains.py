"""What `composite` tells of domains and of unassayed core."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..arrays import Floats
from ..drillholes.composites import (
    by_length,
    contacts,
    majority,
    whole_holes,
)
from ..drillholes.intervals import Intervals, cut, intersect
from ..io.drillholes.database import Drillholes
from ..io.layers import free_name
from ..problem.domains import DomainMap
from ..progress import Log
from ..spec.composite import Composite
from ..wording import listed


def flag(layer: Any, domains: DomainMap, log: Log) -> dict[str, Any]:
    """Add the column of domains, blank outside them. Returns the figures."""
    points = layer.get_coordinates(include_z=True).to_numpy()
    domains.require_near(points)
    labels = domains.locate(points)
    names = np.array([*domains.names, None], object)[labels]
    layer.insert(layer.columns.get_loc("length") + 1, free_name("domain", layer), names)
    counts = {name: int(np.sum(labels == label)) for label, name in enumerate(domains.names)}
    (log.info if any(counts.values()) else log.warning)(
        f"Composites by domain: {listed(f'{name} {n:,}' for name, n in counts.items())}; "
        f"{len(labels) - sum(counts.values()):,} outside."
    )
    return {"domains": counts, **domains.figures}


def describe_unassayed(
    holes: Drillholes,
    lacking: Floats,
    sampled: Intervals,
    domains: DomainMap | None,
    options: Composite,
    log: Log,
) -> dict[str, Any]:
    """The share of the core that has no assay at all: in all, and by hole, rock and domain."""
    whole = whole_holes(holes.ends)
    pieces = cut(whole, contacts(holes.rocks)) if holes.rocks else whole
    pieces = by_length(pieces, max(options.length / 2, whole.length.sum() / 1e6))
    piece, _, shared = intersect(pieces, sampled)
    bare = (pieces.length - np.bincount(piece, shared, len(pieces))).clip(0)

    def shares(labels: Any, names: dict[int, str]) -> dict[str, float]:
        members = {name: labels == label for label, name in names.items()}
        return {
            n: round(bare[m].sum() / pieces.length[m].sum(), 4)
            for n, m in members.items()
            if m.any()
        }

    by_hole = (lacking[whole.hole] / whole.length).clip(0).round(4).tolist()
    found: dict[str, Any] = {
        "share": round(float(bare.sum() / pieces.length.sum()), 4),
        "by_hole": dict(zip(holes.names[whole.hole].tolist(), by_hole, strict=True)),
        "by_rock": shares(majority(pieces, holes.rocks), dict(holes.categories))
        if holes.rocks
        else {},
        "by_domain": {},
    }
    if domains:
        labels = domains.locate(holes.paths.locate(pieces.hole, pieces.middle))
        found["by_domain"] = shares(labels, dict(enumerate(domains.names)))
    if found["share"]:
        parts = (f"{n} {own:.0%}" for n, own in (found["by_domain"] or found["by_rock"]).items())
        fate = (
            "counts as barren" if options.unassayed == "barren" else "has no grade; see --unassayed"
        )
        within = f" ({shown})" if (shown := listed(parts, 12)) else ""
        log.info(f"{found['share']:.0%} of the core is unassayed{within}, and {fate}.")
    return found
