"""The one way kernels are compiled: without the GIL, and cached in the user's own folder."""

from __future__ import annotations

import functools
import hashlib
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from . import __version__

Function = TypeVar("Function", bound=Callable[..., Any])

# Fused multiply-add and reordered sums let loops vectorize. Tests for NaN keep their meaning.
_FAST_MATH = {"contract", "reassoc", "nsz", "arcp"}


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
    inlines, so the folder is named after the text of every file that holds a kernel.
    """
    digest = hashlib.sha256(Path(__file__).read_bytes())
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
    # The folder is read while decorating; restoring it leaves the host program's kernels alone.
    settings: Any = numba.config
    previous, settings.CACHE_DIR = settings.CACHE_DIR, str(cache_folder())
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # No folder is writable: compile in every process.
        return cast(Function, numba.njit(**options)(function))
    finally:
        settings.CACHE_DIR = previous


def inlined(function: Function) -> Function:
    """Compile `function` as part of each kernel that calls it."""
    return cast(Function, numba.njit(inline="always", error_model="numpy")(function))
