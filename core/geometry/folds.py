"""The middle surface of a thin body, and the places that unfolding it gives."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
import scipy
from scipy.spatial.transform import Rotation

from ..arrays import Floats, Integers
from ..grid import Grid, centres, step_vectors
from ..jit import kernel
from .meshes import areas
from .solids import RayCaster

_NODES = 40_000
_FEWEST_CELLS = 50
_STRETCH = 8
_THIN = 0.2  # The thickness, over the lesser of length and width.


@dataclass(frozen=True, eq=False)
class Fold:
    """A surface, as offsets from the plane that fits it best.

    Unfolding moves each place along that plane's normal, until the surface lies in the plane.
    Volumes stay the same, and so do the body's overall strike and dip.
    """

    origin: Floats
    axes: Floats  # Rows: two along the plane, then its normal.
    step: float
    offsets: Floats  # At nodes so far apart along the first two axes.
    turn: Floats = field(default_factory=lambda: np.eye(3))  # Of rows, after unfolding.

    @property
    def centre(self) -> Floats:
        return self.origin + np.array(self.offsets.shape) * self.step / 2 @ self.axes[:2]

    def facing(self, normal: Floats) -> Fold:
        """Also turned, by as little as will do, so that its plane has this normal."""
        normal = normal * (np.sign(normal @ self.axes[2]) or 1)
        axis = np.cross(self.axes[2], normal)
        sine = np.linalg.norm(axis)
        angle = math.atan2(sine, normal @ self.axes[2])
        return replace(self, turn=Rotation.from_rotvec(axis * angle / (sine or 1)).as_matrix().T)

    def offsets_at(self, points: Floats) -> Floats:
        """Beyond the surface, those of its edge."""
        nodes = (points.reshape(-1, 3) - self.origin) @ (self.axes[:2].T / self.step)
        found = np.empty(len(nodes))
        _interpolate(self.offsets, nodes, found)
        return found.reshape(points.shape[:-1])

    def unfolded(self, points: Floats) -> Floats:
        flat = points - self.offsets_at(points)[..., None] * self.axes[2]
        return self.centre + (flat - self.centre) @ self.turn

    def layered(self, points: Floats) -> Floats:
        """Unfolded and stretched across, so that what is nearest lies in the same layer."""
        flat = self.unfolded(points) - self.origin
        return flat + (_STRETCH - 1) * np.outer(flat @ self.axes[2], self.axes[2])

    def slopes_at(self, points: Floats) -> Floats:
        """The gradient of the offsets, as (point, xyz)."""
        steps = self.step * self.axes[:2]
        rises = self.offsets_at(points[:, None] + steps) - self.offsets_at(points[:, None] - steps)
        return rises @ self.axes[:2] / (2 * self.step)


def best_axes(points: Floats, weights: Floats | None = None) -> Floats:
    """Unit rows along which the points spread most, less and least."""
    return np.linalg.eigh(np.cov((points - points[0]).T, aweights=weights))[1].T[::-1].copy()


def fold_of_cells(grid: Grid, shares: Floats, thin_only: bool) -> Fold | None:
    """Halfway between the walls of the body that fills so much of each cell.

    Of several lenses above one another, it passes through their centre of mass.
    """
    cells = np.argwhere(shares > 0)
    if len(cells) < _FEWEST_CELLS:
        return None
    points = centres(grid, cells)
    volumes = shares[shares > 0] * math.prod(grid.cell_size)
    axes = best_axes(points, volumes)
    local = points @ axes.T
    low = local.min(axis=0)
    finest = float(np.linalg.norm(step_vectors(grid) @ axes[:2].T, axis=1).max())
    step, _, shape = _lattice(low, local.max(axis=0), finest)
    nodes = np.ravel_multi_index(tuple(np.rint((local - low)[:, :2] / step).astype(int).T), shape)
    mass, moment = (
        scipy.ndimage.gaussian_filter(np.bincount(nodes, w, math.prod(shape)).reshape(shape), 1.0)
        for w in (volumes, volumes * (local[:, 2] - low[2]))
    )
    usual = float(np.median(mass.ravel()[nodes])) / step**2
    if thin_only and usual > _THIN * np.ptp(local[:, 1]):
        return None
    weights = np.minimum(mass / step**2 / usual, 1) ** 2  # A blunt edge, cut askew, is no fold.
    weights[weights < 0.01] = 0
    return _fold(axes, low, step, moment / np.maximum(mass, 1e-300), weights, usual / 8)


def fold_of_surface(heights: Callable[[Floats], Floats], low: Floats, high: Floats) -> Fold | None:
    """From elevations, over a box. None if the surface is not there."""
    _, nodes, shape = _lattice(low, high)
    points = np.column_stack([nodes, heights(nodes)]).reshape(*shape, 3)
    a = points[:-1, :-1]
    b = points[1:, :-1]
    c = points[1:, 1:]
    d = points[:-1, 1:]
    triangles = np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, 3)
    return fold_of_sheet(triangles[~np.isnan(triangles).any(axis=(1, 2))])


def fold_of_sheet(triangles: Floats) -> Fold | None:
    """From an open mesh of any dip."""
    if not areas(triangles).any():
        return None
    axes = _plane_of(triangles)
    turned = triangles @ axes.T
    low = turned.min(axis=(0, 1))
    high = turned.max(axis=(0, 1))
    step, nodes, shape = _lattice(low, high)
    offsets = RayCaster(turned).highest(nodes).reshape(shape)
    return _fold(axes, low, step, np.nan_to_num(offsets - low[2]), 1.0 * ~np.isnan(offsets), 0)


def _plane_of(triangles: Floats) -> Floats:
    sides = (triangles + np.roll(triangles, 1, axis=1)) / 2  # They give a face's exact moments.
    return best_axes(sides.reshape(-1, 3), np.repeat(areas(triangles), 3))


def _lattice(low: Floats, high: Floats, finest: float = 0) -> tuple[float, Floats, tuple[int, int]]:
    span = (high - low)[:2]
    step = max(float(np.sqrt(span.prod() / _NODES)), float(span.max()) / 2000, finest)
    first, second = (span // step).astype(int) + 2
    return step, low[:2] + step * np.indices((first, second)).reshape(2, -1).T, (first, second)


def _fold(
    axes: Floats, low: Floats, step: float, offsets: Floats, weights: Floats, smoothing: float
) -> Fold:
    level = np.average(offsets, weights=weights)
    offsets = offsets - level
    total, mass = (
        scipy.ndimage.gaussian_filter(layer, smoothing / step)
        for layer in (offsets * weights, weights)
    )
    nearest: Integers = scipy.ndimage.distance_transform_edt(weights == 0, None, False, True)
    origin = (low + np.array([0, 0, level])) @ axes
    return Fold(origin, axes, step, total[tuple(nearest)] / mass[tuple(nearest)])


@kernel
def _interpolate(table: Floats, nodes: Floats, found: Floats) -> None:
    for n in range(len(nodes)):
        u = min(max(nodes[n, 0], 0), table.shape[0] - 1.000001)
        v = min(max(nodes[n, 1], 0), table.shape[1] - 1.000001)
        i = int(u)
        j = int(v)
        near = table[i, j] + (v - j) * (table[i, j + 1] - table[i, j])
        far = table[i + 1, j] + (v - j) * (table[i + 1, j + 1] - table[i + 1, j])
        found[n] = near + (u - i) * (far - near)
