"""Compiling in other processes, which neither outlive this one nor keep it waiting for ever."""

import ctypes
import gc
import os
import sys
from collections.abc import Callable, Iterable
from multiprocessing import get_context, parent_process
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess
from signal import SIG_IGN, SIGINT, signal
from threading import Thread
from time import monotonic
from typing import Any

PATIENCE = 600.0
"""The seconds after which a compiling process is taken to hang."""


def start(work: Callable[..., object], *arguments: Any) -> BaseProcess:
    """Only for programs whose main module can safely be imported again."""
    process = get_context("spawn").Process(target=_serve, args=(work, *arguments), daemon=True)
    process.start()
    return process


def finish(processes: Iterable[BaseProcess]) -> None:
    """Wait for them, and kill any that hangs."""
    deadline = monotonic() + PATIENCE
    for process in processes:
        if not wait([process.sentinel], max(0.0, deadline - monotonic())):
            process.kill()


def give_way(altogether: bool = False) -> None:
    """Lower this process's priority: a little, or until it gets only what others leave."""
    if sys.platform == "win32":
        below_normal, idle, this_process = 0x4000, 0x40, ctypes.c_void_p(-1)
        ctypes.windll.kernel32.SetPriorityClass(this_process, idle if altogether else below_normal)
    else:
        os.nice(19 if altogether else 15)


def _serve(work: Callable[..., object], *arguments: Any) -> None:
    signal(SIGINT, SIG_IGN)
    gc.disable()
    Thread(target=_end_with_parent, daemon=True).start()
    work(*arguments)


def _end_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(0)
