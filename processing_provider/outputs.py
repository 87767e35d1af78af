"""Where the worker writes each output, and how a layer gets from there into a sink."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from qgis import core as qgs

from ..core.spec import Kind, Parameter
from .engine import EngineError
from .inputs import is_blank
from .translation import tr


class Outputs:
    def __init__(self, algorithm: Any, parameters: dict[str, Any], context: Any) -> None:
        self._algorithm = algorithm
        self._parameters = parameters
        self._context = context
        self._through_sink: set[str] = set()

    def path(self, parameter: Parameter, scratch: Path) -> str | None:
        """The file for the worker to write; None if the output is not wanted."""
        name = parameter.name.upper()
        arguments = (self._parameters, name, self._context)
        destination = self._destination(name)
        if not destination:
            return None
        if parameter.kind is Kind.LAYER_OUTPUT and not _is_plain_file(destination, parameter):
            self._through_sink.add(name)
            return str(scratch / f"{parameter.name}.gpkg")
        if parameter.kind in (Kind.RASTER_OUTPUT, Kind.LAYER_OUTPUT):
            return os.path.abspath(self._algorithm.parameterAsOutputLayer(*arguments))
        return os.path.abspath(self._algorithm.parameterAsFileOutput(*arguments))

    def deliver(self, name: str, path: str) -> str:
        """What a model's next step, or the project, receives for a file that was written."""
        if name not in self._through_sink:
            return path
        layer = qgs.QgsVectorLayer(path, name, "ogr")
        keys = layer.primaryKeyAttributes()
        fields = qgs.QgsFields()
        kept = [index for index in range(layer.fields().count()) if index not in keys]
        for index in kept:
            fields.append(layer.fields().at(index))
        sink, destination = self._algorithm.parameterAsSink(
            self._parameters, name, self._context, fields, layer.wkbType(), layer.crs()
        )
        if sink is None:
            raise EngineError(self._algorithm.invalidSinkError(self._parameters, name))
        for stored in layer.getFeatures():
            feature = qgs.QgsFeature(fields)
            values = stored.attributes()
            feature.setGeometry(stored.geometry())
            feature.setAttributes([values[index] for index in kept])
            if not sink.addFeature(feature, qgs.QgsFeatureSink.Flag.FastInsert):
                text = tr("'{layer}' refused a feature ({reason}). Write a GeoPackage.")
                raise EngineError(text.format(layer=destination, reason=sink.lastError()))
        return destination

    def _destination(self, name: str) -> str:
        value = self._parameters.get(name)
        if isinstance(value, qgs.QgsProcessingOutputLayerDefinition):
            value = value.sink
        if isinstance(value, qgs.QgsProperty):
            value = value.value(self._context.expressionContext())[0]
        return "" if is_blank(value) else str(value)


def refuse_to_replace(inputs: Iterable[str], outputs: Iterable[str | None]) -> None:
    read = [path for path in inputs if os.path.isfile(path)]
    for output in map(Path, filter(None, outputs)):
        parts = [output, *[output.with_suffix(".dbf")] * (output.suffix.lower() == ".shp")]
        for path in (part for part in parts if part.exists() and any(map(part.samefile, read))):
            text = tr("'{file}' is also an input. Give the output another name.")
            raise EngineError(text.format(file=path))


def _is_plain_file(destination: str, parameter: Parameter) -> bool:
    """The worker replaces such a file only once the new one is whole, which a sink cannot."""
    has_provider = ":" in destination[2:] or "|" in destination
    return not has_provider and Path(destination).suffix.lower()[1:] in parameter.choices
