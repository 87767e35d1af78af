"""How a chain of tools is declared. This file does not need QGIS."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..core.spec import TOOLS, Kind, Parameter
from .descriptions import translated_parameters


@dataclass(frozen=True)
class Step:
    """One run of a tool.

    `takes` maps its parameters to a parameter of the chain, or to "tool.output" of an earlier
    step. `gives` maps its outputs to those of the chain. `formulas` holds QGIS expressions that
    take the place of what `takes` gives. All else keeps its default.
    """

    tool: str
    takes: Mapping[str, str]
    gives: Mapping[str, str]
    formulas: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Chain:
    """A parameter is declared like the first one that takes it, but for its `changes`."""

    name: str
    title: str
    description: str
    steps: tuple[Step, ...]
    changes: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    @property
    def model_file(self) -> Path:
        return Path(__file__).with_name("models") / f"{self.name}.model3"

    def parameters(self) -> list[Parameter]:
        """In the order of display: the tables and what is required come first."""
        found: dict[str, Parameter] = {}
        for step in self.steps:
            declared = {p.name: p for p in translated_parameters(TOOLS[step.tool])}
            for theirs, name in {**step.takes, **step.gives}.items():
                if "." not in name and name not in found:
                    details = {"name": name, "suggested": True, **self.changes.get(name, {})}
                    found[name] = dataclasses.replace(declared[theirs], **details)
        return sorted(
            found.values(),
            key=lambda p: (p.kind.is_output, p.advanced, not (p.required or p.kind is Kind.TABLE)),
        )
