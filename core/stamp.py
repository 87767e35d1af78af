"""What the values of a realization depend on, besides the inputs and the seed."""

from __future__ import annotations

import functools
import hashlib
import importlib.metadata
import sys
from pathlib import Path
from typing import NamedTuple

from . import __version__

CODE = "Orecast's code"


class Digests(NamedTuple):
    whole: bytes
    kernels: bytes  # Of the files that hold kernels or use numba.


@functools.cache
def code_digests() -> Digests:
    """Of Orecast's source. They ignore line ends, which git changes."""
    whole = hashlib.sha256()
    kernels = hashlib.sha256()
    for path in sorted(Path(__file__).parent.rglob("*.py"), key=Path.as_posix):
        source = path.read_bytes().replace(b"\r\n", b"\n")
        whole.update(source)
        if any(word in source for word in (b"@kernel", b"@inlined", b"@pasted", b"numba")):
            kernels.update(source)
    return Digests(whole.digest(), kernels.digest())


@functools.cache
def software() -> dict[str, str]:
    """The version of each part."""
    return {
        "Orecast": __version__,
        CODE: code_digests().whole.hex()[:12],
        "Python": "{}.{}".format(*sys.version_info),
        **{name: importlib.metadata.version(name) for name in ("numpy", "scipy", "numba")},
    }


def processor() -> str:
    """The kind of CPU that kernels are compiled for."""
    from llvmlite import binding

    return str(binding.get_host_cpu_name())
