"""An amendment of a fund's rules, approved by the company and waiting for the depositary."""

from demo.books.open_funds import MIXED
from demo.people import Staff
from demo.timeline import Timeline
from funds.models import Fund
from funds.rules import presets
from funds.rules.checking import checked
from funds.rules.documents import to_data
from navsite.dates import BUILT_IN_YEARS
from navsite.people.roles import Role
from valuation.rulesets import drafting, procedure

REASON = "Требование к активному рынку ужесточено: за период наблюдения нужно не менее 15 сделок."


def propose(staff: Staff, when: Timeline) -> None:
    """It stays a draft if its deadlines would run past the built-in calendars."""
    rules, author = to_data(presets.load("current")), staff[Role.RISK_MANAGER]
    rules["securities"]["active_market"]["thresholds"][0]["trades"] = 15
    amendment = drafting.start(author, Fund.objects.get(code=MIXED), checked(rules))
    if (effective := when.month(2)).year in BUILT_IN_YEARS:
        procedure.submit(author, amendment, effective, REASON)
        procedure.approve(staff[Role.CHIEF_ACCOUNTANT], amendment, when.last)
