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
from ..wording import counted, listed
from . import crs as systems
from .samples import SampleFile
from .tables.categories import folded_name, require_few

_USUAL_SAMPLES = 3
SHELL = ((1, "shell"), (2, "outside"))


def group_names(text: str | None, codes: list[str]) -> tuple[list[str], list[str]]:
    """The group of each code, which is the code itself if it is in none; and unknown members.

    >>> group_names("ore = qv+py, 010, X; waste=*", ["QV", "QV+PY", "10"])
    (['waste', 'ore', 'ore'], ['X'])
    """
    known = set(map(_key, codes))
    groups: dict[str, str] = {}
    unknown = []
    pieces = re.split("([,+;=])", f"{text or ''};")  # Words, each with the mark after it.
    name = ""
    while len(pieces) > 1:
        spans = range(len(pieces) - 2, 0, -2) if name else ()  # A code may hold those marks.
        span = next((n for n in spans if _key("".join(pieces[:n])) in known), 1)
        word, mark = "".join(pieces[:span]).strip(), pieces[span]
        if span > 1 and known.issuperset(listing := list(map(_key, word.split(",")))):
            groups = dict.fromkeys(listing, name) | groups  # It may also be a list of codes.
        pieces = pieces[span + 1 :]
        if (mark == "=") != bool(word and not name):
            raise InputError(f"--groups cannot be '{text}'. Write it like ore=BX,VN;waste=*.")
        if name and word and groups.setdefault(_key(word), name) != name:
            raise InputError(f"--groups has '{word}' in two groups. Keep it in one.")
        if name and word not in ("", "*") and _key(word) not in known:
            unknown.append(word)
        name = {"=": word, ";": ""}.get(mark, name)
    return [groups.get(_key(code), groups.get("*", code)) for code in codes], unknown


def logged_groups(text: str, codes: list[str], table: str) -> list[str]:
    """As `group_names`, of which every member must be logged."""
    names, unknown = group_names(text, codes)
    if unknown:
        raise InputError(
            f"--groups names {listed(unknown)}, which {table} never logs. Its codes are: "
            f"{listed(codes)}."
        )
    return names


def grouped(file: SampleFile, text: str | None) -> SampleFile:
    """With few enough categories to simulate."""
    if text:
        codes, logged = zip(*file.categories, strict=True)
        names = logged_groups(text, list(logged), f"'{file.table.name}'")
        distinct = sorted(set(names), key=str.casefold)
        values = np.full_like(file.values, np.nan)
        for code, name in zip(codes, names, strict=True):
            values[file.values == code] = distinct.index(name) + 1
        file = replace(file, values=values, categories=tuple(enumerate(distinct, 1)))
    require_few(file.table, file.names[0], file.categories)
    return file


def _key(code: str) -> str:
    """A code of digits is read as a number, which loses its leading zeros."""
    return re.sub(r"^0+(?=\d+$)", "", folded_name(code))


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
