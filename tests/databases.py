"""Databases for tests."""

import uuid
from contextlib import contextmanager
from urllib.parse import quote, urlencode

import psycopg
from django.db import connection

from navsite.database import schema

TEMPLATE = "migrated"


def url_of(name=None):
    """The DATABASE_URL of a database on the tests' server; by default, the test database."""
    known = connection.settings_dict
    account = ":".join(quote(known[part], safe="") for part in ("USER", "PASSWORD") if known[part])
    place = urlencode({part.lower(): known[part] for part in ("HOST", "PORT") if known[part]}, quote_via=quote)
    return f"postgres://{account}@/{name or known['NAME']}?{place}"


@contextmanager
def empty_database(server_url, options=""):
    """The name of a new database on that server."""
    name = f"test_navsite_{uuid.uuid4().hex[:12]}"
    with psycopg.connect(server_url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name} TEMPLATE template0 {options}")
        try:
            yield name
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def connected_to(name):
    """Django uses another database of the same server."""
    own = connection.settings_dict["NAME"]
    connection.close()
    connection.settings_dict["NAME"] = name
    try:
        yield
    finally:
        connection.close()
        connection.settings_dict["NAME"] = own


def use_template():
    """The first test process to come runs the migrations; each then copies the result."""
    with psycopg.connect(url_of("postgres"), autocommit=True) as server:
        server.execute("SELECT pg_advisory_lock(0)")
        if not server.execute("SELECT 1 FROM pg_database WHERE datname = %s", [TEMPLATE]).fetchone():
            server.execute(f"CREATE DATABASE {TEMPLATE}")
            with connected_to(TEMPLATE):
                schema.prepare(upgrade=True)
    connection.settings_dict["TEST"]["TEMPLATE"] = TEMPLATE
