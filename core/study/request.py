"""What the user asks of a study. Whatever is left open, the study chooses and explains."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Request:
    """The parameters of `study` but for its drill tables. help/study.md explains each."""

    cutoff: Sequence[float] | None = None
    equivalent: str | None = None
    condition: str | None = None
    limits: str | None = "auto"
    density: float | str | None = None
    domains: Any = None
    domain_field: str | None = None
    topography: Any = None
    grid: Any = None
    grade_unit: str | None = None
    length_unit: str = "auto"
    block_size: Sequence[float] | None = None
    cell_size: Sequence[float] | None = None
    reach: float | None = None
    plane: Sequence[float] | None = None
    follow_surface: Any = None
    groups: str | None = None
    shell_cutoff: float | None = None
    top_cut: str | None = "auto"
    unassayed: str = "auto"
    length: float | None = None
    method: str = "auto"
    deposit: str | None = None  # Its name.
    production: float | None = None
    realizations: int = 40
    seed: int | None = None
