"""Every tool's parameters, declared once.

The Python functions, the command line, the Processing algorithms and the reference page
all derive from these declarations. QGIS imports this package with its own Python, so it
keeps to the standard library and to Python 3.9.
"""

from __future__ import annotations

from .analysis import Contacts, Cumulants, Decluster, Variogram
from .composite import Composite
from .hosim import BlockHosim, Hosim, JointHosim, TrainingImage
from .kriging import Domains, Krige, Sgs, Sis
from .multivariate import BlockMaf, Cosim, Ppmt, SupportLine
from .parameter import Kind, Options, Parameter, parameters
from .recovery import Classify, Reblock, Recovery
from .study import Demo, Study
from .validation import Crossvalidate, Validate
from .views import Extract, Section, Summarize

__all__ = ["TOOLS", "Kind", "Options", "Parameter", "parameters"]

_DECLARED: tuple[type[Options], ...] = (
    Study,
    Demo,
    Composite,
    Decluster,
    Variogram,
    Cumulants,
    Contacts,
    SupportLine,
    Krige,
    Hosim,
    BlockHosim,
    JointHosim,
    TrainingImage,
    Sgs,
    Sis,
    Domains,
    Cosim,
    BlockMaf,
    Ppmt,
    Summarize,
    Reblock,
    Recovery,
    Classify,
    Section,
    Extract,
    Validate,
    Crossvalidate,
)
TOOLS = {tool.name: tool for tool in _DECLARED}
