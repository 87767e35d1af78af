"""The one way kernels are compiled: without the GIL, and cached in the user's cache folder.

numba tests every signed index for being negative. In a hot loop, an index that was read from an
array or added up should be `unsigned`, which spares the test and lets the loop vectorize.
"""

from __future__ import annotations

import contextlib
import functools
import hashlib
import os
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite
import numba
import numpy as np
import platformdirs
from numba.extending import overload

from . import __version__
from .stamp import code_digests

Function = TypeVar("Function", bound=Callable[..., Any])

# Fused multiply-add and reordered sums let loops vectorize. Tests for NaN keep their meaning.
_ARITHMETIC = {"fastmath": {"contract", "reassoc", "nsz", "arcp"}, "error_model": "numpy"}
_KERNEL_OPTIONS: Any = {"nogil": True, "no_cfunc_wrapper": True, **_ARITHMETIC}
INLINED_OPTIONS: Any = {"forceinline": True, **_ARITHMETIC}
_SETTING_FOLDER = threading.Lock()

# Cast last: numba makes a signed number of the sum of an unsigned and a signed one.
unsigned: Callable[[Any], int] = cast(Any, np.uint64)


def kernel(function: Function) -> Function:
    """Compile `function` with numba on its first call."""
    return _compiled(function)


def kernel_in_place(function: Function, cache: bool = True) -> Function:
    """A kernel that makes and returns no array, and so need not count references to arrays.

    Counting is atomic. Where a call takes many arrays and does little, it is most of the time.
    """
    return _compiled(function, cache, _nrt=False)


def inlined(function: Function) -> Function:
    """Compile `function` as a part of each kernel that calls it. Python calls it as a kernel."""
    alone = functools.cache(lambda: kernel(function))

    @functools.wraps(function)
    def called(*arguments: Any) -> Any:
        return alone()(*arguments)

    overload(called, jit_options=INLINED_OPTIONS, strict=False)(lambda *_: function)
    return cast(Function, called)


def pasted(function: Function) -> Function:
    """Paste `function` into each caller before compiling: for long steps, and loops that sum packs.

    An `inlined` function is optimized alone, and again within each level of its callers. That is
    slow for a long one, and unrolls a loop again each time, which changes the order of its sums.
    Pasting is slower for a short function that is called from many places.
    """
    return cast(Function, numba.njit(inline="always", **_KERNEL_OPTIONS)(function))


@functools.cache
def cache_folder() -> Path:
    """Where compiled kernels are kept.

    numba notices a change to a kernel's file but not to the helpers that it inlines, so the
    folder is named after the text of every file that holds a kernel. A kernel loads only under
    the name that the package had when it was compiled, and inside the plugin that differs.
    """
    digest = hashlib.sha256(f"{__name__} {numba.__version__} {llvmlite.__version__}".encode())
    digest.update(code_digests().kernels)
    usual = platformdirs.user_cache_dir("orecast", appauthor=False, opinion=False)
    root = os.environ.get("ORECAST_CACHE_DIR") or usual
    return Path(root, f"{__version__}-{digest.hexdigest()[:8]}")


def is_compiled() -> bool:
    """Whether an earlier run has left any kernel."""
    return any(cache_folder().rglob("*.nbi"))


def _compiled(function: Function, cache: bool = True, **options: Any) -> Function:
    """numba reads the folder from a global as it decorates. It is restored for the host program."""
    options |= _KERNEL_OPTIONS
    settings: Any = numba.config
    with _SETTING_FOLDER:
        previous = settings.CACHE_DIR
        settings.CACHE_DIR = str(cache_folder())
        try:
            return cast(Function, _with_safe_cache(numba.njit(cache=cache, **options)(function)))
        except RuntimeError:  # No folder is writable: compile in every process.
            return cast(Function, numba.njit(**options)(function))
        finally:
            settings.CACHE_DIR = previous


def _with_safe_cache(compiled: Any) -> Any:
    """Give a kernel's cached files random names, and let a full disk stop no run.

    numba numbers the files from 1. Two processes that compile a kernel for different types would
    both write the first, and the index could name the other's machine code.
    """
    with contextlib.suppress(AttributeError):  # These parts of numba are not public.
        files = compiled._cache._cache_file
        name = files._data_name
        save = files.save

        def save_if_possible(*entry: Any) -> None:
            with contextlib.suppress(OSError):
                save(*entry)

        files._data_name = lambda _: name(int.from_bytes(os.urandom(4), "big"))
        files.save = save_if_possible
    return compiled
