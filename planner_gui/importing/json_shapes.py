"""Whether data from JSON has the shape that a type describes."""

from collections.abc import Mapping
from math import isfinite
from typing import Any, get_args, get_origin, get_type_hints, is_typeddict


def conforms(value: Any, shape: Any) -> bool:
    """For strings, finite numbers, and sequences, tuples, mappings and typed dictionaries of them."""
    origin, parts = get_origin(shape), get_args(shape)
    if is_typeddict(shape):
        return isinstance(value, dict) and all(
            conforms(value.get(name), part) for name, part in get_type_hints(shape).items()
        )
    if origin and issubclass(origin, Mapping):
        return isinstance(value, dict) and all(conforms(each, parts[1]) for each in value.values())
    if origin is tuple:
        return isinstance(value, list) and len(value) == len(parts) and all(map(conforms, value, parts))
    if origin and parts[0] is str:
        return isinstance(value, list) and set(map(type, value)) <= {str}
    if origin:
        return isinstance(value, list) and all(conforms(each, parts[0]) for each in value)
    return type(value) in (int, float) and isfinite(value) if shape is float else type(value) is shape
