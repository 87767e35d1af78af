"""Limits between grades, such as CuS <= CuT or 1.43 * Fe + SiO2 + LOI <= 100.

Each grade on the lesser side is taken as its share of the room that the limit leaves it, after the
grades that are written before it. Any shares up to 1 then give grades that keep the limit, and a
sum that always comes near its limit does so again, since its last share is near 1.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter
from typing import NoReturn

import numpy as np

from ...arrays import Floats, Integers, Mask
from ...errors import InputError
from ...formulas import Formula, Use, parse_sides
from ..stepwise import borrowed_pairs

_USE = Use("--limits", "CuS <= CuT; 1.43 * Fe + SiO2 + Al2O3 <= 100")
_ROUNDING = 1e-5  # Relative. Rasters hold 32 bits.


@dataclass(frozen=True, eq=False)
class Limit:
    """weights @ grades <= most"""

    text: str
    weights: Floats
    most: float
    bounded: tuple[int, ...]  # The grades on its lesser side, as they are written.

    def broken(self, values: Floats) -> Mask:
        """Of (variable, place). A bounded grade that is missing counts as 0."""
        terms = [
            weight * (np.nan_to_num(values[v]) if v in self.bounded else values[v]).astype(float)
            for v, weight in enumerate(self.weights)
            if weight
        ]
        return np.sum(terms, axis=0) - self.most > _ROUNDING * np.abs(terms).sum(axis=0)


def parse_limits(text: str, names: Sequence[str]) -> list[Limit]:
    """
    >>> (limit,) = parse_limits("CuT >= CuS + CuCN", ["CuT", "CuCN", "CuS"])
    >>> limit.weights.tolist(), limit.most, limit.bounded
    ([-1.0, 1.0, 1.0], 0.0, (2, 1))
    """
    limits = [_parse_limit(item.strip(), names) for item in text.split(";") if item.strip()]
    bounded = [v for limit in limits for v in limit.bounded]
    if twice := [names[v] for v in bounded if bounded.count(v) > 1]:
        _refuse(text, f"limits {twice[0]} twice", "Put it on the lesser side of only one")
    try:
        Rooms.of(limits, np.zeros(len(names)))
    except CycleError:
        _refuse(text, "limits grades by each other, in a circle", "Leave one limit out")
    return limits


def _parse_limit(text: str, names: Sequence[str]) -> Limit:
    lesser, comparison, greater = parse_sides(text, names, _USE)
    if comparison.compare in (np.greater, np.greater_equal):
        lesser, greater = greater, lesser
    elif comparison.compare not in (np.less, np.less_equal):
        _refuse(text, "is no inequality")
    zeros = np.zeros(len(names))
    excess = Formula(text, (*lesser.steps, *greater.steps, np.subtract))
    weights = excess.slopes(zeros).round(12)
    linear = np.allclose(weights, excess.slopes(np.sqrt(np.arange(2, len(names) + 2))))
    if not (linear and lesser.variables and all(weights[v] > 0 for v in lesser.variables)):
        _refuse(text, "has no sum of grades, each times a positive factor, on its lesser side")
    return Limit(" ".join(text.split()), weights, 0.0 - float(excess.of(zeros)), lesser.variables)


def _refuse(text: str, fault: str, remedy: str = f"Write it like: {_USE.example}") -> NoReturn:
    raise InputError(f"--limits '{text}' {fault}. {remedy}.")


@dataclass(frozen=True, eq=False)
class Room:
    """How far one grade may rise above its `floor`: a constant, and a weight for each other."""

    variable: int
    floor: float
    constant: float
    weights: Floats
    gain: float = 1  # A block's share of its room, over the mean share of its points.

    @property
    def givers(self) -> list[int]:
        return np.flatnonzero(self.weights).tolist()

    def left(self, values: Floats) -> Floats:
        given = sum(self.weights[v] * values[v].astype(float) for v in self.givers)
        return np.full(values.shape[1:], self.constant) + given

    def size(self, values: Floats) -> Floats:
        return np.maximum(self.left(values), 0)

    def share(self, values: Floats) -> Floats:
        """NaN where there is no room."""
        size = self.size(values)
        return np.minimum(
            (values[self.variable] - self.floor) / np.where(size > 0, size, np.nan), 1
        )


@dataclass(frozen=True, eq=False)
class Rooms:
    """Each comes after those of the grades that give it. Values are (variable, ...)."""

    rooms: Sequence[Room]

    @classmethod
    def of(cls, limits: Sequence[Limit], floors: Floats) -> Rooms:
        rooms = {}
        for limit in limits:
            for place, variable in enumerate(limit.bounded):
                later = list(limit.bounded[place:])
                own = limit.weights[variable]
                constant = (limit.most - limit.weights[later] @ floors[later]) / own
                weights = -limit.weights / own
                weights[later] = 0
                rooms[variable] = Room(variable, floors[variable], constant, weights)
        order = TopologicalSorter({v: room.givers for v, room in rooms.items()}).static_order()
        return cls([rooms[v] for v in order if v in rooms])

    def settled(self, values: Floats) -> Floats:
        """Each measured grade is lowered to its room, where it is beyond it."""
        settled = self._completed(values)
        for room in self.rooms:
            own = settled[room.variable]
            np.minimum(own, room.floor + np.nan_to_num(room.size(settled), nan=np.inf), out=own)
        return np.where(np.isnan(values), np.nan, settled)

    def shares(self, values: Floats) -> Floats:
        completed = self.settled(self._completed(values))
        shares = completed.copy()
        for room in self.rooms:
            shares[room.variable] = room.share(completed)
        return shares

    def to_grades(self, values: Floats) -> None:
        """From shares, in place."""
        for room in self.rooms:
            size = room.size(values)
            shares = np.clip(room.gain * values[room.variable], 0, 1)
            values[room.variable] = room.floor + np.where(size == 0, 0, shares * size)

    def in_blocks(self, values: Floats, blocks: Integers) -> Rooms:
        """For shares and rooms that are both averaged. The samples in each block show the gain."""
        rooms = []
        for room in self.rooms:
            known = ~np.isnan(shares := room.share(values))
            sizes = room.size(values)[known]
            group = np.unique(blocks[known], return_inverse=True)[1]
            apart = (
                np.bincount(group, shares[known]) / np.bincount(group) @ np.bincount(group, sizes)
            )
            rooms.append(
                replace(room, gain=float(shares[known] @ sizes / apart) if apart > 0 else 1)
            )
        return Rooms(rooms)

    def _completed(self, values: Floats) -> Floats:
        """A sample with a grade, but not with those that give its room, is lent them.

        It takes them and the share from the sample that is nearest in that grade. They then make up
        the difference, from the last to the first.
        """
        values = values.astype(float)
        for room in reversed(self.rooms):
            own = values[room.variable]
            shares = room.share(values)
            lone = np.flatnonzero(~np.isnan(own) & np.isnan(room.size(values)))
            if not len(lone) or np.isnan(shares).all():
                continue
            lenders = borrowed_pairs(np.arange(len(own)) + 0 * shares, own)[lone].astype(int)
            lacking = np.isnan(values[room.givers][:, lone])
            for giver, lacks in zip(room.givers, lacking, strict=True):
                values[giver, lone[lacks]] = values[giver, lenders[lacks]]
            wanted = (own[lone] - room.floor) / np.where(shares > 0, shares, 1)[lenders]
            for giver, lacks in zip(room.givers[::-1], lacking[::-1], strict=True):
                rows = lone[lacks]
                short = wanted[lacks] - room.left(values[:, rows])
                short *= (short > 0) | (shares[lenders[lacks]] > 0)
                lent = values[giver, rows]
                values[giver, rows] = np.maximum(
                    lent + short / room.weights[giver], lent.clip(max=0)
                )
        return values


def floors_of(values: Floats) -> Floats:
    """0, or less for such as a loss on ignition that is a gain."""
    return np.fmin.reduce(values, axis=1, initial=0)
