"""Every tool's parameters, declared once.

The Python functions, the command line, the Processing algorithms and the reference page
all derive from these declarations. QGIS imports this package with its own Python, so it
keeps to the standard library and to Python 3.9.
"""

from __future__ import annotations

from .classify import Classify
from .composite import Composite
from .contacts import Contacts
from .cosim import Cosim, SupportLine
from .crossvalidate import Crossvalidate
from .cumulants import Cumulants
from .decluster import Decluster
from .demo import Demo
from .domains import Domains
from .extract import Extract
from .hosim import BlockHosim, Hosim
from .joint_hosim import JointHosim
from .kriging import Krige, Sgs, Sis
from .multivariate import BlockMaf, Ppmt
from .parameter import Kind, Options, Parameter, parameters
from .recovery import Reblock, Recovery
from .section import Section
from .study import Study
from .summarize import Summarize
from .training_image import TrainingImage
from .validate import Validate
from .variogram import Variogram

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
