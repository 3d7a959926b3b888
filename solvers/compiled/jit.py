"""How kernels are compiled.

Left alone, numba optimises a function together with all its callees at every level of calls, and again for
each constant that it is called with: 80 s for these kernels. Here each kernel is optimised once, as a whole.
This and pipeline.py reach into numba, which is why pyproject.toml bounds its version closely.
"""

from collections.abc import Callable
from concurrent.futures import Future
from copy import copy
from inspect import signature
from threading import Thread
from typing import Any, TypeVar, cast

import llvmlite.binding as llvm
import numba
from numba.core.codegen import JITCodeLibrary

from solvers.compiled.cache import KernelCache
from solvers.compiled.pipeline import LeanCompiler, remembering_calls

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """A function that Python calls."""
    compiled = numba.njit(nogil=True, pipeline_class=_KernelCompiler, **_OPTIONS)(function)
    compiled._cache = KernelCache(function)
    return cast(Function, compiled)


def in_background(work: Callable[[], object]) -> Future[None]:
    """Compile on a thread that does not keep the process alive."""
    future: Future[None] = Future()

    def run() -> None:
        try:
            work()
            future.set_result(None)
        except Exception as fault:
            future.set_exception(fault)

    Thread(target=run, name="kernels", daemon=True).start()
    return future


def inner(function: Function) -> Function:
    """A function that only kernels call."""
    compiled = numba.njit(pipeline_class=_InnerCompiler, no_cpython_wrapper=True, **_OPTIONS)(function)
    resolve = compiled.get_call_template
    compiled.get_call_template = lambda args, named: resolve(tuple(map(numba.types.unliteral, args)), named)
    return cast(Function, compiled)


def inner_for(bundle: type, otherwise: object = False) -> Callable[[Function], Function]:
    """An inner function that just gives `otherwise`, unless its first argument is such a bundle, or of a subclass.

    So plans that lack a rule do not wait for its code to be compiled.
    """

    def mark(function: Function) -> Function:
        vars(function)["only_for"] = bundle, otherwise
        return inner(function)

    return mark


def _stand_in(function: Any, result: object) -> Any:
    """A function of the same name and arguments that only gives this result."""
    arguments = ", ".join(signature(function).parameters)
    stand_in = eval(f"lambda {arguments}: {result!r}", {"__name__": function.__module__})
    stand_in.__qualname__ = function.__qualname__
    return stand_in


class _KernelCode(JITCodeLibrary):  # type: ignore[misc]
    def finalize(self) -> None:
        """Link each callee once, and after all its callers, since LLVM drops what is not called yet."""
        callees: dict[Any, None] = {}

        def gather(library: Any) -> None:
            for callee in library._linking_libraries:
                if callee not in callees and isinstance(callee, _InnerCode):
                    gather(callee)
                callees.setdefault(callee)

        gather(self)
        self._linking_libraries = [*reversed(callees)]
        super().finalize()

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        tuning = llvm.create_pipeline_tuning_options(speed_level=2)
        tuning.loop_unrolling = tuning.loop_interleaving = False
        passes = llvm.create_pass_builder(self._codegen._tm, tuning)
        passes.getModulePassManager().run(self._final_module, passes)
        # Or the kernel that is loaded first would lend its callees to others, whose records may be laid out otherwise.
        for function in self._final_module.functions:
            if function.linkage is llvm.Linkage.linkonce_odr:
                function.linkage = llvm.Linkage.internal


class _InnerCode(_KernelCode):
    """Never linked, optimised or turned into machine code on its own."""

    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, _name: str) -> int:
        return 0


class _KernelCompiler(LeanCompiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _KernelCode(self.state.targetctx.codegen(), function.__name__)
        self.state.library.enable_object_caching()
        with remembering_calls():
            return super().compile_extra(function)


class _InnerCompiler(LeanCompiler):
    def compile_extra(self, function: Any) -> Any:
        bundle, otherwise = vars(function).get("only_for", (None, None))
        if bundle and self.state.args[0].name not in {
            each.__name__ for each in (bundle, *bundle.__subclasses__())
        }:
            function = _stand_in(function, otherwise)
        codegen = copy(self.state.targetctx.codegen())
        codegen.set_env = lambda *_: None
        self.state.library = _InnerCode(codegen, function.__name__)
        return super().compile_extra(function)
