"""Named arrays that kernels pass to each other as one pointer.

numba passes a named tuple by value, a hundred words and more for a plant, which makes calls slow and
compilation several times slower. A bundle passes the address of a table of its arrays' addresses and shapes.
"""

from dataclasses import dataclass
from typing import Any, dataclass_transform

import numba
import numpy as np
from numba.core import cgutils, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import NativeValue, infer_getattr, lower_getattr_generic, models, register_model, unbox

from solvers.compiled.arrays import array_value

Array = Any
"""A numpy array. Kernels read the fields of its records as attributes, which no numpy type describes."""

ROW = 5
"""The words in the table for each array: its address, and up to four dimensions."""


def record(**fields: Any) -> np.dtype[np.void]:
    return np.dtype(list(fields.items()), align=True)


@dataclass_transform(frozen_default=True)
class Bundle:
    """A frozen dataclass of contiguous arrays. Their contents may change."""

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True, eq=False)(cls)

    def __post_init__(self) -> None:
        arrays = dict(vars(self))
        table = np.zeros((len(arrays), ROW), np.intp)
        for row, (name, array) in zip(table, arrays.items(), strict=True):
            if not array.flags.c_contiguous:
                raise ValueError(f"{name} is not contiguous")
            row[: 1 + array.ndim] = array.ctypes.data, *array.shape
        kind = BundleType(type(self).__name__, tuple((name, numba.typeof(a)) for name, a in arrays.items()))
        vars(self).update(_table=table, _address=table.ctypes.data, _numba_type_=kind)


class BundleType(types.Type):
    def __init__(self, name: str, fields: tuple[tuple[str, Any], ...]) -> None:
        # numba hashes and compares a type's key all the time, which for the fields themselves is slow.
        self.fields, self._key = fields, f"{name} {fields}"
        super().__init__(name)

    @property
    def key(self) -> Any:
        return self._key


class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = BundleType

    def generic_resolve(self, kind: BundleType, name: str) -> Any:
        return dict(kind.fields).get(name)


def _unbox(_kind: BundleType, bundle: Any, boxing: Any) -> Any:
    address = boxing.pyapi.object_getattr_string(bundle, "_address")
    pointer = boxing.pyapi.long_as_voidptr(address)
    boxing.pyapi.decref(address)
    return NativeValue(pointer)


def _read_field(context: Any, builder: Any, kind: BundleType, pointer: Any, name: str) -> Any:
    row, array_type = list(dict(kind.fields)).index(name), dict(kind.fields)[name]
    table = builder.bitcast(pointer, cgutils.intp_t.as_pointer())
    words = [builder.load(cgutils.gep(builder, table, ROW * row + n)) for n in range(1 + array_type.ndim)]
    for word in words:
        word.set_metadata("invariant.load", builder.module.add_metadata([]))
    address, *shape = words
    data = builder.inttoptr(address, context.get_data_type(array_type.dtype).as_pointer())
    return array_value(context, builder, array_type, data, shape)


register_model(BundleType)(models.OpaqueModel)
infer_getattr(_Fields)
unbox(BundleType)(_unbox)
lower_getattr_generic(BundleType)(_read_field)
