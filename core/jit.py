"""The one way kernels are compiled: without the GIL, and cached in the user's own folder."""

from __future__ import annotations

import contextlib
import functools
import hashlib
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite
import numba
from numba.extending import overload

from . import __version__, locks
from .stamp import code_digests

Function = TypeVar("Function", bound=Callable[..., Any])

try:
    from . import jit_tuning

    _WHOLE, _UNCOUNTED, _PART = jit_tuning.options()
except Exception:  # Whatever a new numba does to it.
    _WHOLE = _UNCOUNTED = _PART = {}
# Fused multiply-add and reordered sums let loops vectorize. Tests for NaN keep their meaning.
_ARITHMETIC = {"fastmath": {"contract", "reassoc", "nsz", "arcp"}, "error_model": "numpy"}
PART: Any = {"forceinline": True, **_ARITHMETIC, **_PART}  # The options of code within a kernel.
_COMPILING = threading.RLock()
_PATIENCE_SECONDS = 60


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
    digest = hashlib.sha256(f"{__name__} {numba.__version__} {llvmlite.__version__}".encode())
    digest.update(code_digests()[1])
    return _user_cache() / f"{__version__}-{digest.hexdigest()[:8]}"


def is_compiled(name: str = "*") -> bool:
    """Whether an earlier run has left this kernel, or any."""
    return any(cache_folder().rglob(f"*.{name}-*.nbi"))


def kernel(function: Function) -> Function:
    """Compile `function` with numba on its first call. Only a constant index may be negative."""
    return _compiled(function)


def kernel_in_place(function: Function, cache: bool = True) -> Function:
    """A kernel that makes and returns no array, and so need not count references to arrays.

    Counting is atomic. Where a call takes many arrays and does little, it is most of the time.
    """
    return _compiled(function, cache, **_UNCOUNTED)


def _compiled(function: Function, cache: bool = True, **options: Any) -> Function:
    options |= {"nogil": True, **_ARITHMETIC, **_WHOLE}
    # The folder is read while decorating; restoring it leaves the host program's kernels alone.
    settings: Any = numba.config
    previous = settings.CACHE_DIR
    settings.CACHE_DIR = str(cache_folder())
    try:
        return cast(Function, _with_safe_cache(numba.njit(cache=cache, **options)(function)))
    except RuntimeError:  # No folder is writable: compile in every process.
        return cast(Function, numba.njit(**options)(function))
    finally:
        settings.CACHE_DIR = previous


def _with_safe_cache(compiled: Any) -> Any:
    """Let processes take turns to fill a kernel's cache, and a full disk stop none of them.

    numba numbers a kernel's files from 1. Where locks fail, two processes that compile it for
    different types would both write the first, and the index could name the other's machine code.
    """
    with contextlib.suppress(AttributeError):  # These parts of numba are not public.
        files = compiled._cache._cache_file
        name = files._data_name
        save = files.save
        compile_for = compiled.compile

        def compile_in_turn(signature: Any) -> Any:
            with _COMPILING, _turn(Path(f"{files._index_path}.lock")):
                return compile_for(signature)

        def save_if_possible(*entry: Any) -> None:
            with contextlib.suppress(OSError):
                save(*entry)

        files._data_name = lambda _: name(int.from_bytes(os.urandom(4), "big"))
        files.save = save_if_possible
        if hasattr(files, "_index_path"):
            compiled.compile = compile_in_turn
        if _WHOLE:
            jit_tuning.load_quickly(compiled._cache)
    return compiled


@contextlib.contextmanager
def _turn(lock: Path) -> Iterator[None]:
    """Waiting for another process to finish a kernel is quicker than compiling it too."""
    deadline = time.monotonic() + _PATIENCE_SECONDS
    with contextlib.ExitStack() as stack:
        while time.monotonic() < deadline:
            try:
                stack.enter_context(locks.hold(lock))
            except locks.Busy:
                time.sleep(0.02)
                continue
            except OSError:
                pass
            break
        yield


def inlined(function: Function) -> Function:
    """Compile `function` as a part of each kernel that calls it. Python calls it as a kernel."""
    alone = functools.cache(lambda: kernel(function))

    @functools.wraps(function)
    def called(*arguments: Any) -> Any:
        return alone()(*arguments)

    overload(called, jit_options=PART, strict=False)(lambda *_: function)
    return cast(Function, called)
