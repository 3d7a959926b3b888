"""numba's compiler, cut down to what kernels use: numbers, arrays, records and calls. It takes half the time."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from numba.core import cgutils, typed_passes, types, untyped_passes
from numba.core.compiler import Compiler
from numba.core.compiler_machinery import PassManager, register_pass
from numba.core.lowering import Lower
from numba.core.types.containers import BaseTuple
from numba.np.arrayobj import load_item, store_item

from solvers.compiled.arrays import array_value, parts_of


class _Lower(Lower):  # type: ignore[misc]
    """Indexing by whole numbers in few instructions. An index may not be negative, which spares its check."""

    def lower_getitem(self, resty: Any, expr: Any, value: Any, index: Any, signature: Any) -> Any:
        if not (element := self._element(value, index)):
            return super().lower_getitem(resty, expr, value, index, signature)
        (address, shape), kind = element, signature.return_type
        if shape:
            return array_value(self.context, self.builder, kind, address, shape)
        item = load_item(self.context, self.builder, self.typeof(value.name), address)
        return self.context.cast(self.builder, item, kind, resty)

    def lower_setitem(self, target: Any, index: Any, value: Any, signature: Any) -> Any:
        if not (element := self._element(target, index)) or element[1]:
            return super().lower_setitem(target, index, value, signature)
        kind = self.typeof(target.name)
        return store_item(self.context, self.builder, kind, self._cast_var(value, kind.dtype), element[0])

    def _element(self, array: Any, index: Any) -> tuple[Any, list[Any]] | None:
        """Its address, and its shape if it is an array itself."""
        kind, by, builder = self.typeof(array.name), self.typeof(index.name), self.builder
        several = isinstance(by, BaseTuple)
        kinds = [*by] if several else [by]
        if not (isinstance(kind, types.Array) and kind.layout == "C"):
            return None
        if not all(isinstance(each, types.Integer) for each in kinds):
            return None
        value = self.loadvar(index.name)
        indices = cgutils.unpack_tuple(builder, value) if several else [value]
        offset, *rest = (
            self.context.cast(builder, each, its, types.intp)
            for each, its in zip(indices, kinds, strict=True)
        )
        data, shape = parts_of(self.context, builder, kind, self.loadvar(array.name))
        for size in shape[1:]:
            offset = builder.mul(offset, size)
            offset = builder.add(offset, rest.pop(0)) if rest else offset
        return builder.gep(data, [offset]), shape[len(indices) :]


@register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(typed_passes.BaseNativeLowering):  # type: ignore[misc]
    _name, lowering_class = "kernel_lowering", _Lower


_PASSES = (
    untyped_passes.TranslateByteCode,
    untyped_passes.FixupArgs,
    untyped_passes.IRProcessing,
    untyped_passes.GenericRewrites,
    untyped_passes.ReconstructSSA,
    typed_passes.NopythonTypeInference,
    typed_passes.PreLowerStripPhis,
    typed_passes.IRLegalization,
    _Lowering,
    typed_passes.NoPythonBackend,
)

_remembered = cache(lambda resolve, function, context, arguments: resolve(function, context, arguments, {}))


class LeanCompiler(Compiler):  # type: ignore[misc]
    def define_pipelines(self) -> list[Any]:
        manager = PassManager("kernel")
        for each in _PASSES:
            manager.add_pass(each)
        manager.finalize()
        return [manager]


@contextmanager
def remembering_calls() -> Iterator[None]:
    """For every `+` and `[]`, numba tries each meaning that it knows, several times over. Once is enough.

    Its compiler lock must be held, so that nobody else's code is compiled this way.
    """
    usual: Callable[..., Any] = types.Function.get_call_type

    def get_call_type(function: Any, context: Any, arguments: Any, named: Any) -> Any:
        if named:
            return usual(function, context, arguments, named)
        return _remembered(usual, function, context, tuple(arguments))

    types.Function.get_call_type = get_call_type  # type: ignore[method-assign, assignment]
    try:
        yield
    finally:
        del types.Function.get_call_type
