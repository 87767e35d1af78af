"""The rocks of samples: logged codes, groups of them, or a grade shell."""

from __future__ import annotations

import math
import re
from dataclasses import replace

import numpy as np

from ..deposit.drilling import Drilling, traced_holes
from ..deposit.intercepts import in_shell
from ..errors import InputError
from ..progress import Log
from ..samples import Samples
from ..stats.variogram.document import folded
from ..wording import counted, listed
from . import crs as systems
from .samples import SampleFile

_USUAL_SAMPLES = 3
SHELL = ((1, "shell"), (2, "outside"))


def group_names(text: str | None, codes: list[str]) -> list[str]:
    """The group of each code, which is the code itself if it is in none.

    >>> group_names("ore = bx, VN; waste=*", ["BX", "GR", "VN"])
    ['ore', 'waste', 'ore']
    """
    groups: dict[str, str] = {}
    for part in filter(str.strip, (text or "").split(";")):
        name, equals, members = (piece.strip() for piece in part.partition("="))
        if not (name and equals and members) or "=" in members:
            raise InputError(f"--groups cannot be '{text}'. Write it like ore=BX,VN;waste=*.")
        for member in filter(None, map(folded, re.split("[,+]", members))):
            if groups.setdefault(member, name) != name:
                raise InputError(f"--groups has '{member}' in two groups. Keep it in one.")
    return [groups.get(folded(code), groups.get("*", code)) for code in codes]


def grouped(file: SampleFile, text: str | None) -> SampleFile:
    if not text:
        return file
    codes, logged = zip(*file.categories, strict=True)
    names = group_names(text, list(logged))
    asked = {
        code.strip()
        for part in text.split(";")
        for code in re.split("[,+]", part.partition("=")[2])
    }
    if unknown := sorted(n for n in asked - {"", "*"} if folded(n) not in map(folded, logged)):
        raise InputError(
            f"--groups names {listed(unknown)}, which '{file.table.name}' never logs. Its codes "
            f"are: {listed(logged)}."
        )
    distinct = sorted(set(names), key=str.casefold)
    values = np.full_like(file.values, np.nan)
    for code, name in zip(codes, names, strict=True):
        values[file.values == code] = distinct.index(name) + 1
    return replace(file, values=values, categories=tuple(enumerate(distinct, 1)))


def grade_shell(file: SampleFile, cutoff: float, length: float | None, log: Log) -> SampleFile:
    points = file.coordinates.points
    crs = file.coordinates.crs
    if systems.in_degrees(crs):
        points = systems.transform(points, crs, systems.metric_for(points, crs))
    grades = file.values[:, 0]
    inside = file.values[:, 0] >= cutoff
    rows = np.flatnonzero(~np.isnan(grades + points.sum(axis=1)))
    samples = traced_holes(replace(Samples.at(points[rows], grades[rows]), holes=file.holes[rows]))
    if samples.drillholes:
        drilling = Drilling.of(samples, keep_strays=True)
        count = max(math.ceil(length / drilling.step - 0.01), 1) if length else _USUAL_SAMPLES
        inside[rows] = in_shell(drilling, grades[rows] - cutoff, count)
        log.info(
            f"No stretch of the shell, or of waste in it, is under {counted(count, 'sample')} long."
        )
    else:
        log.info("The samples lie in no drillholes, so each is in the shell by its own grade.")
    known = ~np.isnan(grades)
    if inside[known].all() or not inside.any():
        raise InputError(
            f"{'Every' if inside.any() else 'No'} sample is in a shell at {cutoff:g}: the grades "
            f"run from {np.nanmin(grades):g} to {np.nanmax(grades):g}. Change --shell-cutoff or "
            "--min-length."
        )
    log.info(
        f"The shell has {counted(int(inside.sum()), 'sample')} that average "
        f"{grades[inside].mean():.3g}. The others average {grades[known & ~inside].mean():.3g}."
    )
    return replace(file, values=np.where(known, 2.0 - inside, np.nan)[:, None], categories=SHELL)
