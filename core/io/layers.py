"""Vector layers, in and out.

Reach vector files whose path pyogrio would take for an address.

It splits a path at "!", as if into an archive and a member, and drops what follows ";" in a
name. Such a file is read from a copy, and is written elsewhere and then moved.
"""

from __future__ import annotations

import contextlib
import re
import shutil
import struct
import tempfile
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..errors import InputError
from ..progress import Log
from .late import geopandas, pyogrio, pyproj, shapely
from .source import Source
from .staging import discard_folder, unfinished_folder
from .tables.cells import is_number

_DRIVERS = {".gpkg": "GPKG", ".shp": "ESRI Shapefile", ".geojson": "GeoJSON"}


def layer_types(source: Source) -> dict[str, str]:
    """Each layer's geometry type; no layers if the file is not a vector file."""
    try:
        with warnings.catch_warnings(), readable(source.path) as path:
            warnings.simplefilter("ignore")
            return {name: kind or "" for name, kind in pyogrio.list_layers(path)}
    except pyogrio.errors.DataSourceError:
        return {}


def read_layer(source: Source, prefer: str) -> pd.DataFrame:
    """The layer that the path names, or the only one, or the only one of the preferred type."""
    layers = layer_types(source)
    layers.pop("layer_styles", None)
    if not layers:
        _require_parts(source)
        raise InputError(
            f"'{source.name}' is neither a vector layer nor a table that can be read. "
            "Save it as GeoPackage, CSV or .xlsx."
        )
    fitting = [name for name, kind in layers.items() if prefer in kind]
    layer = source.choose(list(layers) if source.part or not fitting else fitting, "layer")
    try:
        with warnings.catch_warnings(), readable(source.path) as path:
            warnings.simplefilter("ignore")  # About measures and open rings, which do no harm.
            frame = pyogrio.read_dataframe(path, layer=layer, on_invalid="fix")
            if isinstance(frame, geopandas.GeoDataFrame) and frame.geometry.isna().any():
                stored = pyogrio.raw.read(path, layer=layer, columns=[])[2]
                faces = shapely.from_wkb(list(map(_as_polygons, stored)), on_invalid="ignore")
                shapes = np.where(frame.geometry.isna(), faces, frame.geometry)
                frame = frame.set_geometry(shapes, crs=frame.crs)
            return frame
    except _ogr_errors(pyproj.exceptions.CRSError, UnicodeError) as error:
        raise InputError(f"'{source.name}' cannot be read ({error}). Export it again.") from error


def _as_polygons(shape: bytes | None) -> bytes | None:
    """The WKB of a TIN or a polyhedral surface, which GEOS lacks, as that of a multipolygon."""
    if not shape or shape[0] != 1 or struct.unpack_from("<I", shape, 1)[0] not in (1015, 1016):
        return None
    changed = bytearray(shape)
    place = 9
    struct.pack_into("<I", changed, 1, 1006)
    while place < len(changed):
        struct.pack_into("<I", changed, place + 1, 1003)
        rings = struct.unpack_from("<I", changed, place + 5)[0]
        place = place + 9
        for _ in range(rings):
            place += 4 + 24 * struct.unpack_from("<I", changed, place)[0]
    return bytes(changed)


def _require_parts(source: Source) -> None:
    path = source.path
    if path.suffix.lower() == ".shp" and not any(
        path.with_suffix(ending).exists() for ending in (".shx", ".SHX")
    ):
        raise InputError(
            f"'{path.name}' lacks its .shx file. Keep all files of a shapefile in one folder."
        )


def _ogr_errors(*others: type[Exception]) -> tuple[type[Exception], ...]:
    return pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError, *others


def point_layer(fields: pd.DataFrame, points: Floats, crs: str | None) -> geopandas.GeoDataFrame:
    """A layer of (x, y) or (x, y, z); a row with a NaN has no geometry."""
    geometry = np.where(np.isnan(points).any(axis=1), None, shapely.points(points))
    fields = fields.rename(columns={"geometry": free_name("geometry", fields)})
    return geopandas.GeoDataFrame(fields.reset_index(drop=True), geometry=geometry, crs=crs)


def free_name(wanted: str, fields: Iterable[object]) -> str:
    """`wanted`, with a number added if a field has that name in any letter case."""
    taken = {str(field).casefold() for field in fields}
    name = wanted
    number = 1
    while name.casefold() in taken:
        number += 1
        name = f"{wanted}_{number}"
    return name


def write_layer(
    layer: pd.DataFrame,
    path: Path,
    append: bool = False,
    geometry_type: str | None = None,
    log: Log | None = None,
) -> None:
    """Write a layer or a plain table in the format that the extension names.

    A layer that may be empty needs its `geometry_type`, such as "Point Z". What the format
    changes, as a shapefile does long names, is told to `log`.
    """
    suffix = path.suffix.lower()
    if suffix == ".csv":
        write_csv(_with_coordinates(layer), path, append)
        return
    log = log or Log()
    if suffix == ".geojson" and not append and getattr(layer, "crs", None) is None:
        log.warning(
            f"'{path.name}' has no CRS, and programs take such GeoJSON for longitude and latitude. "
            "A GeoPackage keeps a mine grid."
        )
    options: dict[str, Any] = {}
    if suffix == ".gpkg":
        names = {"FID": free_name("fid", layer), "GEOMETRY_NAME": free_name("geom", layer)}
        options = {"layer_options": names, "dataset_options": {"VERSION": "1.2"}}
    try:
        with warnings.catch_warnings(record=True) as changes, writable(path) as reached:
            warnings.simplefilter("always")
            warnings.simplefilter("ignore", UserWarning)  # A mine grid has no CRS.
            pyogrio.write_dataframe(
                layer,
                reached,
                driver=_DRIVERS[suffix],
                append=append,
                geometry_type=geometry_type,
                **options,
            )
    except _ogr_errors() as error:
        raise OSError(str(error)) from error
    for change in changes:
        if change.category is RuntimeWarning:
            log.warning(f"'{path.name}': {str(change.message).rstrip('.')}.")


def _with_coordinates(layer: pd.DataFrame) -> pd.DataFrame:
    """The geometry as columns: X, Y and Z for points, unless columns hold them; else WKT."""
    if not isinstance(layer, geopandas.GeoDataFrame):
        return layer
    shapes = layer.geometry
    fields = pd.DataFrame(layer.drop(columns=layer.geometry.name))
    if not (shapes.dropna().geom_type == "Point").all():
        return fields.assign(**{free_name("WKT", fields): shapes.to_wkt()})
    numeric = [
        field.to_numpy(float, na_value=np.nan)
        for _, field in fields.select_dtypes("number").items()
    ]
    axes = {"X": shapes.x, "Y": shapes.y} | ({"Z": shapes.z} if shapes.has_z.any() else {})
    for place, (name, axis) in enumerate(axes.items()):
        known = axis.notna().to_numpy()
        if not any(np.array_equal(field[known], axis[known]) for field in numeric):
            fields.insert(min(place, fields.shape[1]), free_name(name, fields), axis.to_numpy())
    return fields


def write_csv(table: pd.DataFrame, path: Path, append: bool = False) -> None:
    """UTF-8 that Excel recognises, with text that it would run as a formula kept as text."""

    def as_text(cell: Any) -> Any:
        risky = isinstance(cell, str) and cell[:1] in ("=", "+", "-", "@", "\t")
        return "'" + cell if risky and not is_number(cell) else cell

    safe = table.rename(columns=as_text)
    for name in safe.select_dtypes(exclude=["number", "bool", "datetime"]):
        safe[name] = safe[name].astype(object).map(as_text)
    safe.to_csv(
        path,
        index=False,
        header=not append,
        mode="a" if append else "w",
        encoding="utf-8" if append else "utf-8-sig",
        lineterminator="\n",
    )


_MISREAD = re.compile(r"[!\t\r\n]|;(?=[^/]*$)")


def _is_misread(path: Path) -> bool:
    return bool(_MISREAD.search(path.as_posix()))


@contextlib.contextmanager
def readable(path: Path) -> Iterator[Path]:
    """A path at which pyogrio finds this file or folder, with its companions."""
    path = path.absolute()
    if not _is_misread(path):
        yield path
        return
    with _stand_in(path) as plain:
        try:
            for part, copy in _counterparts(path, plain):
                (shutil.copytree if part.is_dir() else shutil.copyfile)(part, copy)
        except OSError as error:
            raise InputError(
                f"'{path}' has a ! or ; in its path, and could not be copied to a plain one "
                f"({error.strerror or error}). Rename the file or its folder."
            ) from error
        yield plain


@contextlib.contextmanager
def writable(path: Path) -> Iterator[Path]:
    """A path at which pyogrio can write or extend this file. It is in place afterwards."""
    path = path.absolute()
    if not _is_misread(path):
        yield path
        return
    with _stand_in(path) as plain:
        for part, copy in _counterparts(path, plain):
            shutil.copyfile(part, copy)
        yield plain
        for copy, part in _counterparts(plain, path):
            shutil.copyfile(copy, part)


@contextlib.contextmanager
def _stand_in(path: Path) -> Iterator[Path]:
    parent = Path(tempfile.gettempdir())
    if _is_misread(parent / "layer"):
        raise InputError(
            f"Both '{path}' and the temporary folder have a ! or ; in their path, which the "
            "library for layers misreads. Choose a plain name and folder."
        )
    folder = unfinished_folder(parent)
    try:
        yield folder / _MISREAD.sub("_", path.name)
    finally:
        discard_folder(folder)


def _counterparts(path: Path, other: Path) -> list[tuple[Path, Path]]:
    """The files with this stem, such as a shapefile's parts, and their names at `other`."""
    parts = (part for part in path.parent.iterdir() if part.stem == path.stem)
    return [(part, other.with_suffix(part.suffix)) for part in parts]
