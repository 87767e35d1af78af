"""The checks of `validate` that ask where the holes are, and what they say when hidden."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..deposit.volume import BEYOND_REACH, collar_surface, control_of
from ..ensemble import Ensemble
from ..errors import InputError
from ..progress import Log
from ..run.crossvalidation import cross_validate, deal_holes, score_trial
from ..samples import Samples
from ..spec import Kind
from ..spec.parameter import parameters
from ..spec.validation import Validate
from ..stats.variogram.forecasting import FEWEST_TO_HIDE
from ..validation.findings import AIR_LIMITS, FAR_LIMITS, FAR_LIMITS_IN_PLAN, Findings, Topic
from ..validation.forecasts import Outlying, judge_hidden_holes
from ..validation.volume import Run
from ._reading import read_problem
from ._validate_inputs import find_beside
from ._validate_record import Provenance

_FOLDS = 4
_FOLDS_RUN = 2
_REALIZATIONS = 20
_OF_CELLS = ("cell_size", "extent", "z_range", "cell_height", "grid_azimuth", "topography", "reach")
_READING = (
    "x",
    "y",
    "z",
    "crs",
    "weight",
    "sample_domain",
    "missing",
    "negatives",
    "decimal",
    "encoding",
)


def outlying(run: Run, samples: Samples, origin: Provenance, findings: Findings) -> list[Outlying]:
    """The reach is the default one, whatever the run was given."""
    control, drilling = control_of(samples)
    grid = run.grid
    if control is None:
        findings.omit(Topic.EXTRAPOLATION, "Tonnes far from the samples", "It needs --samples.")
        return []
    far = control.classes(grid) == BEYOND_REACH
    detail = f"Over {control.reach:g} from any sample, the reach that their spacing allows"
    found = [
        Outlying(
            run,
            "far from the samples",
            far,
            FAR_LIMITS if grid.ndim == 3 else FAR_LIMITS_IN_PLAN,
            detail,
        )
    ]
    if drilling and origin.setting("topography") is None:
        air = grid.z[:, None, None] - grid.cell_size[2] > collar_surface(grid, drilling)
        detail = "Above a surface through the tops of the holes"
        found.append(Outlying(run, "above the surface", air, AIR_LIMITS, detail))
    elif grid.ndim == 3:
        reason = "The run was cut by --topography." if drilling else "It needs drillholes."
        findings.omit(Topic.EXTRAPOLATION, "Tonnes above the surface", reason)
    return found


def hide_holes(
    options: Validate,
    origin: Provenance,
    ensemble: Ensemble,
    samples: Samples,
    findings: Findings,
    log: Log,
) -> None:
    """Cross-validate the run's method, with its recorded settings, on half of the holes."""
    quiet = log.aside()
    seed = origin.seed or 0
    try:
        if not origin.options or not origin.conditional or samples.drillholes < FEWEST_TO_HIDE:
            raise InputError(
                f"It needs a simulation from {FEWEST_TO_HIDE} drillholes. See `crossvalidate`."
            )
        run = _run_options(options, origin, ensemble)
        problem, demand, _ = read_problem(run, quiet, {})
        lots = deal_holes(problem, _FOLDS, seed)[:_FOLDS_RUN]
        trial = cross_validate(
            run.name,
            problem,
            vars(run),
            replace(demand, realizations=_REALIZATIONS),
            lots,
            seed,
            log.aside("Hiding holes"),
            vars(run).get("scheduler"),
        )
    except InputError as error:
        findings.omit(Topic.HIDDEN_HOLES, "Skill and coverage at hidden holes", str(error))
        return
    for name, _, scores in score_trial(trial):
        if name in ensemble.variables:
            judge_hidden_holes(name, scores, findings)


def _run_options(options: Validate, origin: Provenance, ensemble: Ensemble) -> Any:
    """The record only names the run's files. The ensemble stands in for those of its cells."""
    given: dict[str, Any] = {name: getattr(options, name) for name in ("samples", *_READING)}
    if not origin.promise.crowding or origin.setting("topography") is not None:
        if origin.reblocked:
            raise InputError("Reblocking has changed the run's cells. Validate the run itself.")
        given |= dict.fromkeys(_OF_CELLS) | {"grid": ensemble}
    if origin.is_first_release:  # Its defaults were others.
        given |= {"trend": "none", "fixed_histogram": True, "variogram": origin.variogram}
    elif origin.setting("variogram") is not None:
        given["variogram"] = origin.variogram
    for p in parameters(type(origin.options)):
        recorded = origin.setting(p.name)
        if (
            p.kind.is_input
            and p.name not in given
            and recorded is not None
            and recorded not in p.choices
        ):
            found = getattr(options, p.name, None)
            if found is None and (found := find_beside(options, recorded)) is None:
                raise InputError(f"The run's {p.flag} was not at hand. Put it beside --input.")
            lone = isinstance(found, list) and p.kind is Kind.RASTER
            given[p.name] = found[0] if lone else found
    return replace(
        origin.options, **{n: own for n, own in given.items() if hasattr(origin.options, n)}
    )
