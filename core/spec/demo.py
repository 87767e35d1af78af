"""Parameters of `demo`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from .parameter import Kind, Options, declare

if TYPE_CHECKING:
    from .common import Path


@dataclass(frozen=True)
class Demo(Options):
    """Simulate the Walker Lake data that ship with Orecast.

    It leaves the inputs, the realizations, an E-type map, a probability map and a
    picture of them all in one folder.
    """

    name = "demo"
    title = "Walker Lake demo"
    group = "Getting started"
    page = "getting-started"
    loads = (
        ("ensemble", "Realizations"),
        ("etype", "E-type"),
        ("probability", "Probability above 500"),
    )

    realizations: int = declare(
        Kind.INTEGER, "Realizations", "How many realizations to draw.", default=20, minimum=1
    )
    output: Path = declare(
        Kind.FOLDER_OUTPUT, "Folder", "Where the files go.", required=True, positional=True
    )
