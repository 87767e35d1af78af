"""A training image of several variables, and the relations between them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats, Mask
from ...samples import Samples
from ...stats.histogram import Histogram
from ...stats.multivariate.scatter import Scatter
from ...stats.normal_scores import back_transform, histogram_of, normal_scores
from ..hosim.layers import upscaled
from ..hosim.training import Training, rescored
from ..sequential.gaussian import TABLE_SCORES, looked_up

_EVEN_SAY = 30  # So many samples count as much as the image.


@dataclass(frozen=True, eq=False)
class JointImage:
    """The variables lie on the same cells, and have nodata in the same."""

    trainings: list[Training]
    histograms: list[Histogram]  # Those that the realizations are to have.

    @classmethod
    def of(cls, trainings: list[Training], population: Samples | None) -> JointImage:
        """With the histograms of `population`, or else its own."""
        if population is not None:
            return cls(trainings, [histogram_of(population, v) for v in range(len(trainings))])
        values = (training.image.values for training in trainings)
        return cls(trainings, [Histogram.of(own[~np.isnan(own)]) for own in values])

    @property
    def known(self) -> Mask:
        return ~np.isnan(self.trainings[0].scores)

    def cloud(self) -> Floats:
        """(cell, variable): the scores."""
        known = self.known
        return np.column_stack([training.scores[known] for training in self.trainings])

    def grades(self, discretization: Sequence[int] = (1, 1, 1)) -> Floats:
        """(variable, level, row, column) in the histograms' units, on blocks of so many points."""
        tables = (back_transform(histogram, TABLE_SCORES) for histogram in self.histograms)
        pairs = zip(tables, self.trainings, strict=True)
        points = (looked_up(table, training.scores) for table, training in pairs)
        return np.array([upscaled(own, np.array(discretization[::-1])) for own in points])

    def with_scores(self, scores: Sequence[Floats]) -> JointImage:
        pairs = zip(self.trainings, scores, strict=True)
        return replace(self, trainings=[replace(own, scores=new) for own, new in pairs])

    def moved_to(self, scatter: Scatter, share: float, check: Callable[[], None]) -> JointImage:
        """The image with its scatter plots moved by a share of the way to others."""
        cloud = self.cloud()
        known = self.known
        scores = []
        # A few samples' scores are stepped and end early, so a little of the old order stays.
        for moved in scatter.attract(cloud, min(share, 0.999), check).T:
            image = np.full(known.shape, np.nan)
            image[known] = moved
            scores.append(rescored(image))
            check()
        return self.with_scores(scores)

    def led_by(self, samples: Samples, check: Callable[[], None]) -> JointImage:
        """The samples' say in the relations grows with their number."""
        scatter = Scatter.of(normal_scores(samples), samples.weights, check)
        return self.moved_to(scatter, scatter.count / (scatter.count + _EVEN_SAY), check)
