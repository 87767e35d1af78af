"""Parameters that several tools share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .. import formats
from .parameter import Kind, Options, declare

if TYPE_CHECKING:
    import os
    from typing import TypeAlias

    Path: TypeAlias = str | os.PathLike[str] | None
    Numbers: TypeAlias = Sequence[float] | None

RASTER_FORMATS = tuple(formats.ENSEMBLE_FORMATS)
LAYER_FORMATS = tuple(formats.LAYER_DRIVERS)
MESH_ENDINGS = formats.MESH_ENDINGS
SAMPLES_HELP = "A point layer, or a table with coordinate columns: CSV, Excel or GSLIB text."
DOMAINS_HELP = (
    "Wireframe solids (OBJ, STL, PLY, DXF, GOCAD or Surpac files), polygons, a block model, a "
    "categorical raster or realizations of rock types."
)


def raster_output(label: str, help: str, **details: Any) -> Any:
    return declare(Kind.RASTER_OUTPUT, label, help, choices=RASTER_FORMATS, **details)


def column(label: str, help: str, parent: str) -> Any:
    """A field that is recognised by its name unless it is given."""
    return declare(Kind.FIELD, label, help, parent=parent, advanced=True)


def domain_field(**details: Any) -> Any:
    return declare(
        Kind.FIELD,
        "Domain name field",
        "Polygons or blocks with one name form one domain. Without it, all polygons do.",
        parent="domains",
        **details,
    )


def solids_output() -> Any:
    return declare(
        Kind.FILE_OUTPUT,
        "Solids",
        "A closed wireframe of each rock, round its likeliest cells and with its mean volume.",
        choices=("obj", "dxf"),
    )


def entropy_output() -> Any:
    return raster_output(
        "Entropy", "How uncertain the category is, from 0 (certain) to 1 (all equally likely)."
    )


def surface_to_follow() -> Any:
    return declare(
        Kind.RASTER,
        "Surface to follow",
        "An elevation raster, a mesh or points, such as a footwall. Continuity follows its folds.",
        other_layer="Surface to follow from a mesh or points",
        advanced=True,
    )


def random_seed() -> Any:
    return declare(
        Kind.INTEGER,
        "Seed",
        "The same inputs and seed give the same realizations. "
        "A missing seed is drawn and recorded.",
        minimum=0,
        advanced=True,
    )


def image_size() -> Any:
    return declare(
        Kind.NUMBERS,
        "Image size",
        "nx,ny or nx,ny,nz of a GSLIB image whose title does not give them.",
        lengths=(2, 3),
        minimum=1,
        advanced=True,
    )


def equivalent(**details: Any) -> Any:
    return declare(
        Kind.TEXT,
        "Equivalent grade",
        "One grade that stands for several, to which any cutoffs apply. Give a formula, such as: "
        "Cu + 0.9 * Au. Or give prices and recoveries for a net smelter return, such as: "
        "Cu: 4.1/lb 88%; Au: 2400/oz 70%.",
        **details,
    )


def grade_units() -> Any:
    return declare(
        Kind.TEXT,
        "Grade units",
        "One for all variables, or one for each, with commas: %, fraction, ppm, ppb, g/t, "
        "oz/st or none. By default they are those that the samples stated.",
        advanced=True,
    )


def ensemble_input() -> Any:
    return declare(
        Kind.RASTER, "Ensemble", "Realizations written by one of the simulators.", required=True
    )


@dataclass(frozen=True, eq=False, repr=False)
class TableOptions(Options):
    """How the cells of a table are read."""

    below_detection: str = declare(
        Kind.CHOICE,
        "Below detection limit",
        "What a value such as <0.01 becomes: half the limit, zero, the limit, or missing.",
        choices=("half", "zero", "limit", "missing"),
        default="half",
        advanced=True,
    )
    negatives: str = declare(
        Kind.CHOICE,
        "Negative values",
        "'detection' reads -0.01 as <0.01, 'keep' as a true value, 'missing' as not measured. "
        "'auto' decides between the first two for each field, and says how.",
        choices=("auto", "detection", "keep", "missing"),
        default="auto",
        advanced=True,
    )
    missing: Numbers = declare(
        Kind.NUMBERS,
        "More codes for a missing value",
        "Numbers that mean 'not measured', besides -99, -999, -9999 and 1e21.",
        advanced=True,
    )
    as_written: str | None = declare(
        Kind.TEXT,
        "Fields to take as written",
        "Fields in which no code, unit, layout, zone, angle or slipped coordinate is looked for, "
        "with commas between them. Each such reading names the field that turns it off.",
        advanced=True,
    )
    slips: str = declare(
        Kind.CHOICE,
        "Places far from the rest",
        "What becomes of a row that a typing slip, such as swapped x and y, may have misplaced. "
        "'keep' only names it, 'mend' undoes the likely slip, and 'drop' leaves the row out.",
        choices=("keep", "mend", "drop"),
        default="keep",
        advanced=True,
    )
    decimal: str = declare(
        Kind.CHOICE,
        "Decimal mark",
        "Needed only when a table leaves open whether 1,234 is about one or about a thousand.",
        choices=("auto", "point", "comma"),
        default="auto",
        advanced=True,
    )
    encoding: str | None = declare(
        Kind.TEXT,
        "Text encoding",
        "The code page of a text table that is neither Unicode nor Western, such as cp1251.",
        advanced=True,
    )
    crs: Any = declare(
        Kind.CRS,
        "CRS of the coordinates",
        "For a table, or a layer with a wrong CRS: a code such as EPSG:28992, or 'none' for a "
        "mine grid.",
        advanced=True,
    )


@dataclass(frozen=True, eq=False, repr=False)
class SampleOptions(TableOptions):
    """Where the samples are and what was measured."""

    samples: Any = declare(Kind.TABLE, "Samples", SAMPLES_HELP, required=True)
    value: str | None = declare(
        Kind.FIELD, "Value", "The field with the grade.", parent="samples", required=True
    )
    x: str | None = column("X field", "Overrides the geometry or the recognised column.", "samples")
    y: str | None = column("Y field", "Overrides the geometry or the recognised column.", "samples")
    z: str | None = column("Z field", "Overrides the geometry or the recognised column.", "samples")
    flat: bool = declare(
        Kind.FLAG, "Ignore elevations", "Work in 2D even if the samples have Z.", advanced=True
    )


@dataclass(frozen=True, eq=False, repr=False)
class WeightOptions(SampleOptions):
    """The volume that each sample stands for."""

    decluster: str = declare(
        Kind.CHOICE,
        "Declustering",
        "How clustered samples are weighted. 'auto' takes polygonal weights.",
        choices=("auto", "cell", "nearest", "none"),
        default="auto",
        advanced=True,
    )
    weight: str | None = column(
        "Weight field", "Your own declustering weights, used instead of --decluster.", "samples"
    )


@dataclass(frozen=True, eq=False, repr=False)
class DomainOptions(WeightOptions):
    """Which volumes are treated apart."""

    domains: Any = declare(
        Kind.DOMAINS,
        "Domains",
        DOMAINS_HELP + " Each domain is treated apart, from its own samples. Cells outside all "
        "domains are nodata.",
    )
    domain_field: str | None = domain_field()
    domain_top: str | None = column(
        "Domain top field", "The elevation of each polygon's top, in 3D.", "domains"
    )
    domain_bottom: str | None = column(
        "Domain bottom field", "The elevation of each polygon's bottom, in 3D.", "domains"
    )
    sample_domain: str | None = column(
        "Samples' domain field",
        "The name of each sample's domain, to use instead of the domain at its place.",
        "samples",
    )
    clip_only: bool = declare(
        Kind.FLAG,
        "Domains only clip",
        "Use all samples everywhere, and let the domains only cut the result.",
        advanced=True,
    )


@dataclass(frozen=True, eq=False, repr=False)
class GridOptions(DomainOptions):
    """The cells to fill."""

    grid: Any = declare(
        Kind.RASTER,
        "Grid",
        "A raster whose cells are filled, or a block model as a table. Nodata cells and absent "
        "blocks are left out. Without it, a grid is laid over the data and reported.",
        other_layer="Grid from a block model",
    )
    cell_size: Numbers | float = declare(
        Kind.NUMBERS,
        "Cell size",
        "One size, or x,y or x,y,z, in the units of the coordinates.",
        lengths=(1, 2, 3),
        positive=True,
    )
    extent: Numbers = declare(
        Kind.EXTENT,
        "Extent",
        "xmin,ymin,xmax,ymax, in the samples' coordinates. "
        "By default that of the domains, or else of the samples.",
        advanced=True,
    )
    z_range: Numbers = declare(
        Kind.NUMBERS,
        "Z range",
        "bottom,top of a 3D grid. By default that of the domains, or else of the samples.",
        lengths=(2,),
        advanced=True,
    )
    cell_height: float | None = declare(
        Kind.NUMBER, "Cell height", "The vertical cell size in 3D.", positive=True, advanced=True
    )
    grid_azimuth: float | None = declare(
        Kind.NUMBER,
        "Grid azimuth",
        "Rotates the grid: the direction of its y axis, in degrees clockwise from north.",
        minimum=-360,
        maximum=360,
        advanced=True,
    )
    topography: Any = declare(
        Kind.RASTER,
        "Topography",
        "An elevation raster, a mesh, contours or points. Only the part of a cell under it counts.",
        other_layer="Topography from a mesh or points",
        advanced=True,
    )
    soft_boundary: float | None = declare(
        Kind.NUMBER,
        "Soft boundary",
        "Samples within this distance outside a domain condition it too. By default none do. "
        "Contact analysis suggests a distance.",
        minimum=0,
        advanced=True,
    )
    reach: float | None = declare(
        Kind.NUMBER,
        "Reach",
        "Only cells within this distance of a sample are filled. In 3D with no grid, extent or "
        "domains it is set by the spacing of the holes. Otherwise there is no limit by default.",
        positive=True,
        advanced=True,
    )


@dataclass(frozen=True, eq=False, repr=False)
class RunOptions(GridOptions):
    """What every simulator takes."""

    figures = (("seed", "The seed that was used"),)

    samples: Any = declare(
        Kind.TABLE, "Samples", SAMPLES_HELP + " Without samples the run is unconditional."
    )
    value: str | None = declare(Kind.FIELD, "Value", "The field to simulate.", parent="samples")
    realizations: int = declare(
        Kind.INTEGER, "Realizations", "How many realizations to draw.", default=20, minimum=1
    )
    seed: int | None = random_seed()
    threads: int | None = declare(
        Kind.INTEGER,
        "Threads",
        "How many cores to use; all by default. It does not change the result.",
        minimum=1,
        advanced=True,
    )
    memory: float | None = declare(
        Kind.NUMBER,
        "Memory (GB)",
        "The most memory to simulate with, in gigabytes; by default most of what is free. With "
        "less, fewer realizations are made at a time. It does not change the result.",
        positive=True,
        advanced=True,
    )
    scheduler: str | None = declare(
        Kind.TEXT,
        "Dask scheduler",
        "The address of a running Dask cluster to make the realizations on, such as "
        "tcp://server:8786. It does not change the result.",
        advanced=True,
    )
    output: Path = raster_output(
        "Realizations", "The ensemble file: .tif for GeoTIFF or .nc for NetCDF.", required=True
    )


@dataclass(frozen=True, eq=False, repr=False)
class SearchOptions(Options):
    """Where neighbours are looked for."""

    search_radius: Numbers | float = declare(
        Kind.NUMBERS,
        "Search radii",
        "One radius, or major,minor in 2D, or major,minor,vertical in 3D. "
        "By default the search takes the shape of the spatial correlation.",
        lengths=(1, 2, 3),
        positive=True,
        advanced=True,
    )
    search_angles: Numbers | float = declare(
        Kind.NUMBERS,
        "Search angles",
        "The azimuth of the major radius, clockwise from north, or GSLIB's azimuth,dip,rake.",
        lengths=(1, 2, 3),
        advanced=True,
    )


@dataclass(frozen=True, eq=False, repr=False)
class ShapeOptions(Options):
    """What bends the directions of continuity."""

    follow_domains: bool = declare(
        Kind.FLAG,
        "Anisotropy follows the domains",
        "Follow the walls of each solid, or the outline in plan of other domains. By default "
        "only thin 3D domains are followed, and only if hidden holes gain by it.",
        advanced=True,
    )
    follow_surface: Any = surface_to_follow()
    fixed_anisotropy: bool = declare(
        Kind.FLAG, "Fixed anisotropy", "Do not let it follow the domains.", advanced=True
    )


@dataclass(frozen=True, eq=False, repr=False)
class MapOptions(Options):
    """The summary maps that both the grade simulators and `summarize` write."""

    cutoff: Numbers | float = declare(
        Kind.NUMBERS,
        "Cutoffs",
        "One or several cutoffs for the probability map. By default the ensemble's mean.",
    )
    etype: Path = raster_output(
        "E-type", "The mean of the realizations in each cell.", suggested=True
    )
    probability: Path = raster_output(
        "Probability above cutoff",
        "The share of realizations above each cutoff, from 0 to 1.",
        suggested=True,
    )


@dataclass(frozen=True, eq=False, repr=False)
class GradeOptions(MapOptions, RunOptions):
    """What every simulator of grades takes."""

    trend: Any = declare(
        Kind.CHOICE_OR_RASTER,
        "Trend",
        "'local' gives each place its own histogram, and 'none' one to each domain. 'auto' takes "
        "whichever forecasts hidden drillholes better. Or give the path of a raster, such as a "
        "mean grade or a geophysical model, for the histogram to follow.",
        choices=("auto", "none", "local"),
        default="auto",
        advanced=True,
    )
    crowding: float | None = declare(
        Kind.NUMBER,
        "Distance of crowded holes",
        "Under a trend, no cell holds a sample that is closer than this to another hole. By "
        "default it is up to two cells, or 0 if you choose the cells.",
        minimum=0,
        advanced=True,
    )
    fixed_histogram: bool = declare(
        Kind.FLAG,
        "Take the histogram as certain",
        "Turn off the spatial bootstrap, which gives each realization its own draw of the "
        "histogram. The spread of totals is then too narrow.",
        advanced=True,
    )
