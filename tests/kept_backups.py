"""Backups of a small company and of the demo from each release, which every later release must restore and verify.

`python -m tests.kept_backups` adds this release's, and its presets. Those already kept are never changed.
"""

import datetime as dt
import tempfile
import tomllib
from pathlib import Path

from django.utils import timezone

from funds.rules import presets
from tests.shared import CASES, ROOT

KEPT = ROOT / "tests" / "backups"
BOOK = CASES / "first-nav"
DAY = dt.date(2021, 9, 30)


def approve_every_fund():
    from funds.models import Fund
    from navsite.people.roles import Role
    from tests.company import person
    from valuation.nav.approval import approve
    from valuation.nav.calculation import calculate

    people = {role: person(role, username=role.value) for role in Role}
    for fund in Fund.objects.all():
        approve(people[Role.CHIEF_ACCOUNTANT], calculate(people[Role.ACCOUNTANT], fund, DAY))


def build_demo():
    from demo.company import build
    from demo.timeline import SHORTEST_HISTORY
    from navsite.serving.demo import claim_for_demo

    claim_for_demo()
    build(timezone.localdate(), SHORTEST_HISTORY)


def make(target, *, demo=False):
    from tests.installation import Installation

    with tempfile.TemporaryDirectory() as folder:
        company = Installation(Path(folder))
        if demo:
            company.evaluate("from tests.kept_backups import build_demo; build_demo()")
        else:
            company.run("import_files", BOOK / "tables")
            company.evaluate("from tests.kept_backups import approve_every_fund; approve_every_fund()")
        return company.run("backup", target).stdout


def keep_presets(release):
    folder = ROOT / "funds" / "rules" / "presets" / "released" / release
    folder.mkdir()
    for name in presets.names():
        (folder / f"{name}.json").write_text(f"{presets.load(name).to_json()}\n", "utf-8")


if __name__ == "__main__":
    release = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    KEPT.mkdir(exist_ok=True)
    print(make(KEPT / f"{release}.zip"), make(KEPT / f"{release}-demo.zip", demo=True), sep="", end="")
    keep_presets(release)
