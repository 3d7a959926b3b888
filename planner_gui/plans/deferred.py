"""Functions of the compiled search, which takes a third of the start-up to import."""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any


def deferred(name: str) -> Callable[..., Any]:
    """The function `module:name`, imported when it is first called."""
    return lambda *arguments: resolve_name(name)(*arguments)
