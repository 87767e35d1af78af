"""Drillhole tables to composites, hole traces and findings."""

from __future__ import annotations

import math
import re

from ..deposit import composites as compositing
from ..errors import InputError
from ..io.drillholes.composites import describe_composites, write_composites
from ..io.drillholes.database import Database, read_deposit
from ..result import Result
from ..spec.composite import Composite
from ..wording import listed
from ._inputs import drill_tables, read_domains, settings
from ._job import Job, tool


@tool(Composite)
def composite(options: Composite, job: Job) -> Result:
    """The result's `data` is a GeoDataFrame of the composites.

    >>> collars = {"hole": ["A"], "X": [0], "Y": [0], "Z": [100]}
    >>> assays = {"hole": ["A", "A"], "from": [0, 1], "to": [1, 4], "Cu": [4.0, 0.0]}
    >>> tools.composite(collars=collars, intervals=assays, length=2).data["Cu"].tolist()
    [2.0, 0.0]
    """
    log = job.log
    database = read_deposit(drill_tables(options), log, read_domains(options, log))
    log.progress("Compositing", 0)
    composites = compositing.composite(
        database,
        options.length,
        **settings(compositing.composite, options),
        top_cuts=_read_top_cuts(options.top_cut, database),
    )
    layer, figures = describe_composites(database, composites, log)
    log.progress("Writing", 0)
    write_composites(database, layer, job.outputs, log)
    return Result(figures, layer)


def _read_top_cuts(text: str | None, database: Database) -> dict[str, float]:
    """The cut of each grade that has one, from "Cu=2.5,Au=10" or a lone number."""
    columns = list(database.grades)
    cuts = {}
    for item in filter(str.strip, re.split("[,;]", text or "")):
        name, _, number = (part.strip() for part in item.rpartition("="))
        column = (
            database.assay_rows.source.table.find(name, "the name in --top-cut") if name else None
        )
        column = column or (columns[0] if len(columns) == 1 else "")
        limit = float(number) if re.fullmatch(r"(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", number) else 0
        if column not in columns or column in cuts or not 0 < limit < math.inf:
            raise InputError(
                f"--top-cut cannot be '{text}'. Give each grade to cut once, with a number above "
                f"0 and a point for decimals, as in {columns[0]}=2.5. "
                f"The grades are: {listed(columns)}."
            )
        cuts[column] = limit
    return cuts
