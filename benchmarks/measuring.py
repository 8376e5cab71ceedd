"""Timing work, and holding a figure against its target."""

import gc
import multiprocessing
import resource
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import django

from navsite.cli import collect_garbage_seldom

T = TypeVar("T")


class Figure(NamedTuple):
    work: str
    target: str
    measured: str
    met: bool


class WrongResult(Exception):
    """Speed means nothing if the work was not done, or the peer disagrees."""


def check(holds: object, otherwise: str) -> None:
    if not holds:
        raise WrongResult(otherwise)


def scaled(count: int, scale: float) -> int:
    return max(round(count * scale), 1)


def timed(work: Callable[[], T]) -> tuple[float, T]:
    """Seconds by the clock, and the result."""
    began = time.perf_counter()
    result = work()
    return time.perf_counter() - began, result


def medians(*works: Callable[[], object], runs: int, before: Callable[[], object] = gc.collect) -> list[float]:
    """Each work's median time. They take turns, so that a busy moment falls on all alike. `before` is not timed."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(runs):
        for work, taken in zip(works, times, strict=True):
            before()
            taken.append(timed(work)[0])
    return list(map(statistics.median, times))


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.0f} ms" if seconds < 1 else f"{seconds:.{2 if seconds < 10 else 1}f} s"


def peak_megabytes() -> float:
    """The most memory that this process has held. On Linux `getrusage` would count its parent's too."""
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def start_django() -> None:
    """As the `navsite` command does."""
    django.setup()
    collect_garbage_seldom()


def apart(function: Callable[..., T], *arguments: Any) -> T:
    """Call a module's function in a new process on the same installation, where `peak_megabytes` is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), start_django) as process:
        return process.submit(function, *arguments).result()
