"""The web server."""

import gc
import os
import socket
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from importlib.util import find_spec
from pathlib import Path

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connection
from django.urls import get_resolver

from navsite.jobs.workers import working_in_background
from navsite.text import Refusal

LOOPBACK = "127.0.0.1"
PORT = 8000
THREADS = 8


def listen(port: int = PORT, host: str = LOOPBACK) -> socket.socket:
    """Port 0 is any free one."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        cause = getattr(error, "strerror", error)
        raise Refusal(
            "Cannot listen on port {port}: {cause}. Choose another with --port.", port=port, cause=cause
        ) from error


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return settings.SITE_URL or f"http://{'[::1]' if ':' in host else LOOPBACK}:{port}"


def warm_up() -> None:
    """Import every screen now rather than during the first request, and look for garbage less often.

    A page makes thousands of objects that reference counts free; looking through them took up to half of its time.
    """
    get_resolver().check()
    gc.freeze()
    gc.set_threshold(50_000)


def serve(listener: socket.socket, *, workers: bool, ready: Callable[[str], None]) -> None:
    """Serve in this process until interrupted. `ready` is given the address when the site is about to answer."""
    from waitress import create_server

    server = create_server(
        get_wsgi_application(),
        sockets=[listener],
        threads=THREADS,
        ident="navsite",
        clear_untrusted_proxy_headers=not settings.BEHIND_PROXY,
    )
    warm_up()
    with _database_revived(), working_in_background() if workers else nullcontext():
        ready(address_of(listener))
        sys.stdout.flush()
        connection.close()
        server.run()


def _database_revived() -> AbstractContextManager[None]:
    if os.environ.get("DATABASE_URL"):
        return nullcontext()
    from navsite.database.server import revived  # not on Windows

    return revived(settings.HOME)


def serve_in_processes(listener: socket.socket, processes: int, *, ready: Callable[[str], None]) -> None:
    """Become gunicorn."""
    if not (os.environ.get("DATABASE_URL") and settings.REDIS_URL and find_spec("gunicorn")):
        raise Refusal("Several processes need DATABASE_URL, REDIS_URL and the package gunicorn.")
    ready(address_of(listener))
    sys.stdout.flush()
    listener.set_inheritable(True)
    options = [f"--bind=fd://{listener.fileno()}", f"--workers={processes}", f"--threads={THREADS}", "--preload"]
    options += [f"--pythonpath={Path(__file__).parents[2]}", "--log-level=warning", "--no-control-socket"]
    os.execv(sys.executable, [sys.executable, "-m", "gunicorn", *options, "navsite.wsgi"])
