"""The tables of a drillhole database, and the record of what is found in them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd

from ...arrays import Array, Floats, Integers
from ...errors import InputError
from ...units import ANGLE, DEGREE, LENGTH, Unit
from ...wording import counted, listed
from ..tables.columns import candidates
from ..tables.grades import missing_codes
from ..tables.measures import Measures, read_measures
from ..tables.table import Table

Level = Literal["warning", "note", "logged"]  # "logged": another reader has counted it in the log.
_FIELDS = ("table", "line", "hole", "finding", "detail", "action")


@dataclass(eq=False)
class TableFindings:
    parts: list[pd.DataFrame] = field(default_factory=list)

    def frame(self) -> pd.DataFrame:
        if self.parts:
            return pd.concat(self.parts, ignore_index=True)
        return pd.DataFrame({name: pd.Series(dtype=str) for name in _FIELDS}).astype({"line": int})

    def counts(self) -> list[dict[str, object]]:
        sizes = self.frame().groupby(["table", "finding"], sort=False).size()
        return [{"table": t, "finding": f, "count": int(n)} for (t, f), n in sizes.items()]


@dataclass(eq=False)
class Depths:
    """The one unit to which all depths are brought: the first that a column states."""

    unit: Unit | None = None
    source: str = ""  # That column, for a message.
    settled: bool = False  # Whether it is that of the assays, and no guess at theirs.

    def size_for(self, measures: Measures) -> float | None:
        source = f"'{measures.column}' in '{measures.table.name}'"
        if self.unit is None:
            self.unit = measures.unit
            self.source = source
        elif measures.unit not in (None, self.unit) and not self.settled:
            raise InputError(
                f"The depths are in different units: {self.source}, {source}. Add the unit to the "
                "names of the assays' depths, as in From_m."
            )
        return self.unit.size if self.unit else None


@dataclass(eq=False)
class HoleTable:
    """A table in which each row belongs to a hole."""

    table: Table
    kind: str  # How its flags begin: "collar", "survey", "interval" or "lithology".
    findings: TableFindings
    depths: Depths
    named: Mapping[str, str]  # The columns that the user has named, by their flags.
    hole_units: Integers | None = None  # Of each row's depths, if the collars give one a hole.
    collar_names: Array = field(default_factory=lambda: np.empty(0, object))  # As it knows them.
    columns: dict[str, str] = field(default_factory=dict)  # The column chosen for each purpose.

    @property
    def names(self) -> Array:
        """The hole of each row, as it is written."""
        return self.table.text(self.columns["hole"])

    def flag(self, purpose: str) -> str:
        return "--rock" if purpose == "rock" else f"--{self.kind}-{purpose}"

    def given(self, purpose: str) -> str | None:
        return self.named.get(self.flag(purpose))

    def choose(self, purpose: str, given: str | None, *roles: str) -> str | None:
        """The given column, or else the one whose name fits the first role that any name fits."""
        table = self.table
        flag = self.flag(purpose)
        role = next((role for role in roles if candidates(table.columns, role)), None)
        column = table.find(given, flag) if given else role and table.recognise(role, flag)
        if column:
            self.columns[purpose] = column
        return column

    def require(self, purpose: str, given: str | None, *roles: str) -> str:
        if column := self.choose(purpose, given, *roles):
            return column
        raise InputError(
            f"No column of '{self.table.name}' is recognised as '{purpose}'. "
            f"Set {self.flag(purpose)} to one of: {listed(self.table.columns)}."
        )

    def numbers(self, purpose: str) -> Floats:
        """Depths or angles, NaN where there is none or a code for none."""
        column = self.columns[purpose]
        angle = purpose in ("dip", "azimuth")
        if angle:
            measures = read_measures(self.table, column, ANGLE)
        else:
            measures = read_measures(self.table, column, LENGTH, self.hole_units)
        values = measures.numbers
        self.table.tell(
            "code", column, coded := missing_codes(values), "coded as missing", serious=False
        )
        size = DEGREE.size if angle else self.depths.size_for(measures)
        return measures.converted(np.where(coded, np.nan, values), size)

    def quoted(self, rows: Array, *columns: str) -> list[str]:
        """The cells of these rows, after their columns' names."""
        cells = zip(*(self.table.text(column)[rows] for column in columns), strict=True)
        return [", ".join(f"{c} '{t}'" for c, t in zip(columns, row, strict=True)) for row in cells]

    def announce(self) -> None:
        chosen = ", ".join(f"{purpose} is '{column}'" for purpose, column in self.columns.items())
        self.table.log.info(f"Columns of '{self.table.name}': {chosen}.")

    def report(
        self,
        rows: Array,
        finding: str,
        action: str | Sequence[str],
        details: Sequence[str] | None = None,
        level: Level = "warning",
        column: str = "",
    ) -> None:
        """Record a finding for each row, and count them in the log.

        The detail is by default the row's cells in the chosen columns.
        """
        table = self.table
        picked = np.arange(len(table))[rows]
        if not len(picked):
            return
        if details is None:
            shown = [column for purpose, column in self.columns.items() if purpose != "hole"]
            details = self.quoted(picked, *shown) or [""] * len(picked)
        holes = self.names[picked]
        lines = table.cell_lines.get(column, table.lines)[picked]
        cells = (table.name, lines, holes, finding, details, action)
        self.findings.parts.append(pd.DataFrame(dict(zip(_FIELDS, cells, strict=True))))
        if level != "logged":
            named = [name for name in dict.fromkeys(holes) if name]
            counts = [] if len(named) == len(picked) else [counted(len(picked), "time")]
            counts += [f"{counted(len(named), 'hole')} ({listed(named, 3)})"] if named else []
            say = table.log.warning if level == "warning" else table.log.info
            say(
                f"'{table.name}': {finding}, {' in '.join(counts)}: {action}; "
                f"{table.where(picked)}."
            )
