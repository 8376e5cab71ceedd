"""A pension fund's reserves: a portfolio in trust, and one that it places itself."""

from demo.books.base import BANK, BROKER, MILLION, Books, Shelf, Terms
from demo.parties import MANAGER
from demo.tables import Row

PENSION, IN_TRUST, OWN = "NPF", "NPF-DU", "NPF-SAM"
_RULES: Row = {"kind": "pension", "ruleset": "pension-reserves"}


def add_pension_fund(shelf: Shelf) -> None:
    Books(shelf, PENSION, Terms(), name="НПФ «Жили-были», пенсионные резервы", **_RULES)
    name = "НПФ «Жили-были», портфель в управлении"
    _add_portfolio_in_trust(Books(shelf, IN_TRUST, Terms(), name=name, parent=PENSION, manager=MANAGER, **_RULES))
    name = "НПФ «Жили-были», самостоятельное размещение"
    _add_own_portfolio(Books(shelf, OWN, Terms(), name=name, parent=PENSION, **_RULES))


def _add_portfolio_in_trust(books: Books) -> None:
    when = books.when
    books.account(BANK, "LUKOBANK", 64_270_881.09)
    books.account(BROKER, "BROKER", 22_915_340.71)
    books.hold({"GOS-901": 140_000, "GOS-902": 150_000, "GOS-903": 145_000, "GORN-01": 130_000, "MEDG-02": 125_000})
    books.hold({"SKAT-03": 120_000, "BLUD-01": 110_000, "BERN-01": 95_000, "SAPG-05": 60_000, "ZAMR-USD": 900})
    books.hold({"KTZH-SUB": 40_000, "BUYN-SUB": 25_000, "GORN": 260_000, "MEDG": 48_000, "KLAD": 9_000})
    books.trade("buy", "MEDG-02", 8_000, when.back(3))
    books.book("derivative_sell", when.back(3), security="GORN-F", quantity=400)
    books.book("collateral_posted", when.back(3), 2_300_000, account=BROKER, security="GORN-F")
    books.book("fee_invoice", when.back(2), 735_000, recipient="manager")


def _add_own_portfolio(books: Books) -> None:
    when = books.when
    books.account(BANK, "KITEZHBANK", 27_604_519.85)
    books.placed("ДЕП-31", "deposit", "LUKOBANK", 180 * MILLION, (100, 80), rate=13.8)
    books.placed("ДЕП-32", "deposit", "KITEZHBANK", 140 * MILLION, (230, 500), rate=14.4)
    books.hold({"GOS-903": 45_000, "MEDG-02": 40_000, "PECH": 10_000})
    books.book("pension_contribution", when.back(2), 4_180_000, account=BANK)
    books.book("pension_payment", when.back(1), 2_935_400, account=BANK)
    books.contract("ДКП-2", "receivable", "AVOS", 1_350_000, when.ago(200), end=when.ago(170), purpose="trade")
