"""The direction of each hole: from its surveys, or its collar, or else straight down."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...arrays import Array, Floats, Integers, Mask
from ...errors import InputError
from ...geometry import desurvey as judge
from ...geometry.desurvey import directions
from ...geometry.intervals import TOLERANCE
from ..tables.columns import candidates, context, fitting, plain
from ..tables.table import Table
from .collars import Collars, carried_down, match_holes, report_absent, report_names
from .findings import HoleTable, Level
from .intervals import IntervalTable

NO_AZIMUTH = "inclined hole without any azimuth"
UPWARD = "hole goes upward"
_UNDER_THE_COLLAR = "placed under the collar, at the true elevation"
_SHARP_BEND = 30  # Degrees between two stations.
_DOUBTFUL_SHARE = 0.2  # Of holes that go up.
_SHALLOW = 25  # Degrees. Most holes are far steeper.
_OTHER_SIGN = {"negative-down": "positive-down", "positive-down": "negative-down"}


@dataclass(frozen=True, eq=False)
class Stations:
    hole: Integers
    depth: Floats
    azimuth: Floats
    dip: Floats
    rows: Integers  # In the survey table; -1 for a station from elsewhere.

    def take(self, picked: Array) -> Stations:
        return Stations(*(values[picked] for values in vars(self).values()))

    def joined(self, other: Stations) -> Stations:
        """Both, sorted by hole and depth."""
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Stations(*map(np.concatenate, pairs)).sorted()

    def sorted(self) -> Stations:
        return self.take(np.lexsort((self.depth, self.hole)))

    @property
    def direction(self) -> Floats:
        return directions(self.azimuth, self.dip)


def read_stations(
    source: HoleTable | None,
    collars: Collars,
    logs: Sequence[IntervalTable],
    ends: Floats,
    dips: str,
) -> tuple[Stations, str | None, Integers]:
    """Sorted stations with dips negative down, the convention they had, and unoriented holes.

    Angles in the `logs`, the tables of intervals, serve for holes without a survey. `dips` is
    the convention that the user has given, or "auto".
    """
    surveyed = _read_surveys(source, collars) if source else _straight_down(np.arange(0))
    started = _read_collar_angles(collars, alone=source is None)
    convention = None
    unoriented: Integers = np.arange(0)
    if source:
        convention = _convention(source, surveyed, dips)
        surveyed, unoriented = _with_azimuths(source, surveyed, started, convention)
        surveyed = _cleaned(source, _usable(source, surveyed, convention, True), ends)
    tilted = started.take(np.arange(0))
    if len(started.hole):
        found = _collar_convention(collars.source, started, surveyed, convention, dips)
        tables = [collars.source.table, *(log.source.table for log in logs)]
        needed = not source and sum(len(_angle_columns(table)) for table in tables) < 2
        tilted = replace(started, dip=judge.as_negative_down(started.dip, found))
        tilted = tilted.take(np.isnan(tilted.azimuth) & (np.abs(tilted.dip) < 90))
        started = _usable(collars.source, started, found, needed)
        convention = convention or found
    for intervals in logs:
        if logged := _read_interval_angles(intervals, surveyed, started):
            found = _convention(intervals.source, logged, dips)
            logged = _usable(intervals.source, logged, found, False)
            surveyed = surveyed.joined(_followed(intervals.source, logged))
            convention = convention or found
    started = started.joined(_read_other_angles(collars, surveyed, started, dips))
    tilted = tilted.take(~np.isin(tilted.hole, np.append(surveyed.hole, started.hole)))
    collars.source.report(tilted.rows, NO_AZIMUTH, _UNDER_THE_COLLAR)
    started = started.joined(replace(tilted, azimuth=np.zeros(len(tilted.hole))))
    stations = _completed(source, collars, surveyed, started)
    rising = np.bincount(stations.hole, stations.dip) > 0
    collars.source.report(collars.rows[rising], UPWARD, "kept (see --dip-convention)")
    return stations, convention, np.union1d(unoriented, tilted.hole)


def _straight_down(holes: Integers) -> Stations:
    zeros = np.zeros(len(holes))
    return Stations(holes, zeros, zeros, zeros - 90, np.full(len(holes), -1))


def _read_surveys(source: HoleTable, collars: Collars) -> Stations:
    holes = match_holes(source, collars)
    once = len(np.unique(source.names)) == len(holes)  # Then it needs no depths.
    (source.choose if once else source.require)("depth", source.given("depth"), "depth", "from")
    source.require("dip", source.given("dip"), "dip")
    table = source.table
    spare = any(map(table.holds_numbers, set(table.columns) - set(source.columns.values())))
    (source.require if spare else source.choose)("azimuth", source.given("azimuth"), "azimuth")
    source.announce()
    depth = source.numbers("depth") if "depth" in source.columns else np.zeros(len(holes))
    holes = carried_down(source, holes, depth)
    report_names(source, holes)
    dip = source.numbers("dip")
    azimuth = source.numbers("azimuth") if "azimuth" in source.columns else np.nan * dip
    return Stations(holes, depth, azimuth, dip, np.arange(len(holes))).take(holes >= 0)


def _with_azimuths(
    source: HoleTable, stations: Stations, started: Stations, convention: str
) -> tuple[Stations, Integers]:
    """A station with a dip alone, as of an acid test, keeps the hole's last known azimuth.

    Also returns the inclined holes that have none at all.
    """
    stations = stations.sorted()
    dip = np.abs(judge.as_negative_down(stations.dip, convention))
    lacking = np.isnan(stations.azimuth) & (dip < 90)
    if column := source.columns.get("azimuth"):
        cells = source.table.cells(column)
        lacking &= ~(cells.with_units or cells).unreadable[stations.rows]
    at_collar = pd.Series(started.azimuth, started.hole).reindex(stations.hole).to_numpy()
    known = (
        pd.Series(stations.azimuth).where(np.abs(stations.azimuth) <= 360).groupby(stations.hole)
    )
    azimuth = known.ffill().fillna(pd.Series(at_collar)).fillna(known.bfill()).to_numpy()
    none = lacking & np.isnan(azimuth)
    finding = "dip without an azimuth"
    source.report(stations.rows[lacking & ~none], finding, "the last azimuth holds", level="note")
    source.report(stations.rows[none], NO_AZIMUTH, _UNDER_THE_COLLAR)
    azimuth = np.where(lacking, np.nan_to_num(azimuth), stations.azimuth)
    return replace(stations, azimuth=azimuth), np.unique(stations.hole[none])


def _read_collar_angles(collars: Collars, alone: bool) -> Stations:
    """If they are `alone`, with no surveys beside them, one angle calls for the other."""
    source = collars.source
    choose = source.require if alone else source.choose
    free = [column for column in source.table.columns if not source.table.is_as_written(column)]
    paired = bool(source.given("dip") or source.given("azimuth") or _angle_columns(source.table))
    for purpose, given in (("dip", source.given("dip")), ("azimuth", source.given("azimuth"))):
        if given or candidates(free, purpose, by_parts=False):
            source.choose(purpose, given, purpose)
        elif found := candidates(free, purpose) if paired or purpose == "dip" else []:
            source.choose(purpose, found[0])
    if "azimuth" in source.columns and "dip" not in source.columns:
        choose("dip", None)
    source.announce()
    if "dip" not in source.columns:
        return _straight_down(np.arange(0))
    dip = source.numbers("dip")[collars.rows]
    azimuth = (
        source.numbers("azimuth")[collars.rows] if "azimuth" in source.columns else dip * np.nan
    )
    if "azimuth" not in source.columns and np.any(np.abs(dip) % 90 > 0):
        choose("azimuth", None)
    written = source.table.text(source.columns["dip"])[collars.rows] != ""
    return Stations(np.arange(len(dip)), np.zeros(len(dip)), azimuth, dip, collars.rows).take(
        written
    )


def _angle_columns(table: Table) -> list[tuple[str, str]]:
    """Each dip with its azimuth, from the surest."""
    free = [column for column in table.columns if not table.is_as_written(column)]
    dips = fitting(free, "dip")
    azimuths = fitting(free, "azimuth")
    named = {context(column, "azimuth"): column for column in azimuths[::-1]}
    return [(dip, named.get(context(dip, "dip"), azimuths[0])) for dip in dips if azimuths]


def _angles(source: HoleTable, dip: str, azimuth: str, stations: Stations) -> Stations:
    """Those of the stations whose rows have a dip in that column, with their angles."""
    paired = replace(source, columns={"dip": dip, "azimuth": azimuth})
    dips, azimuths = (paired.numbers(purpose)[stations.rows] for purpose in paired.columns)
    return replace(stations, dip=dips, azimuth=azimuths).take(~np.isnan(dips))


def _tell_of_angles(source: HoleTable, dip: str, azimuth: str, used: Stations) -> None:
    what = f"taken with '{azimuth}' as the direction of holes that have no other"
    source.table.tell("angle", dip, np.sort(used.rows), what, serious=False)


def _read_interval_angles(
    table: IntervalTable, surveyed: Stations, started: Stations
) -> Stations | None:
    """At the middle of each interval. A collar's direction gives way only to one that changes."""
    source = table.source
    intervals = table.intervals
    columns = _angle_columns(source.table)
    if not columns or "dipdir" in plain(columns[0][1]):  # That is of a structure in the core.
        return None
    every = replace(_straight_down(intervals.hole), depth=intervals.middle, rows=table.rows)
    found = _angles(source, *columns[0], every.take(~np.isin(every.hole, surveyed.hole))).sorted()
    turns = np.nan_to_num(judge.turns(found.hole, found.direction))
    steps = turns[~judge.is_first(found.hole)]
    if len(steps) > 2 and np.mean(steps > _SHARP_BEND / 2) > 0.5:
        source.table.log.warning(
            f"'{columns[0][0]}' and '{columns[0][1]}' in '{source.table.name}' change too much "
            "between intervals to be a hole's, and are not used. If they are, give that table as "
            "--surveys too."
        )
        return None
    straight = np.setdiff1d(started.hole, found.hole[turns > 1e-3])
    if not len((found := found.take(~np.isin(found.hole, straight))).hole):
        return None
    source.columns |= dict(zip(("dip", "azimuth"), columns[0], strict=True))
    _tell_of_angles(source, *columns[0], found)
    return found


def _followed(source: HoleTable, logged: Stations) -> Stations:
    """Stations from intervals, which may repeat a depth, as those of no survey table."""
    logged = logged.take(
        judge.is_first(logged.hole) | (np.diff(logged.depth, prepend=0) > TOLERANCE)
    )
    back = judge.turning_back(logged.hole, logged.direction)
    source.report(logged.rows[back], "station points back along the hole", "not used")
    return replace(logged, rows=np.full(len(logged.hole), -1)).take(~back)


def _read_other_angles(
    collars: Collars, surveyed: Stations, started: Stations, dips: str
) -> Stations:
    """For holes that have none yet, those of further columns of the collars, as planned ones."""
    source = collars.source
    found = _straight_down(np.arange(0))
    every = replace(_straight_down(np.arange(len(collars))), rows=collars.rows)
    for dip, azimuth in _angle_columns(source.table) if not source.given("dip") else ():
        lacking = ~np.isin(every.hole, np.concatenate([surveyed.hole, started.hole, found.hole]))
        if dip == source.columns.get("dip") or not lacking.any():
            continue
        if len((more := _angles(source, dip, azimuth, every)).hole):
            convention = _convention(source, more, dips)
            more = _usable(source, more.take(lacking[more.hole]), convention, False)
            _tell_of_angles(source, dip, azimuth, more)
            found = found.joined(more)
    return found


def _convention(source: HoleTable, stations: Stations, given: str) -> str:
    log = source.table.log
    label = f"Dips in '{source.table.name}'"
    if given != "auto":
        log.info(f"{label} are {given}, as --dip-convention says.")
        return given
    known = stations.take(~np.isnan(stations.dip))
    if np.sum(np.abs(known.dip) > 90) > max(1, 0.1 * len(known.dip)) and np.all(known.dip >= 0):
        raise InputError(
            f"{label} pass 90, as on {source.table.where(known.rows[known.dip > 90])}. If 0 is "
            "straight down, set --dip-convention from-vertical; otherwise check "
            f"{source.flag('dip')}."
        )
    negative, positive = judge.count_signs(known.hole, known.dip)
    convention = "positive-down" if positive > negative else "negative-down"
    split = min(negative, positive) > _DOUBTFUL_SHARE * (negative + positive)
    shallow = not negative and len(known.dip) > 0 and np.median(known.dip) < _SHALLOW
    hint = " They are all but flat: if 0 is straight down, use from-vertical." if shallow else ""
    message = (
        f"{label} are taken as {convention} (holes with negative dips: {negative:,}, with "
        f"positive dips: {positive:,}); see --dip-convention.{hint}"
    )
    serious = bool(split or shallow)
    column = source.columns.get("dip")
    if convention == "positive-down":
        name = source.table.name
        count = len(known.dip)
        log.reading(message, "angle", name, column, count, "--dip-convention", (), serious)
    else:
        (log.warning if serious else log.info)(message)
    return convention


def _collar_convention(
    source: HoleTable, started: Stations, surveyed: Stations, known: str | None, dips: str
) -> str:
    """That of the surveys, unless the holes that are in both tables show the opposite sign."""
    if known is None:
        return _convention(source, started, dips)
    first = surveyed.take(judge.is_first(surveyed.hole))
    _, one, other = np.intersect1d(started.hole, first.hole, return_indices=True)
    agreement = np.sign(judge.as_negative_down(started.dip[one], known) * first.dip[other])
    if known in _OTHER_SIGN and np.nansum(agreement) < 0:
        source.table.log.warning(
            f"Dips in '{source.table.name}' have the opposite sign to those of the surveys, "
            f"and are taken as {_OTHER_SIGN[known]}."
        )
        return _OTHER_SIGN[known]
    return known


def _usable(source: HoleTable, stations: Stations, convention: str, needed: bool) -> Stations:
    """The stations with a depth and a direction, their dips negative down."""
    dip = judge.as_negative_down(stations.dip, convention)
    azimuth = np.where(np.abs(stations.azimuth) <= 360, stations.azimuth, np.nan)
    azimuth = np.where(np.isnan(azimuth) & (np.abs(dip) == 90), 0, azimuth)
    usable = (stations.depth >= 0) & ~np.isnan(dip) & ~np.isnan(azimuth)
    if needed and not usable.any():
        raise InputError(
            f"No row of '{source.table.name}' has a usable direction: "
            f"{source.table.where(stations.rows[:1])} has "
            f"{source.quoted(stations.rows[:1], *source.columns.values())[0]}. Depths must be 0 "
            "or more and angles in degrees; check the columns and --dip-convention."
        )
    source.report(stations.rows[~usable], "depth or angle missing or impossible", "not used")
    return replace(stations, azimuth=azimuth, dip=dip).take(usable).sorted()


def _cleaned(source: HoleTable, stations: Stations, ends: Floats) -> Stations:
    def without(faulty: Mask, finding: str, action: str, level: Level = "warning") -> Stations:
        source.report(stations.rows[faulty], finding, action, level=level)
        return stations.take(~faulty)

    again = ~judge.is_first(stations.hole) & (np.diff(stations.depth, prepend=0) <= TOLERANCE)
    stations = without(again, "repeated station", "the first is used")

    ends = np.where(ends > 0, ends, ends.max())
    far = judge.far_past_the_end(stations.hole, stations.depth, ends)
    only = far & judge.is_first(stations.hole)
    finding = "station far past the end"
    source.report(stations.rows[only], finding, "used for the whole hole", level="note")
    stations = replace(stations, depth=np.where(only, 0, stations.depth))
    stations = without(far & ~only, finding, "straight below the station above", "note")

    back = judge.turning_back(stations.hole, stations.direction)
    stations = without(back, "station points back along the hole", "not used")
    sharp = judge.turns(stations.hole, stations.direction) > _SHARP_BEND + 1e-9
    source.report(stations.rows[sharp], f"bend of over {_SHARP_BEND} degrees", "kept")
    return stations


def _completed(
    source: HoleTable | None, collars: Collars, surveyed: Stations, started: Stations
) -> Stations:
    """Add the collar's direction where no station is at depth 0, and straight down for the rest."""
    first = surveyed.take(judge.is_first(surveyed.hole))
    _, one, other = np.intersect1d(started.hole, first.hole, return_indices=True)
    apart = np.sum(started.direction[one] * first.direction[other], axis=1) < 1e-6
    collars.source.report(started.rows[one[apart]], "direction opposes the surveys", "not used")
    settled = np.concatenate([first.hole[first.depth <= TOLERANCE], first.hole[other[apart]]])
    started = started.take(~np.isin(started.hole, settled))
    known = np.union1d(first.hole, started.hole)
    if source:
        late = first.depth > TOLERANCE
        helped = np.isin(first.hole, started.hole)
        single = np.bincount(surveyed.hole)[first.hole] == 1
        for rows, finding, action in (
            (late & helped, "no station at depth 0", "the collar's direction is used there"),
            (late & ~helped, "no station at depth 0", "straight above the first"),
            (single & ~helped, "only one station", "the hole is straight"),
        ):
            source.report(first.rows[rows & (first.rows >= 0)], finding, action, level="note")
        unsurveyed = started.rows[~np.isin(started.hole, first.hole)]
        collars.source.report(unsurveyed, "no survey", "straight in the collar's direction")
    report_absent(collars, known, "no survey", "taken as vertical")
    vertical = _straight_down(np.setdiff1d(np.arange(len(collars)), known))
    return surveyed.joined(replace(started, rows=np.full(len(started.hole), -1))).joined(vertical)
