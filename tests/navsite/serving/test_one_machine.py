"""`navsite serve` and the other commands on the embedded database, from an empty folder."""

import json
import os
import re
import signal

import pytest

from navsite.database import Cluster, locks
from tests.company import PASSWORD
from tests.installation import Installation, eventually
from tests.shared import CASES

pytestmark = pytest.mark.processes


@pytest.mark.browser
def test_from_an_empty_folder_to_an_administrator_and_a_calculated_nav(tmp_path, chromium):
    with Installation(tmp_path) as site, chromium.new_context(base_url=site.address) as browser:
        site.serve()
        page = browser.new_page()
        page.goto("/")
        assert page.locator("h1").inner_text() == "Первый запуск"
        assert page.input_value("[name=key]") == ""
        page.goto(re.search(r"http\S+key=\w+", site.log("web"))[0])
        for name, text in {
            "name": "Администратор",
            "username": "admin",
            "password": PASSWORD,
            "repeated": PASSWORD,
        }.items():
            page.fill(f"[name={name}]", text)
        page.get_by_role("button", name="Создать администратора").click()
        page.locator("#site-search").wait_for()
        assert site.visitor("admin").get("/users/").status_code == 200

        site.run("import_files", CASES / "first-nav" / "tables")
        site.add_user("accountant")
        accountant = site.visitor("accountant")
        job = accountant.submit("/navs/calculate/", fund=1, date="30.09.2021")
        assert eventually(lambda: accountant.get(job).headers.get("Location")).startswith("/navs/")

        postmaster = Cluster.of(tmp_path / "home").data / "postmaster.pid"
        killed = int(postmaster.read_text().split()[0])
        os.kill(killed, signal.SIGKILL)
        eventually(lambda: "started again" in site.log("web") and accountant.get("/navs/").status_code == 200)
        assert int(postmaster.read_text().split()[0]) != killed

        assert json.loads(site.run("nav", "OB", "2021-09-30", "--json").stdout)["nav"] == "416069517.09"
        refused = site.run("serve", "--port", str(site.port), status=1)
        assert (refused.stdout, refused.stderr.count("\n")) == ("", 1)
        assert str(site.port) in refused.stderr
    assert not locks.is_held(Cluster.of(tmp_path / "home"), locks.SERVER)


@pytest.mark.parametrize(
    ("address", "status"), [("", 0), ("https://nav.example.org", 0), ("http://nav.example.org", 1)]
)
def test_the_deployment_check_is_clean_unless_passwords_would_cross_a_network_in_the_clear(tmp_path, address, status):
    Installation(tmp_path, NAVSITE_URL=address).run(
        "check", "--deploy", "--tag=security", "--fail-level=WARNING", status=status
    )
    assert (tmp_path / "home" / "secret-key").stat().st_mode & 0o077 == 0
    assert not (tmp_path / "home" / "postgres").exists()


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DATABASE_URL", "sqlite:///books"),
        ("REDIS_URL", "6379"),
        ("NAVSITE_URL", "nav.example.org"),
        ("NAVSITE_SMTP_URL", "mail"),
        ("NAVSITE_HOME", __file__),
    ],
)
def test_a_wrong_setting_is_named_in_one_line(tmp_path, name, value):
    [line] = Installation(tmp_path, **{name: value}).run("check", status=1).stderr.splitlines()
    assert name in line
