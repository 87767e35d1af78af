"""What makes compiling and kernels quicker, through parts of numba that are not public."""

from __future__ import annotations

import gc
from typing import Any

import numba
from numba.core import codegen, compiler, cpu

# A mistake in `_Unfinished` could crash instead of raising, so later releases do without it.
NEWEST_TRIED = (0, 68)


class _NoEngine:
    def __init__(self, generator: Any) -> None:
        self._generator = generator

    def __getattr__(self, name: str) -> Any:
        return getattr(self._generator, name)

    def set_env(self, *_: Any) -> None:
        """There is no machine code to tell of its environment."""


class _Unfinished(codegen.JITCodeLibrary):
    """A part's code is optimized and assembled within each kernel, and need not be on its own."""

    @property
    def codegen(self) -> Any:
        return _NoEngine(self._codegen)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _PartCompiler(compiler.Compiler):
    def define_pipelines(self) -> Any:
        state: Any = self.state
        state.library = _Unfinished(state.targetctx.codegen(), state.func_id.func_qualname)
        return super().define_pipelines()


class _KernelCompiler(compiler.Compiler):
    def compile_extra(self, func: Any) -> Any:
        """Collecting garbage meanwhile would take a tenth of the time."""
        collecting = gc.isenabled()
        gc.disable()
        try:
            return super().compile_extra(func)
        finally:
            if collecting:
                gc.enable()


def options() -> tuple[dict[str, Any], dict[str, Any], dict[str, Any]]:
    """For every kernel, for one that counts no references, and for a part."""
    uncounted = {"_nrt": False} if hasattr(cpu.CPUTargetOptions, "_nrt") else {}
    if numba.version_info.short > NEWEST_TRIED:
        return {}, uncounted, {}
    whole = {"pipeline_class": _KernelCompiler, "no_cfunc_wrapper": True}
    return whole, uncounted, {"pipeline_class": _PartCompiler}
