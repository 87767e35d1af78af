"""What is checked, and how large a gap does not matter."""

from __future__ import annotations

import math
from collections.abc import Container
from enum import Enum
from typing import NamedTuple


class Topic(Enum):
    """The sections of the report, in order."""

    EXTRAPOLATION = "Drilled volume"
    HIDDEN_HOLES = "Hidden holes"
    HONOURING = "Samples honoured"
    MEANS = "Means"
    HISTOGRAMS = "Histograms"
    PROPORTIONS = "Rock proportions"
    VARIOGRAMS = "Variograms"
    CORRELATIONS = "Correlations"
    CONSTRAINTS = "Constraints"
    SWATHS = "Swaths"
    CONTACTS = "Contacts"
    CUMULANTS = "Cumulants"
    CONNECTIVITY = "Connectivity"
    FORECASTS = "Held-out samples"


class Rule(NamedTuple):
    """A pass limit above `widest` would let nearly anything through, so the check is not made."""

    topic: Topic
    tolerance: float
    unit: str
    widest: float = math.inf

    def against(self, source: str, overruled: Container[str]) -> tuple[Rule, str]:
        """The rule for one reference, and a remark if it differs."""
        if source not in overruled:
            return self, ""
        remark = f"The run let the samples overrule the {source}, so T is doubled"
        return self._replace(tolerance=2 * self.tolerance), remark


SHARE = "share"
RELATIVE = "relative"
DEVIATIONS = "standard deviations"
PLAIN = ""

# Standard errors in the limits of a pass and of a fail. The noise of a curve partly averages out.
ERRORS_OF_A_FIGURE = (2.0, 3.0)
ERRORS_OF_A_CURVE = (1.5, 2.25)

BLOCKS_HONOUR = Rule(Topic.HONOURING, 0.15, PLAIN, 1.0)
BLENDING = Rule(Topic.HONOURING, 0.25, RELATIVE, 1.0)
MEAN = Rule(Topic.MEANS, 0.05, DEVIATIONS)
DEVIATION = Rule(Topic.HISTOGRAMS, 0.10, RELATIVE, 1.0)
QUANTILES = Rule(Topic.HISTOGRAMS, 0.05, DEVIATIONS, 1.0)
PROPORTION = Rule(Topic.PROPORTIONS, 0.02, SHARE, 0.5)
VARIOGRAM = Rule(Topic.VARIOGRAMS, 0.15, RELATIVE, 1.0)
CORRELATION = Rule(Topic.CORRELATIONS, 0.10, PLAIN, 0.7)
SWATH = Rule(Topic.SWATHS, 0.10, DEVIATIONS, 1.0)
CONTACT = Rule(Topic.CONTACTS, 0.15, DEVIATIONS, 1.0)
THIRD_ORDER = Rule(Topic.CUMULANTS, 0.10, PLAIN, 0.4)
FOURTH_ORDER = Rule(Topic.CUMULANTS, 0.15, PLAIN, 0.5)
CONNECTIVITY = Rule(Topic.CONNECTIVITY, 0.10, PLAIN, 0.4)
ACCURACY = Rule(Topic.FORECASTS, 0.05, SHARE, 0.4)


FAR_LIMITS, AIR_LIMITS = (0.05, 0.2), (0.02, 0.1)  # Shares that pass, and beyond which they fail.
FAR_LIMITS_IN_PLAN = (0.05, 0.5)  # A map may be a rectangle round a strip of samples.
SKILL_TOLERANCE = 0.03
