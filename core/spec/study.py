"""Parameters of `study`, which reads drillholes as `composite` does, and of `demo`."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import RunOptions, equivalent, random_seed
from .composite import Composite
from .kriging import Domains
from .parameter import Kind, Options, declare, parameters
from .recovery import Classify

if TYPE_CHECKING:
    from .common import Numbers, Path

_LAYERS = (  # From the bottom up.
    ("class_map", "Confidence classes"),
    ("probability", "Probability of ore"),
    ("grade", "Mean grade"),
    ("traces", "Hole traces"),
    ("samples", "Composites"),
)


def _as_in(tool: type[Options], name: str, **changes: Any) -> Any:
    parameter = dataclasses.replace(next(p for p in parameters(tool) if p.name == name), **changes)
    return dataclasses.field(default=parameter.default, metadata={"parameter": parameter})


@dataclass(frozen=True, eq=False, repr=False)
class Study(Composite):
    """Go from drillhole tables to tonnes, grade and metal with their uncertainty, in one report.

    It composites the holes, finds the mineralized domains, treats extreme grades, simulates,
    tests itself on hidden holes and classifies. The report gives each choice with its reason.
    Run it again in the same folder to resume, or to change a choice.
    """

    name = "study"
    title = "Drillholes to a resource report"
    group = "Getting started"
    page = "study"
    first = (
        *("collars", "surveys", "intervals", "lithology", "value", "cutoff", "density"),
        *("equivalent", "condition"),
        *("domains", "topography", "grade_unit", "length_unit", "block_size", "rock", "groups"),
        *("shell_cutoff", "top_cut", "unassayed", "length", "method", "realizations", "seed"),
    )
    figures = (("failed", "The number of checks that failed"), *RunOptions.figures)
    loads = _LAYERS
    pages = (("report", "Resource report"),)

    # Not parameters of this tool.
    rock_rule: str = "break"
    bench_toe: float | None = None
    min_coverage: float = 0
    traces: Path = None
    findings: Path = None

    value: Any = declare(
        Kind.FIELDS,
        "Grades",
        "One or several fields. Several are simulated together, and the cutoffs apply to the first "
        "unless there is an --equivalent.",
        parent="intervals",
        required=True,
    )
    cutoff: Numbers | float = declare(
        Kind.NUMBERS,
        "Cutoffs",
        "One or several, in the units of the grade. The report leads with the first. By default "
        "the grade that best parts rich assays from poor, which is no economic cutoff.",
        minimum=0,
    )
    equivalent: str | None = equivalent(advanced=True)
    condition: str | None = _as_in(Classify, "condition")
    limits: str | None = declare(
        Kind.TEXT,
        "Limits between grades",
        "'auto' finds the parts of a total, and oxides that add up to a whole. Or give 'none', or "
        "your own, such as: CuS <= CuT; 1.43 * Fe + SiO2 + LOI <= 100.",
        default="auto",
        advanced=True,
    )
    density: float | str | None = declare(
        Kind.FORMULA,
        "Density",
        "Dry bulk density in t/m3: a number, a formula of the grades, one for each domain as in "
        "lode=3.4;halo=2.8, or a field to simulate. By default that of the block model or of the "
        "assay table, or else 2.7.",
        positive=True,
    )
    domains: Any = declare(
        Kind.DOMAINS,
        "Domains",
        "Your own mineralized domains, as wireframe solids or a block model. Without them, they "
        "are simulated from the logged rocks or from a grade shell.",
    )
    topography: Any = _as_in(RunOptions, "topography", advanced=False)
    grade_unit: str | None = declare(
        Kind.TEXT,
        "Grade units",
        "One for all grades, or one for each, with commas: %, fraction, ppm, ppb, g/t or oz/st. "
        "By default they are those that the table states.",
    )
    length_unit: str = declare(
        Kind.CHOICE,
        "Unit of the coordinates",
        "For holes without a CRS. 'auto' takes the unit that the tables state. If they state "
        "none it takes metres, unless long holes with assays of 5 or 10 point to feet.",
        choices=("auto", "m", "ft"),
        default="auto",
    )
    block_size: Numbers | float = declare(
        Kind.NUMBERS,
        "Block size",
        "One size or x,y,z of the blocks in which ore is told from waste. By default about a "
        "quarter of the hole spacing.",
        lengths=(1, 3),
        positive=True,
        advanced=True,
    )
    cell_size: Numbers | float = declare(
        Kind.NUMBERS,
        "Cell size",
        "One size or x,y,z of the cells that make up a block. By default each axis follows the "
        "hole spacing and the thickness of the ore.",
        lengths=(1, 3),
        positive=True,
        advanced=True,
    )
    reach: float | None = declare(
        Kind.NUMBER,
        "Reach",
        "Only ground within this distance of a hole is counted. By default it follows the local "
        "spacing of the holes.",
        positive=True,
        advanced=True,
    )
    plane: Numbers = _as_in(Domains, "plane")
    follow_surface: Any = _as_in(Domains, "follow_surface")
    grid: Any = declare(
        Kind.TABLE,
        "Block model",
        "A table of your own blocks, to be filled and given back with grades.",
        advanced=True,
    )
    rock: str | None = _as_in(Composite, "rock", advanced=True)
    groups: str | None = declare(
        Kind.TEXT,
        "Mineralized rocks",
        "The logged codes of each domain, such as: lode=QV,BX;halo=ALT. All others are waste.",
        advanced=True,
    )
    shell_cutoff: float | None = declare(
        Kind.NUMBER,
        "Cutoff of a grade shell",
        "Draws the domain round the stretches of the holes that average at least this grade.",
        positive=True,
        advanced=True,
    )
    top_cut: str | None = declare(
        Kind.TEXT,
        "Top cut",
        "A grade or 'none', and for several grades their names too: Cu=2.5,Au=10. 'auto' cuts only "
        "if the richest hundredth of the mineralized composites holds over a tenth of their metal.",
        default="auto",
        advanced=True,
    )
    unassayed: str = declare(
        Kind.CHOICE,
        "Unassayed core",
        "'barren' gives it a grade of 0, and 'missing' leaves it out. 'auto' takes it as barren, "
        "except in a mineralized rock.",
        choices=("auto", "barren", "missing"),
        default="auto",
        advanced=True,
    )
    length: float = declare(
        Kind.NUMBER,
        "Composite length",
        "In the unit of the depths. By default the usual length of an assay, or a multiple of it.",
        positive=True,
        advanced=True,
    )
    method: str = declare(
        Kind.CHOICE,
        "Method",
        "'auto' takes sgs for one grade, and cosim for several.",
        choices=("auto", "sgs", "hosim", "ppmt", "cosim", "block-maf", "joint-hosim"),
        default="auto",
        advanced=True,
    )
    deposit: str | None = declare(
        Kind.TEXT, "Name of the deposit", "For the title of the report.", advanced=True
    )
    production: float | None = _as_in(Classify, "production", advanced=True)
    realizations: int = _as_in(RunOptions, "realizations", default=40, minimum=2, advanced=True)
    seed: int | None = random_seed()
    threads: int | None = _as_in(RunOptions, "threads")
    output: Path = declare(
        Kind.FOLDER_OUTPUT,
        "Folder",
        "Where the report, the maps and each step's files go.",
        required=True,
    )


if TYPE_CHECKING:
    from .common import Path


@dataclass(frozen=True, eq=False, repr=False)
class Demo(Options):
    """Try Orecast on examples that come with it.

    One is a whole study of a small made-up zinc lode, from drillhole tables to a report. The
    other is a high-order simulation of the Walker Lake data. Inputs and results go into one folder.
    """

    name = "demo"
    title = "Worked examples"
    group = "Getting started"
    page = "getting-started"
    loads = (
        ("ensemble", "Realizations"),
        ("etype", "E-type"),
        ("probability", "Probability above 500"),
        *((f"lode_{name}", label) for name, label in Study.loads),
    )
    pages = Study.pages

    example: str = declare(
        Kind.CHOICE,
        "Example",
        "'lode' is the made-up study, and 'walker' the simulation of Walker Lake.",
        choices=("both", "lode", "walker"),
        default="both",
    )
    realizations: int = declare(
        Kind.INTEGER, "Realizations", "How many realizations to draw.", default=20, minimum=1
    )
    output: Path = declare(
        Kind.FOLDER_OUTPUT, "Folder", "Where the files go.", required=True, positional=True
    )
