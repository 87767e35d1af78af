"""Refuse a run that cannot fit, before any long work. help/limits.md states these limits."""

from __future__ import annotations

import contextlib
import math
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import psutil

from ..errors import InputError
from ..grid import Grid
from ..rounding import round_up
from ..wording import in_bytes

if TYPE_CHECKING:
    from ..methods.method import Method

MOST_CELLS = 2_000_000_000  # Kernels number cells with 32 bits.
MOSTLY_FILLED = 0.75  # From this share of the cells on, grades are stored without compression.
_VALUE_BYTES = 4
PROGRAM_BYTES = 4e8  # Python, the libraries and the compiled kernels.
_CGROUP = Path("/sys/fs/cgroup")
_CGROUP_FILES = (  # In versions 2 and 1: the limit, the use, and the prefix of the page cache.
    ("memory.max", "memory.current", ""),
    ("memory/memory.limit_in_bytes", "memory/memory.usage_in_bytes", "total_"),
)


def free_memory() -> int:
    """In a container, at most its limit less what it uses. The page cache counts as free."""
    free = int(psutil.virtual_memory().available)
    for limit, use, prefix in _CGROUP_FILES:
        with contextlib.suppress(OSError, ValueError):
            room = int((_CGROUP / limit).read_text()) - int((_CGROUP / use).read_text())
            lines = (_CGROUP / use).with_name("memory.stat").read_text().splitlines()
            sizes = dict(map(str.split, lines))
            room += sum(int(sizes.get(f"{prefix}{age}_file", 0)) for age in ("active", "inactive"))
            free = min(free, max(room, 0))
    return free


def free_disk(path: Path) -> int:
    return shutil.disk_usage(path.parent).free


def require_memory(needed: float, what: str, remedy: str) -> None:
    if needed > (free := free_memory()):
        raise InputError(
            f"{what} needs about {in_bytes(needed)} of memory, and {in_bytes(free)} are free. "
            + remedy
        )


def require_disk(needed: float, path: Path, remedy: str) -> None:
    if needed > (free := free_disk(path)):
        raise InputError(
            f"'{path.name}' needs up to {in_bytes(needed)}, and its disk has {in_bytes(free)} "
            f"free. Choose another disk, or {remedy}"
        )


@dataclass(frozen=True)
class Demand:
    """What a simulation asks of the machine."""

    realizations: int
    variables: int
    working_bytes: float  # For each cell, in a thread at work on a batch of any size.
    output: Path | None
    budget: float | None = None  # In bytes.
    prepared_bytes: float = 48  # For each cell, whatever the threads.
    points: int = 1  # Simulated in each cell, and averaged.
    in_batches: float = math.inf  # The bytes that they should keep to, though one always runs.

    @classmethod
    def of(
        cls,
        method: Method,
        realizations: int,
        variables: int = 1,
        output: Path | None = None,
        memory: float | None = None,
        discretization: Any = None,
    ) -> Demand:
        """That of a method. `memory` is in gigabytes."""
        points = method.averaged_points(discretization)
        working = method.working_bytes * variables * points
        prepared = method.prepared_bytes * points
        budget = memory and 1e9 * memory
        return cls(realizations, variables, working, output, budget, prepared, points)

    @property
    def realization_bytes(self) -> float:
        """For each cell of a zone's window, and each realization in a batch."""
        values = self.points + 1 if self.points > 1 else 1  # The points, and their average.
        return _VALUE_BYTES * self.variables * values + 2 * self.points

    @property
    def merging_bytes(self) -> float:
        """For each cell to fill and each realization, where zones are merged in a copy."""
        return _VALUE_BYTES * (self.variables + 1)

    @property
    def storing_bytes(self) -> float:
        """For each cell: scratch for writing one realization, or with no output all of them."""
        held = 0 if self.output else _VALUE_BYTES * self.realizations
        return self.variables * (6 + held) + 8

    @property
    def least_bytes(self) -> float:
        """For each cell, making one realization at a time."""
        working = self.working_bytes + self.realization_bytes
        return self.prepared_bytes + working + self.storing_bytes

    def spare(self, needed: float) -> float:
        """What is left of the budget after the least that the run needs, which must fit."""
        needed += PROGRAM_BYTES
        if self.budget is not None and needed > self.budget:
            raise InputError(
                f"Even one realization at a time needs about {in_bytes(needed)}, which is more "
                f"than --memory allows. Give --memory {math.ceil(needed / 1e8) / 10:g} or more, "
                f"or use larger cells{'' if self.output else ', or give an output file'}."
            )
        return math.inf if self.budget is None else self.budget - needed

    def check_grid(self, grid: Grid) -> None:
        """The limits that hold whichever cells are filled."""
        stored = _VALUE_BYTES * self.realizations * self.variables
        each = self.least_bytes
        free = free_memory()
        if grid.cells > min(MOST_CELLS, free / each):
            room = free_disk(self.output) / stored if self.output else MOST_CELLS
            raise InputError(
                f"The grid has {grid.cells:,} cells ({grid}). They need about "
                f"{in_bytes(grid.cells * each)} of memory and {in_bytes(grid.cells * stored)} of "
                f"disk; {in_bytes(free)} of memory are free, and the most cells is {MOST_CELLS:,}. "
                f"{_fitting_size(grid, min(MOST_CELLS, free / each, room))}"
            )
        self.spare(grid.cells * each)

    def check_disk(self, grid: Grid, filled: int) -> None:
        """Nodata compresses to almost nothing, so then only the filled cells count."""
        if self.output:
            filled = filled if filled < MOSTLY_FILLED * grid.cells else grid.cells
            needed = _VALUE_BYTES * self.realizations * self.variables * filled
            fitting = grid.cells * free_disk(self.output) / needed
            require_disk(needed, self.output, f"fewer realizations. {_fitting_size(grid, fitting)}")


def _fitting_size(grid: Grid, cells: float) -> str:
    long_axes = sum(count > 1 for count in grid.size) or 1
    factor = (1.2 * grid.cells / max(cells, 1)) ** (1 / long_axes)
    sizes = ",".join(f"{round_up(size * factor):g}" for size in grid.cell_size)
    return f"--cell-size {sizes} would fit, as would a smaller extent."
