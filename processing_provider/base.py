"""What all of the provider's algorithms share."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingException

from .child import Stopped
from .engine import EngineError
from .toolbox import Listed


class Algorithm(Listed, QgsProcessingAlgorithm):
    """A subclass does its work in `work`, which may raise `EngineError` or `Stopped`."""

    def validateInputCrs(self, parameters: dict[str, Any], context: Any) -> bool:
        """The core brings its inputs to one CRS, so the dialog need not warn of a difference."""
        return True

    def work(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        raise NotImplementedError

    def explain(self, message: str) -> str:
        return message

    def processAlgorithm(
        self, parameters: dict[str, Any], context: Any, feedback: Any
    ) -> dict[str, Any]:
        try:
            return self.work(parameters, context, feedback)
        except Stopped:
            context.setLayersToLoadOnCompletion({})
            return {}
        except EngineError as error:
            message = self.explain(str(error))
        raise QgsProcessingException(message)  # Outside the handler, so that it stands alone.
