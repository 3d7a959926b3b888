"""Where compiled kernels are kept. Whatever is wrong with the place costs a compilation, and never a solve."""

import pickle
import sys
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import Cache
from numba.core.compiler import CompileResult
from numba.core.registry import cpu_target
from numba.core.serialize import dumps
from platformdirs import user_cache_path

_BORROWED = ("calendar.py", "plant.py", "resources.py", "rules/objectives.py", "rules/timing.py")
"""Plain Python from which kernels take constants and functions."""


def _folder() -> Path:
    """Keyed by all the sources, because numba overlooks a change to a callee in another file."""
    here = Path(__file__).parent
    texts = (source.read_bytes() for source in sorted(here.parent.rglob("*.py")))
    own = (text for text in texts if any(sign in text for sign in (b"@inner", b"@kernel", b"Bundle")))
    borrowed = ((here.parent / "shop" / name).read_bytes() for name in _BORROWED)
    compiler = (source.read_bytes() for source in sorted(here.glob("*.py")))
    sources = b"".join([*own, *compiler, *borrowed])
    digest = sha256(sources + f"{numba.__version__} {here}".encode()).hexdigest()[:16]
    return Path(numba.config.CACHE_DIR or user_cache_path("shopfront", appauthor=False)) / f"kernels-{digest}"


CACHE = _folder()


def can_keep() -> bool:
    """Whether what is compiled now will be there for others to load."""
    # Not tempfile, which on Windows tries two billion names in a folder that denies access.
    probe = CACHE / "probe"
    try:
        CACHE.mkdir(parents=True, exist_ok=True)
        probe.write_bytes(b"kept")
    except OSError:
        return False
    return True


def is_cached(kernel: Any, bundle: object = None) -> bool:
    """Whether a kernel can be loaded here, which takes a moment, rather than compiled; for such a bundle, if given."""
    content = kernel._cache.content()
    return bool(content) and (bundle is None or type(bundle).__name__ in kernel._cache.bundles())


class KernelCache(Cache):  # type: ignore[misc]
    """One file for each kernel and kind of computer, behind a checksum.

    numba's own files have none, so it fails on an empty one and would run damaged machine code. It also
    does not read a folder that it cannot write, and ties a frozen build's files to one program of our two.
    """

    def __init__(self, function: Any) -> None:
        self._name, self._py_func, self._cache_path = repr(function), function, str(CACHE)

    @property
    def file(self) -> Path:
        computer = cpu_target.target_context.codegen().magic_tuple(), sys.implementation.cache_tag
        name = f"{self._py_func.__module__}.{self._py_func.__name__}"
        return CACHE / f"{name}-{sha256(repr(computer).encode()).hexdigest()[:8]}.nbc"

    def content(self) -> bytes:
        """Nothing, unless the file is whole."""
        with suppress(OSError):
            checksum, _, content = self.file.read_bytes().partition(b"\n")
            if checksum == _checksum(content):
                return content
        return b""

    def bundles(self) -> set[str]:
        """The names of the types that it was compiled for, as its first argument."""
        return {signature[0].name for signature, *_ in self._overloads()}

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        kept = self._overloads().get(self._index_key(signature, context.codegen()))
        return kept and CompileResult._rebuild(context, *kept)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # It holds addresses that only this process has.
            return
        content = dumps(
            self._overloads() | {self._index_key(signature, compiled.codegen): compiled._reduce()}
        )
        with suppress(OSError):
            CACHE.mkdir(parents=True, exist_ok=True)
            self.file.write_bytes(_checksum(content) + b"\n" + content)

    def _overloads(self) -> dict[Any, Any]:
        return pickle.loads(content) if (content := self.content()) else {}


def _checksum(content: bytes) -> bytes:
    return sha256(content).hexdigest().encode()
