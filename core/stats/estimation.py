"""The name under which the kriging method and tool import `HoleKriger`."""

from .hidden_holes import HoleKriger

Estimator = HoleKriger
