"""Two like sets of funds, ours and theirs, with a row for every screen and a marker in every text that people type."""

import datetime as dt
from collections import defaultdict
from contextlib import contextmanager

from django.apps import apps

from funds.models import Counterparty, Security
from navsite.imports import archive
from navsite.people.access import Guarded
from navsite.people.services import set_policy
from tests.access.planting import (
    FAR,
    FRIDAY,
    INSIDE,
    MONDAY,
    OURS,
    THEIRS,
    attachment,
    load,
    put,
    text,
)
from tests.access.side import Side
from tests.company import DAY


class Books:
    """`made[mark][model]` are the ids of the rows that were made for that mark, noted as they were made."""

    def __init__(self):
        self.made = defaultdict(dict)
        _add_what_all_share()
        self.theirs, self.ours = Side(THEIRS, THEIRS), Side(OURS, INSIDE)
        with self._noting(THEIRS):
            self.theirs.close_a_day()
            self.theirs.go_on_working()
        with self._noting(OURS):
            self.ours.close_a_day()
        with self._noting(INSIDE):
            self.ours.go_on_working()

    @contextmanager
    def _noting(self, mark):
        guarded = [model for model in apps.get_models() if issubclass(model, Guarded)]
        before = {model: set(model.objects.values_list("pk", flat=True)) for model in guarded}
        yield
        for model in guarded:
            self.made[mark][model] = set(model.objects.values_list("pk", flat=True)) - before[model]


def _party(code, mark, kind="company"):
    return {"code": code, "name": text(mark, code), "kind": kind, "revenue": 9 * 10**9}


def _add_what_all_share():
    """The directories and market data. Our depositary knows only what our NAVs name, so not their tenant."""
    bond = {"kind": "bond", "issuer": "ISSUER", "currency": "RUB", "face_value": 1000, "subordinated": "yes"}
    curve = dict.fromkeys(["b2", "b3", *(f"g{number}" for number in range(1, 10))], 0) | {"b1": 700, "t1": 1}
    load(
        None,
        INSIDE,
        counterparties=[
            _party("BANK", OURS, "bank"),
            _party("ISSUER", OURS),
            *(_party(f"{role}-{OURS}", OURS) for role in ("DEPO", "TENANT")),
            *(_party(f"{role}-{INSIDE}", INSIDE) for role in ("DEPO", "TENANT", "LATER")),
        ],
        securities=[bond | {"code": "BOND", "name": text(OURS)}, bond | {"code": "SPARE", "name": text(INSIDE)}],
        bond_events=[{"security": code, "date": "2030-01-15", "kind": "redemption"} for code in ("BOND", "SPARE")],
        appraisers={"code": "APPRAISER", "name": text(OURS), "practising_since": "2001-01-01"},
        gcurve=[curve | {"date": day} for day in (DAY, FRIDAY, MONDAY)],
        bank_rates=[
            {"month": f"2021-0{month}-01", "published_on": "2021-09-01", "kind": kind, "currency": "RUB"}
            | {"days_from": 1, "rate": 7}
            for month in range(1, 8)
            for kind in ("deposit", "loan")
        ],
        key_rate={"date": "2020-01-01", "rate": 6},
        default_rates=[
            {"agency": agency, "date": "2021-02-02", "rating": rating, "pd": 2}
            for agency, rating in (("ACRA", "A(RU)"), ("MOODYS", "SG"), ("MOODYS", "Ca-C"))
        ],
        ratings={"subject": "ISSUER", "agency": "ACRA", "date": "2019-01-10", "rating": "A(RU)"},
    )
    spare, stranger = Security.objects.get(code="SPARE"), Counterparty.objects.get(code=f"TENANT-{INSIDE}")
    long_ago, of_spare = {"date": dt.date(2019, 1, 15)}, {"security": spare}
    reply = archive.keep_upload(attachment(INSIDE)) | {"url": "http://127.0.0.1/", "status": 200, "used": True}
    for label, values in {
        "funds.Company": {"name": text(OURS)},
        "funds.Dividend": of_spare | {"currency": "RUB"},
        "funds.CorporateAction": of_spare | {"date": FAR},
        "statements.BrokerLayout": {"document": {"name": text(INSIDE), "sections": []}},
        "market.IndexValue": {"code": "INDEX"},
        "market.CurvePoint": {"currency": "USD", "country": "US"},
        "market.Quote": of_spare | {"venue": "MOEX"},
        "market.Price": of_spare | {"source": "BVAL"},
        "market.IndexedFace": of_spare,
        "market.BondDay": of_spare,
        "market.BoardDay": long_ago | {"venue": "MOEX", "board": "TQBR", "part": "A"},
        "market.Unpriced": of_spare | {"source": "BVAL"},
        "market.Ticker": of_spare | {"venue": "MOEX", "ticker": "OLD"},
        "market.VenueClosure": long_ago | {"venue": "MOEX"},
        "market.VenueDay": {"venue": "MOEX"},
        "market.FxRate": {"currency": "USD"},
        "market.RepoRate": of_spare,
        "market.Haircut": of_spare,
        "market.CountryPremium": {"country": "US"},
        "market.CalendarDay": long_ago | {"working": True},
        "feeds.Fetch": {"error": text(INSIDE), "replies": [reply]},
        "risk.Sanction": {"appraiser": put("risk.Appraiser", INSIDE), "measure": text(INSIDE)},
        "risk.CreditEvent": {"counterparty": stranger, "date": FAR, "source": text(INSIDE)},
        "risk.FinancialStatement": {"counterparty": stranger, "published_on": FAR},
    }.items():
        put(label, INSIDE, **values)
    put("feeds.Feed", INSIDE, address="http://127.0.0.1:1/")
    set_policy(None, reason=text(INSIDE))
