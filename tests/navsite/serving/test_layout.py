"""The layout of docker-compose.yml as plain processes: gunicorn, two workers, beat, PostgreSQL and Redis.

Its books come from a backup of an embedded database. Each fault is tried on a fund of its own.
"""

import json
import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from importlib.util import find_spec
from urllib.parse import urlsplit

import psycopg
import pytest
import redis
import yaml

from tests.databases import empty_database
from tests.installation import Installation, eventually, free_port
from tests.shared import CASES, ROOT, unavailable

pytestmark = pytest.mark.processes

DAY = "2021-09-30"
BOOK = CASES / "first-nav"
EXPECTED = {
    check["fund"]: check["nav"] for check in json.loads((BOOK / "expected.json").read_bytes()) if check["date"] == DAY
}
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
WORKERS = [f"worker-{number}" for number in range(SERVICES["worker"]["deploy"]["replicas"])]
# Scheduled jobs are marked as done far ahead, so that the hour at which the tests run cannot matter.
PREPARE = """
import datetime
from navsite.jobs.beat import start_scheduled
from tests.company import person
person("accountant", username="accountant")
start_scheduled(datetime.datetime(2200, 1, 1, tzinfo=datetime.UTC))
"""


class Layout(Installation):
    def ask(self, sql, *values):
        with psycopg.connect(self.variables["DATABASE_URL"]) as database:
            return database.execute(sql, values).fetchall()

    def calculate(self, code, day=DAY):
        [(fund,)] = self.ask("SELECT id FROM funds_fund WHERE code = %s", code)
        return int(self.accountant.submit("/navs/calculate/", fund=fund, date=day).split("/")[-2])

    @contextmanager
    def calculations_held(self):
        """A calculation gets as far as having written its NAV but not yet its lines."""
        with psycopg.connect(self.variables["DATABASE_URL"]) as database:
            database.execute("LOCK TABLE nav_navline IN SHARE MODE")
            yield

    def held_workers(self):
        held = "SELECT application_name, pid FROM pg_stat_activity WHERE datname = current_database()"
        return self.ask(held + " AND wait_event = 'relation' AND starts_with(application_name, 'worker')")

    def attempts_to_finish(self, job):
        finished = "SELECT state, error, attempts FROM jobs_job WHERE id = %s AND finished_at IS NOT NULL"
        [(state, error, attempts)] = eventually(lambda: self.ask(finished, job))
        assert (state, error) == ("done", "")
        return attempts

    def assert_one_whole_nav(self, code):
        lines = "SELECT sum(CASE side WHEN 'asset' THEN value ELSE -value END) FROM nav_navline WHERE nav_id = n.id"
        navs = f"SELECT nav::text, ({lines})::text FROM nav_nav n JOIN funds_fund f ON f.id = fund_id WHERE code = %s"
        assert self.ask(navs + " AND date = %s", code, DAY) == [(EXPECTED[code], EXPECTED[code])]

    def start_workers(self, *names):
        for name in names:
            self.start(name, *SERVICES["worker"]["command"])


@pytest.fixture(scope="module")
def layout(tmp_path_factory):
    server = os.environ.get("NAVSITE_TEST_POSTGRES_URL") or unavailable(
        "set NAVSITE_TEST_POSTGRES_URL to a PostgreSQL on which the tests may create databases"
    )
    if not find_spec("gunicorn"):
        unavailable("gunicorn is not installed: python3 run.py install container")
    port = free_port()
    with empty_database(server, "ENCODING UTF8 LOCALE 'C.UTF-8'") as name:
        database = urlsplit(server)._replace(path=f"/{name}").geturl()
        folder = tmp_path_factory.mktemp("layout")
        with Layout(folder, DATABASE_URL=database, REDIS_URL=f"redis://127.0.0.1:{port}/0") as layout:
            layout.redis_port = port
            layout.start_redis(port)
            embedded = Installation(tmp_path_factory.mktemp("embedded"))
            embedded.run("import_files", BOOK / "tables")
            embedded.evaluate(PREPARE)
            embedded.run("backup", folder / "books.zip")
            layout.run("restore", folder / "books.zip")
            layout.run(*SERVICES["migrate"]["command"])
            layout.start_workers(*WORKERS)
            layout.start("beat", *SERVICES["beat"]["command"])
            layout.serve("--processes", "2")
            layout.accountant = layout.visitor("accountant")
            yield layout


def test_two_workers_share_the_funds_and_a_double_click_gives_one_nav(layout):
    assert layout.readiness()["status"] == "ok"
    with layout.calculations_held(), ThreadPoolExecutor() as pool:
        jobs = [*pool.map(layout.calculate, ["OB", "OB", "OB", "RE"])]
        eventually(lambda: sorted(name for name, pid in layout.held_workers()) == WORKERS)
        assert layout.ask("SELECT count(*), count(DISTINCT fund_id) FROM jobs_job WHERE state = 'running'") == [(2, 2)]
    assert {layout.attempts_to_finish(job) for job in jobs} == {1}
    layout.assert_one_whole_nav("OB")
    layout.assert_one_whole_nav("RE")


def test_a_job_outlives_a_killed_worker(layout):
    with layout.calculations_held():
        job = layout.calculate("FF")
        [(victim, _pid)] = eventually(layout.held_workers)
        layout.kill(victim)
    assert layout.attempts_to_finish(job) == 2
    layout.assert_one_whole_nav("FF")
    layout.start_workers(victim)


def test_a_job_and_the_site_outlive_cut_connections(layout):
    others = "FROM pg_stat_activity WHERE datname = current_database() AND application_name ~ '^(web|worker|beat)'"
    with layout.calculations_held():
        job = layout.calculate("MM")
        eventually(layout.held_workers)
        layout.ask(f"SELECT pg_terminate_backend(pid) {others}")
    assert layout.attempts_to_finish(job) == 2
    layout.assert_one_whole_nav("MM")
    assert layout.accountant.get("/jobs/").status_code == 200


def test_a_job_asked_for_while_redis_is_down_runs_when_it_is_back(layout):
    layout.kill("redis")
    job = layout.calculate("PR")
    assert layout.readiness()["status"] == "degraded"
    layout.start_redis(layout.redis_port)
    assert layout.attempts_to_finish(job) == 1
    layout.assert_one_whole_nav("PR")


def test_stopped_workers_finish_their_job_and_the_next_outlives_redis_being_emptied(layout):
    with layout.calculations_held():
        job = layout.calculate("OB", day="2021-10-01")
        eventually(layout.held_workers)
        for name in WORKERS:
            layout.processes[name].terminate()
    for name in WORKERS:
        layout.processes[name].wait()
    assert layout.attempts_to_finish(job) == 1

    job = layout.calculate("OB")
    with redis.Redis("127.0.0.1", layout.redis_port) as broker:
        eventually(lambda: broker.llen("navsite"))
        broker.flushall()
    layout.start_workers(WORKERS[0])
    assert layout.attempts_to_finish(job) == 1
    layout.assert_one_whole_nav("OB")


def test_two_imports_of_the_same_files_at_once_load_them_once(layout, tmp_path):
    (tmp_path / "counterparties.csv").write_text("code,name,kind\nTWICE,Дважды,company\n", encoding="utf-8")
    uploads = "SELECT count(*) FROM imports_upload"
    [(before,)] = layout.ask(uploads)
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda folder: layout.run("import_files", folder), [tmp_path] * 2))
    assert layout.ask(uploads) == [(before + 1,)]
    assert layout.ask("SELECT name FROM funds_counterparty WHERE code = 'TWICE'") == [("Дважды",)]


def test_workers_log_one_json_object_to_a_line(layout):
    layout.attempts_to_finish(layout.calculate("RE"))

    def entries():
        return [json.loads(line) for line in layout.log(WORKERS[0]).splitlines() if line and "shutdown" not in line]

    eventually(lambda: any(entry.get("kind") == "nav.calculate" and entry["state"] == "done" for entry in entries()))
