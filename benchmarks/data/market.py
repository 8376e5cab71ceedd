"""What every fund reads: curves, indices, rates, banks, and the people who close the books."""

import datetime as dt
import math
import random
from functools import cache

from benchmarks.data.tables import put
from funds.models import Counterparty
from navsite.dates import Calendar, add_months, built_in_exceptions, days
from navsite.people.models import User
from navsite.people.roles import Role
from valuation.market.models import BankRate, DefaultRate, FxRate, GCurve, IndexValue, KeyRate, Rating

#: The year has 247 working days, and this is the last.
TODAY = dt.date(2025, 12, 30)
NEW_YEAR = dt.date(2025, 1, 1)
CALENDAR = Calendar(built_in_exceptions())
PASSWORD = "a benchmark's password"

BANKS = [f"BANK{number}" for number in range(1, 6)]
#: Of the open bond fund's rating groups, with each index's spread over the first.
BOND_INDICES = {
    "RUGBICP3Y": 0,
    "RUCBICPBBB3Y": 1.1,
    "RUCBICPBB3Y": 2.3,
    "RUCBICPB3Y": 4,
    "RUCBICPL2": 5,
    "RUCBICPL3": 7,
}
_TERMS = [(1, 30), (31, 90), (91, 180), (181, 365), (366, 1095), (1096, None)]
_DEFAULT_RATES = {"ruAAA": 0.1, "ruAA": 0.3, "ruA+": 0.8, "ruA": 1.3, "ruA-": 2.6, "ruBBB": 5.5, "ruBB": 8.1}


@cache
def working_days(first: dt.date, last: dt.date = TODAY) -> list[dt.date]:
    return CALENDAR.working_days(first, last)


def level(day: dt.date) -> float:
    """Where interest rates stand, in per cent."""
    return 9 + 2 * math.sin(day.toordinal() / 400)


def curve_of(day: dt.date) -> list[str]:
    """The exchange's parameters, B1 to G9."""
    draw = random.Random(day.toordinal())
    figures = [level(day) * 100, draw.gauss(-140, 5), draw.gauss(-80, 5), draw.uniform(1.4, 1.6)]
    return [f"{figure:.6f}" for figure in (*figures, *(draw.gauss(0, 4) for _ in range(7)), 0, 0)]


def seed_market(since: dt.date) -> None:
    """With enough before `since` for a NAV of that day."""
    draw, first = random.Random(1), add_months(since, -4)
    trading = working_days(first)
    put(GCurve, "date b1 b2 b3 t1 g1 g2 g3 g4 g5 g6 g7 g8 g9", ((day, *curve_of(day)) for day in trading))
    put(IndexValue, "date code close", ((day, "IMOEX", f"{draw.gauss(3000, 20):.2f}") for day in trading))
    for code, over in BOND_INDICES.items():
        yields = ((day, code, f"{draw.gauss(level(day) + over, 0.05):.2f}") for day in trading)
        put(IndexValue, "date code yield_rate", yields)
    put(FxRate, "date currency rate", ((day, "USD", f"{draw.gauss(80, 0.5):.4f}") for day in trading))

    months = [day for day in days(add_months(first, -24), TODAY) if day.day == 1]
    put(KeyRate, "date rate", ((day, f"{round(level(day) * 4) / 4:.2f}") for day in months[::2]))
    put(
        BankRate,
        "month published_on kind currency days_from days_to rate",
        (
            (month, month + dt.timedelta(68), kind, "RUB", *term, f"{level(month) + over + step / 8:.2f}")
            for month in months
            for kind, over in (("deposit", -1), ("loan", 2))
            for step, term in enumerate(_TERMS)
        ),
    )
    rates = [("EXPERT_RA", *row) for row in _DEFAULT_RATES.items()] + [("MOODYS", "SG", 4.1), ("MOODYS", "Ca-C", 32.9)]
    put(DefaultRate, "date agency rating pd", ((first, *row) for row in rates))

    put(Counterparty, "code name kind", [(code, f"Банк {code}", "bank") for code in BANKS])
    put(Counterparty, "code name kind", [("DEPO", "Специализированный депозитарий", "company")])
    put(Rating, "subject agency date rating", ((code, "EXPERT_RA", first, "ruAA") for code in BANKS))


def person(role: Role, username: str = "") -> User:
    """Assigned to every fund. Signs in with `PASSWORD`."""
    user = User(username=username or role.value, name=role.label, role=role, all_funds=True)
    user.depositary = Counterparty.objects.get(code="DEPO") if role is Role.DEPOSITARY else None
    user.set_password(PASSWORD)
    user.save()
    return user
