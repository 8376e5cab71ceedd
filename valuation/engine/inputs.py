"""Everything that a NAV depends on. Stored with it, so that it can be replayed."""

import datetime as dt

from funds.ledger.contracts import Contract, ContractChange, ContractFlow, RentForecast
from funds.ledger.events import FundEvent
from funds.ledger.operations import Operation
from funds.ledger.parties import Account, Counterparty, Fund, Letterhead
from funds.ledger.securities import BondEvent, CorporateAction, Dividend, IndexedFace, Security
from navsite.records import Record
from valuation.engine.facts import appraisals as appraisal
from valuation.engine.facts import history, market, risk
from valuation.engine.facts.brought_forward import BroughtForward
from valuation.engine.facts.portfolios import Portfolio


class Inputs(Record, kw_only=True):
    """A field that holds a table's rows has that table's name."""

    date: dt.date
    fund: Fund
    #: The ruleset version in force on the date, as JSON.
    ruleset: str
    #: For each confirmed year, its weekdays off and working weekend days.
    calendar: dict[int, tuple[dt.date, ...]]

    letterhead: Letterhead = Letterhead()
    counterparties: tuple[Counterparty, ...] = ()
    accounts: tuple[Account, ...] = ()
    operations: tuple[Operation, ...] = ()
    #: With it, `operations` and `contracts` lack the old ones whose detail cannot matter any more.
    brought_forward: BroughtForward | None = None

    securities: tuple[Security, ...] = ()
    bond_events: tuple[BondEvent, ...] = ()
    indexed_faces: tuple[IndexedFace, ...] = ()
    corporate_actions: tuple[CorporateAction, ...] = ()
    dividends: tuple[Dividend, ...] = ()
    appraisers: tuple[appraisal.Appraiser, ...] = ()
    sanctions: tuple[appraisal.Sanction, ...] = ()
    appraisals: tuple[appraisal.Appraisal, ...] = ()
    analogues: tuple[appraisal.Analogue, ...] = ()

    contracts: tuple[Contract, ...] = ()
    contract_flows: tuple[ContractFlow, ...] = ()
    contract_changes: tuple[ContractChange, ...] = ()
    rent_forecasts: tuple[RentForecast, ...] = ()

    quotes: tuple[market.Quote, ...] = ()
    listings: tuple[market.Listing, ...] = ()
    venue_days: tuple[market.VenueDay, ...] = ()
    venue_closures: tuple[market.VenueClosure, ...] = ()
    prices: tuple[market.Price, ...] = ()
    unpriced: tuple[market.Unpriced, ...] = ()
    #: Without it, a venue's loaded day covers every security, and a source's absent price does not exist.
    coverage: market.Coverage | None = None
    bond_days: tuple[market.BondDay, ...] = ()
    indices: tuple[market.IndexValue, ...] = ()
    gcurve: tuple[market.GCurve, ...] = ()
    curve_points: tuple[market.CurvePoint, ...] = ()
    fx_rates: tuple[market.FxRate, ...] = ()
    key_rate: tuple[market.KeyRate, ...] = ()
    bank_rates: tuple[market.BankRate, ...] = ()
    repo_rates: tuple[market.RepoRate, ...] = ()
    country_premiums: tuple[market.CountryPremium, ...] = ()
    ratings: tuple[market.Rating, ...] = ()
    haircuts: tuple[market.Haircut, ...] = ()
    default_rates: tuple[market.DefaultRate, ...] = ()

    credit_events: tuple[risk.CreditEvent, ...] = ()
    financial_statements: tuple[risk.FinancialStatement, ...] = ()
    collateral: tuple[risk.Collateral, ...] = ()
    judgements: tuple[risk.Judgement, ...] = ()
    special_control: tuple[risk.SpecialControl, ...] = ()

    fund_events: tuple[FundEvent, ...] = ()
    fee_rates: tuple[history.FeeRate, ...] = ()
    fixed_fees: tuple[history.FixedFee, ...] = ()
    performance_fees: tuple[history.PerformanceFee, ...] = ()
    fee_caps: tuple[history.FeeCap, ...] = ()
    opening_fees: tuple[history.OpeningFee, ...] = ()
    #: Set where an earlier ruleset version had other NAV dates: the day from which these have applied.
    nav_dates_since: dt.date | None = None
    #: This year's NAVs before the date, and the last one before this year; oldest first.
    earlier_navs: tuple[history.EarlierNav, ...] = ()
    carried: history.Carried | None = None
    #: For a pension fund as a whole: its portfolios' NAVs of the same date.
    portfolios: tuple[Portfolio, ...] = ()
