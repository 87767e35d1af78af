"""Vector layers and plain tables, in and out."""

from __future__ import annotations

import contextlib
import re
import shutil
import struct
import tempfile
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..errors import InputError
from ..formats import LAYER_DRIVERS
from ..progress import Log
from ..wording import free_name
from .source import Source
from .staging import scratch_folder
from .tables.cells import is_number

if TYPE_CHECKING:
    import geopandas

_MISREAD = re.compile(r"[!\t\r\n]|;(?=[^/]*$)")
_LONGEST_SHAPEFILE_TEXT = 254  # In bytes.


def layer_types(source: Source) -> dict[str, str]:
    """Each layer's geometry type; no layers if the file is not a vector file."""
    pyogrio = _quiet_pyogrio()
    try:
        with _plain_path(source.path) as path:
            return {name: kind or "" for name, kind in pyogrio.list_layers(path)}
    except pyogrio.errors.DataSourceError:
        return {}


def read_layer(source: Source, prefer: str) -> pd.DataFrame:
    """The layer that the path names, or the only one, or the only one of the preferred type."""
    import geopandas
    import shapely
    from pyogrio.errors import DataLayerError, DataSourceError
    from pyproj.exceptions import CRSError

    layer = _choose_layer(source, prefer)
    pyogrio = _quiet_pyogrio()
    try:
        with _plain_path(source.path) as path:
            frame = pyogrio.read_dataframe(path, layer=layer, on_invalid="fix")
            if isinstance(frame, geopandas.GeoDataFrame) and frame.geometry.isna().any():
                stored = pyogrio.raw.read(path, layer=layer, columns=[])[2]
                faces = shapely.from_wkb(list(map(_as_polygons, stored)), on_invalid="ignore")
                shapes = np.where(frame.geometry.isna(), faces, frame.geometry)
                frame = frame.set_geometry(shapes, crs=frame.crs)
            return frame
    except (DataSourceError, DataLayerError, CRSError, UnicodeError) as error:
        raise InputError(f"'{source.name}' cannot be read ({error}). Export it again.") from error


def point_layer(fields: pd.DataFrame, points: Floats, crs: str | None) -> geopandas.GeoDataFrame:
    """A layer of (x, y) or (x, y, z); a row with a NaN has no geometry."""
    import geopandas
    import shapely

    geometry = np.where(np.isnan(points).any(axis=1), None, shapely.points(points))
    fields = fields.rename(columns={"geometry": free_name("geometry", fields)})
    return geopandas.GeoDataFrame(fields.reset_index(drop=True), geometry=geometry, crs=crs)


def write_layer(
    layer: pd.DataFrame,
    path: Path,
    append: bool = False,
    geometry_type: str | None = None,
    log: Log | None = None,
) -> None:
    """Write a layer or a plain table in the format that the extension names.

    A layer that may be empty needs its `geometry_type`, such as "Point Z". The names and the
    texts that a shapefile cuts short are told to `log`.
    """
    ending = path.suffix.lower()[1:]
    if ending == "csv":
        write_csv(_with_coordinates(layer), path, append)
        return
    log = log or Log()
    if ending == "geojson" and not append and getattr(layer, "crs", None) is None:
        log.warning(
            f"'{path.name}' has no CRS, and programs take such GeoJSON for longitude and latitude. "
            "A GeoPackage keeps a mine grid."
        )
    options: dict[str, Any] = {"append": append, "geometry_type": geometry_type}
    if ending == "gpkg":
        names = {"FID": free_name("fid", layer), "GEOMETRY_NAME": free_name("geom", layer)}
        options |= {"layer_options": names, "dataset_options": {"VERSION": "1.2"}}
    pyogrio = _quiet_pyogrio()
    try:
        with _plain_path(path, writing=True) as plain:
            pyogrio.write_dataframe(layer, plain, driver=LAYER_DRIVERS[ending], **options)
            if ending == "shp":
                written = pyogrio.read_info(plain.with_suffix(".dbf"))["fields"]
                _report_cuts(layer, written, path.name, log)
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
        raise OSError(str(error)) from error


def write_csv(
    table: pd.DataFrame, path: Path, append: bool = False, delimiter: str = ",", decimal: str = "."
) -> None:
    """UTF-8 that Excel recognises, with text that it would run as a formula kept as text."""

    def as_text(cell: Any) -> Any:
        risky = isinstance(cell, str) and len(cell) > 1 and cell[0] in ("=", "+", "-", "@", "\t")
        return "'" + cell if risky and not is_number(cell) else cell

    safe = table.rename(columns=as_text)
    for name in safe.select_dtypes(exclude=["number", "bool", "datetime"]):
        safe[name] = safe[name].astype(object).map(as_text)
    safe.to_csv(
        path,
        sep=delimiter,
        decimal=decimal,
        index=False,
        header=not append,
        mode="a" if append else "w",
        encoding="utf-8" if append else "utf-8-sig",
        lineterminator="\n",
    )


def _quiet_pyogrio() -> Any:
    """The library, without its warnings of measures, open rings or a mine grid's lack of a CRS.

    It has no option for this, and a filter cannot be taken away safely while other threads
    run. So the filters stay, and match nothing else. Adding one again does not repeat it.
    """
    import pyogrio

    for category in (RuntimeWarning, UserWarning):
        warnings.filterwarnings("ignore", category=category, module=r"pyogrio\b")
    return pyogrio


def _choose_layer(source: Source, prefer: str) -> str:
    layers = layer_types(source)
    layers.pop("layer_styles", None)
    if layers:
        fitting = [name for name, kind in layers.items() if prefer in kind]
        return source.choose(list(layers) if source.part or not fitting else fitting, "layer")
    path = source.path
    indexes = (path.with_suffix(ending) for ending in (".shx", ".SHX"))
    if path.suffix.lower() == ".shp" and not any(map(Path.exists, indexes)):
        raise InputError(
            f"'{path.name}' lacks its .shx file. Keep all files of a shapefile in one folder."
        )
    raise InputError(
        f"'{source.name}' is neither a vector layer nor a table that can be read. "
        "Save it as GeoPackage, CSV or .xlsx."
    )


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
        place += 9
        for _ in range(rings):
            place += 4 + 24 * struct.unpack_from("<I", changed, place)[0]
    return bytes(changed)


def _report_cuts(layer: pd.DataFrame, written: Iterable[str], name: str, log: Log) -> None:
    fields = layer.select_dtypes(exclude="geometry")
    for (wanted, cells), field in zip(fields.items(), written, strict=False):
        if field != str(wanted):
            log.warning(f"'{name}': the field '{wanted}' is written as '{field}'.")
        lengths = (len(str(cell).encode(errors="replace")) for cell in cells)
        if cells.dtype.kind == "O" and max(lengths, default=0) > _LONGEST_SHAPEFILE_TEXT:
            log.warning(f"'{name}': text in '{wanted}' is cut to {_LONGEST_SHAPEFILE_TEXT} bytes.")


def _with_coordinates(layer: pd.DataFrame) -> pd.DataFrame:
    """The geometry as columns: X, Y and Z for points, unless columns hold them; else WKT."""
    import geopandas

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


@contextlib.contextmanager
def _plain_path(path: Path, writing: bool = False) -> Iterator[Path]:
    """A path at which pyogrio finds this file or folder, with its companions.

    It splits a path at "!", as if into an archive and a member, and drops what follows ";" in a
    name. Such a file is copied to a temporary folder, and after `writing` is copied back.
    """
    path = path.absolute()
    if not _MISREAD.search(path.as_posix()):
        yield path
        return
    temporary = Path(tempfile.gettempdir())
    if _MISREAD.search((temporary / "layer").as_posix()):
        raise InputError(
            f"Both '{path}' and the temporary folder have a ! or ; in their path, which the "
            "library for layers misreads. Choose a plain name and folder."
        )
    with scratch_folder(temporary) as folder:
        plain = folder / _MISREAD.sub("_", path.name)
        try:
            _copy_parts(path, plain)
        except OSError as error:
            raise InputError(
                f"'{path}' has a ! or ; in its path, and could not be copied to a plain one "
                f"({error.strerror or error}). Rename the file or its folder."
            ) from error
        yield plain
        if writing:
            _copy_parts(plain, path)


def _copy_parts(path: Path, target: Path) -> None:
    """Copy all that has this stem, such as a shapefile's parts."""
    for part in path.parent.iterdir():
        if part.stem == path.stem:
            copy: Any = shutil.copytree if part.is_dir() else shutil.copyfile
            copy(part, target.with_suffix(part.suffix))
