"""What an ensemble records of its samples' places, and which cells those speak for."""

from __future__ import annotations

import base64
import math
import zlib
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Floats, Integers
from ..geometry.traces import BESIDE_SPACINGS, Traces
from ..grid import Grid, centres
from ..samples import Samples
from .drilling import Drilling, scattered_reach

_MOST_POINTS = 6000
_MOST_QUERIES = 2_000_000
_UNITS_IN_A_STEP = 10


class HoleControl(NamedTuple):
    """The holes, and the distance between their samples."""

    traces: Traces
    step: float

    @property
    def distance(self) -> float:
        return self.traces.reach

    @property
    def extrapolated(self) -> str:
        return "beyond the outermost holes"

    @property
    def unsupported(self) -> str:
        return f"over half a local spacing, about {self.distance:g}, past the holes"

    def recorded(self) -> dict[str, Any]:
        """The nodes, in whole `unit`s from a corner. Each is packed as its change from the last."""
        traces = self.traces
        corner = traces.points.min(axis=0)
        unit = self.step / _UNITS_IN_A_STEP
        lengths = np.vstack([(traces.points - corner).T, traces.spacings]) / unit
        columns = np.vstack([np.rint(lengths), traces.holes, traces.runs])
        changes = np.diff(columns, prepend=0).astype("<i8")
        return {
            "step": self.step,
            "distance": self.distance,
            "corner": corner.tolist(),
            "unit": unit,
            "traces": base64.b64encode(zlib.compress(changes.tobytes())).decode(),
        }

    @classmethod
    def from_record(cls, stored: Mapping[str, Any]) -> HoleControl:
        changes = np.frombuffer(zlib.decompress(base64.b64decode(stored["traces"])), "<i8")
        *places, spacings, holes, runs = changes.reshape(6, -1).cumsum(axis=1)
        unit = float(stored["unit"])
        points = stored["corner"] + unit * np.column_stack(places)
        traces = Traces(points, unit * spacings, holes, runs, float(stored["distance"]))
        return cls(traces, float(stored["step"]))

    def classes(self, grid: Grid) -> Integers:
        """Each cell's, by the rule of the drilled volume.

        A cell counts if any part of it may, and as far past the holes' ends as beside them: a
        solid may well bend between its intercepts.
        """
        return self.traces.classes(grid, math.hypot(*grid.cell_size) / 2, BESIDE_SPACINGS)


class PointControl(NamedTuple):
    """Samples in no holes, the distance beyond which cells are extrapolated, and the reach.

    Earlier releases recorded drillholes in this way too.
    """

    points: Floats
    distance: float
    reach: float

    @property
    def extrapolated(self) -> str:
        return f"over {self.distance:g} from any sample"

    @property
    def unsupported(self) -> str:
        return f"over {self.reach:g} from any sample, the reach that their spacing allows"

    def recorded(self) -> dict[str, Any]:
        """A few thousand of the points, in whole `unit`s from a corner."""
        corner = self.points.min(axis=0)
        size = self.distance / 3
        while (
            len(rows := np.unique((self.points - corner) // size, axis=0, return_index=True)[1])
            > _MOST_POINTS
        ):
            size *= 1.3
        steps = np.rint((self.points[rows] - corner) / (unit := float(f"{size / 8:.2g}"))).astype(
            int
        )
        distances = {"spacing": max(self.distance, 2 * size), "reach": max(self.reach, 2 * size)}
        figures = {name: float(f"{distance:.3g}") for name, distance in distances.items()}
        return figures | {
            "corner": corner.tolist(),
            "unit": unit,
            "points": " ".join(map(str, steps.ravel())),
        }

    @classmethod
    def from_record(cls, stored: Mapping[str, Any]) -> PointControl:
        steps = np.array(stored["points"].split(), float).reshape(-1, 3)
        points = stored["corner"] + stored["unit"] * steps
        return cls(points, float(stored["spacing"]), float(stored["reach"]))

    def classes(self, grid: Grid) -> Integers:
        """Each cell's. One that may hold a place within a distance counts as within it."""
        stride = math.ceil((grid.cells / _MOST_QUERIES) ** (1 / grid.ndim))
        shape = tuple(-(-count // stride) for count in grid.shape)
        cells = np.minimum(
            np.indices(shape).reshape(3, -1).T * stride + stride // 2, np.array(grid.shape) - 1
        )
        limits = np.array([self.distance, self.reach]) + stride * math.hypot(*grid.cell_size) / 2
        tree = KDTree(self.points, balanced_tree=False)
        gaps = tree.query(centres(grid, cells), distance_upper_bound=limits[1], workers=-1)[0]
        found = np.searchsorted(limits, gaps).astype(np.int8).reshape(shape)
        return found[np.ix_(*(np.arange(count) // stride for count in grid.shape))]


Control = HoleControl | PointControl


def control_of(samples: Samples, keep_strays: bool = False) -> Control | None:
    if len(samples) < 2:
        return None
    if not samples.drillholes:
        reach = scattered_reach(samples.points)
        return PointControl(samples.points, reach / 2, reach)
    drilling = Drilling.of(samples, keep_strays)
    return HoleControl(drilling.traces, drilling.step)


def control_in(record: Mapping[str, Any]) -> Control | None:
    """That of a simulator's record. None if it has none, or a damaged one."""
    try:
        stored = record["control"]
        return (HoleControl if "traces" in stored else PointControl).from_record(stored)
    except (KeyError, TypeError, ValueError, AttributeError, zlib.error):
        return None
