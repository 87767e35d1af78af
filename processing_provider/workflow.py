"""A chain of tools, as an algorithm of the toolbox.

It runs the steps itself, and not the shipped model. QGIS keeps a model's progress in the context,
so one that ran inside another would skip steps, and before 3.26 would read layers on any thread.
"""

from __future__ import annotations

import json
from typing import Any

from qgis import core as qgs

from ..core.spec import TOOLS
from .algorithm import ToolAlgorithm
from .base import Algorithm
from .chain import Chain, Step
from .definitions import FILES, OTHER, SELECTED, definitions
from .descriptions import side_panel
from .inputs import is_blank
from .translation import tr
from .viewer import add_plot_page, plot_page

_OPTIONAL = qgs.QgsProcessingParameterDefinition.Flag.FlagOptional
_TEMPORARY = qgs.QgsProcessing.TEMPORARY_OUTPUT
_VERDICTS = TOOLS["validate"].figures


class WorkflowAlgorithm(Algorithm):
    section = "Workflows"
    page = "workflows"

    def __init__(self, chain: Chain) -> None:
        super().__init__()
        self._chain = chain
        self._declared = chain.parameters()
        self._prepared: list[tuple[Step, ToolAlgorithm, dict[str, Any]]] = []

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

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        """Every step reads the user's layers now, on the main thread."""
        given = {p.name(): p.defaultValue() for p in self.parameterDefinitions()} | parameters
        self._prepared = []
        for step in self._chain.steps:
            tool = ToolAlgorithm(TOOLS[step.tool])
            tool.setProvider(self.provider())
            tool.initAlgorithm()
            values = self._taken(step, given, context) | self._destinations(step, tool, given)
            tool.prepareAlgorithm(values, context, feedback)
            self._prepared.append((step, tool, values))
        files = {path for _, tool, _ in self._prepared for path in tool.files}
        for _, tool, _ in self._prepared:
            tool.files |= files
        return True

    def work(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        prepared, self._prepared = self._prepared, []
        progress = qgs.QgsProcessingMultiStepFeedback(len(prepared), feedback)
        made: dict[str, dict[str, Any]] = {}
        results = {}
        for number, (step, tool, values) in enumerate(prepared):
            progress.setCurrentStep(number)
            progress.pushInfo(tool.displayName())
            linked = {name: link.split(".") for name, link in step.takes.items() if "." in link}
            values |= {name.upper(): made[by][key.upper()] for name, (by, key) in linked.items()}
            tool.read(list(linked), values, context)
            made[step.tool] = tool.processAlgorithm(values, context, progress)
            if feedback.isCanceled():
                return {}
            for theirs, ours in step.gives.items():
                if not is_blank(parameters.get(ours.upper())):
                    results[ours.upper()] = made[step.tool][theirs.upper()]
        for name, path in results.items():
            if context.willLoadLayerOnCompletion(path):
                details = context.layerToLoadOnCompletionDetails(path)
                details.name = self.parameterDefinition(name).description()
        figures = {name: json.loads(outputs["RESULTS"]) for name, outputs in made.items()}
        results |= {name.upper(): figures["validate"][name] for name, _ in _VERDICTS}
        return {**results, **plot_page(self, results), "RESULTS": json.dumps(figures)}

    def _taken(self, step: Step, given: dict[str, Any], context: Any) -> dict[str, Any]:
        """A step's inputs, but for those that earlier steps make."""
        values = {
            name.upper() + ending: given.get(ours.upper() + ending)
            for name, ours in step.takes.items()
            for ending in ("", FILES, OTHER, SELECTED)
            if ours.upper() + ending in given
        }
        for name, formula in step.formulas.items():
            scope = qgs.QgsExpressionContextScope()
            expression = qgs.QgsExpression(formula)
            for variable in expression.referencedVariables() & given.keys():
                scope.setVariable(variable, self.parameterAsString(given, variable, context))
            variables = qgs.QgsExpressionContext()
            variables.appendScope(scope)
            values[name.upper()] = expression.evaluate(variables)
        return values

    def _destinations(self, step: Step, tool: Any, given: dict[str, Any]) -> dict[str, Any]:
        """An output that the user skips is temporary if the tool or a later step needs it."""
        links = {link for later in self._chain.steps for link in later.takes.values()}
        found = {}
        for theirs, ours in step.gives.items():
            optional = tool.parameterDefinition(theirs.upper()).flags() & _OPTIONAL
            needed = not optional or f"{step.tool}.{theirs}" in links
            skipped = is_blank(value := given.get(ours.upper()))
            found[theirs.upper()] = _TEMPORARY if skipped and needed else value
        return found
