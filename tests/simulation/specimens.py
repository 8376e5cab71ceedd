"""Small books in which the columns matter that no healthy fund's life needs."""

import datetime as dt
from functools import cache

from navsite.imports.catalogue import importers
from simulation.columns.search import Specimen
from tests.shared import CASES
from tests.valuation.engine.tiny import FF, MM, OB, PR, RE, rows

DAY = dt.date(2021, 9, 30)
_STUDIES = ("gcurve", "default_rates", "key_rate", "bank_rates", "fx_rates")


def typed(table, text):
    fields = importers()[table].fields

    def read(column, cell):
        field = fields.get(column)
        return cell if field is None or field.is_relation else field.to_python({"yes": True}.get(cell, cell))

    return [{column: read(column, cell) for column, cell in row.items()} for row in rows(text)]


@cache
def _of_case(name, table):
    return typed(table, (CASES / name / "tables" / f"{table}.csv").read_text("utf-8"))


def case(name, fund, about):
    """One fund of a worked case."""
    tables = {path.stem: _of_case(name, path.stem) for path in sorted((CASES / name / "tables").glob("*.csv"))}
    tables = {table: [row for row in found if row.get("fund", fund) == fund] for table, found in tables.items()}
    tables["funds"] = [row for row in tables["funds"] if row["code"] == fund]
    return Specimen(tables, [DAY], about.split())


def book(preset, also="", formed_on=DAY, **given):
    """A fund with a rouble account, a worked case's rates, and these rows. It is tried for them, and for `also`."""
    tables = {
        "funds": f"code,name,kind,ruleset,formed_on,first_nav_date\nF,F,closed,{preset},{formed_on},{DAY}",
        "counterparties": "code,name,kind,country,revenue\nBANK,Bank,bank,RU\nCO,Company,company,RU,9000000000",
        "accounts": "code,kind,counterparty,currency\nRUB,bank,BANK,RUB",
        "operations": f"id,date,kind,account,amount\nCASH,{formed_on},opening_cash,RUB,100000000",
    }
    tables = {table: typed(table, text) for table, text in tables.items()}
    tables |= {table: _of_case("credit-risk", table) for table in _STUDIES}
    for table, text in given.items():
        tables[table] = [*tables.get(table, ()), *typed(table, text)]
    return Specimen(tables, [DAY], [*given, *also.split()])


def _fees():
    yield book(
        RE,
        "funds",
        formed_on="2021-07-30",
        calendar="date,working\n2021-09-25,yes",
        fund_events="date,kind\n2021-09-28,termination",
        earlier_navs="date,nav\n2021-07-30,100000000\n2021-08-31,100000000\n2021-09-28,100000000",
        opening_fees="date,recipient,accrued,reserve,payable\n2021-09-28,manager,100,0,900\n2021-09-28,auditor,0,0,0",
        fee_rates="recipient,date,rate\nmanager,2021-09-01,2",
        fixed_fees="recipient,date,amount,period\nauditor,2021-09-01,90000,year",
        fee_caps="kind,date,rate\nexpenses,2021-01-01,0.01",
        operations="""
            id, date,       kind,             account, recipient, amount
            1,  2021-09-30, fee_invoice,      ,        registrar, 700
            2,  2021-09-30, fee_payment,      RUB,     manager,   100
            3,  2021-09-28, opening_expenses, ,        ,          90000
            4,  2021-08-02, disallowed_expense, RUB,   ,          500""",
    )
    yield book(FF, "funds", fee_rates="recipient,date,rate\nmanager,2021-09-01,2")
    yield book(
        RE,
        "funds",
        formed_on="2021-07-30",
        credit_events="counterparty,date,kind\nCO,2021-09-01,bankruptcy",
        operations="id,date,kind,account,amount\n1,2021-08-02,disallowed_expense,RUB,500",
    )
    yield book(RE, formed_on="2021-08-02", performance_fees="period_end,amount\n2021-08-31,5000")


def _securities():
    yield book(
        FF,
        "fx_rates",
        formed_on="2021-09-01",
        securities="""
            code, name, kind,  issuer, currency, face_value, issue_date, indexed
            B,    B,    bond,  CO,     RUB,      1000,       2021-06-01, yes
            S,    S,    share, CO,     USD
            N,    N,    share, CO,     USD
            P,    P,    share, CO,     RUB,      ,           2021-09-20""",
        bond_events="security,date,kind,amount,rate\nB,2021-12-01,coupon,,8\nB,2021-12-01,redemption",
        indexed_faces="date,security,face_value\n2021-09-30,B,1010",
        corporate_actions="""
            security, date,       kind,     old_quantity, new_quantity, new_security, share
            S,        2021-09-30, spin_off, 1,            2,            N,            30""",
        prices="date,security,source,price\n2021-09-30,B,NSD,99",
        quotes="date,security,venue,close\n2021-09-29,S,MOEX,10\n2021-09-30,S,MOEX,9",
        dividends="security,record_date,amount,currency,declared_on\nS,2021-09-28,1,USD,2021-09-29",
        operations="""
            id, date,       kind,            security, quantity, account, amount
            1,  2021-09-01, opening_holding, B,        100
            2,  2021-09-01, opening_holding, S,        100
            3,  2021-09-20, buy,             P,        100,      RUB,     9000
            4,  2021-09-24, buy,             P,        100,      RUB,     9900""",
    )
    yield book(
        OB,
        formed_on="2021-09-01",
        counterparties="code,name,kind,country\nUS,US,company,US",
        securities="""
            code, name, kind,  issuer, currency, issue_size, venues
            BIG,  BIG,  share, CO,     RUB,      100
            S,    S,    share, US,     USD
            L,    L,    share, CO,     RUB,      ,           MOEX""",
        prices="date,security,source,price\n2021-09-30,BIG,NSD,99\n2021-09-30,S,NSD,10",
        venue_days="venue,date\nMOEX,2021-09-29",
        venue_closures="venue,date\nMOEX,2021-09-30",
        dividends="security,record_date,amount,currency,ex_date\nS,2021-10-01,1,USD,2021-09-30",
        operations="""
            id, date,       kind,            security, quantity
            1,  2021-09-01, opening_holding, BIG,      50
            2,  2021-09-01, opening_holding, S,        100
            3,  2021-09-01, opening_holding, L,        100""",
    )
    yield book(
        PR,
        formed_on="2021-09-01",
        securities="""
            code, name, kind,   issuer, currency, multiplier, expires_on, ineligible
            F,    F,    future, CO,     RUB,      10,         2021-10-15
            O,    O,    option, CO,     RUB,      10,         2021-10-15
            S,    S,    share,  CO,     RUB
            X,    X,    share,  CO,     RUB,      ,           ,           yes""",
        quotes="""
            date, security, venue, close, market_price2, bid, offer, clearing_price, trades, value, \
                negotiated_trades, negotiated_value
            2021-09-30, F, MOEX, 100, ,    ,   ,    90
            2021-09-30, S, MOEX, 100, 100, 99, 101, ,   5, 600000, 5, 600000""",
        operations="""
            id, date,       kind,            security, quantity, amount, acquired_on
            1,  2021-09-01, derivative_buy,  F,        5
            2,  2021-09-01, derivative_buy,  O,        7
            3,  2021-09-01, opening_holding, S,        100
            4,  2021-09-01, opening_holding, X,        100,      900,    2021-08-02""",
    )
    yield book(
        PR,
        securities="code,name,kind,issuer,currency,issue_size\nM,M,mortgage_certificate,CO,RUB,100000",
        quotes="""
            date,       security, venue, market_price2, bid, offer, trades, volume, negotiated_volume
            2021-09-30, M,        MOEX,  100,           99,  101,   10,     60,     60""",
        operations="id,date,kind,security,quantity\n1,2021-09-30,opening_holding,M,5",
    )
    yield book(
        MM,
        formed_on="2021-09-01",
        securities="""
            code, name, kind,                issuer, currency, underlying, face_value
            S,    S,    share,               CO,     RUB
            R,    R,    receipt,             CO,     RUB,      S
            C,    C,    deposit_certificate, BANK,   RUB,      ,           1000""",
        bond_events="security,date,kind,amount\nC,2021-12-01,redemption,1000",
        prices="date,security,source,price\n2021-09-30,S,BGN,99\n2021-09-30,R,BGN,10",
        operations="""
            id, date,       kind,            security, quantity, amount, acquired_on
            1,  2021-09-01, opening_holding, R,        5
            2,  2021-09-01, opening_holding, C,        100,      97000,  2021-08-02""",
    )
    yield book(
        OB,
        "gcurve",
        counterparties="code,name,kind,country\nSTATE,State,state,RU",
        securities="""
            code, name, kind,  issuer, currency, face_value, issue_date, venues
            P,    P,    bond,  STATE,  RUB,      1000,       2021-06-01, MOEX
            U,    U,    bond,  STATE,  USD,      1000,       2021-06-01, MOEX
            V,    V,    bond,  STATE,  USD,      1000,       2021-06-01, MOEX
            Q,    Q,    bond,  STATE,  RUB,      1000,       2021-06-01, MOEX
            A,    A,    share, CO,     RUB
            S,    S,    share, CO,     RUB""",
        bond_events="""
            security, date,       kind,       amount, rate
            P,        2021-12-01, coupon,     40,     8
            P,        2021-12-01, offer
            P,        2022-06-01, coupon,     40,     8
            V,        2021-12-01, coupon,     40,     8
            V,        2021-12-01, redemption
            Q,        2021-12-01, coupon,     40,     8
            U,        2021-12-01, coupon,     40,     8
            U,        2021-12-01, redemption""",
        curve_points="date,currency,country,years,rate\n2021-09-30,USD,RU,1,1\n2021-09-30,USD,RU,2,2",
        quotes="""
            date,       security, venue, close, volume, trades, value
            2021-09-30, S,        MOEX,  10,    900000, 50,     9000000
            2021-09-30, V,        MOEX,  99,    900000, 50,     9000000""",
        venue_days="venue,date\n" + "\n".join(f"MOEX,2021-09-{day}" for day in range(10, 30)),
        operations="""
            id, date,       kind,            security, quantity
            1,  2021-09-30, opening_holding, P,        5
            2,  2021-09-30, opening_holding, U,        5
            3,  2021-09-30, opening_holding, A,        5
            4,  2021-09-30, opening_holding, Q,        5""",
        analogues="security,analogue\nU,V",
    )
    yield book(
        RE,
        securities="code,name,kind,issuer,currency,face_value,issue_date\nB,B,bond,CO,RUB,1000,2021-06-01",
        bond_events="security,date,kind,amount,rate\nB,2021-12-01,coupon,40,8\nB,2021-12-01,redemption",
        prices="date,security,source,price,method\n2021-09-30,B,NSD,99,1",
        bond_days="date,security,accrued,face_value,currency\n2021-09-30,B,26.52,1000,RUB",
        contracts="code,kind,currency,start,amount\nHOUSE,property,RUB,2021-09-30,1",
        appraisers="code,name,practising_since\nA,A,2018-06-01\nZ,Z,2010-06-01",
        sanctions="appraiser,date\nZ,2021-01-11\nZ,2019-10-01",
        appraisals="""
            subject, valued_on,  received_on, value, appraiser
            HOUSE,   2021-09-01, 2021-09-02,  500,   A
            HOUSE,   2021-09-20, 2021-09-21,  900,   Z""",
        operations="id,date,kind,security,quantity\n1,2021-09-30,opening_holding,B,5",
    )


def _exchange_figures():
    """A dollar bond whose accrued coupon, 26.52, the exchange gives in roubles at an earlier day's rate."""
    rate = next(row["rate"] for row in _of_case("credit-risk", "fx_rates") if row["currency"] == "USD")
    yield book(
        RE,
        securities="code,name,kind,issuer,currency,face_value,issue_date\nB,B,bond,CO,USD,1000,2021-06-01",
        bond_events="security,date,kind,amount,rate\nB,2021-12-01,coupon,40,8\nB,2021-12-01,redemption",
        prices="date,security,source,price\n2021-09-30,B,BGN,99",
        bond_days=f"date,security,accrued,currency,converted_on\n2021-09-30,B,{rate * 2652 / 100},RUB,2021-08-21",
        operations="id,date,kind,security,quantity\n1,2021-09-30,opening_holding,B,5",
    )


def _credit():
    yield book(
        OB,
        "default_rates gcurve",
        formed_on="2021-09-01",
        counterparties="""
            code, name, kind, country, bik, group, spv_of, revenue_undisclosed, approved_insurer, revenue, okved
            WEAK,   W, bank,    RU, 044525001, G
            BROKER, B, broker,  RU, ,          ,  ,   yes
            SISTER, S, company, RU, ,          G, ,   yes, ,    9000000000
            SPV,    V, company, RU, ,          ,  CO, yes
            INS,    I, company, RU, ,          ,  ,   yes, yes
            CUT,    C, company, RU
            SMALL,  M, company, RU, ,          ,  ,   ,    ,    1000000,    47.11""",
        accounts="code,kind,counterparty,currency,bank_bik\nAT,broker,BROKER,RUB,044525001",
        credit_events="""
            counterparty, date,       kind,              ended_on
            WEAK,         2021-09-06, default_published
            SMALL,        2021-09-06, spread_jump,       2021-09-28""",
        ratings="""
            subject, agency,    date,       rating, outlook
            CUT,     EXPERT_RA, 2019-10-31, ruA+
            CUT,     EXPERT_RA, 2020-09-01, ruA,    negative""",
        financial_statements="""
            counterparty, period_end, months, published_on, net_assets, revenue,    prior_revenue
            CO,           2020-12-31, 12,     2021-03-30,   5,          9000000000, 10000000000
            CO,           2021-06-30, 6,      2021-09-29,   -5,         9000000000
            SMALL,        2020-12-31, 12,     2021-03-30,   5,          1000000""",
        securities="code,name,kind,issuer,currency\nS,S,share,BANK,RUB\nT,T,share,BANK,RUB",
        prices="date,security,source,price\n2021-09-30,S,NSD,99",
        haircuts="date,security,discount\n2021-09-29,S,20",
        contracts="""
            code, kind,       counterparty, currency, start,      end,        amount,  purpose
            A,    loan,       SISTER,       RUB,      2021-09-01, 2022-08-01, 1000000
            B,    receivable, SPV,          RUB,      2021-09-01, 2022-08-01, 1000000, other
            C,    receivable, CUT,          RUB,      2021-09-01, 2022-08-01, 1000000, other
            D,    receivable, SMALL,        RUB,      2021-09-01, 2022-08-01, 1000000, other
            E,    deposit,    CO,           RUB,      2021-09-01, 2022-08-01, 1000000
            G,    receivable, CO,           RUB,      2021-09-01, 2022-08-01, 1000000, other""",
        collateral="""
            contract, kind,       value,  provider, security, quantity
            B,        insurance,  300000, INS
            C,        securities, 1,      ,         S,        3000
            D,        guarantee,  500000, CUT""",
        operations="""
            id, date,       kind,         account, contract, amount
            1,  2021-09-01, opening_cash, AT,      ,         5000
            2,  2021-09-01, pay,          RUB,     A,        1000000
            3,  2021-09-01, pay,          RUB,     E,        1000000""",
    )


def _contracts():
    yield book(
        OB,
        "key_rate bank_rates",
        formed_on="2021-07-01",
        counterparties="code,name,kind,country\nFAR,Far,bank,KZ",
        accounts="code,kind,counterparty,currency\nUSD,bank,BANK,USD",
        country_premiums="date,country,premium\n2021-09-01,KZ,3\n2021-09-01,RU,2",
        curve_points="date,currency,country,years,rate\n2021-09-30,USD,US,1,1\n2021-09-30,USD,US,2,2",
        securities="code,name,kind,issuer,currency\nS,S,share,BANK,RUB\nT,T,share,BANK,RUB",
        repo_rates="date,security,days_from,days_to,low,high,last\n2021-09-30,S,20,22,5,6,5.5",
        contracts="""
            code, kind, counterparty, currency, start, end, amount, rate, security, quantity, on_exchange
            D,    deposit,      FAR,          RUB,      2021-09-01, 2023-08-01, 1000000, 1
            U,    receivable,   CO,           USD,      2021-09-01, 2023-01-09, 1000000
            R,    repo,         BANK,         RUB,      2021-09-20, 2021-10-11, 1000000, 4,    S,        10,       yes
            V,    reverse_repo, BANK,         RUB,      2021-09-20, 2021-10-11, 1000000, 7,    S,        10,       yes
            W,    reverse_repo, CO,           RUB,      2021-09-20, 2022-03-11, 1000000, 7
            P,    payable,      CO,           RUB,      2021-09-01, 2023-01-09, 1000000""",
        operations="""
            id, date,       kind,    account, contract, amount
            1,  2021-09-01, pay,     RUB,     D,        1000000
            2,  2021-09-20, receive, RUB,     R,        1000000
            3,  2021-09-20, pay,     RUB,     V,        1000000
            4,  2021-09-20, pay,     RUB,     W,        1000000""",
        contract_changes="contract,date,end\nP,2021-09-29,2023-06-01",
    )
    yield book(
        OB,
        formed_on="2021-09-01",
        counterparties="code,name,kind,country,revenue\nGONE,G,company,RU\nILL,I,company,RU,9000000000",
        credit_events="counterparty,date,kind\nGONE,2021-09-20,liquidation\nILL,2021-09-20,default_published",
        securities="""
            code, name, kind,  issuer, currency, face_value, issue_date
            S,    S,    share, CO,     RUB
            B,    B,    bond,  CO,     USD,      1000,       2021-06-01""",
        bond_events="security,date,kind,amount\nB,2021-09-28,coupon,40\nB,2021-09-28,redemption,1000",
        dividends="security,record_date,amount,currency\nS,2021-09-28,1,USD",
        prices="date,security,source,price\n2021-09-30,S,NSD,100",
        haircuts="date,security,discount\n2021-09-29,S,20",
        contracts="""
            code, kind,            counterparty, currency, start,      end,        amount, rate, security, quantity
            P,    payable,         GONE,         RUB,      2021-09-01, 2021-12-31, 1000
            L,    lease,           GONE,         RUB,      2021-09-01, 2021-12-31, 1000,   9
            T,    tenancy,         ILL,          RUB,      2021-09-01, 2021-12-31, 1000
            E,    securities_lent, GONE,         RUB,      2021-09-01, 2021-12-31, 90000,  9,    S,        10
            R,    reverse_repo,    ILL,          RUB,      2021-09-01, 2021-12-31, 90000,  9,    S,        10""",
        operations="""
            id, date,       kind,            account, security, quantity, amount, settle_date, counterparty, contract
            1,  2021-09-01, opening_holding, ,        S,        100
            2,  2021-09-01, opening_holding, ,        B,        100
            3,  2021-09-29, buy,             RUB,     S,        10,       900,    2021-10-04,  ILL
            4,  2021-09-13, sell,            RUB,     S,        10,       1900,   2021-10-04,  CO
            9,  2021-09-13, buy,             RUB,     S,        10,       900,    2021-10-04,  CO
            5,  2021-09-29, dividend,        RUB,     S,        ,         500
            6,  2021-09-29, redemption,      RUB,     B,        ,         500
            7,  2021-09-29, coupon,          RUB,     B,        ,         500
            8,  2021-09-01, pay,             RUB,     ,         ,         90000,  ,            ,             R""",
    )
    yield book(
        RE,
        formed_on="2020-07-01",
        contracts="""
            code, kind,    counterparty, currency, start,      end,        amount, rent_unset_from, in_advance
            T,    tenancy, CO,           RUB,      2021-09-01, 2022-08-31, 1000,   2021-09-01
            U,    tenancy, CO,           RUB,      2021-09-01, 2022-08-31, 1000,   2021-09-01
            I,    tenancy, BANK,         RUB,      2020-09-01, 2022-08-31, 1000""",
        rent_forecasts="""
            contract, date,       year, annual_rent, asset_value, multiplier
            T,        2021-09-01, 2021, 24000
            T,        2021-09-29, 2021, 36000
            U,        2021-09-01, ,     ,            900000,      9""",
        operations="id,date,kind,account,contract,amount\n1,2020-09-01,receive,RUB,I,20000",
    )


def specimens():
    for area in (_fees, _securities, _exchange_figures, _credit, _contracts):
        yield from area()
    yield case("securities", "OB", "securities quotes prices indices ratings analogues")
