"""File locks that say who is using the embedded server. The system releases them when a process dies, however it dies.

gate    held briefly, to start or stop the server
users   shared by every command that is using it
server  inherited by all the server's processes, so it is free exactly when none is left
"""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager

from navsite.database import Cluster

GATE, USERS, SERVER = NAMES = ("gate", "users", "server")


def create(cluster: Cluster) -> None:
    for name in NAMES:
        os.close(_open(cluster, name, os.O_CREAT))


@contextmanager
def holding(cluster: Cluster, name: str, how: int = fcntl.LOCK_EX) -> Iterator[int]:
    descriptor = _open(cluster, name)
    try:
        fcntl.flock(descriptor, how)
        yield descriptor
    finally:
        os.close(descriptor)


def is_held(cluster: Cluster, name: str) -> bool:
    try:
        with holding(cluster, name, fcntl.LOCK_EX | fcntl.LOCK_NB):
            return False
    except BlockingIOError:
        return True


def _open(cluster: Cluster, name: str, flags: int = 0) -> int:
    return os.open(cluster.folder / f"{name}.lock", os.O_RDWR | os.O_NOFOLLOW | flags, 0o600)
