"""How a parameter is declared."""

from __future__ import annotations

import dataclasses
import functools
from dataclasses import dataclass, field
from enum import Enum
from typing import TYPE_CHECKING, Any, ClassVar

if TYPE_CHECKING:
    from ..progress import Feedback


class Kind(Enum):
    """What a parameter holds. The value is its name in the reference."""

    TABLE = "layer or table"
    RASTER = "raster"
    RASTERS = "rasters"
    CHOICE_OR_RASTER = "choice or raster"
    DOMAINS = "domains"
    FILE = "file"
    FIELD = "field"
    FIELDS = "fields"
    TEXT = "text"
    CHOICE = "choice"
    FLAG = "switch"
    INTEGER = "integer"
    NUMBER = "number"
    NUMBERS = "numbers"
    FORMULA = "number or formula"
    EXTENT = "extent"
    CRS = "CRS"
    RASTER_OUTPUT = "output raster"
    LAYER_OUTPUT = "output layer"
    FILE_OUTPUT = "output file"
    HTML_OUTPUT = "output report"
    FOLDER_OUTPUT = "output folder"

    @property
    def is_output(self) -> bool:
        return self.name.endswith("_OUTPUT")

    @property
    def is_input(self) -> bool:
        return self in (
            Kind.TABLE,
            Kind.RASTER,
            Kind.RASTERS,
            Kind.DOMAINS,
            Kind.FILE,
            Kind.CHOICE_OR_RASTER,
        )


@dataclass(frozen=True)
class Parameter:
    """One parameter of a tool. Help texts name other parameters by their flags."""

    kind: Kind
    label: str
    help: str
    default: Any = None
    required: bool = False  # A required output may still be left out in Python.
    advanced: bool = False
    choices: tuple[str, ...] = ()  # Of a choice; for an output, its file extensions.
    also: tuple[str, ...] = ()  # Further extensions of an output, which QGIS does not offer.
    minimum: float | None = None
    maximum: float | None = None
    positive: bool = False
    lengths: tuple[int, ...] = ()  # How many numbers a list may hold; any, if empty.
    parent: str = ""  # The layer that a field belongs to.
    other_layer: str = ""  # The label under which QGIS takes a raster's alternatives.
    shape: str = "points"  # Of an output layer: "points", "lines" or "table".
    suggested: bool = False  # An optional output that QGIS makes unless told not to.
    positional: bool = False  # The command line also takes it without its flag.
    name: str = ""

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    @property
    def default_text(self) -> str:
        """The default as it would be typed; empty if there is none to type."""
        if self.default is None or self.kind is Kind.FLAG:
            return ""
        items = self.default if isinstance(self.default, tuple) else (self.default,)
        return ",".join(item if isinstance(item, str) else f"{item:g}" for item in items)

    @property
    def default_sentence(self) -> str:
        return f"Default: {self.default_text}." if self.default_text else ""


def declare(kind: Kind, label: str, help: str, **details: Any) -> Any:
    """A dataclass field that is a tool's parameter; `details` are fields of `Parameter`."""
    if kind is Kind.FLAG:
        details.setdefault("default", False)
    parameter = Parameter(kind, label, help, **details)
    return field(default=parameter.default, metadata={"parameter": parameter})


@dataclass(frozen=True, eq=False, repr=False)
class Options:
    """Base of each tool's parameters. A subclass's docstring describes the tool.

    All are declared at every start, where writing `__eq__` and `__repr__` would double the time.
    """

    name: ClassVar[str]
    title: ClassVar[str]
    group: ClassVar[str]
    page: ClassVar[str]  # In help/, without its extension.
    first: ClassVar[tuple[str, ...]] = ()  # Parameters to show before the others.
    needs_output: ClassVar[bool] = True  # False if its figures alone are worth a run.
    figures: ClassVar[tuple[tuple[str, str], ...]] = ()  # Results that a model can use, labelled.
    loads: ClassVar[tuple[tuple[str, str], ...]] = ()  # Results that are layers for QGIS to load.
    pages: ClassVar[tuple[tuple[str, str], ...]] = ()  # Results that are reports for it to list.

    feedback: Feedback | None = None


@functools.cache
def _named(item: dataclasses.Field[Any]) -> Parameter:
    declared: Parameter = item.metadata["parameter"]
    return dataclasses.replace(declared, name=item.name)


def parameters(tool: type[Options]) -> list[Parameter]:
    """A tool's parameters in the order of display: basic, advanced, then outputs."""
    declared = [_named(item) for item in dataclasses.fields(tool) if "parameter" in item.metadata]
    place = {name: index for index, name in enumerate(tool.first)}
    return sorted(declared, key=lambda p: (p.kind.is_output, p.advanced, place.get(p.name, 99)))
