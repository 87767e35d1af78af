"""A shipped model, as an algorithm of the toolbox.

A bare model would have its title for an id, its English text in every language, and outputs
named after its steps. So the dialog comes from the chain's declaration,
and the model does the work.
"""

from __future__ import annotations

import json
from typing import Any

from qgis import core as qgs

from ..core.spec import TOOLS
from .base import Algorithm
from .chain import Chain
from .child import Stopped
from .definitions import definitions
from .descriptions import side_panel
from .engine import EngineError
from .inputs import is_blank
from .translation import tr
from .viewer import add_plot_page, plot_page

_OPTIONAL = qgs.QgsProcessingParameterDefinition.Flag.FlagOptional
_VERDICTS = TOOLS["validate"].figures


class WorkflowAlgorithm(Algorithm):
    section = "Workflows"
    page = "workflows"

    def __init__(self, chain: Chain) -> None:
        super().__init__()
        self._chain = chain
        self._declared = chain.parameters()

    def createInstance(self) -> WorkflowAlgorithm:
        return WorkflowAlgorithm(self._chain)

    def name(self) -> str:
        return self._chain.name

    def displayName(self) -> str:
        return self._chain.title

    def tags(self) -> list[str]:
        return [step.tool for step in self._chain.steps]

    def shortHelpString(self) -> str:
        return side_panel([self._chain.description], self._declared)

    def initAlgorithm(self, config: Any = None) -> None:
        for definition in definitions(self._declared):
            self.addParameter(definition)
        for name, label in _VERDICTS:
            self.addOutput(qgs.QgsProcessingOutputNumber(name.upper(), tr(label)))
        self.addOutput(qgs.QgsProcessingOutputString("RESULTS", tr("All figures, as JSON")))
        add_plot_page(self)

    def work(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        model = self._model()
        given = {p.name(): p.defaultValue() for p in self.parameterDefinitions()} | parameters
        wanted = {}
        for ours, theirs in self._output_names(model).items():
            given[theirs] = given.pop(ours)
            definition = model.parameterDefinition(theirs)
            if not is_blank(given[theirs]):
                wanted[ours] = theirs
            elif not definition.flags() & _OPTIONAL:  # A later step needs it.
                given[theirs] = qgs.QgsProcessing.TEMPORARY_OUTPUT
        made, _ = model.run(given, context, feedback, {}, False)
        if feedback.isCanceled():
            raise Stopped
        results = {ours: made[theirs] for ours, theirs in wanted.items()}
        for name, path in results.items():
            if context.willLoadLayerOnCompletion(path):
                details = context.layerToLoadOnCompletionDetails(path)
                details.name = self.parameterDefinition(name).description()
        figures = {
            step: json.loads(child["RESULTS"]) for step, child in made["CHILD_RESULTS"].items()
        }
        results |= {name.upper(): figures["validate"][name] for name, _ in _VERDICTS}
        return {**results, **plot_page(self, results), "RESULTS": json.dumps(figures)}

    def _model(self) -> Any:
        model = qgs.QgsProcessingModelAlgorithm()
        if not model.fromFile(str(self._chain.model_file)):
            text = tr("'{file}' cannot be read. Install the plugin again.")
            raise EngineError(text.format(file=self._chain.model_file))
        return model

    def _output_names(self, model: Any) -> dict[str, str]:
        """The model's name for each of the chain's outputs."""
        return {
            step.gives[output.childOutputName().lower()].upper(): f"{step.tool}:{key}"
            for step in self._chain.steps
            for key, output in model.childAlgorithm(step.tool).modelOutputs().items()
        }
