"""What the validation report says of each topic."""

from __future__ import annotations

from typing import NamedTuple

from ..validation import contacts, patterns
from ..validation import findings as rules
from ..validation.findings import ERRORS_OF_A_CURVE, ERRORS_OF_A_FIGURE, FAIL, MARGINAL, PASS, Topic


class Words(NamedTuple):
    question: str
    method: str
    remedy: str


VERDICT_WORDS = {
    PASS: "In every check that could be made, the realizations agree with what they were made "
    "from as closely as the data can tell.",
    MARGINAL: "No check fails, but some gaps are larger than chance would usually make them. "
    "Look at those before relying on the realizations for what they concern.",
    FAIL: "Some gaps are too large to put down to chance. Explain or mend those before relying "
    "on the realizations for what they concern.",
}
TOO_THIN = "No check fails, but too few could be made to vouch for the realizations."
CAVEAT = (
    "A pass shows that the realizations agree with their inputs, not that the samples and domains "
    "are right. Only hidden holes and held-out samples test them as forecasts."
)
LIMITS = (
    "Each check measures a gap between the mean of the realizations and a reference. Its limits "
    "come from a tolerance T, below which a gap does not matter, and a standard error E. E is the "
    "reference's sampling error, or the spread between realizations if that is larger. A check "
    "passes up to √(T² + ({:g} E)²) and fails beyond √((2 T)² + ({:g} E)²); in between it is "
    "marginal. For a curve or a map the gap and E are root mean squares, in which the surer "
    "points count more, and the factors on E are {:g} and {:g}. The tolerances are Orecast's own, "
    "not those of a reporting code. Among many checks, a few marginal ones are to be expected."
).format(*ERRORS_OF_A_FIGURE, *ERRORS_OF_A_CURVE)
PLOTS = (
    "In the plots, the blue line is the mean of the realizations and the blue band their range. "
    "Bars span two standard errors each way."
)
_SOME = f"Up to {patterns.MOST_REALIZATIONS} realizations are measured."

WORDS = {
    Topic.EXTRAPOLATION: Words(
        "Do the tonnes lie where the holes are, and under the surface?",
        "The share of the cells, and of their metal at no cutoff, that is farther from any sample "
        "than the default reach, or above a surface through the tops of the holes.",
        "Such tonnes rest on no evidence. Simulate with the default --reach, or give --topography "
        "and tighter domains.",
    ),
    Topic.HIDDEN_HOLES: Words(
        "Does the method forecast holes that it has not seen?",
        "Twice, a quarter of the holes is hidden and the run is made again with its recorded "
        "settings. The CRPS, a mean error of the whole forecast, passes if it is no worse than "
        "that of ignoring position. The central 80 % should hold 80 % of the samples and of the "
        f"holes' means; T is {rules.ACCURACY.tolerance:.0%}.",
        "The model is too sure, or puts the grades in the wrong places. Try the default variogram, "
        "trend and cells, and compare methods with crossvalidate.",
    ),
    Topic.HONOURING: Words(
        "Do the realizations show the samples where they were taken?",
        "A cell of points must equal the sample nearest its centre in every realization, so the "
        "limit is zero. It must not be a spike among the cells around it either; T is "
        f"{rules.BLENDING.tolerance:.0%}. "
        "A block must be as near to its sample, in normal scores, as the variance "
        f"within blocks allows; the gap is the excess, and T is {rules.BLOCKS_HONOUR.tolerance:g}.",
        "Check that these are the samples of the run, and that the file was not changed since.",
    ),
    Topic.MEANS: Words(
        "Is the mean grade that of the declustered samples?",
        f"T is {rules.MEAN.tolerance:.0%} of the mean or of the standard deviation, whichever is "
        "less. Where much of the model lies beyond the samples, it is also checked as a whole.",
        "A bias goes straight into metal. Check the declustering, the domains and the top cut, "
        "and cut the model to the drilled volume.",
    ),
    Topic.HISTOGRAMS: Words(
        "Do the grades vary as much as they should?",
        f"T is {rules.DEVIATION.tolerance:.0%} for the standard deviation, and "
        f"{rules.QUANTILES.tolerance:g} standard deviations for the quantiles. For blocks, the "
        "samples' histogram is narrowed by the discrete Gaussian model.",
        "A wrong spread misstates tonnes and grade above every cutoff. Check the support, the "
        "variogram's nugget and the domains.",
    ),
    Topic.PROPORTIONS: Words(
        "Does each rock type have its declustered share?",
        f"T is {rules.PROPORTION.tolerance:.0%} of the ground, and down to a quarter of that for "
        "rare rock types.",
        "Check the declustering and any given proportions. Cleaning and reblocking both shrink "
        "the rare rock types.",
    ),
    Topic.VARIOGRAMS: Words(
        "Is the continuity right?",
        "Variograms are of normal scores, or of indicators, over their variance. The gap is "
        f"relative to the variogram's height, and T is {rules.VARIOGRAM.tolerance:.0%}. Pairs "
        "of samples seldom run in the exact direction of a curve, so they are judged against the "
        "blue dots: the realizations at the same lags and places. For blocks, samples and "
        "model are regularized and the image is averaged.",
        "Realizations that are too smooth or too noisy misstate dilution and the risk in small "
        "volumes. Check the model against the samples, or choose another training image.",
    ),
    Topic.CORRELATIONS: Words(
        "Are the variables related as in the samples?",
        f"T is {rules.CORRELATION.tolerance:g}. For blocks, the samples' correlation is moved by "
        "as much as averaging moves the model's. The plots show one realization.",
        "Gaussian methods keep only linear relations of scores. For a curved or fanned scatter "
        "plot, use ppmt or cosim.",
    ),
    Topic.CONSTRAINTS: Words(
        "Does every cell keep the constraints?",
        "All cells of all realizations are counted, and the limit is zero. A cell is excused if a "
        "sample in it breaks the same constraint. A grade must not be negative unless a sample is.",
        "Use a method that enforces the constraint, and check that the file was not changed.",
    ),
    Topic.SWATHS: Words(
        "Do the realizations follow the samples' trends?",
        "The mean in each slice is compared with that of the nearest sample to each of its cells. "
        f"T is {rules.SWATH.tolerance:g} standard deviations.",
        "The samples have a trend that the model does not follow. Divide the ground into domains.",
    ),
    Topic.CONTACTS: Words(
        "Do the grades behave at contacts as in the samples?",
        "The mean grade is compared at each distance from the contact, in up to "
        f"{contacts.MOST_REALIZATIONS} realizations. T is {rules.CONTACT.tolerance:g} standard "
        "deviations within the two domains.",
        "A soft contact may have been simulated as a hard one, or the reverse.",
    ),
    Topic.CUMULANTS: Words(
        "Are the patterns of three and four points right?",
        "Cumulants are of normal scores, so they are zero for a Gaussian field and show only what "
        f"histogram and variogram do not. T is {rules.THIRD_ORDER.tolerance:g} for the third "
        f"order and {rules.FOURTH_ORDER.tolerance:g} for the fourth. The plots show one plane of "
        f"each map, grey where it has too few replicates. {_SOME}",
        "The ground has patterns that the method lacks. Use hosim with a fitting training image.",
    ),
    Topic.CONNECTIVITY: Words(
        "Do rich and poor ground hang together as they should?",
        "High and low values are the top and bottom quarters. An unbroken run is the chance that "
        "they go on along a line, and a connected body that any path joins two of them. T is "
        f"{rules.CONNECTIVITY.tolerance:g}. {_SOME}",
        "Gaussian methods break up connected extremes. Use hosim with a fitting training image.",
    ),
    Topic.FORECASTS: Words(
        "Do the realizations forecast samples that they never saw?",
        "Each central interval of the realizations should hold that share of the held-out "
        f"samples; T is {rules.ACCURACY.tolerance:.0%}. The CRPS, a mean error of the whole "
        "forecast, is given as a share of that of the declustered histogram alone. It passes if "
        f"it is {ERRORS_OF_A_FIGURE[0]:g} standard errors below 100 %, and fails "
        f"{ERRORS_OF_A_FIGURE[1]:g} above.",
        "A curve below the diagonal means that the realizations understate the risk. Check the "
        "nugget and the ranges.",
    ),
}
