"""Samples from any layer or table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Floats, Integers
from ..errors import InputError
from ..progress import Log
from ..samples import Categories, Samples, support_shares
from ..units import DataUnits, length_of_size, ratio
from ..wording import counted, listed
from . import crs as systems
from .tables.categories import read_categories, read_holes
from .tables.columns import candidates
from .tables.coordinates import Coordinates, read_coordinates
from .tables.grades import GradeRules, missing_codes, read_grades, require_values
from .tables.long_tables import spread
from .tables.reader import read_table
from .tables.table import Table, names_column


@dataclass(frozen=True, kw_only=True)
class TableRules:
    """How the cells of the user's tables are read."""

    below_detection: str = "half"
    negatives: str = "auto"
    missing: Sequence[float] | None = None
    as_written: str | None = None  # Fields, with commas between them.
    decimal: str = "auto"
    slips: str = "keep"
    encoding: str | None = None
    crs: Any = None

    @property
    def grades(self) -> GradeRules:
        return GradeRules(self.below_detection, self.negatives, self.missing)

    @property
    def literal_fields(self) -> list[str]:
        return [name.strip() for name in (self.as_written or "").split(",") if name.strip()]


@dataclass(frozen=True, eq=False)
class SampleFile:
    """Every row of a samples file, before a CRS and the number of dimensions are chosen."""

    table: Table
    coordinates: Coordinates
    names: tuple[str, ...]
    values: Floats
    weights: Floats
    holes: Integers
    categories: Categories
    units: DataUnits
    rules: TableRules

    @property
    def has_z(self) -> bool:
        return self.coordinates.z_source is not None

    def is_stacked(self, crs: str | None) -> bool:
        """Whether samples lie above one another, as in drillholes, and not on one surface."""
        points = systems.transform(self.coordinates.points, self.coordinates.crs, crs)
        points = np.unique(points[~np.isnan(points).any(axis=1)], axis=0)
        if not self.has_z or len(points) < 2:
            return False
        probes = points[:: len(points) // 5000 + 1]
        plan, nearest = KDTree(points[:, :2]).query(probes[:, :2], k=min(5, len(points)))
        steep = np.abs(points[nearest, 2] - probes[:, 2:]) > plan
        return bool(steep.any(axis=1).mean() > 0.2)

    def samples(self, crs: str | None, ndim: int) -> tuple[Samples, Integers]:
        """The rows with a place and a value, in `crs`, and their indices."""
        table = self.table
        source = self.coordinates.crs
        log = self.table.log
        if self.coordinates.guessed_degrees and crs is None:
            source = None
        elif self.coordinates.guessed_degrees:
            log.warning(
                f"The coordinates of '{table.name}' look like longitude and latitude, and were "
                "read as such. If they are not, set --crs."
            )
        points = systems.transform(self.coordinates.points, source, crs).copy()
        if not systems.same(source, crs):
            unit = self.coordinates.unit
            scale = 1.0
            if self.coordinates.z_has_unit and unit and crs:
                points[:, 2] *= (scale := ratio(unit, systems.unit_in_metres(crs)))
            z = "unchanged" if scale == 1 else f"multiplied by {scale:g}"
            message = f"'{table.name}' was projected to {systems.describe(crs)}; Z is {z}."
            log.reading(message, "projection", table.name, None, len(table), "--crs", (), False)
        systems.warn_of_stretch(points, crs, table.name, log)
        if ndim == 2:
            points[:, 2] = 0
        if self.has_z:
            use = "3D, with z" if ndim == 3 else "2D, without the z"
            log.info(f"The run is {use} from {self.coordinates.z_source}.")
        measured = ~np.isnan(self.values).all(axis=1)
        placed = ~np.isnan(points).any(axis=1)
        weighed = self.weights >= 0
        for lacking, what in ((~placed, "coordinates"), (placed & ~weighed, "a weight")):
            if (lost := np.asarray(lacking & measured)).any():
                log.warning(
                    f"'{table.name}': {counted(int(lost.sum()), 'sample')} without {what} left "
                    f"out; {table.where(lost)}."
                )
        rows = np.flatnonzero(measured & placed & weighed)
        if not len(rows) or not self.weights[rows].any():
            raise InputError(
                f"No row of '{table.name}' has coordinates, a value and a weight above 0. "
                "Check the fields chosen."
            )
        every = Samples(
            points, self.values, self.weights, self.holes, self.names, ndim, self.categories
        )
        if (assayed := f"{self.names[0]}_len") in table.frame:  # `composite` writes it.
            every = replace(every, supports=support_shares(table.numbers(assayed)))
        return every.take(rows), rows


def open_table(
    given: Any,
    flag: str,
    rules: TableRules,
    log: Log,
    values: Sequence[str] = (),
    fields: Sequence[str] = (),
) -> Table:
    """With one column for each element, whichever layout it has.

    `values` are the grades that the user has named in it, and `fields` the other columns.
    """
    table = read_table(
        given, flag, log, decimal=rules.decimal, encoding=rules.encoding, prefer="Point"
    )
    table.as_written = rules.literal_fields
    return spread(table, values, fields)


def require_as_written(rules: TableRules, tables: Sequence[Table]) -> None:
    """A misspelt name would leave a reading on."""
    columns = list(dict.fromkeys(column for table in tables for column in table.columns))
    for name in rules.literal_fields:
        if not any(names_column(name, column) for column in (*columns, "geometry")):
            raise InputError(
                f"--as-written names '{name}', which is no field. Use any of: {listed(columns)}."
            )


def read_samples(
    table: Table,
    fields: Sequence[str],
    rules: TableRules,
    *,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    flat: bool = False,
    weight: str | None = None,
    hole: str | None = None,
    categorical: bool = False,
) -> SampleFile:
    """`categorical` reads the one field as categories."""
    if not fields:
        raise InputError(f"--value is missing. Set it to one of: {listed(table.columns)}.")
    require_as_written(rules, [table])
    names = tuple(dict.fromkeys(table.find(field, "--value") for field in fields))
    coordinates = read_coordinates(table, x, y, z, rules.crs, flat, names, slips=rules.slips)
    categories: Categories = ()
    stated = {}
    if categorical:
        if len(names) > 1:
            raise InputError("Categories come from one field. Give --value just one.")
        codes, categories = read_categories(table, names[0], rules.grades)
        values = codes[:, None]
    else:
        grades = {name: read_grades(table, name, rules.grades) for name in names}
        values = np.column_stack([grade.values for grade in grades.values()])
        stated = {name: grade.unit for name, grade in grades.items() if grade.unit}
    for name, column in zip(names, values.T, strict=True):
        require_values(table, name, column)
    weights = _read_weights(table, weight) if weight else np.ones(len(table))
    fitting = [table.find(hole, "--hole")] if hole else candidates(table.columns, "hole")
    downhole = fitting and candidates(table.columns, "from") and candidates(table.columns, "to")
    if downhole and not (coordinates.z_source or flat):
        table.log.warning(
            f"'{table.name}' has depths along holes but no elevations, so it is read in 2D. "
            "Name their field with --z, or place the samples with `composite`."
        )
    holes = read_holes(table, fitting[0] if len(fitting) == 1 else None)
    units = DataUnits(None if coordinates.crs else length_of_size(coordinates.unit), stated)
    return SampleFile(table, coordinates, names, values, weights, holes, categories, units, rules)


def _read_weights(table: Table, field: str) -> Floats:
    column = table.find(field, "--weight")
    weights = table.numbers(column)
    weights = np.where(missing_codes(weights), np.nan, weights)
    if np.any(weights < 0):
        raise InputError(
            f"'{column}' in '{table.name}' has negative weights, as on "
            f"{table.where(weights < 0, column)}. Weights must be 0 or more."
        )
    return weights
