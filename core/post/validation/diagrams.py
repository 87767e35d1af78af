"""What the report is to draw, without saying how."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...arrays import Floats

REALIZATIONS = "realizations"
SAMPLES = "samples"
MODEL = "model"
IMAGE = "training image"


@dataclass(frozen=True, eq=False)
class Series:
    """`low` and `high` bound the realizations, or are error bars. Unjoined, it is dots."""

    source: str
    x: Floats
    y: Floats
    low: Floats | None = None
    high: Floats | None = None
    joined: bool = True


@dataclass(frozen=True, eq=False)
class Chart:
    title: str
    across: str
    up: str
    series: Sequence[Series]
    diagonal: bool = False  # Whether the two axes should agree.
    from_zero: bool = False
    ticks: Sequence[str] = ()  # The names of x = 0, 1, 2, ...


@dataclass(frozen=True, eq=False)
class Picture:
    """(row, column) with the first row at the bottom."""

    title: str
    across: str
    up: str
    values: Floats
    extent: tuple[float, float, float, float]
    limits: tuple[float, float]
    signed: bool = False
    names: Sequence[str] = ()  # Of the values 0, 1, 2, ..., if they are categories.
    to_scale: bool = False


@dataclass(frozen=True, eq=False)
class Diagram:
    caption: str
    panels: Sequence[Chart | Picture]
