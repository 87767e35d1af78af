"""Open and write ensembles in any format of `formats.ENSEMBLE_FORMATS`."""

from __future__ import annotations

import contextlib
import os
import pkgutil
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from ...arrays import Floats
from ...ensemble import Ensemble, FileEnsemble, Layout, MemoryEnsemble
from ...errors import InputError
from ...formats import format_for, format_of
from ...result import Result
from ...run.limits import MOSTLY_FILLED
from ..source import Source


def open_ensemble(path: str | os.PathLike[str]) -> Ensemble:
    """Open a GeoTIFF or NetCDF file of realizations. No values are read, and no file stays open.

    In a raster that Orecast did not write, each band counts as one realization.
    """
    return open_stack(Source.existing(path, "the ensemble"))


def open_stack(source: Source) -> FileEnsemble:
    reader = pkgutil.resolve_name(f"{__package__}.{format_of(source.head(16)).reader}")
    return reader(source)


def as_ensemble(given: Any, flag: str) -> Ensemble:
    """An ensemble from a path, a tool's result or an `Ensemble`."""
    given = given.data if isinstance(given, Result) else given
    return given if isinstance(given, Ensemble) else open_stack(Source.existing(given, flag))


def most_bands(path: str | os.PathLike[str]) -> int:
    return format_for(Path(path).suffix).most_bands


@contextlib.contextmanager
def writing(
    path: Path, layout: Layout, record: Mapping[str, Any], threads: int = 1, filled: float = 0.0
) -> Iterator[Callable[[int, Floats], None]]:
    """A function that writes one member, given as (variable, level, row, column).

    Compression removes empty cells, but saves only an eighth of a grade's bytes, and takes about
    as long as simulating it. So it is left out where the `filled` share of the cells is large.
    """
    compressed = bool(layout.categories) or filled < MOSTLY_FILLED
    make_writer = pkgutil.resolve_name(f"{__package__}.{format_for(path.suffix).writer}")
    writer = make_writer(path, layout, record, threads, compressed)
    try:
        yield writer.write
    except BaseException:
        with contextlib.suppress(Exception):
            writer.close()
        raise
    writer.close()
    writer.verify()


def write_stack(path: Path, layout: Layout, record: Mapping[str, Any], values: Floats) -> None:
    """Write (variable, member, level, row, column) at once."""
    with writing(path, layout, record) as write:
        for member in range(layout.members):
            write(member, values[:, member])


@contextlib.contextmanager
def storing(
    layout: Layout,
    record: Mapping[str, Any],
    path: Path | None,
    threads: int = 1,
    filled: float = 0.0,
) -> Iterator[tuple[Callable[[int, Floats], None], Callable[[], Ensemble]]]:
    """A function that stores a realization, and one that gives them all back afterwards."""
    if path:
        with writing(path, layout, record, threads, filled) as write:
            yield write, lambda: open_ensemble(path)
    else:
        held = MemoryEnsemble(layout, record)
        yield held.write, lambda: held


def require_bands(bands: int, path: Path, remedy: str) -> None:
    if bands > (most := most_bands(path)):
        raise InputError(
            f"'{path.name}' would have {bands:,} bands, and QGIS reads at most {most:,} "
            f"in this format. {remedy}"
        )
