"""An ensemble as a block model for other software: points, CSV, GSLIB text or VTK."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..ensemble import Ensemble, Layout, layout_of, read_window
from ..errors import InputError
from ..grid import Window, rotated
from ..progress import Log
from ..wording import free_name
from .layers import point_layer, write_csv, write_layer

_GSLIB_NODATA = -999
_VALUES_A_CHUNK = 2_000_000
_MOST_FIELDS = {".gpkg": 1990, ".shp": 250}


def field_names(layout: Layout) -> list[str]:
    """A name without spaces for each variable and member, such as Cu_1 or Cu_P90."""
    members = layout.labels or [str(layout.number(member)) for member in range(layout.members)]
    names = ["X", "Y", "Z", "DX", "DY", "DZ"]
    for variable in layout.variables:
        for member in members:
            names.append(free_name(re.sub(r"[^\w.-]+", "_", f"{variable}_{member}"), names))
    return names[6:]


def write_points(ensemble: Ensemble, path: Path, z: float | None, log: Log) -> None:
    layout = layout_of(ensemble)
    suffix = path.suffix.lower()
    _note_codes(layout, log)
    if suffix == ".csv":
        _write_table(ensemble, path, z, log)
        return
    names = field_names(layout)
    most = _MOST_FIELDS.get(suffix, len(names))
    if len(names) > most:
        raise InputError(
            f"'{path.name}' would have {len(names):,} fields, and its format holds {most:,}. "
            "Keep fewer with --realization, or write CSV."
        )
    long = [name for name in names if len(name.encode()) > 10]
    if suffix == ".shp" and long:
        raise InputError(
            f"A shapefile would cut the field name '{long[0]}' to 10 letters. Write .gpkg instead."
        )
    for index, (points, fields) in enumerate(_tables(ensemble, z, log)):
        if len(points) or not index:
            kind = "Point Z" if points.shape[1] == 3 else "Point"
            write_layer(point_layer(fields, points, layout.grid.crs), path, index > 0, kind, log)


def write_block_model(ensemble: Ensemble, path: Path, z: float | None, log: Log) -> None:
    _note_codes(layout_of(ensemble), log)
    writers = {".csv": _write_table, ".vtk": _write_vtk}
    writers.get(path.suffix.lower(), _write_gslib)(ensemble, path, z, log)


def _all_fields(layout: Layout) -> list[str]:
    return field_names(layout) if layout.shares is None else [*field_names(layout), "SHARE"]


def _slabs(ensemble: Ensemble, z: float | None, log: Log) -> Iterator[tuple[Floats, Floats]]:
    """(cell, xyz) and (cell, field) of every cell, x fastest, then y northwards, then z upwards."""
    layout = layout_of(ensemble)
    grid = ensemble.grid
    levels, rows, columns = grid.shape
    height = max(_VALUES_A_CHUNK // (columns * layout.members * len(layout.variables)), 1)
    for level in range(levels):
        for south in range(rows, 0, -height):
            log.progress("Writing", (level + 1 - south / rows) / levels)
            band = slice(max(south - height, 0), south)
            window: Window = (slice(level, level + 1), band, slice(None))
            values = np.concatenate(
                [
                    read_window(ensemble, variable, range(layout.members), window)
                    for variable in range(len(layout.variables))
                ]
            )[:, 0, ::-1]
            if layout.shares is not None:
                values = np.concatenate([values, layout.shares[window][:, ::-1]])
            x, y = (axis.ravel() for axis in np.meshgrid(grid.x, grid.y[band][::-1]))
            points = np.column_stack([x, y, np.full(len(x), grid.z[level])])
            points = rotated(points, grid.azimuth, grid.origin).round(9)
            if z is not None:
                points[:, 2] = z
            yield points, values.reshape(len(values), -1).T


def _tables(ensemble: Ensemble, z: float | None, log: Log) -> Iterator[tuple[Floats, pd.DataFrame]]:
    """The centres and the fields of the cells with data; `z` is that of a level cut from 3D."""
    layout = layout_of(ensemble)
    names = field_names(layout)
    for points, values in _slabs(ensemble, z, log):
        filled = ~np.isnan(values[:, : len(names)]).all(axis=1)
        fields = pd.DataFrame(values[filled], columns=_all_fields(layout))
        if layout.categories:
            fields = fields.astype(dict.fromkeys(names, "Int32"))
        yield points[filled, : 2 if layout.grid.ndim == 2 and z is None else 3], fields


def _note_codes(layout: Layout, log: Log) -> None:
    if named := [f"{code} = {name}" for code, name in layout.categories if name != str(code)]:
        log.info(f"The block model holds codes: {', '.join(named)}.")


def _write_table(ensemble: Ensemble, path: Path, z: float | None, log: Log) -> None:
    """A row for each cell with data: its centre, its size and its values."""
    sizes = dict(zip(("DX", "DY", "DZ"), ensemble.grid.cell_size, strict=False))
    for index, (points, fields) in enumerate(_tables(ensemble, z, log)):
        place = pd.DataFrame(points, columns=list("XYZ"[: points.shape[1]])).assign(**sizes)
        write_csv(pd.concat([place, fields], axis=1), path, append=index > 0)


def _write_gslib(ensemble: Ensemble, path: Path, z: float | None, log: Log) -> None:
    """Every cell in GSLIB's order, with the counts as the title and the centres as columns."""
    names = ["X", "Y", "Z", *_all_fields(layout_of(ensemble))]
    with path.open("w", encoding="utf-8", newline="\n") as file:
        title = " ".join(map(str, ensemble.grid.shape[::-1]))
        file.write("\n".join([title, str(len(names)), *names, ""]))
        for points, values in _slabs(ensemble, z, log):
            rows = np.hstack([points, np.nan_to_num(values, nan=_GSLIB_NODATA)])
            np.savetxt(file, rows, ["%.15g"] * 3 + ["%.9g"] * values.shape[1])


def _write_vtk(ensemble: Ensemble, path: Path, z: float | None, log: Log) -> None:
    """Legacy binary structured points, with the values as cell data and nodata as NaN."""
    layout = layout_of(ensemble)
    grid = ensemble.grid
    if grid.azimuth:
        raise InputError("VTK's structured points cannot be rotated. Write CSV or GSLIB text.")
    names = _all_fields(layout)
    corners = [count + 1 for count in grid.size]
    lines = [
        "# vtk DataFile Version 3.0\nOrecast block model\nBINARY\nDATASET STRUCTURED_POINTS",
        "DIMENSIONS {} {} {}".format(*corners, 1),
        "ORIGIN {!r} {!r} {!r}".format(*grid.origin, z or 0.0),
        "SPACING {!r} {!r} {!r}".format(*grid.cell_size, 1.0),
        f"CELL_DATA {grid.cells}\nFIELD values {len(names)}\n",
    ]
    with path.open("wb") as file:
        file.write("\n".join(lines).encode())
        for index, name in enumerate(names):
            log.progress("Writing", index / len(names))
            variable, member = divmod(index, layout.members)
            if variable < len(layout.variables):
                values = read_window(ensemble, variable, [member])[0, :, ::-1]
            else:
                values = ensemble.shares.reshape(grid.shape)[:, ::-1]
            file.write(f"{name} 1 {grid.cells} float\n".encode())
            file.write(values.astype(">f4").tobytes() + b"\n")
