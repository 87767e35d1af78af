"""What the reading of the tables changed or left in doubt, where it bears on the metal."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Mask
from ..io.drillholes.collars import FAR_COLLAR
from ..io.drillholes.database import Database
from ..io.drillholes.surveys import NO_AZIMUTH, UPWARD
from ..report.choices import Ledger

_NOTABLE = 0.02  # Of the drilled metal.
_MEND = "Mend those rows, which findings.csv lists."
_REMEDIES = {
    "no hole name": _MEND,
    "depth missing or negative": _MEND,
    "reversed interval": _MEND,
    "repeated interval": _MEND,
    "overlapping interval": _MEND,
    "unreadable grade": _MEND,
    "above the upper limit": "Put their final assays in the table.",
    "impossible grade": "Mend those rows, or name the grade in --as-written.",
    "code or negative grade": "See --negatives and --as-written. If it is waste, blank the cells.",
    "below detection": "See --below-detection and --negatives.",
    "repeated collar at another place": _MEND,
    FAR_COLLAR: "Mend the collars, or set --slips.",
    NO_AZIMUTH: "Give their azimuths.",
    UPWARD: "If a sign slipped, give --dip-convention all-down.",
}


def report_changes(database: Database, ledger: Ledger) -> None:
    """A finding in the assay table bears on its rows, and one in another on its whole holes."""
    told = set[tuple[str, str]]()
    for name in database.grades:
        _report_grade(database, name, told, ledger)


def _report_grade(
    database: Database, name: str, told: set[tuple[str, str]], ledger: Ledger
) -> None:
    source = database.assay_rows.source
    grades = database.written[name]
    what = name if len(database.grades) > 1 else "metal"
    lengths = np.abs(source.numbers("to") - source.numbers("from"))
    metal = _metal(grades.values, lengths, grades.lost)
    lines = source.table.cell_lines.get(name, source.table.lines)
    findings = database.findings.frame()
    others = tuple(f"{other} '" for other in database.grades if other != name)
    findings = findings[~findings.detail.str.startswith(others).astype(bool)]
    of_logs = (findings.table == database.log_name) & (findings.table != source.table.name)
    remedies = _REMEDIES | {f"negative {name}": "See --negatives."}
    if np.sum(findings.finding == UPWARD) > 0.1 * len(database.names):  # As from underground.
        del remedies[UPWARD]
    notable = findings[findings.finding.isin(remedies) & ~of_logs]
    for (table, finding), rows in notable.groupby(["table", "finding"], sort=False):
        in_assays = table == source.table.name
        affected = np.isin(lines, rows.line) if in_assays else np.isin(source.names, rows.hole)
        share = metal[affected].sum() / metal.sum()
        if share > _NOTABLE and (table, finding) not in told:
            told.add((table, finding))
            ledger.caution(
                f"'{table}': {finding} ({rows.action.iloc[0]}), for about {share:.0%} of the "
                f"drilled {what}. {remedies[finding]}"
            )
    if (share := metal[grades.suspect].sum() / metal.sum()) > _NOTABLE:
        ledger.caution(
            f"{share:.0%} of the drilled {what} is in assays that look like codes, such as "
            f"{grades.values[grades.suspect][0]:g}. They are kept: see --missing."
        )


def _metal(grades: Floats, lengths: Floats, lost: Mask) -> Floats:
    """In each row. One that lost its grade or its length is given the usual one."""
    grades = np.where(lost, np.nanmean(np.abs(grades)), np.abs(np.nan_to_num(grades)))
    return grades * np.nan_to_num(lengths, nan=float(np.nanmedian(lengths)))
