"""Domains given as wireframe solids."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats, Integers
from ...deposit.domains import OUTSIDE, DomainMap
from ...errors import InputError
from ...geometry.meshes import Shells, areas, closed, parts_that_meet
from ...geometry.shares import Heights, measure, share_out
from ...geometry.solids import (
    MOST_LEAK,
    RayIntercepts,
    Solids,
    even_points,
    leak,
    with_cavities,
    without_surfaces,
)
from ...grid import Grid
from ...progress import Log
from ...units import ratio
from ...wording import counted, free_name, listed
from .. import crs as systems
from ..tables.categories import read_names
from ..tables.table import Table
from .faces import Bodies, polygon_triangles, projected_faces
from .meshes import mesh_crs, read_mesh
from .polygons import check_count, polygon_crs

_NOTABLE_LEAK = 0.002
_NOTABLE_OVERLAP = 0.005
_NOTABLE_STEP = 0.05  # Of a solid's thickness.
_FOOT = 0.3048
_FARTHEST = 20  # From the samples, in multiples of their extent.


class ClosedBody(NamedTuple):
    name: str
    shells: Shells
    volume: float


@dataclass(frozen=True, eq=False)
class SolidDomains(DomainMap):
    """Where solids overlap, the smallest wins. Among equals, the name that sorts last."""

    names: tuple[str, ...]
    crs: str | None
    bodies: tuple[ClosedBody, ...]  # One for each name, the largest first.
    height_unit: float | None = None  # In metres, if their CRS states it.

    @cached_property
    def _solids(self) -> Solids:
        return Solids([body.shells for body in self.bodies])

    @cached_property
    def _labels(self) -> Integers:
        return np.array([*(self.names.index(body.name) for body in self.bodies), OUTSIDE], np.int16)

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        return self._solids.low, self._solids.high

    @property
    def outline(self) -> Floats:
        return np.concatenate([body.shells.triangles.reshape(-1, 3) for body in self.bodies])

    @property
    def has_levels(self) -> bool:
        return True

    @property
    def bulk(self) -> tuple[float, float]:
        thicknesses = (2 * body.volume / areas(body.shells.triangles).sum() for body in self.bodies)
        return sum(body.volume for body in self.bodies), min(thicknesses)

    @property
    def figures(self) -> dict[str, Any]:
        return {"solids": [_describe(self.bodies[index]) for index in self._labels[:-1].argsort()]}

    def projected(self, crs: str | None) -> SolidDomains:
        if systems.same(self.crs, crs):
            return self if crs in (None, self.crs) else replace(self, crs=crs)
        bodies = []
        for body in self.bodies:
            moved = projected_faces(body.shells.triangles, self.crs, crs)
            if self.height_unit and crs:
                moved[..., 2] *= ratio(self.height_unit, systems.unit_in_metres(crs))
            if np.isnan(moved).any():
                raise InputError(f"The solid {body.name} cannot be projected. Check its CRS.")
            bodies.append(_body(body.name, body.shells._replace(triangles=moved)))
        return replace(self, crs=crs, bodies=tuple(bodies), height_unit=None)

    def locate(self, points: Floats) -> Integers:
        return self._labels[self._solids.locate(points)]

    def paint(self, grid: Grid) -> Integers:
        return self.cover(grid)[0]

    def cover(self, grid: Grid, ground: Heights | None = None) -> tuple[Integers, Floats]:
        def pierce(places: Floats) -> RayIntercepts:
            found = self._solids.pierce(places)
            return found._replace(solids=self._labels[found.solids])

        parts, shares = measure(grid, pierce, len(self.names), ground)
        return share_out(parts, grid), shares

    def require_near(self, points: Floats) -> None:
        """An undrilled solid may lie beside those that have samples."""
        low = points.min(axis=0)
        high = points.max(axis=0)
        meshes = (body.shells.triangles for body in self.bodies)
        boxes = [(mesh.min(axis=(0, 1)), mesh.max(axis=(0, 1))) for mesh in meshes]
        gaps = [np.maximum(start - high, low - end).max() for start, end in boxes]
        far = int(np.argmax(gaps))
        if min(gaps) > 0 or gaps[far] > _FARTHEST * (high - low).max():
            body = self.bodies[far]
            places = (", ".join(f"{v:.0f}" for v in corner) for corner in (*boxes[far], low, high))
            raise InputError(
                "The solid {} lies from ({}) to ({}), nowhere near the samples, which lie from "
                "({}) to ({}). {}".format(body.name, *places, _likely_slip(body, points))
            )


def read_solids(files: Sequence[Any], log: Log) -> SolidDomains:
    found: list[tuple[str, str, Shells]] = []
    crs = None
    unit = None
    for index, given in enumerate(files):
        log.progress("Reading", index / len(files))
        source, bodies = read_mesh(given, "--domains", log)
        check_count(len(bodies), source.name)
        stem = source.path.stem
        stated = mesh_crs(source, log)
        crs = crs or systems.as_wkt(stated)
        scale, its_unit = _heights_in(stated, crs)
        unit = unit or its_unit
        for name, faces in bodies.items():
            bodies[name] = projected_faces(faces, systems.as_wkt(stated), crs) * [1, 1, scale]
        solids, surfaces = _closed_bodies(bodies, stem, source.name, log)
        if not solids:
            raise InputError(
                f"'{source.name}' is an open surface, or a solid that is cut short, so it has no "
                "inside. Give a ground surface as --topography, and --domains closed solids."
            )
        if source.path.suffix.lower() in (".stl", ".ply"):
            _report_rounding(solids, source.name, log)
        lone = len(solids) == 1 and not surfaces and not source.part
        found += [(stem if lone else name, stem, shells) for name, shells in solids.items()]
    uses = Counter(name.casefold() for name, _, _ in found)
    named = dict[str, Shells]()
    for name, stem, shells in found:
        clashes = uses[name.casefold()] > 1 and name != stem
        named[free_name(f"{stem} {name}" if clashes else name, named)] = shells
    return replace(_domains(named, crs, log), height_unit=unit)


def solids_of_layer(table: Table, field: str | None) -> SolidDomains | None:
    """None unless its polygons are the faces of closed solids."""
    if table.geometry is None or not table.geometry.has_z.any():
        return None
    shapes = np.asarray(table.geometry.values)
    spatial = table.geometry.has_z.to_numpy()
    names = np.full(len(shapes), "")
    if field:
        names = read_names(table, table.find(field, "--domain-field"))
    crs = polygon_crs(table)
    scale, unit = _heights_in(table.geometry.crs, crs)
    bodies: Bodies = {}
    for name in sorted(set(names[spatial])):
        if len(faces := polygon_triangles(shapes[spatial & (names == name)])):
            bodies[str(name)] = faces * [1, 1, scale]
    solids, _ = _closed_bodies(bodies, "domain", table.name, table.log)
    if not solids:
        table.log.info(f"The polygons of '{table.name}' close no solid, so they count in plan.")
        return None
    return replace(_domains(solids, crs, table.log), height_unit=unit)


def _heights_in(stated: Any, crs: str | None) -> tuple[float, float | None]:
    """What brings the heights of a `stated` CRS to the unit of `crs`, and that unit if it does."""
    if not (size := systems.height_unit(stated)):
        return 1, None
    unit = 1 if crs is None or systems.in_degrees(crs) else systems.unit_in_metres(crs)
    return ratio(size, unit), unit


def _domains(named: dict[str, Shells], crs: str | None, log: Log) -> SolidDomains:
    check_count(len(named), "--domains")
    bodies = sorted(map(_body, named, named.values()), key=lambda body: (-body.volume, body.name))
    for body in bodies:
        if not body.volume:
            raise InputError(f"The solid {body.name} is flat, and holds nothing. Leave it out.")
        _report_mending(body, log)
    domains = SolidDomains(tuple(sorted(named)), crs, tuple(bodies))
    if len(bodies) > 1:
        _report_overlaps(domains, log)
    return domains


def _report_mending(body: ClosedBody, log: Log) -> None:
    sizes = areas(body.shells.triangles)
    given = len(sizes) - body.shells.patches
    message = f"The solid {body.name} holds {body.volume:.4g}, in {counted(given, 'triangle')}."
    faults = [
        counted(count, kind[:-1].replace("_", " ").replace("non ", "non-"))
        for kind, count in body.shells.defects._asdict().items()
        if count
    ]
    if faults:
        message += f" It was mended: {listed(faults)}."
    patched = sizes[given:].sum() / sizes.sum()
    if patched > _NOTABLE_LEAK:
        log.warning(f"{message} Patches over holes are {patched:.1%} of its skin.")
    else:
        log.info(message)


def _report_rounding(solids: dict[str, Shells], file: str, log: Log) -> None:
    """Single precision has steps of half a metre at a northing of 7,000,000."""
    for name, shells in solids.items():
        corners = shells.triangles
        step = float(np.spacing(np.float32(np.abs(corners).max())))
        thickness = 2 * Solids([shells]).volumes(2**14)[0] / areas(corners).sum()
        if step > _NOTABLE_STEP * thickness and np.array_equal(corners, np.float32(corners)):
            log.warning(
                f"'{file}' stores coordinates in steps of {step:.2g}, and {name} is about "
                f"{thickness:.2g} thick, so its volume may be off. Export it as OBJ or DXF."
            )


def _report_overlaps(domains: SolidDomains, log: Log) -> None:
    losses = []
    for index, body in enumerate(domains.bodies[:-1]):
        log.check()
        alone = Solids([body.shells])
        rays = alone.low[:2] + even_points(2**13) * (alone.high - alone.low)[:2]
        whole = alone.pierce(rays)
        left = domains._solids.pierce(rays)
        kept = (left.tops - left.bottoms)[left.solids == index].sum()
        lost = 1 - kept / ((whole.tops - whole.bottoms).sum() or kept or 1)
        if lost > _NOTABLE_OVERLAP:
            losses.append(f"{body.name} loses {lost:.1%}")
    if losses:
        log.warning(f"Solids overlap, and the smaller one wins: {listed(losses, 10)}.")


def _likely_slip(body: ClosedBody, points: Floats) -> str:
    slips = {
        "Its x and y seem to be swapped": points[:, [1, 0, 2]],
        "It seems to be in feet, and the samples in metres": points / _FOOT,
        "It seems to be in metres, and the samples in feet": points * _FOOT,
        "Its z seems to be depth, not elevation": points * [1, 1, -1],
        "It seems to have been saved with y upward": points[:, [0, 2, 1]] * [1, 1, -1],
    }
    solid = Solids([body.shells])
    slip = next((text for text, moved in slips.items() if np.any(solid.locate(moved) >= 0)), None)
    if slip:
        return f"{slip}: export it like the samples."
    return "It may be in another CRS: export it like the samples, or put its .prj file beside it."


def _describe(body: ClosedBody) -> dict[str, Any]:
    triangles = len(body.shells.triangles) - body.shells.patches
    figures = {"name": body.name, "volume": float(f"{body.volume:.5g}"), "triangles": triangles}
    return figures | body.shells.defects._asdict()


def _body(name: str, shells: Shells) -> ClosedBody:
    rays = int(np.clip(100 * len(shells.triangles), 2**15, 2**18))
    return ClosedBody(name, shells, float(Solids([shells]).volumes(rays)[0]))


def _closed_bodies(
    bodies: Bodies, whole: str, file: str, log: Log
) -> tuple[dict[str, Shells], list[str]]:
    """The bodies that close, and the names of those that stay open.

    A body without a name is called `whole`, as are parts that close only together.
    """
    bodies = _joined_at_rims(bodies)
    shells = {name or whole: closed(faces) for name, faces in bodies.items()}
    leaks = {name: leak(shell) for name, shell in shells.items()}
    loose = [name for name in bodies if leaks[name or whole] > _NOTABLE_LEAK]
    if len(loose) > 1:
        joined = closed(np.concatenate([bodies[name] for name in loose]))
        together = leak(joined)
        if together < min(leaks[name or whole] for name in loose) / 2:
            shells = {name: shell for name, shell in shells.items() if leaks[name] <= _NOTABLE_LEAK}
            name = free_name(whole, shells)
            shells[name] = joined
            leaks[name] = together
    for name, shell in shells.items():
        shells[name], lost = without_surfaces(shell)
        if lost:
            leaks[name] = leak(shells[name])
            log.warning(f"{name} has {counted(lost, 'face')} in open surfaces, which are left out.")
    surfaces = [name for name in shells if leaks[name] > MOST_LEAK]
    solids = {name: with_cavities(shell) for name, shell in shells.items() if name not in surfaces}
    for name, solid in solids.items():
        if count := int(np.sum(solid.signs < 0)):
            log.warning(
                f"{name} has {counted(count, 'shell')} wholly inside another, taken as cavities. "
                "If they are solids of their own, give each its own name or file."
            )
    if solids and surfaces:
        log.warning(f"'{file}' also has open surfaces, left out: {listed(surfaces, 10)}.")
    return solids, surfaces


def _joined_at_rims(bodies: Bodies) -> Bodies:
    """Parts that meet along their open edges, as a tube and its caps do, are one body.

    It has the name of the largest, or none if it is all that the file holds.
    """
    if len(bodies) < 2:
        return bodies
    groups = parts_that_meet(list(bodies.values()))
    joined = {}
    for group in np.unique(groups):
        names = [name for name, its in zip(bodies, groups, strict=True) if its == group]
        name = max(names, key=lambda name: areas(bodies[name]).sum()) if groups.any() else ""
        joined[name] = np.concatenate([bodies[name] for name in names])
    return joined
