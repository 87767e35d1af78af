"""Parameters of `demo`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from .parameter import Kind, Options, declare
from .study import Study

if TYPE_CHECKING:
    from .common import Path


@dataclass(frozen=True, eq=False, repr=False)
class Demo(Options):
    """Try Orecast on examples that come with it.

    One is a whole study of a small made-up zinc lode, from drillhole tables to a report. The
    other is a high-order simulation of the Walker Lake data. Inputs and results go into one folder.
    """

    name = "demo"
    title = "Worked examples"
    group = "Getting started"
    page = "getting-started"
    loads = (
        ("ensemble", "Realizations"),
        ("etype", "E-type"),
        ("probability", "Probability above 500"),
        *((f"lode_{name}", label) for name, label in Study.loads),
    )
    pages = Study.pages

    example: str = declare(
        Kind.CHOICE,
        "Example",
        "'lode' is the made-up study, and 'walker' the simulation of Walker Lake.",
        choices=("both", "lode", "walker"),
        default="both",
    )
    realizations: int = declare(
        Kind.INTEGER, "Realizations", "How many realizations to draw.", default=20, minimum=1
    )
    output: Path = declare(
        Kind.FOLDER_OUTPUT, "Folder", "Where the files go.", required=True, positional=True
    )
