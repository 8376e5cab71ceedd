"""A row of securities or risk that no rules could use is refused, with its cause."""

import pytest

from navsite.text import Refusal
from tests import company
from tests.valuation.nav.test_securities import load

pytestmark = pytest.mark.django_db

SECURITY = "code,name,kind,issuer,currency,{}\nZ,Z,{},ISSUER,RUB,{}".format
ACTIONS = "security,date,kind,old_quantity,new_quantity,new_security,share\n"
REFUSED = [
    ("securities", SECURITY("indexed", "share", "yes"), "does not take it"),
    ("securities", SECURITY("multiplier", "receipt", 2), "receipt holds"),
    ("securities", SECURITY("placement_price", "share", 5), "from the issue date"),
    ("securities", "code,name,kind,issuer,currency\nB,B,share,ISSUER,RUB", "has a schedule"),
    ("bond_events", "security,date,kind,rate\nB,2023-01-01,redemption,5", "Only a coupon has a rate"),
    ("bond_events", "security,date,kind,fixed_on\nB,2023-01-01,coupon,2022-01-01", "an amount or a rate"),
    ("bond_events", "security,date,kind,rate,fixed_on\nB,2023-01-01,coupon,5,2023-01-02", "is fixed by the day"),
    ("dividends", "security,record_date,amount,currency\nFUT,2021-10-01,1,RUB", "A derivative has no"),
    ("corporate_actions", ACTIONS + "FUT,2021-10-01,split,1,2,,", "A derivative has no"),
    ("corporate_actions", ACTIONS + "B,2021-10-01,split,1,2,,", "keeps its face"),
    ("corporate_actions", ACTIONS + "S,2021-10-01,merger,1,2,B,\nS,2021-10-01,division,1,2,N,50", "exchanged twice"),
    ("analogues", "fund,security,analogue\nF,S,B", "a debt security"),
    ("appraisals", "fund,subject,valued_on,received_on,value,appraiser\nF,P,2021-09-01,2021-09-01,1,A", "Of contracts"),
    ("collateral", "fund,contract,kind,value\nF,P,residential,1", "owed to the fund"),
    ("collateral", "fund,contract,kind,value,provider,backs\nF,R,guarantee,1,BANK,BANK", "secure itself"),
]


def test_rows_that_valuation_would_ignore_are_refused():
    company.fund()
    for code, kind in (("S", "share"), ("N", "share"), ("B", "bond"), ("FUT", "future")):
        company.security(code, kind)
    load(
        bond_events="security,date,kind\nB,2024-01-01,redemption",
        appraisers="code,name,practising_since\nA,A,2010-01-01",
        contracts="""fund,code,kind,currency,start,amount,counterparty
            F,P,payable,RUB,2021-09-30,1,ISSUER
            F,R,receivable,RUB,2021-09-30,1,ISSUER""",
        corporate_actions=ACTIONS + "N,2021-11-01,division,1,2,B,50\nN,2021-11-01,division,1,2,S,50",
    )
    for table, text, cause in REFUSED:
        with pytest.raises(Refusal, match=cause):
            load(**{table: text})
