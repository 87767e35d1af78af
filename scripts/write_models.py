"""Write each chain's .model3 file into the folder given. It runs in QGIS's Python.

Use QGIS 3.22: later versions read its models, but it cannot read all of theirs.
"""

from __future__ import annotations

import importlib
import importlib.util
import os
import sys
from pathlib import Path
from typing import Any

from qgis import core as qgs
from qgis.PyQt.QtCore import QPointF

ROOT = Path(__file__).absolute().parents[1]
_COLUMN, _ROW = 300, 90


def model_of(chain: Any) -> Any:
    """Drawn with the inputs on the left, the steps in the middle and the outputs on the right."""
    model, declared = qgs.QgsProcessingModelAlgorithm(chain.title, "Orecast"), chain.parameters()
    model.setHelpContent({"ALG_DESC": chain.description})
    inputs = [p for p in _module("definitions").definitions(declared) if not p.isDestination()]
    for index, definition in enumerate(inputs):
        box = qgs.QgsProcessingModelParameter(definition.name())
        box.setPosition(QPointF(_COLUMN / 2, (index + 1) * _ROW * 2 / 3))
        model.addModelParameter(definition, box)
    model.setParameterOrder([definition.name() for definition in inputs])
    labels, row = {parameter.name: parameter.label for parameter in declared}, 1.0
    for column, step in enumerate(chain.steps):
        model.addChildAlgorithm(
            _child(
                step,
                labels,
                {given.name() for given in inputs},
                QPointF((2 + column / 3) * _COLUMN, row * _ROW),
            )
        )
        row += 1 + len(step.gives) / 2
    model.updateDestinationParameters()
    return model


def _child(step: Any, labels: dict[str, str], inputs: set[str], place: Any) -> Any:
    source = qgs.QgsProcessingModelChildParameterSource
    child = qgs.QgsProcessingModelChildAlgorithm(f"orecast:{step.tool.replace('-', '_')}")
    child.setChildId(step.tool)
    child.setDescription(child.algorithm().displayName())
    child.setPosition(place)
    for name, origin in step.takes.items():
        earlier, _, key = origin.rpartition(".")
        link = source.fromModelParameter(key.upper())
        link = source.fromChildOutput(earlier, key.upper()) if earlier else link
        link = source.fromExpression(step.formulas[name]) if name in step.formulas else link
        child.addParameterSources(name.upper(), [link])
        for ending in ("_SELECTED", "_FILES", "_LAYER"):
            if (companion := origin.upper() + ending) in inputs:
                child.addParameterSources(
                    name.upper() + ending, [source.fromModelParameter(companion)]
                )
    # As the designer does: without a source, even a parameter with a default counts as missing.
    for definition in child.algorithm().parameterDefinitions():
        optional = definition.flags() & qgs.QgsProcessingParameterDefinition.Flag.FlagOptional
        if not (
            optional or definition.isDestination() or definition.name() in child.parameterSources()
        ):
            child.addParameterSources(
                definition.name(), [source.fromStaticValue(definition.defaultValue())]
            )
    outputs = {}
    for row, (name, ours) in enumerate(step.gives.items()):
        output = outputs[labels[ours]] = qgs.QgsProcessingModelOutput(labels[ours], labels[ours])
        output.setChildId(step.tool)
        output.setChildOutputName(name.upper())
        output.setPosition(QPointF(4.5 * _COLUMN, place.y() + (row + 1) * _ROW / 2))
    child.setModelOutputs(outputs)
    return child


def _module(name: str) -> Any:
    return importlib.import_module(f"orecast_plugin.processing_provider.{name}")


def main() -> None:
    application = qgs.QgsApplication([], False)
    application.initQgis()
    spec: Any = importlib.util.spec_from_file_location("orecast_plugin", ROOT / "__init__.py")
    sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    provider = _module("plugin").OrecastProvider()  # Not the plugin, which would translate.
    application.processingRegistry().addProvider(provider)
    for chain in _module("chains").chains():
        path = Path(sys.argv[1], chain.model_file.name)
        valid, faults = (model := model_of(chain)).validate()
        if not valid:
            sys.exit("\n".join([f"{chain.name} is invalid:", *faults]))
        if not model.toFile(str(path)):
            sys.exit(f"'{path}' cannot be written.")
    os._exit(0)  # Tearing QGIS down from a script can crash.


if __name__ == "__main__":
    main()
