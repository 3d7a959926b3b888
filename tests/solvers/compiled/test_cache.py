"""Whatever has happened to the compiled kernels, the answer is the same."""

import subprocess
import sys
import time
from pathlib import Path

import pytest
from numba.core.codegen import JITCPUCodegen

from solvers.compiled import cache, elsewhere
from solvers.compiled.jit import kernel
from tests.processes import ROOT, gone


def double(number):
    return 2 * number


def started(number=21):
    """As a new start of the program would: whether it expects to load the kernel, and whether it did."""
    compiled = kernel(double)
    expected = cache.is_cached(compiled)
    assert compiled(number) == 2 * number
    return expected, bool(compiled.stats.cache_hits)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "CACHE", tmp_path / "kernels")
    return cache.CACHE


def refuse(*_arguments):
    raise OSError(28, "No space left on device")


def test_a_kernel_is_compiled_once_for_each_signature():
    assert [started(21), started(21), started(0.5)[1], started(0.5)[1], started(21)[1]] == [
        (False, False),
        (True, True),
        False,
        True,
        True,
    ]


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: content[: len(content) // 2],
        lambda content: bytes(len(content)),
        lambda content: content[:600] + bytes(200) + content[800:],
    ],
    ids=["empty", "cut", "zeroed", "holed"],
)
def test_a_damaged_file_is_compiled_again_and_mended(folder, damage):
    started()
    (file,) = folder.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert [started(), started()] == [(False, False), (True, True)]


def test_a_full_disk_costs_only_the_compilation(monkeypatch):
    monkeypatch.setattr(Path, "write_bytes", refuse)
    assert [cache.can_keep(), started(), started()] == [False, (False, False), (False, False)]


def test_so_does_a_folder_that_cannot_be_made(folder):
    folder.touch()
    assert [cache.can_keep(), started(), started()] == [False, (False, False), (False, False)]


def test_a_read_only_cache_is_read(monkeypatch):
    started()
    monkeypatch.setattr(Path, "write_bytes", refuse)
    assert [cache.can_keep(), started()] == [False, (True, True)]


def test_computers_that_share_a_profile_each_keep_their_own(monkeypatch):
    started()
    with monkeypatch.context() as other:
        other.setattr(JITCPUCodegen, "magic_tuple", lambda _: ("x86_64", "another", ""))
        assert started() == (False, False)
    assert started() == (True, True)


def test_a_compiling_process_that_hangs_is_killed(monkeypatch):
    monkeypatch.setattr(elsewhere, "PATIENCE", 0.1)
    process = elsewhere.start(time.sleep, 600)
    elsewhere.finish([process])
    assert gone(process.pid)


def test_a_compiling_process_ends_when_its_parent_is_killed(tmp_path):
    (script := tmp_path / "parent.py").write_text(
        f"import os, sys, time; sys.path.insert(0, {str(ROOT)!r})\n"
        "from solvers.compiled import elsewhere\n"
        "def work(): print(os.getpid(), flush=True); time.sleep(600)\n"
        "if __name__ == '__main__': elsewhere.start(work); input(); os._exit(9)",
        encoding="utf-8",
    )
    with subprocess.Popen([sys.executable, script], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as parent:
        pid = int(parent.stdout.readline())
        parent.stdin.write(b"\n")
        parent.stdin.close()
        assert gone(pid)
