"""The formats of ensembles, layers and meshes.

QGIS imports this module, so it keeps to the standard library of Python 3.9.
"""

from __future__ import annotations

from typing import NamedTuple


class EnsembleFormat(NamedTuple):
    """To add one, write its reader and writer in `io/rasters/` and list it below."""

    driver: str  # GDAL's name for it.
    most_bands: int  # GDAL, and so QGIS, drops any further bands.
    signatures: tuple[bytes, ...]  # How a file starts. Any other file is read as GeoTIFF is.
    reader: str  # As module:class.
    writer: str


GEOTIFF = EnsembleFormat("GTiff", 65_535, (), "geotiff:GdalStack", "geotiff:GeotiffWriter")
NETCDF = EnsembleFormat(
    "netCDF",
    32_768,
    (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF"),
    "netcdf:NetcdfStack",
    "netcdf:NetcdfWriter",
)
ENSEMBLE_FORMATS = {"tif": GEOTIFF, "tiff": GEOTIFF, "nc": NETCDF}
LAYER_DRIVERS = {"gpkg": "GPKG", "csv": "CSV", "shp": "ESRI Shapefile", "geojson": "GeoJSON"}
MESH_ENDINGS = (".obj", ".stl", ".ply", ".dxf", ".ts", ".tsurf", ".gocad", ".dtm", ".str")
EXPORT_PREFIX = "orecast-export-"  # Of a folder that QGIS fills for one run, and then removes.


def format_for(suffix: str) -> EnsembleFormat:
    """The format in which an ensemble is written to a path that ends so."""
    return ENSEMBLE_FORMATS.get(suffix.lower().lstrip("."), GEOTIFF)


def format_of(head: bytes) -> EnsembleFormat:
    """The format of a raster, by its first bytes."""
    formats = ENSEMBLE_FORMATS.values()
    return next((known for known in formats if head.startswith(known.signatures)), GEOTIFF)
