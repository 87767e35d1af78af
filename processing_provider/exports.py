"""Layers that only QGIS can read, written to temporary files for the worker."""

from __future__ import annotations

import contextlib
import math
import re
import shutil
from pathlib import Path
from typing import Any

from qgis import core as qgs

from .child import Stopped
from .engine import EngineError
from .translation import tr

WKT = qgs.QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED


def _file_name(layer_name: str, ending: str) -> str:
    """Messages and the record name an input by its file, so the file takes the layer's name."""
    return (re.sub(r"[^\w-]+", "_", layer_name).strip("_")[:60] or "layer") + ending


class FeatureExport:
    """The features of a source: selected, filtered, edited, in memory or in a database."""

    def __init__(self, source: Any, name: str) -> None:
        self._source = source
        self._name = name
        self._fields = source.fields()
        self._type = source.wkbType()
        self._crs = source.sourceCrs()

    def _features(self) -> Any:
        """An iterator must end on the thread that made it, or GDAL keeps a pointer to it."""
        if not isinstance(self._source, qgs.QgsProcessingFeatureSource):
            return self._source.getFeatures()
        # The core repairs polygons itself.
        unchecked = qgs.QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
        return self._source.getFeatures(qgs.QgsFeatureRequest(), unchecked)

    def write(self, folder: Path, context: Any, feedback: Any) -> Path:
        path = folder / _file_name(self._name, ".gpkg")
        options = qgs.QgsVectorFileWriter.SaveVectorOptions()
        options.driverName = "GPKG"
        options.layerName = "features"
        options.fileEncoding = "UTF-8"
        # The layer's own fields may be called fid or geom, and hold anything.
        options.layerOptions = ["FID=orecast_fid", "GEOMETRY_NAME=orecast_geom", "SPATIAL_INDEX=NO"]
        writer = qgs.QgsVectorFileWriter.create(
            str(path), self._fields, self._type, self._crs, context.transformContext(), options
        )
        try:
            for feature in self._features():
                if feedback.isCanceled():
                    raise Stopped
                if writer.hasError() or not writer.addFeature(feature):
                    text = tr(
                        "'{layer}' cannot be passed to the engine ({reason}). "
                        "Save it as a GeoPackage, and use that."
                    )
                    raise EngineError(text.format(layer=self._name, reason=writer.errorMessage()))
        finally:
            del writer  # Closes the file.
        return path


class MeshExport:
    """A mesh file that was given a CRS in QGIS. The core finds that in a .prj file beside it."""

    def __init__(self, path: str, crs: str) -> None:
        self._path = Path(path)
        self._crs = crs

    def write(self, folder: Path, context: Any, feedback: Any) -> Path:
        path = Path(shutil.copyfile(self._path, folder / self._path.name))
        path.with_suffix(".prj").write_text(self._crs, "utf-8")
        return path


class RasterExport:
    """A raster that is no plain file, or whose CRS or nodata was set in QGIS."""

    def __init__(self, layer: Any) -> None:
        self._provider = layer.dataProvider().clone()
        self._source = layer.source() if layer.providerType() == "gdal" else None
        self._name = layer.name()
        self._place = (layer.width(), layer.height(), layer.extent(), layer.crs())
        self._nodata = [
            layer.dataProvider().userNoDataValues(band + 1) for band in range(layer.bandCount())
        ]

    def write(self, folder: Path, context: Any, feedback: Any) -> Path:
        path = folder / _file_name(self._name, ".tif")
        if not (self._copy(path) if self._source else self._draw(path, context)):
            text = tr("'{layer}' cannot be passed to the engine. Save it as GeoTIFF, and use that.")
            raise EngineError(text.format(layer=self._name))
        return path

    def _copy(self, path: Path) -> bool:
        """Cell for cell. QGIS itself would resample a rotated raster."""
        from osgeo import gdal

        crs = self._place[3]
        changed = {"outputSRS": crs.toWkt(WKT)} if crs != self._provider.crs() else {}
        with contextlib.suppress(RuntimeError, ValueError):
            copy = gdal.Translate(str(path), self._source, outputType=gdal.GDT_Float64, **changed)
            # QGIS may show a rotated raster with one more band, for its corners.
            for number, ranges in enumerate(self._nodata[: copy.RasterCount], 1) if copy else ():
                band = copy.GetRasterBand(number)
                values = band.ReadAsArray()
                for span in ranges:  # An open end is NaN.
                    values[~((values < span.min()) | (values > span.max()))] = math.nan
                band.WriteArray(values)
            return copy is not None
        return False

    def _draw(self, path: Path, context: Any) -> bool:
        pipe = qgs.QgsRasterPipe()
        nuller = qgs.QgsRasterNuller()
        for band, ranges in enumerate(self._nodata, 1):
            nuller.setNoData(band, ranges)
        pipe.set(self._provider)
        pipe.insert(1, nuller)
        writer = qgs.QgsRasterFileWriter(str(path))
        failed = not self._place[0] or writer.writeRaster(
            pipe, *self._place, context.transformContext()
        )
        return not failed
