"""Refuse a run that cannot fit, before any long work. help/limits.md states these limits."""

from __future__ import annotations

import contextlib
import shutil
from dataclasses import dataclass
from pathlib import Path

import psutil

from ...errors import InputError
from ...grid import Grid
from ...io.ensembles import most_bands
from ...wording import in_bytes
from .grids import round_up

MOST_CELLS = 2_000_000_000  # Kernels number cells with 32 bits.
_VALUE_BYTES = 4
_PREPARING_BYTES = 48  # For each cell: masks, the path and the search tables, while being built.
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def free_memory() -> int:
    free = int(psutil.virtual_memory().available)
    for path in _CONTAINER_LIMITS:
        with contextlib.suppress(OSError, ValueError):
            free = min(free, int(Path(path).read_text()))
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


def require_bands(bands: int, path: Path, remedy: str) -> None:
    if bands > (most := most_bands(path)):
        raise InputError(
            f"'{path.name}' would have {bands:,} bands, and QGIS reads at most {most:,} "
            f"in this format. {remedy}"
        )


@dataclass(frozen=True)
class Demand:
    """What a simulation asks of the machine."""

    realizations: int
    variables: int
    working_bytes: float  # For each cell, over all threads.
    output: Path | None

    def check_grid(self, grid: Grid) -> None:
        """The limits that hold whichever cells are filled."""
        stored = _VALUE_BYTES * self.realizations * self.variables
        each = _PREPARING_BYTES + self.working_bytes + (0 if self.output else stored)
        free = free_memory()
        if grid.cells > min(MOST_CELLS, free / each):
            room = free_disk(self.output) / stored if self.output else MOST_CELLS
            raise InputError(
                f"The grid has {grid.cells:,} cells ({grid}). They need about "
                f"{in_bytes(grid.cells * each)} of memory and {in_bytes(grid.cells * stored)} of "
                f"disk; {in_bytes(free)} of memory are free, and the most cells is {MOST_CELLS:,}. "
                f"{_fitting_size(grid, min(MOST_CELLS, free / each, room))}"
            )
        if self.output:
            each_has = self.variables * grid.shape[0]
            fitting = most_bands(self.output) // each_has
            require_bands(
                each_has * self.realizations,
                self.output,
                f"Use --realizations {fitting:,} or fewer, or fewer levels."
                if fitting
                else "Use a larger --cell-height.",
            )

    def check_disk(self, grid: Grid, filled: int) -> None:
        """Nodata compresses to almost nothing, so only the filled cells count."""
        if self.output:
            needed = _VALUE_BYTES * self.realizations * self.variables * filled
            fitting = grid.cells * free_disk(self.output) / needed
            require_disk(needed, self.output, f"fewer realizations. {_fitting_size(grid, fitting)}")


def _fitting_size(grid: Grid, cells: float) -> str:
    long_axes = sum(count > 1 for count in grid.size) or 1
    factor = (1.2 * grid.cells / max(cells, 1)) ** (1 / long_axes)
    sizes = ",".join(f"{round_up(size * factor):g}" for size in grid.cell_size)
    return f"--cell-size {sizes} would fit, as would a smaller extent."
