"""Joint simulation from shared replicates, which keeps the scatter plots of the variables."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.special import ndtr

from ...arrays import Floats
from ...stats.multivariate.scatter import Scatter
from ..hosim.simulator import HighOrderSimulator, Settings
from ..hosim.tally import classes_of
from ..runner import Seed, Tick
from ..zones import Zone
from .images import JointImage

_EVEN_CELLS = 500
_RAKING_ROUNDS = 8


class SharedSimulator(HighOrderSimulator):
    """The zone's samples have every variable."""

    def __init__(
        self,
        zone: Zone,
        image: JointImage,
        settings: Settings,
        seed: Seed,
        check: Callable[[], None],
    ) -> None:
        self._joint = image
        super().__init__(zone, image.trainings, image.histograms, settings, seed, check)
        weights = _raked(self._cloud, self._shares)
        self._scatter = Scatter.of(self._cloud.T, weights, check)
        # A small zone's scatter plots differ by chance from the image's, and should.
        self._pull = settings.steered([zone])[0] * self.nodes / (self.nodes + _EVEN_CELLS)

    def _related(self, images: list[Floats], check: Callable[[], None]) -> list[Floats]:
        """Each variable has the samples' variogram, and now all get their scatter plots back."""
        if not any(own and own.corrected for own in self.evidence):
            return images
        cloud = self._joint.cloud()
        filtered = self._joint.with_scores(images)
        moved = filtered.moved_to(Scatter.of(cloud, np.ones(len(cloud)), check), 1, check)
        return [training.scores for training in moved.trainings]

    def _finished(self, field: Floats, tick: Tick) -> Floats:
        drawn = field[len(self._scores) :]
        if not self._pull or self.nodes <= 10 * field.shape[1]:
            return drawn
        cells = np.vstack([drawn, self._scores[self._held]])
        moved = self._scatter.attract(cells, self._pull, lambda: tick(0))[: self.nodes]
        return moved.astype(np.float32)


def _raked(cloud: Floats, shares: Floats) -> Floats:
    """Weights that give each variable of the cloud its shares of the classes of rank."""
    size = shares.shape[1]
    weights = np.ones(cloud.shape[1])
    classes = classes_of(ndtr(cloud))
    for _ in range(_RAKING_ROUNDS):
        for own, wanted in zip(classes, shares, strict=True):
            weights *= wanted[own] / np.bincount(own, weights, size)[own]
    return weights
