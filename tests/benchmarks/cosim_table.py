"""Print the table of help/cosim.md: each method's means, variances and correlation.

    python tests/benchmarks/cosim_table.py [--quick]

It repeats Table 2 of the paper that `cosim` follows, on Windarling's Fe and SiO2, in per cent:
rock types by `sis`, then grades within each rock, 100 realizations with 200 neighbours.
--quick takes 16 with 24. The exit status is 1 if a constrained method crosses the line.
"""

import logging
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

sys.path.insert(0, str(Path(__file__).parents[1]))

from orecast import Grid, tools
from support import outside_data

GRADES = ["Fe", "SiO2"]
CONSTRAINED = ("rejection", "stepwise")
METHODS = ("collocated", "multicollocated", "full", "ppmt", *CONSTRAINED)
CELL, REACH = 2.0, 2.5


def blast_holes():
    """The one sample of basalt is left out, as it gives no rock to simulate."""
    table = pd.read_csv(outside_data("windarling/windarling.csv")).query("Lithotype != 'basalt'")
    places = {"X": table.Easting, "Y": table.Northing, "Rock": table.Lithotype}
    return (100 * table[GRADES]).assign(**places)


def drilled_ground(holes):
    grid = Grid((-240, 12), (CELL, CELL), (228, 60))
    gaps, _ = KDTree(holes[["X", "Y"]]).query(np.dstack(np.meshgrid(grid.x, grid.y)))
    return np.where(gaps < REACH, 1, np.nan), grid


def row(name, fields, line):
    """Print the averages over (realization, variable, cell); return the share beyond the line."""
    means, variances = fields.mean(axis=(0, 2)), fields.var(axis=2).mean(axis=0)
    correlation = np.mean([np.corrcoef(own)[0, 1] for own in fields])
    beyond = np.mean(fields[:, 1] > line["slope"] * fields[:, 0] + line["intercept"])
    figures = [*(f"{f:.2f}" for f in (*means, *variances)), f"{correlation:.3f}"]
    print("|", " | ".join([name, *figures, f"{100 * beyond:.2g} %"]), "|", flush=True)
    return beyond


def main(quick=False):
    logging.disable()
    realizations, neighbours = (16, 24) if quick or "--quick" in sys.argv else (100, 200)
    holes = blast_holes()
    line = tools.support_line(samples=holes, value=GRADES)
    run = {"samples": holes, "grid": drilled_ground(holes), "realizations": realizations}
    run |= {"decluster": "none", "seed": 1}  # The holes lie on a regular pattern.
    rocks = tools.sis(**run, value="Rock", kriging="ordinary", cleaning="light")
    print(f"SiO2 <= {line['slope']:.4f} Fe + {line['intercept']:.2f}; {rocks['proportions']}\n")
    print("| | Mean Fe | Mean SiO2 | Variance Fe | Variance SiO2 | Correlation | Above the line |")
    print("|---" * 7 + "|")
    row("Samples", holes[GRADES].to_numpy().T[None], line)
    mask, grid = run["grid"]
    centres = np.dstack(np.meshgrid(grid.x, grid.y))[~np.isnan(mask)]
    nearest = holes.iloc[KDTree(holes[["X", "Y"]]).query(centres)[1]]
    row("Samples, by the cells nearest each", nearest[GRADES].to_numpy().T[None], line)
    run |= {"value": GRADES, "neighbours": neighbours}
    cases = [(method, rocks, "") for method in METHODS]
    cases += [(method, None, ", no rock types") for method in ("multicollocated", *CONSTRAINED)]
    crossed = False
    for method, domains, remark in cases:
        run["domains"] = domains
        result = tools.ppmt(**run) if method == "ppmt" else tools.cosim(**run, method=method)
        fields = np.stack([result.data.read(variable=name) for name in GRADES], axis=1)
        beyond = row(f"`{method}`{remark}", fields[:, :, ~np.isnan(mask)].astype(float), line)
        crossed |= method in CONSTRAINED and beyond > 0
    return int(crossed)


if __name__ == "__main__":
    sys.exit(main())
