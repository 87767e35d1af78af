"""Any declared tool, as a Processing algorithm."""

from __future__ import annotations

import json
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis import core as qgs

from ..core.formats import EXPORT_PREFIX
from ..core.spec import Kind, Options
from . import settings
from .base import Algorithm
from .client import run_job
from .definitions import definitions, names_a_file
from .descriptions import paragraphs, reworded, side_panel, translated_parameters
from .engine import EngineError, find_engine
from .exports import FeatureExport, MeshExport, RasterExport
from .inputs import Inputs
from .loading import Place, finish_on_load
from .outputs import Outputs, refuse_to_replace
from .translation import tr
from .viewer import add_plot_page, plot_page


class ToolAlgorithm(Algorithm):
    def __init__(self, tool: type[Options]) -> None:
        super().__init__()
        self._tool = tool
        self._declared = translated_parameters(tool)
        self.section = tool.group
        self.page = tool.page
        self._values: dict[str, Any] = {}
        self.files: set[str] = set()  # The user's inputs. The core sees only exports of some.

    def createInstance(self) -> ToolAlgorithm:
        return ToolAlgorithm(self._tool)

    def name(self) -> str:
        return self._tool.name.replace("-", "_")

    def displayName(self) -> str:
        return tr(self._tool.title)

    def tags(self) -> list[str]:
        return [self._tool.name, *tr("geostatistics, mining").split(", ")]

    def shortDescription(self) -> str:
        return reworded(tr(paragraphs(self._tool)[0]), self._declared)

    def shortHelpString(self) -> str:
        return side_panel(map(tr, paragraphs(self._tool)), self._declared)

    def explain(self, message: str) -> str:
        return reworded(message, self._declared, with_names=True)

    def initAlgorithm(self, config: Any = None) -> None:
        for definition in definitions(self._declared):
            self.addParameter(definition)
        for name, label in self._tool.figures:
            self.addOutput(qgs.QgsProcessingOutputNumber(name.upper(), tr(label)))
        for name, label in self._tool.pages:
            self.addOutput(qgs.QgsProcessingOutputHtml(name.upper(), tr(label)))
        self.addOutput(qgs.QgsProcessingOutputString("RESULTS", tr("All figures, as JSON")))
        add_plot_page(self)

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        """Layers belong to the main thread, on which only this step runs."""
        self._values = {}
        self.files = set()
        self.read([p.name for p in self._declared if not p.kind.is_output], parameters, context)
        return True

    def read(self, names: list[str], parameters: dict[str, Any], context: Any) -> None:
        """Take these inputs for the next `work`."""
        inputs = Inputs(self, parameters, context)
        try:
            self._values |= {p.name: inputs.value(p) for p in self._declared if p.name in names}
        except EngineError as error:
            raise qgs.QgsProcessingException(str(error)) from None
        self.files |= inputs.files | {v for v in self._values.values() if names_a_file(v)}

    def work(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        engine = find_engine(settings.chosen_python(), settings.engine_folder())
        outputs = Outputs(self, parameters, context)
        scratch = Path(tempfile.mkdtemp("", EXPORT_PREFIX, qgs.QgsProcessingUtils.tempFolder()))
        try:
            paths = {p: outputs.path(p, scratch) for p in self._declared if p.kind.is_output}
            refuse_to_replace(self.files, paths.values())
            job = self._exported(scratch, context, feedback)
            job.update({parameter.name: path for parameter, path in paths.items()})
            answer = run_job(
                engine, self._tool.name, job, self._relay(feedback), feedback.isCanceled
            )
            results = {
                parameter.name.upper(): outputs.deliver(parameter.name.upper(), path)
                for parameter, path in paths.items()
                if path
            }
        finally:
            self._values = {}
            shutil.rmtree(scratch, ignore_errors=True)
        self._load(answer, context)
        figures = answer["result"]
        results.update({name.upper(): figures.get(name) for name, _ in self._tool.figures})
        results.update({n.upper(): figures[n] for n, _ in self._tool.pages if n in figures})
        return {**results, **plot_page(self, results), "RESULTS": json.dumps(figures)}

    def _exported(self, scratch: Path, context: Any, feedback: Any) -> dict[str, Any]:
        def written(value: Any, folder: Path) -> Any:
            if isinstance(value, list):
                return [written(item, folder / str(index)) for index, item in enumerate(value)]
            if not isinstance(value, (FeatureExport, MeshExport, RasterExport)):
                return value
            folder.mkdir(parents=True)
            return str(value.write(folder, context, feedback))

        return {name: written(value, scratch / name) for name, value in self._values.items()}

    def _relay(self, feedback: Any) -> Callable[[dict[str, Any]], None]:
        stages: list[str] = []

        def show(message: dict[str, Any]) -> None:
            if message["type"] == "progress":
                if message["stage"] not in stages:
                    stages.append(message["stage"])
                    feedback.setProgressText(message["stage"])
                feedback.setProgress(100 * message["fraction"])
            else:
                say = feedback.pushWarning if message["type"] == "warning" else feedback.pushInfo
                say(self.explain(message["message"]))

        return show

    def _load(self, answer: dict[str, Any], context: Any) -> None:
        figures = answer["result"]
        looks = answer["looks"]
        grouped: dict[str, Place] = {}
        for name, label in self._tool.loads if context.project() is not None else ():
            if path := figures.get(name):
                details = qgs.QgsProcessingContext.LayerDetails(
                    tr(label), context.project(), name.upper()
                )
                details.forceName = True
                context.addLayerToLoadOnCompletion(path, details)
                grouped[name] = Place(Path(path).parent, len(grouped))
        loading = {Path(path).absolute(): path for path in context.layersToLoadOnCompletion()}
        layers = [p.name for p in self._declared if p.kind is Kind.LAYER_OUTPUT]
        for name in filter(figures.get, {*looks, *grouped, *layers}):
            path = loading.get(Path(figures[name]), figures[name])
            finish_on_load(context, path, looks.get(name), grouped.get(name))
