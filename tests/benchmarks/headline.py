"""Whole commands, as a user waits for them. It prints the first table of help/benchmarks.md.

    python tests/benchmarks/headline.py [ROW ...]

Sides that are compared take turns, and each time is the least of three, but for the long jobs: the
study and the two on blocks. boitata is timed in memory. `study` needs Copper Creek in the folder
that ORECAST_TEST_DATA names.
"""

import os
import sys
import tempfile
from functools import partial
from pathlib import Path
from unittest.mock import patch

import block_hosim
import cores
import hosim
import pytest
import scale
import sgs
import study
from _deposit import settings
from _measure import CORES, apart, whole_command
from _race import Case, lap

from support import WALKER_IMAGE, WALKER_SAMPLES

SGS, HOSIM = Case((1000, 1000), 2000, 60, 50), Case((500, 500), 2000, 40, 10)


def least(*sides):
    """A side gives its seconds."""
    return [min(own) for own in zip(*([side() for side in sides] for _ in range(3)), strict=True)]


def timed(tool, **flags):
    whole_command(tool, **flags | {"realizations": 1})  # Compiles.

    def side():
        flags["output"].unlink(missing_ok=True)
        return whole_command(tool, **flags).seconds

    return side


def against(peer, case, ours):
    ours, theirs = least(ours, lambda: apart(lap, peer, case).result[0])
    found = f"{ours:.1f} s against {theirs:.1f} s: {theirs / ours:.1f} times as fast"
    return found, "4 times", theirs >= 4 * ours


def sgs_row(folder):
    job = "`sgs`, 1000 x 1000 cells x 50, against boitata's SGS on a shared path"
    ours = timed("sgs", **SGS.flags(folder), output=folder / "a.tif")
    yield job, *against(sgs.boitata, SGS, ours)


def hosim_row(folder):
    job = "`hosim`, 500 x 500 cells x 10, against boitata's SGS with a path for each"
    kept = ("samples", "value", "extent", "cell_size", "realizations", "threads", "seed")
    flags = {name: own for name, own in HOSIM.flags(folder).items() if name in kept}
    ours = timed("hosim", **flags, training_image=WALKER_IMAGE, output=folder / "a.tif")
    yield job, *against(hosim.boitata, HOSIM, ours)


def first_rows(folder):
    def first(tool, **flags):
        flags |= {"samples": WALKER_SAMPLES, "value": "V", "threads": CORES, "seed": 1}
        with patch.dict(os.environ, ORECAST_CACHE_DIR=tempfile.mkdtemp(dir=folder)):
            return whole_command(tool, **flags, output=folder / "a.tif").seconds

    for tool, most, flags in (("sgs", 6, {}), ("hosim", 15, {"training_image": WALKER_IMAGE})):
        (seconds,) = least(partial(first, tool, **flags, cell_size=4))
        job = f"A first `{tool}` of Walker Lake, 5,000 cells x 20, with nothing compiled"
        yield job, f"{seconds:.1f} s", f"{most} s", seconds <= most


def netcdf_rows(folder):
    full = SGS.flags(folder)
    for job, flags in (("filled", full), ("a quarter filled", full | {"reach": 7})):
        tiff, netcdf = least(
            *(timed("sgs", **flags, output=folder / name) for name in ("a.tif", "a.nc"))
        )
        found = f"{netcdf:.1f} s against {tiff:.1f} s: {netcdf / tiff:.2f} times as long"
        job = f"That `sgs` to NetCDF against GeoTIFF, {job}"
        yield job, found, "1.3 times", netcdf <= 1.3 * tiff


def study_row(folder):
    _, seconds, peak = study.run("copper_creek", folder / "study")
    found = f"{seconds:.0f} s, {peak:.1f} GB"
    yield "`study` of Copper Creek, from its raw tables", found, "120 s", seconds <= 120


def blocks_row(folder):
    (blocks, _), (points, _) = block_hosim.measure(folder, 15, lambda _: None)
    job = "`block-hosim`, 510,800 blocks x 15, against `hosim` on their points"
    found = f"{blocks:.0f} s against {points:.0f} s: {points / blocks:.1f} times as fast"
    yield job, found, "3 times", points >= 3 * blocks


def ppmt_row(folder):
    size, count = cores.CASES["ppmt"]
    flags = settings("ppmt", size, folder) | {"realizations": count}
    whole_command("ppmt", **flags | {"realizations": 1})
    one, two = least(*(lambda n=n: cores.on_cores(n, "ppmt", flags).seconds for n in (1, 2)))
    job = "`ppmt`, 2 million cells x 96 of two grades, on two cores against one"
    found = f"{two:.1f} s against {one:.1f} s: {one / two:.2f} times as fast"
    yield job, found, "1.7 times", one >= 1.7 * two


def memory_row(folder):
    _, _, peak = scale.deposit("block-maf", folder)
    job = f"`block-maf`, 20 million blocks x {scale.REALIZATIONS} of three grades, `--memory 8`"
    yield job, f"{peak:.1f} GB", "8 GB", peak < scale.MOST_GB


ROWS = {
    "sgs": sgs_row,
    "hosim": hosim_row,
    "first": first_rows,
    "netcdf": netcdf_rows,
    "study": study_row,
    "blocks": blocks_row,
    "ppmt": ppmt_row,
    "memory": memory_row,
}


def main():
    missed = False
    print("| Job | Measured | Target |\n|---|---|---|")
    for name in sys.argv[1:] or ROWS:
        with tempfile.TemporaryDirectory() as folder:
            try:
                for job, found, target, held in ROWS[name](Path(folder)):
                    job = job.replace(" x ", " \N{MULTIPLICATION SIGN} ")
                    print(f"| {job} | {found} | {target}{'' if held else ', missed'} |", flush=True)
                    missed |= not held
            except pytest.skip.Exception as lacking:
                print(f"| `{name}` | Not run: {lacking} | |")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
