"""Parameters of `composite`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import LAYER_FORMATS, TableOptions, column, domain_field
from .parameter import Kind, declare

if TYPE_CHECKING:
    from collections.abc import Sequence

    from .common import Path


def _recognised(label: str, holds: str, parent: str) -> Any:
    return column(label, f"The field with {holds}, if it is not recognised by its name.", parent)


@dataclass(frozen=True, eq=False, repr=False)
class Composite(TableOptions):
    """Turn collar, survey and assay tables into 3D samples of equal length.

    The columns, the grades and the sign of the dips are worked out and reported. Whatever is
    left out or changed is listed, line by line, in the table of findings.
    """

    name = "composite"
    title = "Composite drillholes"
    group = "Data"
    page = "composite"

    collars: Any = declare(
        Kind.TABLE,
        "Collars",
        "Where each hole starts: a point layer, or a table with coordinate columns.",
        required=True,
    )
    surveys: Any = declare(
        Kind.TABLE,
        "Surveys",
        "Dip and azimuth at depths along each hole. Without it, holes follow the dip and azimuth "
        "in --collars, or are vertical.",
    )
    intervals: Any = declare(
        Kind.TABLE, "Assays", "Grades between two depths along each hole.", required=True
    )
    length: float = declare(
        Kind.NUMBER,
        "Composite length",
        "The length of a composite, in the unit of the depths. With --bench-toe it is the bench "
        "height, in the unit of the coordinates.",
        required=True,
        positive=True,
    )
    value: Sequence[str] | str | None = declare(
        Kind.FIELDS,
        "Grades",
        "The fields to composite. By default all that hold numbers, except such as sample numbers.",
        parent="intervals",
    )
    lithology: Any = declare(
        Kind.TABLE,
        "Lithology",
        "Rock types between two depths along each hole. It may be the same table as --intervals.",
    )
    rock: str | None = declare(
        Kind.FIELD,
        "Rock field",
        "The field with the rock type, if it is not recognised by its name.",
        parent="lithology",
    )
    rock_rule: str = declare(
        Kind.CHOICE,
        "At a change of rock",
        "'break' starts a new composite there. 'majority' runs on, and gives each composite the "
        "rock that fills most of it.",
        choices=("break", "majority"),
        default="break",
    )
    domains: Any = declare(
        Kind.DOMAINS,
        "Domains",
        "Wireframe solids, polygons or a block model. Each composite is flagged with the domain "
        "at its middle.",
    )
    domain_field: str | None = domain_field(advanced=True)
    density: Any = declare(
        Kind.FIELD,
        "Density field",
        "With it, the grades are averaged by mass and not by length.",
        parent="intervals",
        advanced=True,
    )
    top_cut: str | None = declare(
        Kind.TEXT,
        "Top cut",
        "Assays above it are set to it before compositing: Cu=2.5,Au=10, or just a number if "
        "there is one grade.",
    )
    unassayed: str = declare(
        Kind.CHOICE,
        "Unassayed core",
        "'missing' leaves it out. 'barren' gives it a grade of 0. 'logged' keeps it without a "
        "grade, for simulating rock bodies, and makes a rock of core that was not logged either.",
        choices=("missing", "barren", "logged"),
        default="missing",
    )
    bench_toe: float | None = declare(
        Kind.NUMBER,
        "Bench toe",
        "The elevation of any bench's floor. Give it to composite by benches, --length high.",
        advanced=True,
    )
    min_coverage: float = declare(
        Kind.NUMBER,
        "Minimum coverage",
        "A composite has a grade only if this share of it, and of --length, is assayed. "
        "0 keeps all the metal.",
        default=0.0,
        minimum=0,
        maximum=1,
        advanced=True,
    )
    dip_convention: str = declare(
        Kind.CHOICE,
        "Dip convention",
        "Straight down is -90 in 'negative-down', 90 in 'positive-down' and 0 in 'from-vertical'. "
        "'auto' takes the one of the first two in which most holes go down. 'all-down' ignores "
        "the sign.",
        choices=("auto", "negative-down", "positive-down", "from-vertical", "all-down"),
        default="auto",
        advanced=True,
    )
    north: str = declare(
        Kind.CHOICE,
        "North of the azimuths",
        "'auto' goes by a name such as Azimuth_True. Failing that, it is true north for collars "
        "in longitude and latitude, and otherwise the grid's.",
        choices=("auto", "grid", "true"),
        default="auto",
        advanced=True,
    )
    depth_scale: float | None = declare(
        Kind.NUMBER,
        "Depth scale",
        "A unit of depth in the unit of the coordinates: 0.3048 for feet on a metric grid. "
        "By default 1, unless the columns' names give a unit, as in From_ft.",
        positive=True,
        advanced=True,
    )
    collar_hole: str | None = _recognised("Collars: hole", "the hole's name", "collars")
    x: str | None = column("Collars: X", "Overrides the geometry or the known column.", "collars")
    y: str | None = column("Collars: Y", "Overrides the geometry or the known column.", "collars")
    z: str | None = column("Collars: Z", "Overrides the geometry or the known column.", "collars")
    collar_depth: str | None = _recognised("Collars: depth", "the hole's total depth", "collars")
    collar_dip: str | None = _recognised("Collars: dip", "the dip at the collar", "collars")
    collar_azimuth: str | None = _recognised(
        "Collars: azimuth", "the azimuth at the collar", "collars"
    )
    survey_hole: str | None = _recognised("Surveys: hole", "the hole's name", "surveys")
    survey_depth: str | None = _recognised("Surveys: depth", "the station's depth", "surveys")
    survey_dip: str | None = _recognised("Surveys: dip", "the dip", "surveys")
    survey_azimuth: str | None = _recognised("Surveys: azimuth", "the azimuth", "surveys")
    interval_hole: str | None = _recognised("Assays: hole", "the hole's name", "intervals")
    interval_from: str | None = _recognised("Assays: from", "the upper depth", "intervals")
    interval_to: str | None = _recognised("Assays: to", "the lower depth", "intervals")
    lithology_hole: str | None = _recognised("Lithology: hole", "the hole's name", "lithology")
    lithology_from: str | None = _recognised("Lithology: from", "the upper depth", "lithology")
    lithology_to: str | None = _recognised("Lithology: to", "the lower depth", "lithology")
    output: Path = declare(
        Kind.LAYER_OUTPUT,
        "Composites",
        "A 3D point at the middle of each composite, ready for the simulators.",
        choices=LAYER_FORMATS,
        required=True,
    )
    traces: Path = declare(
        Kind.LAYER_OUTPUT,
        "Hole traces",
        "A 3D line along each hole.",
        choices=LAYER_FORMATS,
        shape="lines",
        suggested=True,
    )
    findings: Path = declare(
        Kind.LAYER_OUTPUT,
        "Findings",
        "A table of what was wrong or unusual in the inputs, where, and what was done.",
        choices=("gpkg", "csv"),
        shape="table",
        suggested=True,
    )
