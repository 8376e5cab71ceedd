"""Backups of a small company, one from each release, which every later release must restore and verify.

`python -m tests.kept_backups` adds this release's. Those already kept are never changed.
"""

import datetime as dt
import tempfile
import tomllib
from pathlib import Path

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


def make(target):
    from tests.installation import Installation

    with tempfile.TemporaryDirectory() as folder:
        company = Installation(Path(folder))
        company.run("import_files", BOOK / "tables")
        company.evaluate("from tests.kept_backups import approve_every_fund; approve_every_fund()")
        return company.run("backup", target).stdout


if __name__ == "__main__":
    release = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    KEPT.mkdir(exist_ok=True)
    print(make(KEPT / f"{release}.zip"), end="")
