"""The `navsite` command: Django's commands and ours, with the database made ready for those that use it.

A command of ours that does not use the database says `needs_database = False`; one that sees to
the tables itself says `needs_tables = False`.
"""

import gc
import io
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from typing import Any

from django.core.exceptions import ImproperlyConfigured
from django.core.management import BaseCommand, ManagementUtility, get_commands

from navsite.home import demo_home, home
from navsite.text import Refusal

OUR_PACKAGES = ("demo", "funds", "navsite", "reconciliation", "valuation")
WITHOUT_DATABASE = {"check", "collectstatic", "compilemessages", "diffsettings", "findstatic", "makemessages"}
WITHOUT_TABLES = {"dbshell", "makemigrations", "migrate", "showmigrations", "sqlmigrate"}
#: The commands of Django and of libraries that leave the books and their guards alone. The others are refused.
HARMLESS = {
    *WITHOUT_DATABASE,
    *WITHOUT_TABLES,
    *("axes_list_attempts", "axes_reset_failure_logs", "axes_reset_logs", "clearsessions", "createcachetable"),
    *("dumpdata", "inspectdb", "optimizemigration", "remove_stale_contenttypes", "runserver", "sendtestemail", "shell"),
    *("sqlflush", "sqlsequencereset", "squashmigrations", "startapp", "startproject", "test", "testserver"),
}
HARMLESS_ON_TRIGGERS = (["ls"], ["install"], ["enable"])


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "navsite.settings")
    if sys.argv[1:2] == ["demo"] and not os.environ.get("NAVSITE_HOME"):
        os.environ["NAVSITE_HOME"] = str(demo_home())
    if sys.argv[1:2] in (["serve"], ["worker"], ["beat"]):
        os.environ.setdefault("NAVSITE_LOG_LEVEL", "INFO")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # Russian must print under any locale.
            stream.reconfigure(encoding="utf-8" if stream.encoding == "ascii" else None, errors="replace")
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    gc.disable()  # Start-up makes many objects and no garbage.
    try:
        _read_settings()
        _Commands(["navsite", *sys.argv[1:]]).execute()
    except Refusal as refusal:
        sys.exit(str(refusal))
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)


def collect_garbage_seldom() -> None:
    """After start-up. A large NAV makes millions of objects, and by default each would be looked over many times."""
    gc.freeze()
    gc.set_threshold(200_000, 10, 10)
    gc.enable()


def _read_settings() -> None:
    """Before Django does, which would hide the cause or bury it in a traceback."""
    try:
        import_module(os.environ["DJANGO_SETTINGS_MODULE"])
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    except OSError as error:
        sys.exit(f"Cannot use {error.filename}: {error.strerror}. NAVSITE_HOME must be a folder that you can write in.")


class _Commands(ManagementUtility):
    def fetch_command(self, subcommand: str) -> BaseCommand:
        command = super().fetch_command(subcommand)
        collect_garbage_seldom()
        if str(get_commands().get(subcommand)).partition(".")[0] in OUR_PACKAGES:
            command.requires_system_checks = []  # They would import every screen.
        elif subcommand not in HARMLESS and not (subcommand == "pgtrigger" and self.argv[2:3] in HARMLESS_ON_TRIGGERS):
            raise Refusal(
                "“{command}” would go round the guards of the books or the audit log, so navsite does not run it.",
                command=subcommand,
            )
        if getattr(command, "needs_database", subcommand not in WITHOUT_DATABASE):
            _give_database(command, tables=getattr(command, "needs_tables", subcommand not in WITHOUT_TABLES))
        return command


def _give_database(command: BaseCommand, *, tables: bool) -> None:
    """Only around the work itself, so that `--help` or a mistyped option starts nothing."""
    execute = command.execute

    def execute_with_database(*args: Any, **options: Any) -> Any:
        with database(tables=tables):
            try:
                return execute(*args, **options)
            except Refusal as refusal:  # Wording it may read the records that it names.
                sys.exit(str(refusal))

    command.execute = execute_with_database  # type: ignore[method-assign]


@contextmanager
def database(*, tables: bool = True) -> Iterator[None]:
    """The database, ready for use: started if it is the embedded one, and with its tables."""
    from django.db import OperationalError, connection, connections

    from navsite.database import schema

    embedded = not os.environ.get("DATABASE_URL")
    with ExitStack() as stack:
        if embedded:
            if os.name != "posix":
                raise Refusal("The embedded database needs Linux or macOS. Use WSL, or set DATABASE_URL.")
            from navsite.database.server import running

            stack.enter_context(running(home()))
        stack.callback(connections.close_all)
        try:
            connection.ensure_connection()
        except OperationalError as error:
            raise Refusal("Cannot connect to the database: {cause}", cause=str(error).strip()) from error
        if tables:
            schema.prepare(upgrade=embedded)
        yield
