"""Parameters of `decluster`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from .common import LAYER_FORMATS, SampleOptions
from .parameter import Kind, declare

if TYPE_CHECKING:
    from .common import Numbers, Path


@dataclass(frozen=True, eq=False, repr=False)
class Decluster(SampleOptions):
    """Weight samples by the ground that they stand for.

    Drilling crowds the rich ground, so a plain mean overstates the grade. The simulators
    decluster by themselves; use this tool to see the weights or to tune them.
    """

    name = "decluster"
    title = "Decluster samples"
    group = "Data"
    page = "decluster"
    needs_output = False
    figures = (("mean", "Declustered mean"), ("naive_mean", "Plain mean"))

    method: str = declare(
        Kind.CHOICE,
        "Method",
        "'nearest' weights by the ground nearest each sample, 'cell' by the count in its cell. "
        "'auto' is 'nearest', or 'cell' when --cell-size is given.",
        choices=("auto", "cell", "nearest"),
        default="auto",
    )
    cell_size: Numbers | float = declare(
        Kind.NUMBERS,
        "Cell size",
        "One size, or smallest,largest to scan. By default from 1/50 to 1/2 of the samples' span.",
        lengths=(1, 2),
        positive=True,
    )
    sizes: int = declare(
        Kind.INTEGER,
        "Sizes to scan",
        "How many evenly spaced cell sizes to try.",
        default=25,
        minimum=2,
        maximum=1000,
        advanced=True,
    )
    offsets: int = declare(
        Kind.INTEGER,
        "Origin offsets",
        "How many shifted origins the weights are averaged over.",
        default=5,
        minimum=1,
        maximum=100,
        advanced=True,
    )
    objective: str = declare(
        Kind.CHOICE,
        "Objective",
        "Keep the size with the minimum or the maximum mean. "
        "'auto' takes the minimum if the crowded samples are the richer ones.",
        choices=("auto", "minimum", "maximum"),
        default="auto",
        advanced=True,
    )
    cell_ratios: Numbers | float = declare(
        Kind.NUMBERS,
        "Cell shape",
        "A cell's size along y, or along y,z, over its size along x. By default 1.",
        lengths=(1, 2),
        positive=True,
        advanced=True,
    )
    output: Path = declare(
        Kind.LAYER_OUTPUT,
        "Weighted samples",
        "The samples with a weight field whose mean is 1.",
        choices=LAYER_FORMATS,
        suggested=True,
    )
    plot: Path = declare(
        Kind.FILE_OUTPUT,
        "Plot",
        "A map of the weights, the two histograms and, for cells, the mean against the size.",
        choices=("png", "svg", "pdf"),
    )
