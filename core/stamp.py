"""What the values of a realization depend on, besides the inputs and the seed."""

from __future__ import annotations

import functools
import hashlib
import importlib.metadata
import os
import sys

from . import __version__

CODE = "Orecast's code"


@functools.cache
def code_digests() -> tuple[bytes, bytes]:
    """Of all our code, and of the files with kernels. They ignore line ends, which git changes."""
    root = os.path.dirname(__file__)
    whole = hashlib.sha256()
    kernels = hashlib.sha256()
    paths = [os.path.join(folder, name) for folder, _, names in os.walk(root) for name in names]
    for path in sorted(own.replace(os.sep, "/") for own in paths if own.endswith(".py")):
        with open(path, "rb", buffering=0) as file:
            whole.update(source := file.read().replace(b"\r\n", b"\n"))
        if any(word in source for word in (b"@kernel", b"@inlined", b"numba")):
            kernels.update(source)
    return whole.digest(), kernels.digest()


@functools.cache
def software() -> dict[str, str]:
    """The version of each part."""
    return {
        "Orecast": __version__,
        CODE: code_digests()[0].hex()[:12],
        "Python": "{}.{}".format(*sys.version_info),
        **{name: importlib.metadata.version(name) for name in ("numpy", "scipy", "numba")},
    }


def processor() -> str:
    """The kind of CPU that kernels are compiled for."""
    from llvmlite import binding

    return str(binding.get_host_cpu_name())
