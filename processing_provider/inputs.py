"""The values of Processing parameters, as values that the worker can read."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis import core as qgs

from ..core.spec import Kind, Parameter
from ..core.spec.common import MESH_ENDINGS
from .definitions import FILES, OTHER, SELECTED, listed_inputs, names_a_file
from .engine import EngineError
from .exports import WKT, FeatureExport, MeshExport, RasterExport
from .translation import tr

_TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".dat", ".xlsx")


class Inputs:
    """Reads parameters on QGIS's main thread. A layer may become an export, to be run later."""

    def __init__(self, algorithm: Any, parameters: dict[str, Any], context: Any) -> None:
        self._algorithm = algorithm
        self._parameters = parameters
        self._context = context
        self.files: set[str] = set()  # Those behind the layers that it has read.

    def value(self, parameter: Parameter) -> Any:
        """None leaves the parameter at its default."""
        name = parameter.name.upper()
        kind = parameter.kind
        raw = self._raw(name)
        for other in (name + FILES, name + OTHER):
            if not is_blank(given := self._raw(other)):
                if not is_blank(raw):
                    text = tr("Give either {first} or {second}, not both.")
                    raise EngineError(text.format(first=name, second=other))
                return listed_inputs(given) if other.endswith(FILES) else self._any_layer(other)
        if is_blank(raw):
            return None
        if kind is Kind.TABLE:
            return self._features(name)
        if kind is Kind.RASTER:
            return self._raster(name, self._as("RasterLayer", name))
        if kind is Kind.RASTERS:
            return [self._listed_raster(name, item) for item in listed_inputs(raw)]
        if kind is Kind.DOMAINS:
            return self._any_layer(name)
        if kind is Kind.EXTENT:
            return self._extent(name)
        if kind is Kind.CRS:
            crs = self._as("Crs", name)
            return crs.toWkt(WKT) if crs.isValid() else raw if isinstance(raw, str) else None
        if kind is Kind.FLAG:
            return self._as("Boolean", name)
        if isinstance(raw, (list, tuple)):
            return list(raw)
        if kind is Kind.FIELDS and ";" in str(raw):
            return str(raw).split(";")
        return raw if isinstance(raw, (int, float)) else self._as("String", name)

    def _raw(self, name: str) -> Any:
        value = self._parameters.get(name)
        if isinstance(value, qgs.QgsProperty):
            return value.value(self._context.expressionContext())[0]
        return value

    def _as(self, kind: str, name: str, *more: Any) -> Any:
        convert = getattr(self._algorithm, f"parameterAs{kind}")
        found = convert(self._parameters, name, self._context, *more)
        if isinstance(found, qgs.QgsMapLayer):
            registry = qgs.QgsProviderRegistry.instance()
            self.files.add(
                registry.decodeUri(found.providerType(), found.source()).get("path") or ""
            )
        return found

    def _features(self, name: str) -> Any:
        raw = self._raw(name)
        layer = self._as("VectorLayer", name)
        if layer is None and names_a_file(raw):
            return raw
        source = self._as("Source", name)
        if source is None:
            raise EngineError(self._algorithm.invalidSourceError(self._parameters, name))
        if layer is not None and not _picks_features(raw) and (path := _plain_table(layer)):
            # A path names no sheet, and QGIS would take the first without saying so.
            return raw if names_a_file(raw) else path
        return FeatureExport(source, layer.name() if layer is not None else name.lower())

    def _any_layer(self, name: str) -> Any:
        raw = self._raw(name)
        if len(several := listed_inputs(raw)) > 1 or (names_a_file(raw) and _is_mesh(raw)):
            return several if len(several) > 1 else raw
        if isinstance(raw, qgs.QgsProcessingFeatureSourceDefinition):
            return self._features(name)
        layer = self._as("Layer", name)
        if isinstance(layer, qgs.QgsVectorLayer) and self._as("Boolean", name + SELECTED):
            return FeatureExport(qgs.QgsVectorLayerSelectedFeatureSource(layer), layer.name())
        if layer is not None and (path := _mesh_file(layer)):
            return MeshExport(path, layer.crs().toWkt(WKT)) if layer.crs().isValid() else path
        if not isinstance(layer, qgs.QgsVectorLayer):
            return self._raster(name, layer)
        return raw if names_a_file(raw) else self._features(name)

    def _raster(self, name: str, layer: Any) -> Any:
        raw = self._raw(name)
        if not isinstance(layer, qgs.QgsRasterLayer):
            if names_a_file(raw):
                return raw
            raise EngineError(self._algorithm.invalidRasterError(self._parameters, name))
        provider = layer.dataProvider()
        parts = qgs.QgsProviderRegistry.instance().decodeUri("gdal", layer.source())
        netcdf = layer.source().upper().startswith("NETCDF:")
        contained = not netcdf and any(parts.get(key) for key in ("layerName", "vsiPrefix"))
        path = None if contained else parts.get("path")
        bands = range(1, layer.bandCount() + 1)
        changed = layer.crs() != provider.crs() or any(map(provider.userNoDataValues, bands))
        # An export would lose the record that tells realizations from levels.
        if (
            layer.providerType() == "gdal"
            and names_a_file(path)
            and (name == "INPUT" or not changed)
        ):
            return layer.source() if netcdf else path
        return RasterExport(layer)

    def _listed_raster(self, name: str, item: Any) -> Any:
        alone = Inputs(self._algorithm, {**self._parameters, name: item}, self._context)
        return alone._raster(name, alone._as("RasterLayer", name))

    def _extent(self, name: str) -> list[float] | None:
        """The core takes it in the coordinates of the samples, or else of the domains."""
        crs = self._as("Crs", "CRS")
        for owner, kind in (("SAMPLES", "Source"), ("DOMAINS", "Layer")):
            if not crs.isValid() and not is_blank(self._raw(owner)):
                layer = self._as(kind, owner)
                if layer is not None:
                    crs = layer.sourceCrs() if kind == "Source" else layer.crs()
        box = self._as("Extent", name, crs)
        return [box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()]


def is_blank(value: Any) -> bool:
    if isinstance(value, (str, list)):
        return not value
    return value is None or (type(value).__name__ == "QVariant" and value.isNull())


def _picks_features(raw: Any) -> bool:
    if not isinstance(raw, qgs.QgsProcessingFeatureSourceDefinition):
        return False
    return bool(
        raw.selectedFeaturesOnly or raw.featureLimit >= 0 or getattr(raw, "filterExpression", "")
    )


def _is_mesh(path: str) -> bool:
    return Path(path).suffix.lower() in MESH_ENDINGS


def _mesh_file(layer: Any) -> str | None:
    """The file behind a mesh layer or an unfiltered DXF, whose faces the core reads better."""
    source = layer.source()
    path = source.split('"')[1] if source.count('"') == 2 else source.partition("|")[0]
    return path if names_a_file(path) and _is_mesh(path) and "|subset=" not in source else None


def _plain_table(layer: Any) -> str | None:
    """The file of an untouched text table or workbook, which the core reads better than QGIS."""
    if layer.providerType() != "ogr" or layer.isSpatial():
        return None
    added = layer.fields().names() != layer.dataProvider().fields().names()
    parts = qgs.QgsProviderRegistry.instance().decodeUri("ogr", layer.source())
    path = parts.get("path") or ""
    sheet = parts.get("layerName")
    if added or layer.subsetString() or layer.isModified() or not names_a_file(path):
        return None
    ending = Path(path).suffix.lower()
    if ending == ".xlsx" and sheet:
        return f"{path}|layername={sheet}"
    return path if ending in _TABLE_ENDINGS else None
