"""Time every simulator as a whole command, on one thread and on two.

    python tests/benchmarks/cores.py [--quick] [TOOL ...]

The target is 1.7 times the speed. Where the system allows, one thread also gets only one core, or
the writing of files would use the other. `--quick` tries a small grid, and has no target.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import psutil
from _deposit import settings
from _measure import whole_command

TARGET = 1.7
QUICK = (40, 40, 10)
CASES = {
    "sgs": ((200, 200, 100), 96),
    "sis": ((200, 200, 100), 96),
    "cosim": ((200, 200, 50), 96),
    "ppmt": ((200, 200, 50), 96),
    "block-maf": ((125, 100, 80), 96),
    "hosim": ((125, 100, 80), 4),
    "block-hosim": ((125, 100, 80), 4),
    "joint-hosim": ((125, 100, 80), 4),
}


def on_cores(count, tool, flags):
    own = psutil.Process()
    if not hasattr(own, "cpu_affinity"):  # macOS
        return whole_command(tool, **flags | {"threads": count})
    allowed = own.cpu_affinity()
    own.cpu_affinity(allowed[:count])
    try:
        return whole_command(tool, **flags | {"threads": count})
    finally:
        own.cpu_affinity(allowed)


def main():
    quick, ratios = "--quick" in sys.argv[1:], []
    with tempfile.TemporaryDirectory() as name:
        for tool in [word for word in sys.argv[1:] if word != "--quick"] or CASES:
            size, count = (QUICK if quick else CASES[tool][0]), CASES[tool][1]
            whole_command(tool, **settings(tool, QUICK, Path(name)), realizations=1)  # Compiles.
            flags = settings(tool, size, Path(name)) | {"realizations": count}
            one, two = (on_cores(cores, tool, flags) for cores in (1, 2))
            ratios.append(one.seconds / two.seconds)
            print(
                f"{tool:12}{np.prod(size):>10,} cells x {count:2}: one {one}, two {two}, "
                f"{ratios[-1]:.2f} x",
                flush=True,
            )
    print(f"The target is {TARGET} x")
    return int(not quick and min(ratios) < TARGET)


if __name__ == "__main__":
    sys.exit(main())
