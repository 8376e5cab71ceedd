"""A fund with two quoted bonds, and the people who correct what stands behind them."""

from decimal import Decimal

from navsite.facts.services import save
from navsite.imports.services import import_files
from navsite.tables.sheets import Document
from tests import company
from tests.company import DAY
from tests.valuation.nav.closing import Office
from valuation.market.models import Quote

TABLES = {
    "securities": """code,name,kind,issuer,currency,face_value,issue_date
        B1,Облигация Первая,bond,BANK,RUB,1000,2021-01-01
        B2,Облигация Вторая,bond,BANK,RUB,1000,2021-01-01""",
    "bond_events": "security,date,kind\nB1,2025-01-01,redemption\nB2,2025-01-01,redemption",
    "quotes": """date,security,venue,trades,value,volume,low,high,close
        2021-09-30,B1,MOEX,50,9000000,9000,90,110,99
        2021-09-30,B2,MOEX,50,9000000,9000,90,110,95""",
    "operations": """fund,id,date,kind,security,quantity
        F,O1,2021-09-30,opening_holding,B1,100
        F,O2,2021-09-30,opening_holding,B2,100""",
}


class BondFund(Office):
    def __init__(self):
        super().__init__(company.fund(preset="fund-of-funds"))
        files = [Document(f"{name}.csv", text.replace("\n        ", "\n").encode()) for name, text in TABLES.items()]
        import_files(None, files, "")

    def quote(self, code="B1"):
        return Quote.current().get(security__code=code, date=DAY)

    def correct_close(self, user, close, reason, code="B1"):
        quote = self.quote(code)
        quote.close = Decimal(close)
        save(user, quote, reason)
