"""The server's parent process. It stops a server whose last user was killed and so could not."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from navsite.database import Cluster, locks

LOOK_EVERY_SECONDS = 1
STOP_WITHIN_SECONDS = 120


def stop_if_unused(cluster: Cluster) -> None:
    with locks.holding(cluster, locks.GATE):
        if locks.is_held(cluster, locks.USERS):
            return
        if locks.is_held(cluster, locks.SERVER):
            with suppress(FileNotFoundError, ProcessLookupError, ValueError):
                pid = (cluster.data / "postmaster.pid").read_bytes().partition(b"\n")[0]
                os.kill(int(pid), signal.SIGINT)
        deadline = time.monotonic() + STOP_WITHIN_SECONDS
        while locks.is_held(cluster, locks.SERVER) and time.monotonic() < deadline:
            time.sleep(0.005)
        with suppress(OSError):
            cluster.sockets.rmdir()


def keep(cluster: Cluster, server_lock: int, command: list[str]) -> None:
    server = subprocess.Popen(command, pass_fds=[server_lock], cwd="/")
    os.close(server_lock)
    time.sleep(LOOK_EVERY_SECONDS)
    while server.poll() is None:
        try:
            stop_if_unused(cluster)
        except FileNotFoundError:  # The home has been deleted.
            server.send_signal(signal.SIGQUIT)
        with suppress(subprocess.TimeoutExpired):
            server.wait(LOOK_EVERY_SECONDS)


if __name__ == "__main__" and not os.fork():
    keep(Cluster(Path(sys.argv[1])), int(sys.argv[2]), sys.argv[3:])
