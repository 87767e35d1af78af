"""What makes compiling and kernels quicker, through parts of numba that are not public."""

from __future__ import annotations

import gc
from typing import Any, cast

import numba
from llvmlite import binding
from numba.core import codegen, compiler, compiler_machinery, cpu, ir, typed_passes, types
from numba.core.runtime.nrt import rtsys

# A mistake here could crash instead of raising, so later releases do without it.
NEWEST_TRIED = (0, 68)


@compiler_machinery.register_pass(mutates_CFG=False, analysis_only=False)
class _UnsignedIndices(compiler_machinery.FunctionPass):
    """Only a constant index may count from the end. Testing the others costs a tenth of a run."""

    _name = f"{__name__}.unsigned_indices"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        for step, call in list(state.calltypes.items()):
            indexing = isinstance(step, ir.SetItem) or getattr(step, "op", "") == "getitem"
            if indexing and call and isinstance(call.args[0], types.Array):
                array, index, *value = call.args
                state.calltypes.update({step: call.replace(args=(array, _unsigned(index), *value))})
        return True


def _unsigned(index: Any) -> Any:
    if isinstance(index, types.BaseTuple):
        return types.BaseTuple.from_types([*map(_unsigned, cast(Any, index))])
    return types.uintp if isinstance(index, types.Integer) else index


class _Library(codegen.JITCodeLibrary):
    def _optimize_functions(self, ll_module: Any) -> None:
        """A light tidying will do, since each kernel is optimized again as a whole."""
        generator: Any = self._codegen
        if not hasattr(generator, "_pass_builder"):  # Before numba 0.62.
            return super()._optimize_functions(ll_module)
        ll_module.data_layout = generator._data_layout
        for function in (own for own in ll_module.functions if not own.is_declaration):
            passes = binding.create_new_function_pass_manager()
            passes.add_sroa_pass()
            passes.add_instruction_combine_pass()
            passes.add_simplify_cfg_pass()
            passes.run(function, generator._pass_builder())
        return None


class _NoEngine:
    def __init__(self, generator: Any) -> None:
        self._generator = generator

    def __getattr__(self, name: str) -> Any:
        return getattr(self._generator, name)

    def set_env(self, *_: Any) -> None:
        """There is no machine code to tell of its environment."""


class _Unfinished(_Library):
    """A part's code is optimized and assembled within each kernel, and need not be on its own."""

    @property
    def codegen(self) -> Any:
        return _NoEngine(self._codegen)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _KernelCompiler(compiler.Compiler):
    library: type[_Library] = _Library

    def define_pipelines(self) -> Any:
        state: Any = self.state
        state.library = self.library(state.targetctx.codegen(), state.func_id.func_qualname)
        state.library.enable_object_caching()
        passes = compiler.DefaultPassBuilder.define_nopython_pipeline(state)
        passes.add_pass_after(_UnsignedIndices, typed_passes.NoPythonSupportedFeatureValidation)
        passes.finalize()
        return [passes]

    def compile_extra(self, func: Any) -> Any:
        """Collecting garbage meanwhile would take a tenth of the time."""
        collecting = gc.isenabled()
        gc.disable()
        try:
            return super().compile_extra(func)
        finally:
            if collecting:
                gc.enable()


class _PartCompiler(_KernelCompiler):
    library = _Unfinished


def load_quickly(cache: Any) -> None:
    """Loading machine code needs numba's runtime, but not all that it imports to compile."""
    guard = cache._guard_against_spurious_io_errors
    read = cache._load_overload

    def load(signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with guard():
            return read(signature, context)

    cache.load_overload = load


def options() -> tuple[dict[str, Any], dict[str, Any], dict[str, Any]]:
    """For every kernel, for one that counts no references, and for a part."""
    uncounted = {"_nrt": False} if hasattr(cpu.CPUTargetOptions, "_nrt") else {}
    if numba.version_info.short > NEWEST_TRIED:
        return {}, uncounted, {}
    whole = {"pipeline_class": _KernelCompiler, "no_cfunc_wrapper": True}
    return whole, uncounted, whole | {"pipeline_class": _PartCompiler}
