"""A shipped model, as an algorithm of the toolbox.

A bare model would have its title for an id, its English text in every language, and outputs
named after its steps. So the dialog comes from the chain's declaration,
and the model does the work.
"""

from __future__ import annotations

from typing import Any

from qgis import core as qgs

from .base import Algorithm
from .chain import Chain
from .child import Stopped
from .definitions import definitions
from .descriptions import side_panel
from .engine import EngineError
from .translation import tr
from .viewer import add_plot_page, plot_page


class WorkflowAlgorithm(Algorithm):
    section, page = "Workflows", "workflows"

    def __init__(self, chain: Chain) -> None:
        super().__init__()
        self._chain, self._declared = chain, chain.parameters()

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
        add_plot_page(self)

    def work(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        model = qgs.QgsProcessingModelAlgorithm()
        if not model.fromFile(str(self._chain.model_file)):
            text = tr("'{file}' cannot be read. Install the plugin again.")
            raise EngineError(text.format(file=self._chain.model_file))
        names = {
            f"{child.childId()}:{key}": step.gives[output.childOutputName().lower()].upper()
            for step in self._chain.steps
            for child in [model.childAlgorithm(step.tool)]
            for key, output in child.modelOutputs().items()
        }
        given = {p.name(): p.defaultValue() for p in self.parameterDefinitions()} | parameters
        given |= {theirs: given.pop(ours) for theirs, ours in names.items()}
        made, _ = model.run(given, context, feedback, {}, False)
        if feedback.isCanceled():
            raise Stopped
        results = {ours: made[theirs] for theirs, ours in names.items() if made.get(theirs)}
        for name, path in results.items():
            if context.willLoadLayerOnCompletion(path):
                details = context.layerToLoadOnCompletionDetails(path)
                details.name = self.parameterDefinition(name).description()
        return results | plot_page(self, results)
