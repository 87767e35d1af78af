"""What the values of a realization depend on, besides the inputs and the seed."""

from __future__ import annotations

import functools
import hashlib
import importlib.metadata
import sys
from pathlib import Path

from . import __version__

CODE = "Orecast's code"


@functools.cache
def software() -> dict[str, str]:
    """The version of each part. The code's ignores line ends, which git changes on Windows."""
    root, digest = Path(__file__).parent, hashlib.sha256()
    for name in sorted(path.relative_to(root).as_posix() for path in root.rglob("*.py")):
        digest.update((root / name).read_bytes().replace(b"\r\n", b"\n"))
    return {
        "Orecast": __version__,
        CODE: digest.hexdigest()[:12],
        "Python": "{}.{}".format(*sys.version_info),
        **{name: importlib.metadata.version(name) for name in ("numpy", "scipy", "numba")},
    }


def processor() -> str:
    """The kind of CPU that kernels are compiled for."""
    from llvmlite import binding

    return str(binding.get_host_cpu_name())
