"""A tool's declared parameters, as Processing parameters."""

from __future__ import annotations

import html
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from qgis import core as qgs

from ..core.spec import Kind, Parameter
from .descriptions import reworded
from .translation import tr

SELECTED = "_SELECTED"
FILES = "_FILES"
OTHER = "_LAYER"
_SOURCE = qgs.QgsProcessing.SourceType
_NO_RASTERS = [_SOURCE.TypeVector, _SOURCE.TypeMesh]


def names_a_file(value: Any) -> bool:
    """The core reads files that QGIS cannot, such as GSLIB text, and explains those it cannot."""
    return isinstance(value, str) and Path(value).is_file()


def listed_inputs(value: Any) -> list[Any]:
    """Several layers come as a list, or as text with commas as on the command line."""
    if isinstance(value, str) and not names_a_file(value):
        parts = [part.strip() for part in value.split(",")]
        return parts if all(map(names_a_file, parts)) else [value]
    return list(value) if isinstance(value, (list, tuple)) else [value]


class _Table(qgs.QgsProcessingParameterFeatureSource):
    def checkValueIsAcceptable(self, value: Any, context: Any = None) -> bool:
        return names_a_file(value) or super().checkValueIsAcceptable(value, context)


class _Raster(qgs.QgsProcessingParameterRasterLayer):
    def checkValueIsAcceptable(self, value: Any, context: Any = None) -> bool:
        return names_a_file(value) or super().checkValueIsAcceptable(value, context)


class _Files(qgs.QgsProcessingParameterMultipleLayers):
    def checkValueIsAcceptable(self, value: Any, context: Any = None) -> bool:
        files = (items := listed_inputs(value)) and all(map(names_a_file, items))
        return bool(files) or super().checkValueIsAcceptable(value, context)


class _AnyLayer(qgs.QgsProcessingParameterMapLayer):
    def checkValueIsAcceptable(self, value: Any, context: Any = None) -> bool:
        features = isinstance(value, qgs.QgsProcessingFeatureSourceDefinition)
        files = (items := listed_inputs(value)) and all(map(names_a_file, items))
        return features or bool(files) or super().checkValueIsAcceptable(value, context)


def definitions(declared: Sequence[Parameter]) -> Iterator[Any]:
    for parameter in declared:
        definition = _define(parameter)
        definition.setHelp(html.escape(reworded(parameter.help, declared), quote=False))
        yield _advanced(definition) if parameter.advanced else definition
        if parameter.kind is Kind.DOMAINS:  # A parameter for any layer has no such box of its own.
            name = parameter.name.upper() + SELECTED
            only = qgs.QgsProcessingParameterBoolean(
                name, tr("Selected domain polygons only"), False, True
            )
            only.setHelp(tr("Use only the polygons that are selected in the layer."))
            yield _advanced(only)
            files = _Files(
                parameter.name.upper() + FILES,
                tr("Wireframe files"),
                _SOURCE.TypeFile,
                optional=True,
            )
            files.setHelp(tr("OBJ, STL, PLY, DXF, GOCAD or Surpac solids, to use as the domains."))
            yield _advanced(files)
        if parameter.other_layer:  # Saved models rely on the first being a raster parameter.
            name = parameter.name.upper() + OTHER
            label = tr(parameter.other_layer)
            other = _AnyLayer(name, label, optional=True, types=_NO_RASTERS)
            other.setHelp(definition.help())
            yield _advanced(other)


def _advanced(definition: Any) -> Any:
    """Optional too, since a saved model that lacks a mandatory parameter is invalid."""
    flag = qgs.QgsProcessingParameterDefinition.Flag
    definition.setFlags(definition.flags() | flag.FlagAdvanced | flag.FlagOptional)
    return definition


def _define(parameter: Parameter) -> Any:
    kind = parameter.kind
    head = (parameter.name.upper(), parameter.label)
    optional = not parameter.required
    if kind.is_output:
        return _define_output(parameter)
    if kind is Kind.TABLE:
        return _Table(*head, [_SOURCE.TypeVector], optional=optional)
    if kind is Kind.RASTER:
        return _Raster(*head, optional=optional)
    if kind is Kind.RASTERS:
        return _Files(*head, _SOURCE.TypeRaster, optional=optional)
    if kind is Kind.DOMAINS:
        return _AnyLayer(*head, optional=optional, types=[*_NO_RASTERS, _SOURCE.TypeRaster])
    if kind in (Kind.FIELD, Kind.FIELDS):
        return qgs.QgsProcessingParameterField(
            *head,
            parentLayerParameterName=parameter.parent.upper(),
            allowMultiple=kind is Kind.FIELDS,
            optional=optional,
        )
    if kind is Kind.CHOICE:
        return qgs.QgsProcessingParameterEnum(
            *head,
            list(parameter.choices),
            defaultValue=parameter.default,
            optional=optional,
            usesStaticStrings=True,
        )
    if kind is Kind.FLAG:
        return qgs.QgsProcessingParameterBoolean(*head, parameter.default, optional)
    if kind in (Kind.INTEGER, Kind.NUMBER):
        return _define_number(parameter)
    plain = {
        Kind.EXTENT: qgs.QgsProcessingParameterExtent,
        Kind.CRS: qgs.QgsProcessingParameterCrs,
        Kind.FILE: qgs.QgsProcessingParameterFile,
    }
    if kind in plain:
        return plain[kind](*head, optional=optional)
    return qgs.QgsProcessingParameterString(
        *head, parameter.default_text or None, optional=optional
    )


def _define_number(parameter: Parameter) -> Any:
    types = qgs.QgsProcessingParameterNumber.Type
    number = qgs.QgsProcessingParameterNumber(
        parameter.name.upper(),
        parameter.label,
        types.Integer if parameter.kind is Kind.INTEGER else types.Double,
        parameter.default,
        parameter.default is None and not parameter.required,
    )
    if parameter.positive or parameter.minimum is not None:
        number.setMinimum(parameter.minimum or 0)
    if parameter.maximum is not None:
        number.setMaximum(parameter.maximum)
    return number


def _define_output(parameter: Parameter) -> Any:
    head = (parameter.name.upper(), parameter.label)
    wanted = {
        "optional": not parameter.required,
        "createByDefault": parameter.required or parameter.suggested,
    }
    if parameter.kind is Kind.RASTER_OUTPUT:
        return qgs.QgsProcessingParameterRasterDestination(*head, **wanted)
    if parameter.kind is Kind.LAYER_OUTPUT:
        shapes = {"lines": _SOURCE.TypeVectorLine, "table": _SOURCE.TypeVector}
        shape = shapes.get(parameter.shape, _SOURCE.TypeVectorPoint)
        return qgs.QgsProcessingParameterFeatureSink(*head, shape, **wanted)
    if parameter.kind is Kind.FOLDER_OUTPUT:
        return qgs.QgsProcessingParameterFolderDestination(*head, **wanted)
    files = tr("{format} files")
    formats = ";;".join(f"{files.format(format=e.upper())} (*.{e})" for e in parameter.choices)
    return qgs.QgsProcessingParameterFileDestination(*head, formats, **wanted)
