"""The embedded PostgreSQL. This module says where it is; `server.running` keeps it up."""

import hashlib
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROLE = "navsite"
PORT = 5432  # Only names the socket file: the server opens no TCP port.
LONGEST_SOCKET_FOLDER = 85  # A socket's whole path must fit in 103 bytes.


@dataclass(frozen=True)
class Cluster:
    """The places of one home's database."""

    folder: Path

    @classmethod
    def of(cls, home: Path) -> "Cluster":
        return cls(home.resolve() / "postgres")

    @property
    def data(self) -> Path:
        return self.folder / "data"

    @property
    def log(self) -> Path:
        return self.folder / "server.log"

    @property
    def sockets(self) -> Path:
        """A private folder for the socket: in the home, unless PostgreSQL could not use that path."""
        inside = self.folder / "socket"
        path = os.fsencode(inside)
        if len(path) <= LONGEST_SOCKET_FOLDER and path.isascii() and not set(path) & set(b',"'):
            return inside
        return Path("/tmp", f"navsite-{hashlib.sha256(path).hexdigest()[:20]}")


def connection_settings(home: Path) -> dict[str, Any]:
    """Django's `DATABASES` entry for the embedded server of this home. Starts and creates nothing."""
    return {
        "ENGINE": "django.db.backends.postgresql",
        "NAME": "postgres",
        "USER": ROLE,
        "HOST": str(Cluster.of(home).sockets),
        "PORT": PORT,
    }
