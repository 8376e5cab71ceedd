import os
import shutil
import signal
import stat
import subprocess
import sys
import time

import psycopg
import pytest

from navsite.database import Cluster, account, connection_settings, locks
from navsite.database.server import running
from navsite.text import Refusal
from tests.shared import ROOT

pytestmark = pytest.mark.processes
as_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root changes its account")

USE_UNTIL_KILLED = """
import pathlib, sys
from navsite.database.server import running
with running(pathlib.Path(sys.argv[1]), throwaway=True):
    print("up", flush=True)
    sys.stdin.read()
"""


def ask(home, sql):
    settings = connection_settings(home)
    place = {"host": settings["HOST"], "port": settings["PORT"], "user": settings["USER"], "dbname": settings["NAME"]}
    with psycopg.connect(**place, autocommit=True) as connection:
        cursor = connection.execute(sql)
        return cursor.fetchone()[0] if cursor.description else None


def another_command(home):
    command = [sys.executable, "-c", USE_UNTIL_KILLED, home]
    return subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def is_up(home):
    return locks.is_held(Cluster.of(home), locks.SERVER)


def wait_until_down(home):
    deadline = time.monotonic() + 30
    while is_up(home) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not is_up(home)


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """A long path with spaces, a comma and Cyrillic, under a closed folder, first used by two commands at once."""
    closed = tmp_path_factory.mktemp("closed")
    closed.chmod(0o700)
    home = closed / "Мои документы, фонды" / ("long " * 25).strip()
    with another_command(home) as first, another_command(home) as second:
        assert first.stdout.readline() == second.stdout.readline() == b"up\n"
    assert stat.S_IMODE(closed.stat().st_mode) == 0o700
    return home


def test_cyrillic_is_found_whatever_its_case(home):
    with running(home):
        assert ask(home, "SELECT 'Облигации Ёлка' ILIKE '%ОБЛИГАЦИИ ёлка%' AND upper('пай') = 'ПАЙ'")


def test_the_server_lives_exactly_as_long_as_its_last_user(home):
    with another_command(home) as other:
        other.stdout.readline()
        with running(home):
            other.communicate()
            assert ask(home, "SELECT 1") == 1
    assert not is_up(home)
    assert not Cluster.of(home).sockets.exists()


def test_a_killed_command_leaves_no_server(home):
    with another_command(home) as other:
        other.stdout.readline()
        other.kill()
    wait_until_down(home)


def test_a_killed_server_comes_back_with_what_was_committed(home):
    pid_file = Cluster.of(home).data / "postmaster.pid"
    with running(home):
        ask(home, "CREATE TABLE kept AS SELECT 42 AS answer")
        pid, _, rest = pid_file.read_bytes().partition(b"\n")
        os.kill(int(pid), signal.SIGKILL)
        wait_until_down(home)
    pid_file.write_bytes(b"%d\n%s" % (os.getpid(), rest))  # As after a reboot: the pid is some other program's.
    with running(home):
        assert ask(home, "SELECT answer FROM kept") == 42


def test_only_the_owner_can_reach_the_server(home):
    with running(home):
        assert ask(home, "SHOW listen_addresses") == ""
        assert stat.S_IMODE(Cluster.of(home).sockets.stat().st_mode) == 0o700


def test_a_server_that_cannot_start_says_why(tmp_path):
    Cluster.of(tmp_path).data.mkdir(mode=0o700, parents=True)
    with pytest.raises(Refusal, match=r"postgresql\.conf"), running(tmp_path):
        pass


@as_root
def test_without_namespaces_root_hands_the_database_to_a_service_account(home, tmp_path, monkeypatch):
    reaches = account._reaches
    monkeypatch.setattr(account, "_reaches", lambda words, *rest: words[0] != "unshare" and reaches(words, *rest))
    copy = shutil.copytree(home, tmp_path / "home")
    tmp_path.chmod(0o700)
    with running(copy, throwaway=True):
        assert ask(copy, "SELECT 1") == 1
    assert Cluster.of(copy).data.stat().st_uid != 0
    assert stat.S_IMODE(tmp_path.stat().st_mode) == 0o700
