"""Contiguous arrays in machine code, as values. numba's own way, through memory, takes five times the instructions."""

from functools import cache, reduce
from typing import Any

from llvmlite.ir import Constant
from numba.core import cgutils


def array_value(context: Any, builder: Any, kind: Any, data: Any, shape: list[Any]) -> Any:
    """Of the array type `kind`, from a pointer to its first element."""
    strides = [itemsize := cgutils.intp_t(_itemsize(context, kind.dtype))]
    for size in shape[:0:-1]:
        strides.insert(0, builder.mul(strides[0], size))
    model = context.data_model_manager[kind]
    array = Constant(model.get_value_type(), None)
    for field, value in (("nitems", reduce(builder.mul, shape)), ("itemsize", itemsize), ("data", data)):
        array = builder.insert_value(array, value, model.get_field_position(field))
    for field, values in (("shape", shape), ("strides", strides)):
        for axis, value in enumerate(values):
            array = builder.insert_value(array, value, [model.get_field_position(field), axis])
    return array


def parts_of(context: Any, builder: Any, kind: Any, array: Any) -> tuple[Any, list[Any]]:
    """The pointer to its first element, and its shape."""
    place = context.data_model_manager[kind].get_field_position
    shape = [builder.extract_value(array, [place("shape"), axis]) for axis in range(kind.ndim)]
    return builder.extract_value(array, place("data")), shape


@cache
def _itemsize(context: Any, element: Any) -> int:
    return int(context.get_abi_sizeof(context.get_data_type(element)))
