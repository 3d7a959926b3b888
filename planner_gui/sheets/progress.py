"""How far a long piece of work has come, for whoever listens on this thread."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
Listener = Callable[[str, float], object]
EVERY = 500

_listener = ContextVar[Listener | None]("listener", default=None)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def tracked(items: Sequence[Item], doing: str) -> Iterator[Item]:
    listener = _listener.get()
    for number, item in enumerate(items):
        if listener and not number % EVERY:
            listener(doing, number / len(items))
        yield item
