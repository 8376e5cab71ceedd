"""Two small stored funds for the risk desk, loaded as a user would load them."""

import datetime as dt

from funds.models import Counterparty, Fund, Security
from navsite.dates import days
from navsite.imports.services import import_files
from navsite.tables.sheets import Document
from tests.company import DAY
from tests.valuation.engine.credit.debtors import FLAT
from valuation.desk import judgements
from valuation.nav.calculation import calculate
from valuation.risk.models import Judgement
from valuation.risk.models.decided import Minutes

MINUTES = Minutes("7", DAY)
TEXTS = {"grounds": "Снижение рейтинга", "reasoning": "Причина техническая", "sources": "Пресс-релиз"}


def load(**tables):
    files = (
        "\n".join(",".join(map(str.strip, row.split(","))) for row in text.strip().splitlines())
        for text in tables.values()
    )
    return import_files(
        None, [Document(f"{name}.csv", text.encode()) for name, text in zip(tables, files, strict=True)]
    )


def lender(code="RE"):
    """It has lent 1,000,000 for a year to `D`, which was downgraded: worth 970,000, or 980,000 if that is no sign."""
    load(
        counterparties="""
            code, name, kind, revenue
            BANK, Банк, bank,
            DEPO, Депозитарий, company,
            D, Заёмщик, company, 9000000000""",
        funds=f"code,name,kind,ruleset,formed_on,depositary\n{code},Фонд {code},closed,closed-real-estate,{DAY},DEPO",
        accounts=f"fund,code,kind,counterparty,currency\n{code},RUB,bank,BANK,RUB",
        contracts=f"fund,code,kind,counterparty,currency,start,end,amount\n{code},L,loan,D,RUB,{DAY},2022-09-30,1000000",
        operations=f"""
            fund, id, date, kind, account, amount, quantity, contract
            {code}, 1, {DAY}, opening_cash, RUB, 2030000, ,
            {code}, 2, {DAY}, opening_units, , , 1000,
            {code}, 3, {DAY}, pay, RUB, 1000000, , L""",
        ratings="subject,agency,date,rating\nD,EXPERT_RA,2019-01-10,ruA+\nD,EXPERT_RA,2021-09-27,ruA",
        default_rates="agency,date,rating,pd\nEXPERT_RA,2021-02-02,ruA,2\nEXPERT_RA,2021-02-02,ruA-,3",
        gcurve=FLAT.format(DAY),
    )
    return Fund.objects.get(code=code)


def pension_fund():
    """It holds 100 of an unquoted subordinated bond `B` with no coupons, which a vendor prices at 90%."""
    load(
        counterparties="code,name,kind\nBANK,Банк,bank\nI,Эмитент,company",
        securities="code,name,kind,issuer,currency,face_value,isin,subordinated\nB,Облигация,bond,I,USD,1000,RU000A0JX0J2,true",
        bond_events="security,date,kind\nB,2030-01-15,redemption",
        funds=f"code,name,kind,ruleset,formed_on\nPR,Резервы,pension,pension-reserves,{DAY}",
        accounts="fund,code,kind,counterparty,currency\nPR,RUB,bank,BANK,RUB",
        operations=f"""
            fund, id, date, kind, account, amount, quantity, security
            PR, 1, {DAY}, opening_cash, RUB, 100000000, ,
            PR, 2, {DAY}, opening_holding, , , 100, B""",
        prices=f"date,security,source,price,score\n{DAY},B,BVAL,90,6",
        fx_rates="date,currency,rate\n" + "\n".join(f"{day},USD,10" for day in days(DAY, dt.date(2021, 10, 5))),
    )
    return Fund.objects.get(code="PR"), Security.objects.get(code="B")


def line(fund, key="contract:L", date=DAY):
    return next(row for row in calculate(None, fund, date).result.lines if row.key == key)


def drafted(author, **fields):
    """By default it dismisses the downgrade of `D`."""
    if "kind" not in fields:
        fields |= {"kind": "dismiss_sign", "sign": "downgrade", "counterparty": Counterparty.objects.get(code="D")}
    return judgements.save_draft(author, Judgement(**TEXTS | {"starts_on": DAY} | fields))


def submitted(author, **fields):
    return judgements.submit(author, drafted(author, **fields))
