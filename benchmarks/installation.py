"""A case's own installation, with the embedded database as users get it, and its other processes."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.measuring import check

ROOT = Path(__file__).resolve().parent.parent
NAVSITE = [sys.executable, str(ROOT / "manage.py")]


@contextmanager
def new_home() -> Iterator[dict[str, str]]:
    """The environment of an empty installation. Nothing in it leads to a real database, broker or mail server."""
    ours = ("NAVSITE_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "PYTHONDONTWRITEBYTECODE")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    with tempfile.TemporaryDirectory(prefix="navsite-benchmark-", ignore_cleanup_errors=True) as home:
        yield inherited | {"NAVSITE_HOME": home, "DJANGO_SETTINGS_MODULE": "navsite.settings"}


@contextmanager
def running(*command: str, **variables: str) -> Iterator[subprocess.Popen[bytes]]:
    """A server or a worker, for as long as the block lasts."""
    environment = os.environ | {"NAVSITE_LOG_LEVEL": "WARNING"} | variables
    with subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.terminate()


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def wait_until(done: Callable[[], object], what: str, seconds: float = 600) -> None:
    deadline = time.monotonic() + seconds
    while not done():
        check(time.monotonic() < deadline, f"Gave up waiting for {what}.")
        time.sleep(0.1)
