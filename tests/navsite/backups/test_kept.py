import json

import pytest

from tests.installation import Installation
from tests.kept_backups import BOOK, DAY, KEPT
from tests.shared import unavailable

pytestmark = pytest.mark.processes

APPROVED = """
import json
from valuation.nav.models import Nav
print(json.dumps({nav.fund.code: str(nav.nav) for nav in Nav.objects.filter(state="approved")}))
"""


@pytest.mark.parametrize("backup", sorted(KEPT.glob("*.zip")) or [None], ids=lambda path: path and path.stem)
def test_a_backup_of_an_earlier_release_restores_and_verifies(tmp_path, backup):
    if backup is None:
        unavailable("no backup is kept yet: python -m tests.kept_backups")
    company = Installation(tmp_path)
    company.run("restore", backup)
    company.run("verify")
    checks = json.loads((BOOK / "expected.json").read_bytes())
    assert json.loads(company.evaluate(APPROVED)) == {c["fund"]: c["nav"] for c in checks if c["date"] == str(DAY)}
    assert any(path.is_file() for path in (tmp_path / "home" / "files").rglob("*"))
