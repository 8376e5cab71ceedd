from contextlib import contextmanager
from types import SimpleNamespace

import pytest

from navsite import cli
from navsite.text import Refusal


def test_a_refusal_is_worded_before_the_database_stops(monkeypatch):
    server = SimpleNamespace(state="stopped")

    @contextmanager
    def database(tables):
        server.state = "running"
        try:
            yield
        finally:
            server.state = "stopped"

    def execute():
        raise Refusal("The database is {server.state}.", server=server)

    monkeypatch.setattr(cli, "database", database)
    command = SimpleNamespace(execute=execute)
    cli._give_database(command, tables=True)
    with pytest.raises(SystemExit, match="is running"):
        command.execute()
