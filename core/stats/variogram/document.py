"""Models as plain JSON, and back. See help/variogram.md for the format.

Stored models, and the rule for which one serves a run.
"""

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
    own = np.ix_(order, order)
    kept = (replace(s, sills=s.sills[own]) for s in model.structures if s.sills[own].any())
    return VariogramModel(names, model.nugget[own], tuple(kept))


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
        offered = listed(" with ".join(own) or "another number of variables" for own in held)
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


FORMAT_VERSION = 1
TRANSFORMS = ("normal-scores", "raw", "indicator")
_ROUNDING = 0.02  # The share of the total sill by which rounding may leave a matrix indefinite.
_SMALLEST = 1e-60
_LARGEST = 1e60
_MOST_VARIABLES = 200
_LONGEST_KEY = 60


def to_document(entries: Sequence[Entry]) -> dict[str, Any]:
    """The content of a model file, as plain JSON."""
    return {"format": FORMAT_VERSION, "models": [_described(entry) for entry in entries]}


def _described(entry: Entry) -> dict[str, Any]:
    def plain(sills: Floats) -> Any:
        return float(sills.item()) if sills.size == 1 else sills.tolist()

    model = entry.model
    names = {"domain": entry.domain, "transform": entry.transform, "variables": [*model.variables]}
    structures = [
        {
            "shape": structure.shape,
            "sill": plain(structure.sills),
            "ranges": [float(radius) for radius in structure.ranges.radii[: 3 - entry.flat]],
            "angles": [float(angle) for angle in structure.ranges.angles],
        }
        for structure in model.structures
    ]
    named = {key: name for key, name in names.items() if name}
    return {**named, "nugget": plain(model.nugget), "structures": structures}


def from_document(document: Any, name: str, log: Log) -> list[Entry]:
    """The checked models. Messages call the document by its `name`."""
    return _Reader(name, log).document(document)


class _Reader:
    """Checks each part of a document, and names the place of the first mistake."""

    def __init__(self, name: str, log: Log) -> None:
        self._name = name
        self._log = log
        self._place = ""

    def _fail(self, fault: str) -> NoReturn:
        raise InputError(f"{self._name}{self._place}: {fault}")

    def document(self, given: Any) -> list[Entry]:
        version = given.get("format") if isinstance(given, Mapping) else None
        if isinstance(version, int | float) and version >= FORMAT_VERSION + 1:
            self._fail(f"its format is newer than this Orecast's {FORMAT_VERSION}. Update Orecast.")
        fields = self._fields(given, ("format", "models"), ())
        if not isinstance(version, Real) or version != FORMAT_VERSION:
            self._fail(f'"format" must be {FORMAT_VERSION}.')
        if not isinstance(fields["models"], list | tuple) or not fields["models"]:
            self._fail('"models" must be a list in [ ] with at least one model.')
        entries = []
        seen = dict[object, int]()
        for number, stored in enumerate(fields["models"], 1):
            self._place = f", model {number}"
            entries.append(entry := self._entry(stored))
            purpose = (entry.domain, entry.transform, entry.model.variables)
            if seen.setdefault(purpose, number) != number:
                self._fail(
                    f"it is for the same domain, transform and variables as model {seen[purpose]}. "
                    "Remove one of them."
                )
        return entries

    def _fields(self, given: Any, needed: Sequence[str], optional: Sequence[str]) -> Any:
        known = [*needed, *optional, "note"]
        if not isinstance(given, Mapping):
            self._fail(f"expected {{ }} with the keys {', '.join(known)}.")
        for key in (key for key in given if key not in known):
            shown = str(key)[:_LONGEST_KEY]
            near = difflib.get_close_matches(shown.lower(), known, 1)
            hint = f'Did you mean "{near[0]}"?' if near else f"Use: {', '.join(known)}."
            self._fail(f'the key "{shown}" is unknown. {hint}')
        for key in (key for key in needed if key not in given):
            self._fail(f'"{key}" is missing. Add it.')
        return given

    def _entry(self, given: Any) -> Entry:
        fields = self._fields(
            given, ("structures",), ("nugget", "domain", "transform", "variables")
        )
        names = fields.get("variables", [])
        domain = fields.get("domain", "")
        names = [names] if isinstance(names, str) else names
        if not isinstance(names, list | tuple) or not all(isinstance(n, str) for n in names):
            self._fail('"variables" must be a list of names in quotes, such as ["Au"].')
        if len(names) > _MOST_VARIABLES:
            self._fail(f'"variables" has {len(names):,} names. Keep at most {_MOST_VARIABLES}.')
        if len(set(names)) < len(names):
            self._fail('"variables" names one variable twice. Remove one.')
        if not isinstance(domain, str):
            self._fail('"domain" must be a name in quotes.')
        if re.search("[\ud800-\udfff]", "".join([domain, *names])):
            self._fail("a name holds a broken character. Type it again.")
        transform = (
            self._word(fields, "transform", (*TRANSFORMS, "local-scores"))
            if "transform" in fields
            else ""
        )
        if not isinstance(fields["structures"], list | tuple):
            self._fail('"structures" must be a list in [ ].')
        place = self._place
        size = len(names)
        structures = []
        flat = False
        for number, stored in enumerate(fields["structures"], 1):
            self._place = f"{place}, structure {number}"
            structures.append(self._structure(stored, size))
            size = len(structures[-1].sills)
            flat = flat or np.size(stored["ranges"]) == 2
        self._place = place
        nugget: Floats = np.zeros((size or 1,) * 2)
        if "nugget" in fields:
            nugget = self._sills(fields, "nugget", size)
        model = VariogramModel(tuple(names), nugget, tuple(structures))
        return Entry(self._valid(model), domain, transform, flat)

    def _word(self, fields: Any, key: str, choices: Sequence[str]) -> str:
        word = fields[key].strip().lower() if isinstance(fields[key], str) else ""
        if word not in choices:
            self._fail(f'"{key}" must be one of: {", ".join(choices)}.')
        return word

    def _structure(self, given: Any, size: int) -> Structure:
        fields = self._fields(given, ("shape", "sill", "ranges"), ("angles",))
        shape = self._word(fields, "shape", SHAPES)
        sills = self._sills(fields, "sill", size)
        ranges = self._numbers(fields["ranges"], "ranges")
        angles = self._numbers(fields.get("angles", 0), "angles")
        if not 1 <= len(ranges) <= 3 or min(ranges) < _SMALLEST:
            self._fail('"ranges" must be 1 to 3 numbers above 0: major, minor and vertical.')
        if not 1 <= len(angles) <= 3 or max(map(abs, angles)) > 360:
            self._fail('"angles" must be 1 to 3 numbers from -360 to 360: azimuth, dip and rake.')
        if len(ranges) == 2 and any(angles[1:]):
            self._fail('a dip or a rake needs three "ranges". Add the third.')
        major, minor, third, *_ = ranges + ranges[-1:] * 2
        azimuth, dip, rake, *_ = [*angles, 0, 0]
        return Structure(shape, sills, Ellipsoid((major, minor, third), (azimuth, dip, rake)))

    def _numbers(self, given: Any, key: str) -> list[float]:
        items: Any = given if isinstance(given, list | tuple) else [given]
        for item in items:
            if isinstance(item, bool) or not isinstance(item, Real):
                self._fail(f'"{key}" must hold numbers, without quotes.')
            if not abs(item if isinstance(item, int) else float(item)) < _LARGEST:
                self._fail(f'"{key}" holds a figure that is NaN, infinite or huge. Give a number.')
        return [float(item) for item in items]

    def _sills(self, fields: Any, key: str, size: int) -> Floats:
        given = fields[key] if isinstance(fields[key], list | tuple) else [fields[key]]
        rows = [self._numbers(row, key) for row in given]
        size = size or len(rows) or 1
        if [len(row) for row in rows] != [size] * size:
            wanted = "one number" if size == 1 else f"{size} rows of {size} numbers"
            self._fail(f'"{key}" must be {wanted}, to match the variables.')
        sills = np.array(rows)
        if np.diag(sills).min() < 0:
            self._fail(f'"{key}" is negative for a variable. Give 0 or more.')
        if not np.allclose(sills, sills.T, rtol=1e-9, atol=0):
            self._fail(f'"{key}" must be symmetric. Give each cross sill twice.')
        return (sills + sills.T) / 2

    def _valid(self, model: VariogramModel) -> VariogramModel:
        totals = np.diag(model.sills)
        matrices = []
        if totals.min() < _SMALLEST:
            self._fail("a variable's nugget and sills sum to 0. Give it a sill.")
        for number, sills in enumerate([model.nugget, *(s.sills for s in model.structures)]):
            part = f"the sill matrix of structure {number}" if number else "the nugget matrix"
            if (gap := shortfall(sills, totals)) > _ROUNDING:
                self._fail(
                    f"{part} is not positive semi-definite: its cross sills are too large for "
                    "its direct ones. Make them smaller."
                )
            matrices.append(repaired(sills) if gap > 1e-10 else sills)
            if gap > 1e-10:
                self._log.warning(
                    f"{self._name}{self._place}: {part} is slightly indefinite, as if by rounding. "
                    f"Its cross sills were changed by up to {abs(matrices[-1] - sills).max():.2g}."
                )
        parts = zip(model.structures, matrices[1:], strict=True)
        structures = tuple(Structure(s.shape, sills, s.ranges) for s, sills in parts)
        return VariogramModel(model.variables, matrices[0], structures)
