# `make reference` writes this file from the tools' declarations.
from collections.abc import Sequence
from os import PathLike
from typing import Any, Literal

from ..progress import Feedback
from ..result import Result

def block_hosim(
    *,
    samples: str | PathLike[str] | Any | None = None,
    value: str | None = None,
    training_image: str | PathLike[str] | Any | None = None,
    realizations: int = 20,
    cutoff: float | str | Sequence[float] | None = None,
    effort: Literal['fast', 'normal', 'high'] = 'normal',
    domains: str | PathLike[str] | Any | None = None,
    domain_field: str | None = None,
    grid: str | PathLike[str] | Any | None = None,
    cell_size: float | str | Sequence[float] | None = None,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    flat: bool = False,
    decluster: Literal['auto', 'cell', 'nearest', 'none'] = 'auto',
    weight: str | None = None,
    domain_top: str | None = None,
    domain_bottom: str | None = None,
    sample_domain: str | None = None,
    clip_only: bool = False,
    extent: str | Sequence[float] | None = None,
    z_range: float | str | Sequence[float] | None = None,
    cell_height: float | None = None,
    grid_azimuth: float | None = None,
    topography: str | PathLike[str] | Any | None = None,
    soft_boundary: float | None = None,
    reach: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory: float | None = None,
    scheduler: str | None = None,
    trend: str | PathLike[str] | Any = 'auto',
    crowding: float | None = None,
    fixed_histogram: bool = False,
    search_radius: float | str | Sequence[float] | None = None,
    search_angles: float | str | Sequence[float] | None = None,
    estimator: Literal['replicates', 'series'] = 'replicates',
    basis: Literal['splines', 'legendre'] = 'splines',
    order: int | None = None,
    knots: int | None = None,
    undamped: bool = False,
    scale: Literal['ranks', 'linear'] = 'ranks',
    histogram: Literal['samples', 'training-image'] = 'samples',
    histogram_control: float = 12.0,
    lead: Literal['samples', 'training-image'] = 'samples',
    lag_tolerance: float = 0.25,
    angle_tolerance: float = 22.5,
    superimpose: bool = False,
    neighbours: int | None = None,
    replicates: int | None = None,
    image_scale: Literal['ground', 'cells'] = 'ground',
    image_variable: str | None = None,
    image_realization: int = 1,
    image_size: float | str | Sequence[float] | None = None,
    follow_domains: bool = False,
    follow_surface: str | PathLike[str] | Any | None = None,
    fixed_anisotropy: bool = False,
    discretization: float | str | Sequence[float] | None = None,
    output: str | PathLike[str] | None = None,
    etype: str | PathLike[str] | None = None,
    probability: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Simulate the mean grade of blocks with the spatial patterns of a training image.

    Each block is drawn directly, given point samples and earlier blocks. The grid gives the
    blocks, and the image's cells are the points.

    Returns
    -------
    The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> run = tools.block_hosim(samples=samples, value="Au", cell_size=4, seed=1)
    >>> run["model"]["discretization"]
    [4, 4, 1]
    """

def block_maf(
    *,
    samples: str | PathLike[str] | Any,
    value: str | Sequence[str],
    realizations: int = 20,
    cell_size: float | str | Sequence[float] | None = None,
    domains: str | PathLike[str] | Any | None = None,
    domain_field: str | None = None,
    grid: str | PathLike[str] | Any | None = None,
    cutoff: float | str | Sequence[float] | None = None,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    flat: bool = False,
    decluster: Literal['auto', 'cell', 'nearest', 'none'] = 'auto',
    weight: str | None = None,
    domain_top: str | None = None,
    domain_bottom: str | None = None,
    sample_domain: str | None = None,
    clip_only: bool = False,
    extent: str | Sequence[float] | None = None,
    z_range: float | str | Sequence[float] | None = None,
    cell_height: float | None = None,
    grid_azimuth: float | None = None,
    topography: str | PathLike[str] | Any | None = None,
    soft_boundary: float | None = None,
    reach: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory: float | None = None,
    scheduler: str | None = None,
    trend: str | PathLike[str] | Any = 'auto',
    crowding: float | None = None,
    fixed_histogram: bool = False,
    search_radius: float | str | Sequence[float] | None = None,
    search_angles: float | str | Sequence[float] | None = None,
    variogram: str | PathLike[str] | Any | None = None,
    hole: str | None = None,
    limits: str | None = None,
    total_limit: float | None = None,
    total_weights: float | str | Sequence[float] | None = None,
    lag_window: float | str | Sequence[float] | None = None,
    lag_height: float | None = None,
    discretization: float | str | Sequence[float] | None = None,
    neighbours: int = 32,
    output: str | PathLike[str] | None = None,
    etype: str | PathLike[str] | None = None,
    probability: str | PathLike[str] | None = None,
    plot: str | PathLike[str] | None = None,
    points: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Simulate several correlated grades straight on mining blocks.

    The grades' normal scores are turned into min/max autocorrelation factors, each with a
    variogram of its own. Each block's points are drawn together and turned back into grades,
    and only their average is kept.

    Returns
    -------
    The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> run = tools.block_maf(samples=samples, value="Ag,Au", cell_size=4, seed=1)
    >>> run.data.read(variable="Au").shape
    (20, 8, 11)
    """

def classify(
    *,
    input: str | PathLike[str] | Any,
    samples: str | PathLike[str] | Any,
    cutoff: float | str | Sequence[float] = (0.0,),
    density: float | str | None = None,
    production: float | None = None,
    variable: str | None = None,
    equivalent: str | None = None,
    thickness: float | None = None,
    tolerance: float = 15.0,
    confidence: float = 90.0,
    spacing: float | str | Sequence[float] | None = None,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    value: str | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    condition: str | None = None,
    domains: str | PathLike[str] | Any | None = None,
    domain_field: str | None = None,
    density_raster: str | PathLike[str] | Any | None = None,
    grade_unit: str | None = None,
    length_unit: Literal['auto', 'm', 'ft', 'km'] = 'auto',
    percentiles: float | str | Sequence[float] = (10.0, 50.0, 90.0),
    output: str | PathLike[str] | None = None,
    table: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Map confidence classes, and give tonnes, grade and metal for each.

    Measured ore has its metal known within the tolerance over a quarter's production, and
    indicated ore over a year's. Each class also needs holes close enough.

    Returns
    -------
    The result's `data` is the `Ensemble` of the classes.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=10, seed=1)
    >>> found = tools.classify(input=run, samples=samples, density=2.5, thickness=1)
    >>> round(sum(row["curve"][0]["tonnes"][1] for row in found["classes"]))
    3360
    """

def composite(
    *,
    collars: str | PathLike[str] | Any,
    surveys: str | PathLike[str] | Any | None = None,
    intervals: str | PathLike[str] | Any,
    length: float,
    value: str | Sequence[str] | None = None,
    lithology: str | PathLike[str] | Any | None = None,
    rock: str | None = None,
    rock_rule: Literal['break', 'majority'] = 'break',
    domains: str | PathLike[str] | Any | None = None,
    top_cut: str | None = None,
    unassayed: Literal['missing', 'barren', 'logged'] = 'missing',
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    domain_field: str | None = None,
    density: str | None = None,
    bench_toe: float | None = None,
    min_coverage: float = 0.0,
    dip_convention: Literal['auto', 'negative-down', 'positive-down', 'from-vertical', 'all-down'] = 'auto',
    north: Literal['auto', 'grid', 'true'] = 'auto',
    depth_scale: float | None = None,
    collar_hole: str | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    collar_depth: str | None = None,
    collar_dip: str | None = None,
    collar_azimuth: str | None = None,
    survey_hole: str | None = None,
    survey_depth: str | None = None,
    survey_dip: str | None = None,
    survey_azimuth: str | None = None,
    interval_hole: str | None = None,
    interval_from: str | None = None,
    interval_to: str | None = None,
    lithology_hole: str | None = None,
    lithology_from: str | None = None,
    lithology_to: str | None = None,
    output: str | PathLike[str] | None = None,
    traces: str | PathLike[str] | None = None,
    findings: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Turn collar, survey and assay tables into 3D samples of equal length.

    The columns, the grades and the sign of the dips are worked out and reported. Whatever is
    left out or changed is listed, line by line, in the table of findings.

    Returns
    -------
    The result's `data` is a GeoDataFrame of the composites.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> collars = {"hole": ["A"], "X": [0], "Y": [0], "Z": [100]}
    >>> assays = {"hole": ["A", "A"], "from": [0, 1], "to": [1, 4], "Cu": [4.0, 0.0]}
    >>> tools.composite(collars=collars, intervals=assays, length=2).data["Cu"].tolist()
    [2.0, 0.0]
    """

def contacts(
    *,
    samples: str | PathLike[str] | Any | None = None,
    value: str | Sequence[str] | None = None,
    rock: str | None = None,
    between: str | None = None,
    input: str | PathLike[str] | Any | None = None,
    domains: str | PathLike[str] | Any | None = None,
    domain_field: str | None = None,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    flat: bool = False,
    domain_top: str | None = None,
    domain_bottom: str | None = None,
    lag_size: float | None = None,
    lags: int = 10,
    output: str | PathLike[str] | None = None,
    plot: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Tell whether a grade jumps or runs on across the contact of two rocks.

    A hard contact calls for domains, and a soft one does not. The tool reads samples,
    realizations, or both, to see whether a simulation has kept what the samples show.

    Returns
    -------
    The result's `data` is a DataFrame with the points of the profiles and correlograms.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> samples["rock"] = np.where(x < 0.5, "west", "east")
    >>> sorted(tools.contacts(samples=samples, value="Au", rock="rock")["between"])
    ['east', 'west']
    """

def cosim(
    *,
    samples: str | PathLike[str] | Any | None = None,
    value: str | Sequence[str] | None = None,
    constraint: str = 'below',
    realizations: int = 20,
    cutoff: float | str | Sequence[float] | None = None,
    domains: str | PathLike[str] | Any | None = None,
    domain_field: str | None = None,
    grid: str | PathLike[str] | Any | None = None,
    cell_size: float | str | Sequence[float] | None = None,
    variogram: str | PathLike[str] | Any | None = None,
    slope: float | str | Sequence[float] | None = None,
    intercept: float | str | Sequence[float] | None = None,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    flat: bool = False,
    decluster: Literal['auto', 'cell', 'nearest', 'none'] = 'auto',
    weight: str | None = None,
    domain_top: str | None = None,
    domain_bottom: str | None = None,
    sample_domain: str | None = None,
    clip_only: bool = False,
    extent: str | Sequence[float] | None = None,
    z_range: float | str | Sequence[float] | None = None,
    cell_height: float | None = None,
    grid_azimuth: float | None = None,
    topography: str | PathLike[str] | Any | None = None,
    soft_boundary: float | None = None,
    reach: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory: float | None = None,
    scheduler: str | None = None,
    search_radius: float | str | Sequence[float] | None = None,
    search_angles: float | str | Sequence[float] | None = None,
    hole: str | None = None,
    follow_domains: bool = False,
    follow_surface: str | PathLike[str] | Any | None = None,
    fixed_anisotropy: bool = False,
    neighbours: int = 24,
    path: Literal['shared', 'separate'] = 'shared',
    sampled_cells: Literal['auto', 'hold', 'simulate'] = 'auto',
    local_azimuth: str | PathLike[str] | Any | None = None,
    trend: str | PathLike[str] | Any = 'auto',
    crowding: float | None = None,
    fixed_histogram: bool = False,
    method: Literal['stepwise', 'rejection', 'collocated', 'multicollocated', 'full'] = 'stepwise',
    limits: str | None = None,
    bounded_by: str | Sequence[str] | None = None,
    breaches: Literal['omit', 'clip', 'stop'] = 'omit',
    output: str | PathLike[str] | None = None,
    etype: str | PathLike[str] | None = None,
    probability: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Simulate grades together, where one limits another.

    Silica cannot exceed what iron leaves room for, nor soluble copper the total. The tool fits
    that line and a joint variogram model, and no simulated cell crosses the line.

    Returns
    -------
    The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> run = tools.cosim(samples=samples, value="Ag,Au", slope=1, intercept=0, seed=1)
    >>> bool(np.all(run.data.read(variable="Au") <= run.data.read(variable="Ag")))
    True
    """

def crossvalidate(
    *,
    samples: str | PathLike[str] | Any,
    value: str | Sequence[str],
    method: Literal['sgs', 'hosim', 'block-hosim', 'joint-hosim', 'block-maf', 'ppmt', 'cosim', 'sis', 'domains', 'krige'] = 'sgs',
    training_image: str | PathLike[str] | Any | None = None,
    domains: str | PathLike[str] | Any | None = None,
    domain_field: str | None = None,
    grid: str | PathLike[str] | Any | None = None,
    cell_size: float | str | Sequence[float] | None = None,
    realizations: int = 20,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    flat: bool = False,
    decluster: Literal['auto', 'cell', 'nearest', 'none'] = 'auto',
    weight: str | None = None,
    domain_top: str | None = None,
    domain_bottom: str | None = None,
    sample_domain: str | None = None,
    clip_only: bool = False,
    extent: str | Sequence[float] | None = None,
    z_range: float | str | Sequence[float] | None = None,
    cell_height: float | None = None,
    grid_azimuth: float | None = None,
    topography: str | PathLike[str] | Any | None = None,
    soft_boundary: float | None = None,
    reach: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory: float | None = None,
    scheduler: str | None = None,
    folds: int = 4,
    variant: Literal['auto', 'stepwise', 'rejection', 'collocated', 'multicollocated', 'full', 'replicates', 'factors'] = 'auto',
    kriging: Literal['auto', 'simple', 'ordinary'] = 'auto',
    neighbours: int | None = None,
    discretization: float | str | Sequence[float] | None = None,
    variogram: str | PathLike[str] | Any | None = None,
    search_radius: float | str | Sequence[float] | None = None,
    search_angles: float | str | Sequence[float] | None = None,
    hole: str | None = None,
    follow_domains: bool = False,
    follow_surface: str | PathLike[str] | Any | None = None,
    fixed_anisotropy: bool = False,
    path: Literal['shared', 'separate'] = 'shared',
    sampled_cells: Literal['auto', 'hold', 'simulate'] = 'auto',
    local_azimuth: str | PathLike[str] | Any | None = None,
    trend: str | PathLike[str] | Any = 'auto',
    crowding: float | None = None,
    fixed_histogram: bool = False,
    transform: Literal['normal-scores', 'raw'] = 'normal-scores',
    mean: float | None = None,
    minimum: float | None = None,
    maximum: float | None = None,
    effort: Literal['fast', 'normal', 'high'] = 'normal',
    estimator: Literal['replicates', 'series'] = 'replicates',
    basis: Literal['splines', 'legendre'] = 'splines',
    order: int | None = None,
    knots: int | None = None,
    undamped: bool = False,
    scale: Literal['ranks', 'linear'] = 'ranks',
    histogram: Literal['samples', 'training-image'] = 'samples',
    histogram_control: float = 12.0,
    lead: Literal['samples', 'training-image'] = 'samples',
    lag_tolerance: float = 0.25,
    angle_tolerance: float = 22.5,
    superimpose: bool = False,
    replicates: int | None = None,
    image_scale: Literal['ground', 'cells'] = 'ground',
    image_variable: str | None = None,
    image_realization: int = 1,
    image_size: float | str | Sequence[float] | None = None,
    limits: str | None = None,
    total_limit: float | None = None,
    total_weights: float | str | Sequence[float] | None = None,
    cumulant_order: int = 4,
    lag_window: float | str | Sequence[float] | None = None,
    lag_height: float | None = None,
    constraint: str = 'below',
    slope: float | str | Sequence[float] | None = None,
    intercept: float | str | Sequence[float] | None = None,
    bounded_by: str | Sequence[str] | None = None,
    breaches: Literal['omit', 'clip', 'stop'] = 'omit',
    cleaning: Literal['none', 'light', 'heavy', 'super-heavy'] = 'none',
    proportions: float | str | Sequence[float] | None = None,
    free_proportions: bool = False,
    groups: str | None = None,
    shell_cutoff: float | None = None,
    min_length: float | None = None,
    thin: str = 'auto',
    plane: float | str | Sequence[float] | None = None,
    samples_per_hole: int | None = None,
    output: str | PathLike[str] | None = None,
    plot: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Score a method on drillholes that it has not seen.

    Whole holes are hidden, everything is fitted again without them, and the realizations are
    compared with what the hidden holes found.

    Returns
    -------
    The result's `data` is a GeoDataFrame of the hidden samples, with their forecasts.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> scores = tools.crossvalidate(samples=samples, value="Au", method="sgs", seed=1)
    >>> scores["crps_ratio"] < 0.8  # 1 is no skill.
    True
    """

def cumulants(
    *,
    input: str | PathLike[str] | Any | None = None,
    samples: str | PathLike[str] | Any | None = None,
    value: str | None = None,
    domains: str | PathLike[str] | Any | None = None,
    domain_field: str | None = None,
    transform: Literal['raw', 'normal-scores'] = 'raw',
    azimuths: float | str | Sequence[float] | None = None,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    flat: bool = False,
    decluster: Literal['auto', 'cell', 'nearest', 'none'] = 'auto',
    weight: str | None = None,
    domain_top: str | None = None,
    domain_bottom: str | None = None,
    sample_domain: str | None = None,
    clip_only: bool = False,
    variable: str | None = None,
    dips: float | str | Sequence[float] | None = None,
    lag_size: float | str | Sequence[float] | None = None,
    lags: int | None = None,
    percentiles: float | str | Sequence[float] = (25.0, 75.0),
    plot: str | PathLike[str] | None = None,
    third_order: str | PathLike[str] | None = None,
    fourth_order: str | PathLike[str] | None = None,
    connectivity: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Map third- and fourth-order spatial cumulants, and the connectivity of high and low values.

    They show the patterns that a variogram cannot. Give samples, a raster or realizations; or
    both samples and a grid, to compare them on one template.

    Returns
    -------
    The result's `data` holds `third_order` and `fourth_order`, and the `connectivity` table.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> "third_order" in tools.cumulants(input=run).data
    True
    """

def decluster(
    *,
    samples: str | PathLike[str] | Any,
    value: str,
    method: Literal['auto', 'cell', 'nearest'] = 'auto',
    cell_size: float | str | Sequence[float] | None = None,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    flat: bool = False,
    sizes: int = 25,
    offsets: int = 5,
    objective: Literal['auto', 'minimum', 'maximum'] = 'auto',
    cell_ratios: float | str | Sequence[float] | None = None,
    output: str | PathLike[str] | None = None,
    plot: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Weight samples by the ground that they stand for.

    Drilling crowds the rich ground, so a plain mean overstates the grade. The simulators
    decluster by themselves; use this tool to see the weights or to tune them.

    Returns
    -------
    The result's `data` is a GeoDataFrame of every row, with a weight where it has a value.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> run = tools.decluster(samples=samples, value="Au")
    >>> round(float(run.data["weight"].mean()), 6)
    1.0
    """

def demo(
    *,
    example: Literal['both', 'lode', 'walker'] = 'both',
    realizations: int = 20,
    output: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Try Orecast on examples that come with it.

    One is a whole study of a small made-up zinc lode, from drillhole tables to a report. The
    other is a high-order simulation of the Walker Lake data. Inputs and results go into one folder.

    Returns
    -------
    The result is that of `hosim`, with the path of every file. `study` has that of the study.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     tools.demo(output=folder, example="walker")["variables"]
    ['V']
    """

def domains(
    *,
    samples: str | PathLike[str] | Any,
    value: str,
    groups: str | None = None,
    realizations: int = 20,
    domains: str | PathLike[str] | Any | None = None,
    domain_field: str | None = None,
    grid: str | PathLike[str] | Any | None = None,
    cell_size: float | str | Sequence[float] | None = None,
    shell_cutoff: float | None = None,
    min_length: float | None = None,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    flat: bool = False,
    decluster: Literal['auto', 'cell', 'nearest', 'none'] = 'auto',
    weight: str | None = None,
    domain_top: str | None = None,
    domain_bottom: str | None = None,
    sample_domain: str | None = None,
    clip_only: bool = False,
    extent: str | Sequence[float] | None = None,
    z_range: float | str | Sequence[float] | None = None,
    cell_height: float | None = None,
    grid_azimuth: float | None = None,
    topography: str | PathLike[str] | Any | None = None,
    soft_boundary: float | None = None,
    reach: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory: float | None = None,
    scheduler: str | None = None,
    thin: str = 'auto',
    plane: float | str | Sequence[float] | None = None,
    follow_surface: str | PathLike[str] | Any | None = None,
    hole: str | None = None,
    output: str | PathLike[str] | None = None,
    etype: str | PathLike[str] | None = None,
    probability: str | PathLike[str] | None = None,
    entropy: str | PathLike[str] | None = None,
    solids: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Simulate rock bodies from logged codes, with the doubt in their volume.

    The logs are continued between the holes, along a layering that bends with the intercepts.
    Give the result to a grade simulator as --domains.

    Returns
    -------
    The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> run = tools.domains(samples=samples, value="Au", shell_cutoff=1, cell_size=1, seed=1)
    >>> sorted(run["volumes"])  # Each has a P10, a P50 and a P90.
    ['outside', 'shell']
    """

def extract(
    *,
    input: str | PathLike[str] | Any,
    variable: str | None = None,
    realization: float | str | Sequence[float] | None = None,
    level: int | None = None,
    elevation: float | None = None,
    section: float | str | Sequence[float] | None = None,
    onto: str | PathLike[str] | Any | None = None,
    summary: bool = False,
    cutoff: float | str | Sequence[float] | None = None,
    rock: str | None = None,
    percentiles: float | str | Sequence[float] = (10.0, 50.0, 90.0),
    output: str | PathLike[str] | None = None,
    points: str | PathLike[str] | None = None,
    block_model: str | PathLike[str] | None = None,
    solids: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Take a variable, realization, level or vertical section out of an ensemble.

    It also reads summary maps, and writes a block model for other software as points,
    CSV, GSLIB or VTK. It can add the values to the rows of your own block model.

    Returns
    -------
    The result's `data` is an `Ensemble` of what was kept, read from `input` when asked for.
    With `onto` it is the table, as a DataFrame.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> tools.extract(input=run, realization=2)["layers"]
    ['realization 2']
    """

def hosim(
    *,
    samples: str | PathLike[str] | Any | None = None,
    value: str | None = None,
    training_image: str | PathLike[str] | Any | None = None,
    realizations: int = 20,
    cutoff: float | str | Sequence[float] | None = None,
    effort: Literal['fast', 'normal', 'high'] = 'normal',
    domains: str | PathLike[str] | Any | None = None,
    domain_field: str | None = None,
    grid: str | PathLike[str] | Any | None = None,
    cell_size: float | str | Sequence[float] | None = None,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    flat: bool = False,
    decluster: Literal['auto', 'cell', 'nearest', 'none'] = 'auto',
    weight: str | None = None,
    domain_top: str | None = None,
    domain_bottom: str | None = None,
    sample_domain: str | None = None,
    clip_only: bool = False,
    extent: str | Sequence[float] | None = None,
    z_range: float | str | Sequence[float] | None = None,
    cell_height: float | None = None,
    grid_azimuth: float | None = None,
    topography: str | PathLike[str] | Any | None = None,
    soft_boundary: float | None = None,
    reach: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory: float | None = None,
    scheduler: str | None = None,
    trend: str | PathLike[str] | Any = 'auto',
    crowding: float | None = None,
    fixed_histogram: bool = False,
    search_radius: float | str | Sequence[float] | None = None,
    search_angles: float | str | Sequence[float] | None = None,
    estimator: Literal['replicates', 'series'] = 'replicates',
    basis: Literal['splines', 'legendre'] = 'splines',
    order: int | None = None,
    knots: int | None = None,
    undamped: bool = False,
    scale: Literal['ranks', 'linear'] = 'ranks',
    histogram: Literal['samples', 'training-image'] = 'samples',
    histogram_control: float = 12.0,
    lead: Literal['samples', 'training-image'] = 'samples',
    lag_tolerance: float = 0.25,
    angle_tolerance: float = 22.5,
    superimpose: bool = False,
    neighbours: int | None = None,
    replicates: int | None = None,
    image_scale: Literal['ground', 'cells'] = 'ground',
    image_variable: str | None = None,
    image_realization: int = 1,
    image_size: float | str | Sequence[float] | None = None,
    follow_domains: bool = False,
    follow_surface: str | PathLike[str] | Any | None = None,
    fixed_anisotropy: bool = False,
    output: str | PathLike[str] | None = None,
    etype: str | PathLike[str] | None = None,
    probability: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Simulate a grade with the spatial patterns of a training image.

    High-order simulation draws each cell from a non-Gaussian distribution that is
    inferred from replicates of the cell's neighbourhood, in the samples and in the image.
    Realizations hold the samples exactly and follow their declustered histogram.

    Returns
    -------
    The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> run = tools.hosim(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> run.data.realizations
    3
    """

def joint_hosim(
    *,
    samples: str | PathLike[str] | Any | None = None,
    value: str | Sequence[str] | None = None,
    training_image: str | PathLike[str] | Any,
    realizations: int = 20,
    effort: Literal['fast', 'normal', 'high'] = 'normal',
    cutoff: float | str | Sequence[float] | None = None,
    domains: str | PathLike[str] | Any | None = None,
    domain_field: str | None = None,
    grid: str | PathLike[str] | Any | None = None,
    cell_size: float | str | Sequence[float] | None = None,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    flat: bool = False,
    decluster: Literal['auto', 'cell', 'nearest', 'none'] = 'auto',
    weight: str | None = None,
    domain_top: str | None = None,
    domain_bottom: str | None = None,
    sample_domain: str | None = None,
    clip_only: bool = False,
    extent: str | Sequence[float] | None = None,
    z_range: float | str | Sequence[float] | None = None,
    cell_height: float | None = None,
    grid_azimuth: float | None = None,
    topography: str | PathLike[str] | Any | None = None,
    soft_boundary: float | None = None,
    reach: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory: float | None = None,
    scheduler: str | None = None,
    trend: str | PathLike[str] | Any = 'auto',
    crowding: float | None = None,
    fixed_histogram: bool = False,
    search_radius: float | str | Sequence[float] | None = None,
    search_angles: float | str | Sequence[float] | None = None,
    estimator: Literal['replicates', 'series'] = 'replicates',
    basis: Literal['splines', 'legendre'] = 'splines',
    order: int | None = None,
    knots: int | None = None,
    undamped: bool = False,
    scale: Literal['ranks', 'linear'] = 'ranks',
    histogram: Literal['samples', 'training-image'] = 'samples',
    histogram_control: float = 12.0,
    lead: Literal['samples', 'training-image'] = 'samples',
    lag_tolerance: float = 0.25,
    angle_tolerance: float = 22.5,
    superimpose: bool = False,
    neighbours: int | None = None,
    replicates: int | None = None,
    image_scale: Literal['ground', 'cells'] = 'ground',
    image_variable: str | None = None,
    image_realization: int = 1,
    image_size: float | str | Sequence[float] | None = None,
    limits: str | None = None,
    total_limit: float | None = None,
    total_weights: float | str | Sequence[float] | None = None,
    method: Literal['replicates', 'factors'] = 'replicates',
    cumulant_order: int = 4,
    discretization: float | str | Sequence[float] | None = None,
    output: str | PathLike[str] | None = None,
    etype: str | PathLike[str] | None = None,
    probability: str | PathLike[str] | None = None,
    plot: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Simulate several grades together, with the patterns and relations of training images.

    Joint high-order simulation keeps the grades' joint cumulants, on points or on blocks.
    Realizations hold the samples exactly, and stay within the range of each histogram.

    Returns
    -------
    The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> image = tools.ppmt(samples=samples, value="Ag,Au", cell_size=1, seed=1)
    >>> run = tools.joint_hosim(samples=samples, value="Ag,Au", training_image=image, seed=1)
    >>> run.data.variables
    ('Ag', 'Au')
    """

def krige(
    *,
    samples: str | PathLike[str] | Any,
    value: str,
    kriging: Literal['simple', 'ordinary'] = 'ordinary',
    domains: str | PathLike[str] | Any | None = None,
    domain_field: str | None = None,
    grid: str | PathLike[str] | Any | None = None,
    cell_size: float | str | Sequence[float] | None = None,
    variogram: str | PathLike[str] | Any | None = None,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    flat: bool = False,
    decluster: Literal['auto', 'cell', 'nearest', 'none'] = 'auto',
    weight: str | None = None,
    domain_top: str | None = None,
    domain_bottom: str | None = None,
    sample_domain: str | None = None,
    clip_only: bool = False,
    extent: str | Sequence[float] | None = None,
    z_range: float | str | Sequence[float] | None = None,
    cell_height: float | None = None,
    grid_azimuth: float | None = None,
    topography: str | PathLike[str] | Any | None = None,
    soft_boundary: float | None = None,
    reach: float | None = None,
    search_radius: float | str | Sequence[float] | None = None,
    search_angles: float | str | Sequence[float] | None = None,
    hole: str | None = None,
    mean: float | None = None,
    neighbours: int = 32,
    samples_per_hole: int | None = None,
    discretization: float | str | Sequence[float] | None = None,
    leave_out: Literal['auto', 'sample', 'hole'] = 'auto',
    threads: int | None = None,
    output: str | PathLike[str] | None = None,
    variance: str | PathLike[str] | None = None,
    cross_validation: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Estimate a grade by kriging, and cross-validate the estimate.

    Kriging gives one smooth map with its variance. Use it to check a variogram and a
    simulation's E-type.

    Returns
    -------
    The result's `data` holds the rasters "output" and "variance", and "cross_validation".

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> run = tools.krige(samples=samples, value="Au", cell_size=2)
    >>> run["errors"]["correlation"] > 0.8
    True
    """

def ppmt(
    *,
    samples: str | PathLike[str] | Any,
    value: str | Sequence[str],
    realizations: int = 20,
    domains: str | PathLike[str] | Any | None = None,
    domain_field: str | None = None,
    grid: str | PathLike[str] | Any | None = None,
    cell_size: float | str | Sequence[float] | None = None,
    cutoff: float | str | Sequence[float] | None = None,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    flat: bool = False,
    decluster: Literal['auto', 'cell', 'nearest', 'none'] = 'auto',
    weight: str | None = None,
    domain_top: str | None = None,
    domain_bottom: str | None = None,
    sample_domain: str | None = None,
    clip_only: bool = False,
    extent: str | Sequence[float] | None = None,
    z_range: float | str | Sequence[float] | None = None,
    cell_height: float | None = None,
    grid_azimuth: float | None = None,
    topography: str | PathLike[str] | Any | None = None,
    soft_boundary: float | None = None,
    reach: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory: float | None = None,
    scheduler: str | None = None,
    trend: str | PathLike[str] | Any = 'auto',
    crowding: float | None = None,
    fixed_histogram: bool = False,
    search_radius: float | str | Sequence[float] | None = None,
    search_angles: float | str | Sequence[float] | None = None,
    variogram: str | PathLike[str] | Any | None = None,
    hole: str | None = None,
    follow_domains: bool = False,
    follow_surface: str | PathLike[str] | Any | None = None,
    fixed_anisotropy: bool = False,
    neighbours: int = 24,
    path: Literal['shared', 'separate'] = 'shared',
    sampled_cells: Literal['auto', 'hold', 'simulate'] = 'auto',
    local_azimuth: str | PathLike[str] | Any | None = None,
    limits: str | None = None,
    total_limit: float | None = None,
    total_weights: float | str | Sequence[float] | None = None,
    lag_window: float | str | Sequence[float] | None = None,
    lag_height: float | None = None,
    discretization: float | str | Sequence[float] | None = None,
    output: str | PathLike[str] | None = None,
    etype: str | PathLike[str] | None = None,
    probability: str | PathLike[str] | None = None,
    plot: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Simulate several grades whose relations are curved or bounded.

    The projection pursuit multivariate transform turns the grades into independent Gaussian
    factors. Each is simulated with its own variogram, and the way back restores the scatter plots.

    Returns
    -------
    The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> run = tools.ppmt(samples=samples, value="Ag,Au", cell_size=2, realizations=3, seed=1)
    >>> run.data.variables
    ('Ag', 'Au')
    """

def reblock(
    *,
    input: str | PathLike[str] | Any,
    block_size: float | str | Sequence[float] | None = None,
    coverage: float | None = None,
    sub_blocks: bool = False,
    domains: str | PathLike[str] | Any | None = None,
    domain_field: str | None = None,
    density: float | str | None = None,
    density_raster: str | PathLike[str] | Any | None = None,
    output: str | PathLike[str] | None = None,
    block_density: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Average every realization to larger blocks.

    Ore is selected in blocks, whose grades vary less than those of small cells, so reblock
    before applying a cutoff. Of categories, a block takes the one that fills most of it.

    Returns
    -------
    The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> tools.reblock(input=run, block_size=4).data.grid.cell_size
    (4.0, 4.0)
    """

def recovery(
    *,
    input: str | PathLike[str] | Any,
    variable: str | None = None,
    cutoff: float | str | Sequence[float] | None = None,
    equivalent: str | None = None,
    condition: str | None = None,
    density: float | str | None = None,
    thickness: float | None = None,
    domains: str | PathLike[str] | Any | None = None,
    domain_field: str | None = None,
    domain_top: str | None = None,
    domain_bottom: str | None = None,
    density_raster: str | PathLike[str] | Any | None = None,
    grade_unit: str | None = None,
    length_unit: Literal['auto', 'm', 'ft', 'km'] = 'auto',
    percentiles: float | str | Sequence[float] = (10.0, 50.0, 90.0),
    output: str | PathLike[str] | None = None,
    plot: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Tabulate and plot tonnes, grade and metal against cutoff, with their uncertainty.

    Ore is every cell at or above the cutoff. Each realization gives one curve, and P10, P50
    and P90 are taken over them. P10 is the 10th percentile, the low case.

    Returns
    -------
    The result's `data` is the table, as a DataFrame.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> curve = tools.recovery(input=run, density=2.5, thickness=1, cutoff=0)["curve"]
    >>> curve[0]["tonnes"]  # P10, P50 and P90
    [3360.0, 3360.0, 3360.0]
    """

def section(
    *,
    input: str | PathLike[str] | Any,
    view: Literal['cross', 'long', 'plan'] = 'cross',
    samples: str | PathLike[str] | Any | None = None,
    azimuth: float | None = None,
    through: float | str | Sequence[float] | None = None,
    projection: bool = False,
    domains: str | PathLike[str] | Any | None = None,
    topography: str | PathLike[str] | Any | None = None,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    value: str | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    equivalent: str | None = None,
    condition: str | None = None,
    grade_unit: str | None = None,
    domain_field: str | None = None,
    width: float | None = None,
    variable: str | None = None,
    realization: int | None = None,
    breaks: float | str | Sequence[float] | None = None,
    length_unit: Literal['auto', 'm', 'ft', 'km'] = 'auto',
    output: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Draw a plan, a cross-section or a long section to scale, with the holes.

    By default it runs across the strike, through the place with most metal.

    Returns
    -------
    The result's `data` is the picture's values, as an array with its top row first.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> tools.section(input=run, samples=samples)["view"]  # In 2D there is no other.
    'plan'
    """

def sgs(
    *,
    samples: str | PathLike[str] | Any | None = None,
    value: str | None = None,
    realizations: int = 20,
    cutoff: float | str | Sequence[float] | None = None,
    domains: str | PathLike[str] | Any | None = None,
    domain_field: str | None = None,
    grid: str | PathLike[str] | Any | None = None,
    cell_size: float | str | Sequence[float] | None = None,
    variogram: str | PathLike[str] | Any | None = None,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    flat: bool = False,
    decluster: Literal['auto', 'cell', 'nearest', 'none'] = 'auto',
    weight: str | None = None,
    domain_top: str | None = None,
    domain_bottom: str | None = None,
    sample_domain: str | None = None,
    clip_only: bool = False,
    extent: str | Sequence[float] | None = None,
    z_range: float | str | Sequence[float] | None = None,
    cell_height: float | None = None,
    grid_azimuth: float | None = None,
    topography: str | PathLike[str] | Any | None = None,
    soft_boundary: float | None = None,
    reach: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory: float | None = None,
    scheduler: str | None = None,
    search_radius: float | str | Sequence[float] | None = None,
    search_angles: float | str | Sequence[float] | None = None,
    hole: str | None = None,
    follow_domains: bool = False,
    follow_surface: str | PathLike[str] | Any | None = None,
    fixed_anisotropy: bool = False,
    neighbours: int = 24,
    path: Literal['shared', 'separate'] = 'shared',
    sampled_cells: Literal['auto', 'hold', 'simulate'] = 'auto',
    local_azimuth: str | PathLike[str] | Any | None = None,
    trend: str | PathLike[str] | Any = 'auto',
    crowding: float | None = None,
    fixed_histogram: bool = False,
    transform: Literal['normal-scores', 'raw'] = 'normal-scores',
    mean: float | None = None,
    minimum: float | None = None,
    maximum: float | None = None,
    discretization: float | str | Sequence[float] | None = None,
    output: str | PathLike[str] | None = None,
    etype: str | PathLike[str] | None = None,
    probability: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Simulate a grade from its histogram and variogram.

    Sequential Gaussian simulation needs nothing but samples: it declusters them, takes
    their normal scores and fits a variogram.

    Returns
    -------
    The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> run.data.read().shape  # (realization, row, column)
    (3, 16, 21)
    """

def sis(
    *,
    samples: str | PathLike[str] | Any | None = None,
    value: str | None = None,
    realizations: int = 20,
    cleaning: Literal['none', 'light', 'heavy', 'super-heavy'] = 'none',
    domains: str | PathLike[str] | Any | None = None,
    domain_field: str | None = None,
    grid: str | PathLike[str] | Any | None = None,
    cell_size: float | str | Sequence[float] | None = None,
    variogram: str | PathLike[str] | Any | None = None,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    flat: bool = False,
    decluster: Literal['auto', 'cell', 'nearest', 'none'] = 'auto',
    weight: str | None = None,
    domain_top: str | None = None,
    domain_bottom: str | None = None,
    sample_domain: str | None = None,
    clip_only: bool = False,
    extent: str | Sequence[float] | None = None,
    z_range: float | str | Sequence[float] | None = None,
    cell_height: float | None = None,
    grid_azimuth: float | None = None,
    topography: str | PathLike[str] | Any | None = None,
    soft_boundary: float | None = None,
    reach: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory: float | None = None,
    scheduler: str | None = None,
    search_radius: float | str | Sequence[float] | None = None,
    search_angles: float | str | Sequence[float] | None = None,
    hole: str | None = None,
    follow_domains: bool = False,
    follow_surface: str | PathLike[str] | Any | None = None,
    fixed_anisotropy: bool = False,
    neighbours: int = 24,
    path: Literal['shared', 'separate'] = 'shared',
    sampled_cells: Literal['auto', 'hold', 'simulate'] = 'auto',
    local_azimuth: str | PathLike[str] | Any | None = None,
    kriging: Literal['simple', 'ordinary'] = 'simple',
    proportions: float | str | Sequence[float] | None = None,
    free_proportions: bool = False,
    output: str | PathLike[str] | None = None,
    etype: str | PathLike[str] | None = None,
    probability: str | PathLike[str] | None = None,
    entropy: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Simulate rock types or other categories.

    Sequential indicator simulation kriges the probability of each category, with a variogram
    of its own. Give the result to a grade simulator as --domains to fill each rock with grades.

    Returns
    -------
    The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> samples["rock"] = np.where(au > 1, "ore", "waste")
    >>> run = tools.sis(samples=samples, value="rock", cell_size=2, seed=1)
    >>> run.data.categories
    {1: 'ore', 2: 'waste'}
    """

def study(
    *,
    collars: str | PathLike[str] | Any,
    surveys: str | PathLike[str] | Any | None = None,
    intervals: str | PathLike[str] | Any,
    lithology: str | PathLike[str] | Any | None = None,
    value: str | Sequence[str],
    cutoff: float | str | Sequence[float] | None = None,
    density: float | str | None = None,
    domains: str | PathLike[str] | Any | None = None,
    topography: str | PathLike[str] | Any | None = None,
    grade_unit: str | None = None,
    length_unit: Literal['auto', 'm', 'ft'] = 'auto',
    equivalent: str | None = None,
    condition: str | None = None,
    block_size: float | str | Sequence[float] | None = None,
    rock: str | None = None,
    groups: str | None = None,
    shell_cutoff: float | None = None,
    top_cut: str = 'auto',
    unassayed: Literal['auto', 'barren', 'missing'] = 'auto',
    length: float | None = None,
    method: Literal['auto', 'sgs', 'hosim', 'ppmt', 'cosim', 'block-maf', 'joint-hosim'] = 'auto',
    realizations: int = 40,
    seed: int | None = None,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    domain_field: str | None = None,
    dip_convention: Literal['auto', 'negative-down', 'positive-down', 'from-vertical', 'all-down'] = 'auto',
    north: Literal['auto', 'grid', 'true'] = 'auto',
    depth_scale: float | None = None,
    collar_hole: str | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    collar_depth: str | None = None,
    collar_dip: str | None = None,
    collar_azimuth: str | None = None,
    survey_hole: str | None = None,
    survey_depth: str | None = None,
    survey_dip: str | None = None,
    survey_azimuth: str | None = None,
    interval_hole: str | None = None,
    interval_from: str | None = None,
    interval_to: str | None = None,
    lithology_hole: str | None = None,
    lithology_from: str | None = None,
    lithology_to: str | None = None,
    limits: str = 'auto',
    cell_size: float | str | Sequence[float] | None = None,
    reach: float | None = None,
    plane: float | str | Sequence[float] | None = None,
    follow_surface: str | PathLike[str] | Any | None = None,
    grid: str | PathLike[str] | Any | None = None,
    deposit: str | None = None,
    production: float | None = None,
    threads: int | None = None,
    output: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Go from drillhole tables to tonnes, grade and metal with their uncertainty, in one report.

    It composites the holes, finds the mineralized domains, treats extreme grades, simulates,
    tests itself on hidden holes and classifies. The report gives each choice with its reason.
    Run it again in the same folder to resume, or to change a choice.

    Returns
    -------
    The result's `data` is the `Ensemble` of the block grades. `demo` runs a whole study.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> collars = {"hole": ["A"], "X": [0], "Y": [0], "Z": [100]}
    >>> assays = {"hole": ["A", "A"], "from": [0, 1], "to": [1, 4], "Cu": [4.0, 0.0]}
    >>> tools.study(collars=collars, intervals=assays, value="Cu", output="study")
    Traceback (most recent call last):
    orecast.errors.InputError: The assays come from 1 hole, and a study needs at least 4. Give the tables of all holes.
    """

def summarize(
    *,
    input: str | PathLike[str] | Any,
    cutoff: float | str | Sequence[float] | None = None,
    percentiles: float | str | Sequence[float] = (10.0, 50.0, 90.0),
    equivalent: str | None = None,
    condition: str | None = None,
    grade_unit: str | None = None,
    tolerance: float = 15.0,
    variable: str | None = None,
    etype: str | PathLike[str] | None = None,
    probability: str | PathLike[str] | None = None,
    deviation: str | PathLike[str] | None = None,
    quantiles: str | PathLike[str] | None = None,
    within: str | PathLike[str] | None = None,
    entropy: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Map the mean, spread, quantiles and probabilities of an ensemble.

    Each map is taken cell by cell over the realizations. The ensemble is read a window
    at a time, so it may be larger than memory. For categories, the E-type is the likeliest
    one, and each gets a probability.

    Returns
    -------
    The result's `data` holds each map by its name: those written, or all if none is.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> etype = tools.summarize(input=run).data["etype"].read()[0]
    >>> np.allclose(etype, run.data.read().mean(axis=0))
    True
    """

def support_line(
    *,
    samples: str | PathLike[str] | Any,
    value: str | Sequence[str],
    constraint: Literal['below', 'above'] = 'below',
    slope: float | None = None,
    intercept: float | None = None,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    flat: bool = False,
    output: str | PathLike[str] | None = None,
    plot: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Find the line that bounds one grade by another.

    A robust regression is shifted until all samples lie on one side of it. Given a line of
    your own, the tool finds the samples that break it.

    Returns
    -------
    The result's `data` is a GeoDataFrame of every row, with its limit and margin.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> line = tools.support_line(samples=samples, value="Ag,Au")
    >>> bool(np.all(au <= line["slope"] * samples["Ag"] + line["intercept"] + 1e-9))
    True
    """

def training_image(
    *,
    samples: str | PathLike[str] | Any | None = None,
    value: str | None = None,
    source: str | PathLike[str] | Any | None = None,
    dense: bool = False,
    domains: str | PathLike[str] | Any | None = None,
    domain_field: str | None = None,
    grid: str | PathLike[str] | Any | None = None,
    cell_size: float | str | Sequence[float] | None = None,
    variogram: str | PathLike[str] | Any | None = None,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    flat: bool = False,
    decluster: Literal['auto', 'cell', 'nearest', 'none'] = 'auto',
    weight: str | None = None,
    domain_top: str | None = None,
    domain_bottom: str | None = None,
    sample_domain: str | None = None,
    clip_only: bool = False,
    extent: str | Sequence[float] | None = None,
    z_range: float | str | Sequence[float] | None = None,
    cell_height: float | None = None,
    grid_azimuth: float | None = None,
    topography: str | PathLike[str] | Any | None = None,
    soft_boundary: float | None = None,
    search_radius: float | str | Sequence[float] | None = None,
    search_angles: float | str | Sequence[float] | None = None,
    hole: str | None = None,
    scale: float | str | Sequence[float] | None = None,
    rotation: float | None = None,
    image_variable: str | None = None,
    image_size: float | str | Sequence[float] | None = None,
    local_azimuth: str | PathLike[str] | Any | None = None,
    fixed_anisotropy: bool = False,
    seed: int | None = None,
    output: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Build a training image for high-order simulation.

    From exploration samples it simulates one within their domains. From blast holes it
    grids one. From any raster it makes one by rescaling, rotating and matching the histogram.

    Returns
    -------
    The result's `data` is an `Ensemble` of one realization, fit for any `training_image`.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> image = tools.training_image(samples=samples, value="Au", cell_size=1, seed=1)
    >>> image.data.realizations
    1
    """

def validate(
    *,
    input: str | PathLike[str] | Any,
    samples: str | PathLike[str] | Any | None = None,
    held_out: str | PathLike[str] | Any | None = None,
    training_image: str | PathLike[str] | Any | None = None,
    domains: str | PathLike[str] | Any | None = None,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    value: str | Sequence[str] | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    domain_field: str | None = None,
    output: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Check realizations against their samples, model and training image, and write a report.

    Each check reads pass, marginal or fail against limits that the report states. The fields,
    declustering, support, models and constraints are taken from the ensemble's own record.

    Returns
    -------
    The result's `data` is None. A check that fails raises nothing: read `verdict`.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> tools.validate(input=run, samples=samples)["failed"]
    0
    """

def variogram(
    *,
    samples: str | PathLike[str] | Any,
    value: str | Sequence[str],
    transform: Literal['normal-scores', 'raw', 'indicator'] = 'normal-scores',
    cutoff: float | str | Sequence[float] | None = None,
    domains: str | PathLike[str] | Any | None = None,
    domain_field: str | None = None,
    below_detection: Literal['half', 'zero', 'limit', 'missing'] = 'half',
    negatives: Literal['auto', 'detection', 'keep', 'missing'] = 'auto',
    missing: float | str | Sequence[float] | None = None,
    as_written: str | None = None,
    slips: Literal['keep', 'mend', 'drop'] = 'keep',
    decimal: Literal['auto', 'point', 'comma'] = 'auto',
    encoding: str | None = None,
    crs: str | Any | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    flat: bool = False,
    decluster: Literal['auto', 'cell', 'nearest', 'none'] = 'auto',
    weight: str | None = None,
    domain_top: str | None = None,
    domain_bottom: str | None = None,
    sample_domain: str | None = None,
    clip_only: bool = False,
    variogram: str | PathLike[str] | Any | None = None,
    hole: str | None = None,
    lag_size: float | None = None,
    lags: int = 15,
    azimuths: float | str | Sequence[float] | None = None,
    dips: float | str | Sequence[float] | None = None,
    tolerance: float | None = None,
    bandwidth: float | None = None,
    shapes: str | None = None,
    structures: int | None = None,
    nugget: float | None = None,
    angles: float | str | Sequence[float] | None = None,
    isotropic: bool = False,
    output: str | PathLike[str] | None = None,
    plot: str | PathLike[str] | None = None,
    table: str | PathLike[str] | None = None,
    map: str | PathLike[str] | None = None,
    feedback: Feedback | None = None,
) -> Result:
    """Measure variograms and fit a model to them.

    With the defaults it fits the model that a simulator would fit by itself. Use it to see that
    model against the data, to steer the fit, or to get a model file to edit.

    Returns
    -------
    The result's `data` is the content of the model file, and its `model` is the same.

    Examples
    --------
    >>> import numpy as np
    >>> from orecast import tools
    >>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
    >>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
    >>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
    >>> model = tools.variogram(samples=samples, value="Au")
    >>> tools.sgs(samples=samples, value="Au", variogram=model, seed=1).data.realizations
    20
    """
