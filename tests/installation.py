"""An installation made of real processes, used from outside as an operator and a browser would."""

import os
import shutil
import socket
import subprocess
import sys
import time

import httpx

from tests.shared import ROOT, unavailable

PATIENCE_SECONDS = 120


def eventually(look):
    """The first true thing that `look()` returns."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (seen := look()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.1)
    return seen


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Installation:
    def __init__(self, folder, **variables):
        self.folder, self.processes = folder, {}
        self.port = free_port()
        self.address = f"http://127.0.0.1:{self.port}"
        ours = ("NAVSITE_", "DJANGO_", "DATABASE_URL", "REDIS_URL")
        self.variables = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
        self.variables |= {"NAVSITE_HOME": str(folder / "home"), **variables}

    def __enter__(self):
        return self

    def __exit__(self, *error):
        for process in self.processes.values():
            process.terminate()
        for name, process in self.processes.items():
            try:
                process.wait(20)
            except subprocess.TimeoutExpired:
                self.kill(name)

    def run(self, *words, status=0):
        command = [sys.executable, ROOT / "manage.py", *words]
        done = subprocess.run(command, env=self.variables, capture_output=True, text=True, timeout=300)
        assert done.returncode == status, done.stdout + done.stderr
        return done

    def evaluate(self, python):
        return self.run("shell", "--no-imports", "--command", python).stdout

    def add_user(self, role):
        self.evaluate(f"from tests.company import person; person({role!r}, username={role!r})")

    def start(self, name, *words):
        """A navsite command, which the database knows by `name`."""
        self.start_program(name, sys.executable, ROOT / "manage.py", *words)

    def start_program(self, name, *command):
        with (self.folder / f"{name}.log").open("ab") as log:
            variables = self.variables | {"PGAPPNAME": name}
            self.processes[name] = subprocess.Popen(command, env=variables, cwd=self.folder, stdout=log, stderr=log)

    def start_redis(self, port):
        program = shutil.which("redis-server") or unavailable("redis-server is not installed")
        self.start_program("redis", program, "--bind", "127.0.0.1", "--port", str(port), "--save", "")

    def kill(self, name):
        self.processes[name].kill()
        self.processes[name].wait()

    def log(self, name):
        return (self.folder / f"{name}.log").read_text()

    def serve(self, *options):
        self.start("web", "serve", "--port", str(self.port), *options)
        eventually(self.readiness)

    def readiness(self):
        assert self.processes["web"].poll() is None, self.log("web")
        try:
            return httpx.get(f"{self.address}/ready/", trust_env=False, timeout=30).json()
        except httpx.TransportError:
            return None

    def visitor(self, username):
        from tests.company import PASSWORD  # It needs Django set up, and the rest of this module does not.

        visitor = Visitor(base_url=self.address, trust_env=False, timeout=60, headers={"Connection": "close"})
        visitor.get("/sign-in/")
        visitor.submit("/sign-in/", username=username, password=PASSWORD)
        return visitor


class Visitor(httpx.Client):
    def submit(self, path, **fields):
        """Post a form that is expected to be accepted; gives where it leads."""
        reply = self.post(path, data=fields | {"csrfmiddlewaretoken": self.cookies["csrftoken"]})
        assert reply.status_code == 302, reply.text
        return reply.headers["Location"]
