"""Stored variogram models: their JSON (see help/variogram.md), and which one serves a run."""

from __future__ import annotations

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, NoReturn

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...progress import Log
from ...wording import listed
from ..anisotropy import Ellipsoid
from .fitting import repaired, shortfall
from .model import SHAPES, Structure, VariogramModel

FORMAT_VERSION = 1
_TRANSFORMS = ("normal-scores", "raw", "indicator", "local-scores")
_ROUNDING = 0.02  # The share of the total sill by which rounding may leave a matrix indefinite.
_SMALLEST = 1e-60
_LARGEST = 1e60
_MOST_VARIABLES = 200
_LONGEST_KEY = 60


@dataclass(frozen=True, eq=False)
class Entry:
    """A model and what it is for. What it does not name is empty, also the model's variables."""

    model: VariogramModel
    domain: str = ""
    transform: str = ""
    flat: bool = False  # It has no vertical ranges.


def folded(name: str) -> str:
    return " ".join(name.casefold().split())


def holds(model: VariogramModel, names: Sequence[str]) -> bool:
    return set(map(folded, names)) <= set(map(folded, model.variables))


def picked(model: VariogramModel, names: tuple[str, ...]) -> VariogramModel:
    """The model of these variables, in their order."""
    if not holds(model, names):
        return replace(model, variables=names)
    exact = model.variables
    loose = [folded(name) for name in model.variables]
    order = [exact.index(n) if n in exact else loose.index(folded(n)) for n in names]
    entries = np.ix_(order, order)
    kept = (replace(s, sills=s.sills[entries]) for s in model.structures if s.sills[entries].any())
    return VariogramModel(names, model.nugget[entries], tuple(kept))


def choose(
    entries: list[Entry], domain: str, transform: str, names: tuple[str, ...], sampled: bool
) -> Entry:
    """The model that names most of what is wanted, and nothing else."""
    fitting = [entry for entry in entries if entry.transform in ("", transform)]
    if not fitting and entries[0].transform == "local-scores":
        raise InputError(
            "--variogram comes from a run with a trend, and describes only what the trend left. "
            "Use it with that --trend, or leave --variogram out."
        )
    if not fitting:
        raise InputError(
            f"--variogram holds a model for the transform '{entries[0].transform}', and this run "
            f"needs '{transform}'. Fit one with the variogram tool's --transform {transform}, or "
            "leave --variogram out."
        )
    held = dict.fromkeys(entry.model.variables for entry in fitting)
    any_name = not sampled and len(held) == 1  # Without samples, a name is only a label.
    fitting = [
        entry
        for entry in fitting
        if holds(entry.model, names)
        or ((any_name or not entry.model.variables) and len(entry.model.nugget) == len(names))
    ]
    if not fitting:
        offered = listed(
            " with ".join(variables) or "another number of variables" for variables in held
        )
        raise InputError(
            f"--variogram has no model of {' with '.join(names)}, only of {offered}. Add one, "
            'or remove a model\'s "variables" to use it for any.'
        )
    domains = list(dict.fromkeys(entry.domain for entry in fitting))
    if domain or len(domains) > 1:
        fitting = [entry for entry in fitting if folded(entry.domain) in ("", folded(domain))]
    if not fitting:
        wanted = f"the domain {domain}" if domain else "a run without --domains"
        raise InputError(
            f"--variogram has no model of {' with '.join(names)} for {wanted}, only for "
            f'{listed(domains)}. Add one, or remove a model\'s "domain" to use it for any.'
        )
    return min(
        fitting,
        key=lambda entry: (
            folded(entry.domain) != folded(domain),
            entry.domain != domain,
            not holds(entry.model, names),
            len(entry.model.variables),
            entry.model.variables != names,
            not entry.transform,
        ),
    )


def to_document(entries: Sequence[Entry]) -> dict[str, Any]:
    """The content of a model file, as plain JSON."""
    return {"format": FORMAT_VERSION, "models": [_described(entry) for entry in entries]}


def from_document(document: Any, name: str, log: Log) -> list[Entry]:
    """The checked models. A message names the document, and the place of the first mistake."""
    version = document.get("format") if isinstance(document, Mapping) else None
    if isinstance(version, int | float) and version >= FORMAT_VERSION + 1:
        _fail(name, f"its format is newer than this Orecast's {FORMAT_VERSION}. Update Orecast.")
    _check_keys(document, ("format", "models"), (), name)
    if not isinstance(version, Real) or version != FORMAT_VERSION:
        _fail(name, f'"format" must be {FORMAT_VERSION}.')
    if not isinstance(document["models"], list | tuple) or not document["models"]:
        _fail(name, '"models" must be a list in [ ] with at least one model.')
    entries = []
    numbers = dict[object, int]()
    for number, fields in enumerate(document["models"], 1):
        place = f"{name}, model {number}"
        entry = _entry(fields, place, log)
        first = numbers.setdefault((entry.domain, entry.transform, entry.model.variables), number)
        if first != number:
            fault = f"it is for the same domain, transform and variables as model {first}"
            _fail(place, f"{fault}. Remove one of them.")
        entries.append(entry)
    return entries


def _described(entry: Entry) -> dict[str, Any]:
    def plain(sills: Floats) -> Any:
        return float(sills.item()) if sills.size == 1 else sills.tolist()

    model = entry.model
    names = {"domain": entry.domain, "transform": entry.transform, "variables": [*model.variables]}
    structures = [
        {
            "shape": structure.shape,
            "sill": plain(structure.sills),
            "ranges": [
                float(radius) for radius in structure.ranges.radii[: 2 if entry.flat else 3]
            ],
            "angles": [float(angle) for angle in structure.ranges.angles],
        }
        for structure in model.structures
    ]
    named = {key: name for key, name in names.items() if name}
    return {**named, "nugget": plain(model.nugget), "structures": structures}


def _fail(place: str, fault: str) -> NoReturn:
    raise InputError(f"{place}: {fault}")


def _check_keys(fields: Any, needed: Sequence[str], optional: Sequence[str], place: str) -> None:
    known = [*needed, *optional, "note"]
    if not isinstance(fields, Mapping):
        _fail(place, f"expected {{ }} with the keys {', '.join(known)}.")
    if unknown := [str(key)[:_LONGEST_KEY] for key in fields if key not in known]:
        near = difflib.get_close_matches(unknown[0].lower(), known, 1)
        hint = f'Did you mean "{near[0]}"?' if near else f"Use: {', '.join(known)}."
        _fail(place, f'the key "{unknown[0]}" is unknown. {hint}')
    if missing := [key for key in needed if key not in fields]:
        _fail(place, f'"{missing[0]}" is missing. Add it.')


def _entry(fields: Any, place: str, log: Log) -> Entry:
    _check_keys(fields, ("structures",), ("nugget", "domain", "transform", "variables"), place)
    names = _as_list(fields.get("variables", []))
    domain = fields.get("domain", "")
    if not all(isinstance(name, str) for name in names):
        _fail(place, '"variables" must be a list of names in quotes, such as ["Au"].')
    if len(names) > _MOST_VARIABLES:
        _fail(place, f'"variables" has {len(names):,} names. Keep at most {_MOST_VARIABLES}.')
    if len(set(names)) < len(names):
        _fail(place, '"variables" names one variable twice. Remove one.')
    if not isinstance(domain, str):
        _fail(place, '"domain" must be a name in quotes.')
    if re.search("[\ud800-\udfff]", "".join([domain, *names])):
        _fail(place, "a name holds a broken character. Type it again.")
    transform = _word(fields, "transform", _TRANSFORMS, place) if "transform" in fields else ""
    if not isinstance(fields["structures"], list | tuple):
        _fail(place, '"structures" must be a list in [ ].')
    size = len(names)  # Without names, the first sill sets it.
    structures = []
    for number, stored in enumerate(fields["structures"], 1):
        structures.append(_structure(stored, size, f"{place}, structure {number}"))
        size = len(structures[-1].sills)
    nugget: Floats = np.zeros((size or 1,) * 2)
    if "nugget" in fields:
        nugget = _sills(fields["nugget"], "nugget", size, place)
    model = _valid(VariogramModel(tuple(names), nugget, tuple(structures)), place, log)
    flat = any(np.size(stored["ranges"]) == 2 for stored in fields["structures"])
    return Entry(model, domain, transform, flat)


def _word(fields: Any, key: str, choices: Sequence[str], place: str) -> str:
    word = fields[key].strip().lower() if isinstance(fields[key], str) else ""
    if word not in choices:
        _fail(place, f'"{key}" must be one of: {", ".join(choices)}.')
    return word


def _structure(fields: Any, size: int, place: str) -> Structure:
    _check_keys(fields, ("shape", "sill", "ranges"), ("angles",), place)
    shape = _word(fields, "shape", SHAPES, place)
    sills = _sills(fields["sill"], "sill", size, place)
    ranges = _numbers(fields["ranges"], "ranges", place)
    angles = _numbers(fields.get("angles", 0), "angles", place)
    if not 1 <= len(ranges) <= 3 or min(ranges) < _SMALLEST:
        _fail(place, '"ranges" must be 1 to 3 numbers above 0: major, minor and vertical.')
    if not 1 <= len(angles) <= 3 or max(map(abs, angles)) > 360:
        _fail(place, '"angles" must be 1 to 3 numbers from -360 to 360: azimuth, dip and rake.')
    if len(ranges) == 2 and any(angles[1:]):
        _fail(place, 'a dip or a rake needs three "ranges". Add the third.')
    major, minor, third, *_ = ranges + ranges[-1:] * 2
    azimuth, dip, rake, *_ = [*angles, 0, 0]
    return Structure(shape, sills, Ellipsoid((major, minor, third), (azimuth, dip, rake)))


def _as_list(given: Any) -> list[Any]:
    return list(given) if isinstance(given, list | tuple) else [given]


def _numbers(given: Any, key: str, place: str) -> list[float]:
    for number in _as_list(given):
        if isinstance(number, bool) or not isinstance(number, Real):
            _fail(place, f'"{key}" must hold numbers, without quotes.')
        if not abs(number if isinstance(number, int) else float(number)) < _LARGEST:
            _fail(place, f'"{key}" holds a figure that is NaN, infinite or huge. Give a number.')
    return [float(number) for number in _as_list(given)]


def _sills(given: Any, key: str, size: int, place: str) -> Floats:
    rows = [_numbers(row, key, place) for row in _as_list(given)]
    size = size or len(rows) or 1
    if [len(row) for row in rows] != [size] * size:
        wanted = "one number" if size == 1 else f"{size} rows of {size} numbers"
        _fail(place, f'"{key}" must be {wanted}, to match the variables.')
    sills = np.array(rows)
    if np.diag(sills).min() < 0:
        _fail(place, f'"{key}" is negative for a variable. Give 0 or more.')
    if not np.allclose(sills, sills.T, rtol=1e-9, atol=0):
        _fail(place, f'"{key}" must be symmetric. Give each cross sill twice.')
    return (sills + sills.T) / 2


def _valid(model: VariogramModel, place: str, log: Log) -> VariogramModel:
    """The model with every matrix positive semi-definite, if only rounding was in the way."""
    totals = np.diag(model.sills)
    if totals.min() < _SMALLEST:
        _fail(place, "a variable's nugget and sills sum to 0. Give it a sill.")

    def definite(sills: Floats, part: str) -> Floats:
        gap = shortfall(sills, totals)
        if gap <= 1e-10:
            return sills
        if gap > _ROUNDING:
            fault = "its cross sills are too large for its direct ones. Make them smaller."
            _fail(place, f"{part} is not positive semi-definite: {fault}")
        mended = repaired(sills)
        log.warning(
            f"{place}: {part} is slightly indefinite, as if by rounding. "
            f"Its cross sills were changed by up to {abs(mended - sills).max():.2g}."
        )
        return mended

    nugget = definite(model.nugget, "the nugget matrix")
    structures = tuple(
        replace(part, sills=definite(part.sills, f"the sill matrix of structure {number}"))
        for number, part in enumerate(model.structures, 1)
    )
    return VariogramModel(model.variables, nugget, structures)
