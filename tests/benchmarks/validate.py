"""Time `validate` on 100 Gaussian realizations of Walker Lake, from the command line.

    python tests/benchmarks/validate.py [--quick]

The target is 30 seconds, with a training image and held-out samples, so that no check is left
out. `--quick` tries 10 realizations, and has no target.
"""

import sys
import tempfile
from pathlib import Path

from _measure import whole_command

from orecast.tools import sgs
from support import WALKER_IMAGE, WALKER_SAMPLES, WALKER_TRUTH, read_bands, sample_table

TARGET = 30


def main():
    quick = "--quick" in sys.argv[1:]
    with tempfile.TemporaryDirectory() as folder:
        ensemble, held_out, report = (Path(folder, n) for n in ("v.tif", "held.csv", "v.html"))
        grid = {"cell_size": 1, "extent": (0.5, 0.5, 260.5, 300.5), "output": ensemble}
        sgs(samples=WALKER_SAMPLES, value="V", realizations=10 if quick else 100, seed=1, **grid)
        sample_table(read_bands(WALKER_TRUTH)[0], 2000, corner=(0.5, 0.5))[0].to_csv(held_out)
        given = {"input": ensemble, "samples": WALKER_SAMPLES, "output": report}
        more = {"training_image": WALKER_IMAGE, "held_out": held_out}
        for name, flags in (("samples alone", given), ("with image and held-out", given | more)):
            run = whole_command("validate", **flags)
            checks, size = len(run.result["checks"]), report.stat().st_size / 1e6
            print(f"{name:<24}{run}, {checks} checks, a report of {size:.1f} MB")
    return int(not quick and run.seconds > TARGET)


if __name__ == "__main__":
    sys.exit(main())
