"""The one way kernels are compiled: without the GIL, and cached in the user's own folder."""

from __future__ import annotations

import contextlib
import functools
import hashlib
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np

from . import __version__

Function = TypeVar("Function", bound=Callable[..., Any])

# Fused multiply-add and reordered sums let loops vectorize. Tests for NaN keep their meaning.
_FAST_MATH = {"contract", "reassoc", "nsz", "arcp"}
# For a literal or a narrower integer, numba compiles the kernel that gets it a second time.
int64 = cast(Callable[[Any], int], np.int64)


def _user_cache() -> Path:
    if chosen := os.environ.get("ORECAST_CACHE_DIR"):
        return Path(chosen)
    home = Path(os.path.expanduser("~"))
    if sys.platform == "win32":
        base = Path(os.environ.get("LOCALAPPDATA") or home / "AppData" / "Local")
    elif sys.platform == "darwin":
        base = home / "Library" / "Caches"
    else:
        base = Path(os.environ.get("XDG_CACHE_HOME") or home / ".cache")
    return base / "orecast"


@functools.cache
def cache_folder() -> Path:
    """Where compiled kernels are kept.

    numba notices a change to a kernel's own file but not to the helpers that it
    inlines, so the folder is named after the text of every file that holds a kernel. A kernel
    loads only under the package's name when it was compiled, and inside the plugin that differs.
    """
    digest = hashlib.sha256(__name__.encode() + Path(__file__).read_bytes())
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        if b"@kernel" in (source := path.read_bytes()) or b"@inlined" in source:
            digest.update(source)
    return _user_cache() / f"{__version__}-{digest.hexdigest()[:8]}"


def is_compiled() -> bool:
    """Whether an earlier run has left compiled kernels."""
    return any(cache_folder().rglob("*.nbi"))


def kernel(function: Function) -> Function:
    """Compile `function` with numba on its first call."""
    return _compiled(function)


def kernel_in_place(function: Function) -> Function:
    """A kernel that makes and returns no array, and so need not count references to arrays.

    Counting is atomic. Where a call takes many arrays and does little, it is most of the time.
    """
    return _compiled(function, _nrt=False)


def _compiled(function: Function, **options: Any) -> Function:
    options |= {"nogil": True, "fastmath": _FAST_MATH, "error_model": "numpy"}
    # A caller holds its own copy of each kernel that it calls, which may round differently. Unless
    # that copy is inlined, which one runs depends on whether this process compiled or loaded them.
    options["forceinline"] = True
    # The folder is read while decorating; restoring it leaves the host program's kernels alone.
    settings: Any = numba.config
    previous, settings.CACHE_DIR = settings.CACHE_DIR, str(cache_folder())
    try:
        return cast(Function, _with_safe_cache(numba.njit(cache=True, **options)(function)))
    except RuntimeError:  # No folder is writable: compile in every process.
        return cast(Function, numba.njit(**options)(function))
    finally:
        settings.CACHE_DIR = previous


def _with_safe_cache(compiled: Any) -> Any:
    """Let several processes fill a kernel's cache at once, and a full disk stop none of them.

    numba numbers a kernel's files from 1. Two processes that compile it for different types
    would both write the first, and the index could then name the other's machine code.
    """
    with contextlib.suppress(AttributeError):  # These parts of numba are not public.
        files = compiled._cache._cache_file
        name, save = files._data_name, files.save

        def save_if_possible(*entry: Any) -> None:
            with contextlib.suppress(OSError):
                save(*entry)

        files._data_name = lambda _: name(int.from_bytes(os.urandom(4), "big"))
        files.save = save_if_possible
    return compiled


def inlined(function: Function) -> Function:
    """Compile `function` as part of each kernel that calls it."""
    return cast(Function, numba.njit(inline="always", error_model="numpy")(function))
