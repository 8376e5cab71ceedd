import json
import zipfile

import pytest

from navsite.backups import MANIFEST, TABLES
from tests.installation import Installation
from tests.kept_backups import KEPT

pytestmark = pytest.mark.processes

#: What a release that corrects figures must still be able to do with the books.
LOOK = """
import json
from funds.models import Fund, RulesetVersion
from valuation.nav.models import Nav
from valuation.nav.recalculation import notice
assert all(version.rules.title for version in RulesetVersion.objects.all())
assert all(nav.inputs.date == nav.date and nav.result.nav == nav.nav for nav in Nav.objects.exclude(seal=""))
notice(None, Fund.objects.order_by("code").first())
print(json.dumps(sorted(Nav.objects.exclude(seal="").values_list("seal", flat=True))))
"""


def seals_in(backup):
    with zipfile.ZipFile(backup) as archive:
        [table] = (table for table in json.loads(archive.read(MANIFEST))["tables"] if table["name"] == "nav_nav")
        rows = [row.split("\t") for row in archive.read(f"{TABLES}nav_nav").decode().rstrip("\n").split("\n")]
    return sorted(filter(None, (row[table["columns"].index("seal")] for row in rows)))


@pytest.mark.parametrize("backup", sorted(KEPT.glob("*.zip")), ids=lambda path: path.stem)
def test_a_backup_of_an_earlier_release_restores_and_verifies(tmp_path, backup):
    company, seals = Installation(tmp_path), seals_in(backup)
    company.run("restore", backup)
    assert company.run("verify").stdout.endswith(f"Проверено СЧА: {len(seals)}. Найдено нарушений: 0.\n")
    assert json.loads(company.evaluate(LOOK)) == seals != []
    assert any(path.is_file() for path in (tmp_path / "home" / "files").rglob("*"))
