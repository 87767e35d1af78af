"""A made-up zinc lode whose every grade is known, and holes drilled at it."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..arrays import Floats, Mask

_CENTRE = np.array([5000.0, 8000.0, 310.0])
_HALF_AXES = np.array([150.0, 85.0])  # Along the strike and down the dip.
_RANGES = np.array([110.0, 70.0, 10.0])
_WAVES = 200
_HOLE_DIP = 50
_HALO = 4
_OVERRUN = 25


class MadeUpLode:
    """A steep, warped lens that thins towards its rim."""

    def __init__(self, seed: int, strike: float = 30, dip: float = 70) -> None:
        self._generator = generator = np.random.default_rng(seed)
        self._strike = strike
        turn, tilt = np.radians([strike, dip])
        along, self._ahead = np.array(
            [[np.sin(turn), np.cos(turn), 0], [np.cos(turn), -np.sin(turn), 0]]
        )
        down = self._ahead * np.cos(tilt) - [0, 0, np.sin(tilt)]
        self._axes = np.array([along, down, np.cross(along, down)])
        spread = np.abs(
            generator.normal(size=(_WAVES, 1))
        )  # This makes the covariance exponential.
        self._frequencies = 3 * generator.normal(size=(_WAVES, 3)) / spread / _RANGES
        self._phases = generator.uniform(0, 2 * np.pi, _WAVES)

    def _local(self, points: Floats) -> Floats:
        local = (points - _CENTRE) @ self._axes.T
        local[:, 2] -= 9 * np.sin(local[:, 0] / 55)
        return local

    def holds(self, points: Floats) -> Mask:
        local = self._local(points)
        rim = np.sum((local[:, :2] / _HALF_AXES) ** 2, axis=1)
        return np.asarray((rim < 1) & (np.abs(local[:, 2]) < 6 - 3 * rim))

    def grades(self, points: Floats) -> Floats:
        """In %. The nugget is drawn anew at each call."""
        field = np.cos(self._local(points) @ self._frequencies.T + self._phases).sum(axis=1)
        score = field * np.sqrt(1.8 / _WAVES) + self._generator.normal(0, 0.1**0.5, len(points))
        return np.where(self.holds(points), 7, 0.15) * np.exp(0.5 * score)

    def tables(self, spacing: float = 35) -> dict[str, pd.DataFrame]:
        """By the parameters of `study`. Core is assayed only in and near the lode."""
        aims = np.mgrid[-175:176:spacing, -70:106:spacing].reshape(2, -1).T
        aims = aims[np.sum((aims / (_HALF_AXES + 0.8 * spacing)) ** 2, axis=1) < 1]
        aims = (
            _CENTRE + (aims + self._generator.normal(0, spacing / 9, aims.shape)) @ self._axes[:2]
        )
        up = self._ahead * np.cos(np.radians(_HOLE_DIP)) + [0, 0, np.sin(np.radians(_HOLE_DIP))]
        collars = []
        core = []
        for number, aim in enumerate(aims, 1):
            name = f"MU{number:02}"
            length = (412 + 5 * np.sin(aim[0] / 70) - aim[2]) / up[2]
            collar = aim + length * up
            depths = np.arange(int(length) + _OVERRUN)
            points = collar - np.outer(depths + 0.5, up)
            inside = self.holds(points)
            assayed = np.convolve(inside, np.ones(2 * _HALO + 1), "same") > 0
            assayed |= ~inside.any() & (np.abs(self._local(points)[:, 2]) < _HALO)
            rocks = np.where(inside, "sulphide", np.where(depths < 6, "till", "shale"))
            grades = np.where(assayed, self.grades(points).round(2), np.nan)
            collars.append([name, *collar.round(2), len(depths)])
            columns = {"hole": name, "from": depths, "to": depths + 1}
            core.append(pd.DataFrame(columns | {"Zn_pct": grades, "rock": rocks}))
        starts = pd.DataFrame(collars, columns=["hole", "east", "north", "elevation", "depth"])
        rows = pd.concat(core, ignore_index=True)
        beds = rows.groupby(((rows.rock != rows.rock.shift()) | (rows["from"] == 0)).cumsum())
        direction = {"depth": 0, "dip": -_HOLE_DIP, "azimuth": (self._strike + 270) % 360}
        return {
            "collars": starts,
            "surveys": starts[["hole"]].assign(**direction),
            "intervals": rows.drop(columns="rock").dropna(),
            "lithology": beds.agg({"hole": "first", "from": "min", "to": "max", "rock": "first"}),
        }
