"""How hard each lattice of the path is searched.

Patterns are decided on the coarse lattices, which have few nodes. So those are scanned widely and
drawn twice, while the fine ones mostly continue what their neighbours began.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .replicates import Scan

Levels = tuple[float, ...]  # Where a node stands for 1, 4, 16 ... of the image's cells.


class Pass(NamedTuple):
    neighbours: int
    scan: Scan
    again: bool  # Whether it draws all earlier nodes anew, now with neighbours all round.


@dataclass(frozen=True)
class Effort:
    """See `Scan` for the meanings."""

    neighbours: Levels
    replicates: Levels
    kept: Levels = (4, 4, 4, 4, 16)
    tries: Levels = (2, 2, 3, 3, 0)
    again: Levels = (0, 1, 1, 1, 0)
    contrast: Levels = (0.05, 0.15, 0.25, 0.3)
    least_importance: float = 0.08
    adjustment: float = 0.0

    def overridden(self, neighbours: int | None, replicates: int | None) -> Effort:
        return replace(
            self,
            neighbours=(neighbours,) if neighbours else self.neighbours,
            replicates=(replicates,) if replicates else self.replicates,
        )

    def passes(self, points: int, blocks: bool = False) -> list[Pass]:
        """Over a lattice whose nodes each stand for so many of the image's cells.

        Blocks average the sharpest features away, so theirs count as one level finer.
        """

        def at(levels: Levels) -> float:
            return float(np.interp(np.log2(points) / 2 - blocks, range(len(levels)), levels))

        scan = Scan(
            replicates=round(2 ** at(tuple(np.log2(self.replicates)))),
            kept=round(at(self.kept)),
            tries=round(at(self.tries)),
            contrast=at(self.contrast),
            least_importance=self.least_importance,
            adjustment=self.adjustment,
        )
        first = Pass(round(at(self.neighbours)), scan, again=False)
        return [first, first._replace(again=True)] if at(self.again) > 0.5 else [first]


EFFORTS = {
    "fast": Effort((6, 12, 16, 24, 16), (64, 64, 512, 2048), again=(0, 0, 1, 1, 0)),
    "normal": Effort((8, 16, 24, 32, 16), (64, 256, 2048, 8192)),
    "high": Effort((16, 24, 32, 40, 16), (512, 4096, 16384, 32768)),
}
# A Gaussian image has no pattern to search for or to continue, and kriging blurs nothing in it.
_GAUSSIAN = Effort(
    (),
    (),
    kept=(16,),
    tries=(0,),
    again=(0,),
    contrast=(0,),
    least_importance=0.015,
    adjustment=1.0,
)
GAUSSIAN_EFFORTS = {
    name: replace(_GAUSSIAN, neighbours=(neighbours,), replicates=(replicates,))
    for name, neighbours, replicates in (("fast", 12, 64), ("normal", 24, 128), ("high", 32, 512))
}
