"""How kernels are compiled, and where the result is kept.

Left alone, numba optimises a function together with all its callees at every level of calls, and again for
each constant that it is called with: 80 s for these kernels. Here each kernel is optimised once, as a whole.
Kernels also do without negative indices, whose check would lengthen every step along a linked list.
Both reach into numba, which is why pyproject.toml bounds its version closely.
"""

from collections.abc import Callable
from concurrent.futures import Future
from copy import copy
from hashlib import sha256
from pathlib import Path
from threading import Thread
from typing import Any, TypeVar, cast

import llvmlite.binding as llvm
import numba
from numba.core.caching import UserProvidedCacheLocator
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.cpython import slicing
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_BORROWED = ("calendar.py", "plant.py", "rules/objectives.py", "rules/timing.py")
"""Plain Python from which kernels take constants and functions."""


def _cache_folder() -> Path:
    """Keyed by all the sources, because numba overlooks a change to a callee in another file."""
    here = Path(__file__).parent
    texts = (source.read_bytes() for source in sorted(here.parent.rglob("*.py")))
    own = (text for text in texts if any(sign in text for sign in (b"@inner", b"@kernel", b"Bundle")))
    borrowed = ((here.parent / "shop" / name).read_bytes() for name in _BORROWED)
    sources = b"".join([*own, *borrowed])
    digest = sha256(sources + f"{numba.__version__} {here}".encode()).hexdigest()[:16]
    return Path(numba.config.CACHE_DIR or user_cache_path("shopfront", appauthor=False)) / f"kernels-{digest}"


CACHE = _cache_folder()


class Locator(UserProvidedCacheLocator):  # type: ignore[misc]
    """In a frozen build numba stamps its cache with the program, so our two would keep undoing each other's."""

    def get_source_stamp(self) -> str:
        return CACHE.name


def kernel(function: Function) -> Function:
    """A function that Python calls."""
    options, config = {"nogil": True, "pipeline_class": _KernelCompiler, **_OPTIONS}, numba.config
    usual = config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES
    config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = str(CACHE), f"{__name__}.Locator"
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # The folder cannot be written, so every start has to compile.
        return cast(Function, numba.njit(**options)(function))
    finally:
        config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = usual


def is_cached(function: Any) -> bool:
    """Whether a kernel can be loaded, which takes a moment, rather than compiled."""
    return any(CACHE.rglob(f"{function.__module__.rpartition('.')[2]}.{function.__name__}-*.nbc"))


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


class _KernelCode(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        tuning = llvm.create_pipeline_tuning_options(speed_level=2)
        tuning.loop_unrolling = tuning.loop_interleaving = False
        passes = llvm.create_pass_builder(self._codegen._tm, tuning)
        passes.getModulePassManager().run(self._final_module, passes)


class _InnerCode(_KernelCode):
    """Never optimised or turned into machine code on its own."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, _name: str) -> int:
        return 0


class _KernelCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _KernelCode(self.state.targetctx.codegen(), function.__name__)
        self.state.library.enable_object_caching()
        # numba's compiler lock is held, so nobody else's code is compiled this way.
        usual, slicing.fix_index = slicing.fix_index, lambda _builder, index, _size: index
        try:
            return super().compile_extra(function)
        finally:
            slicing.fix_index = usual


class _InnerCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        codegen = copy(self.state.targetctx.codegen())
        codegen.set_env = lambda *_: None
        self.state.library = _InnerCode(codegen, function.__name__)
        return super().compile_extra(function)
