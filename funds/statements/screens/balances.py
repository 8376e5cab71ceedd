"""The balances that banks, custodians and registrars state, beside the books."""

from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from funds.models import Fund
from funds.statements import checks
from funds.statements.models import AccountBalance, CustodyBalance, RegisterBalance
from navsite.people.models import User
from navsite.people.roles import STAFF
from navsite.screens.columns import Column
from navsite.screens.forms import chosen_day
from navsite.screens.registry import Menu, Request, register
from navsite.screens.resources import Resource
from navsite.screens.tabs import tab_page
from navsite.text import N_, Labelled

FAULTS_SHOWN = 20


class BalanceState(Labelled):
    AGREED = "agreed", N_("Agrees with the books")
    DIFFERS = "disputed", N_("Differs from the books")

    @classmethod
    def of(cls, agrees: bool) -> "BalanceState":
        return cls.AGREED if agrees else cls.DIFFERS


class _Stated(Resource):
    menu = Menu.BOOKS
    filters = ("fund", "date")

    def __init__(self) -> None:
        super().__init__()
        worked_out = [column for column in self.columns if isinstance(column, Column)]
        self.shown = [*self.fields, *worked_out, "added_by", "added_at", "upload", "reason", "superseded_at"]


def _books(style: str) -> Column:
    return Column("books", _("In the books"), lambda row: row.books, style)


@register
class AccountBalances(_Stated):
    model, order = AccountBalance, 67
    columns = (
        *("date", "fund", "account", "closing", _books("money")),
        Column(
            "state",
            _("Status"),
            lambda row: None if row.before_books else BalanceState.of(row.closing - row.books in (0, row.untaken)),
            "state",
        ),
        Column("fault", _("Turnovers"), checks.documents_fault),
    )
    shown_on = named_with = ("account",)
    empty_hint = _("They come with bank statements and brokers' reports, and can be typed in or loaded from a table.")

    def rows(self, user: User) -> QuerySet[Any]:
        return checks.with_documents(checks.with_cash(super().rows(user)))


@register
class CustodyBalances(_Stated):
    model, order = CustodyBalance, 68
    columns = ("date", "fund", "security", "security__isin", "quantity", "section")
    named_with = ("security",)
    empty_hint = _("Load the custodian's statement as a table. The fund's card compares it with the books.")


@register
class RegisterBalances(_Stated):
    model, order = RegisterBalance, 69
    columns = (
        *("date", "fund", "units", _books("n")),
        Column("state", _("Status"), lambda row: BalanceState.of(row.books == row.units), "state"),
    )
    named_with = ("fund",)

    def rows(self, user: User) -> QuerySet[Any]:
        return checks.with_units(super().rows(user))


@tab_page(Fund, "statements", _("Outside statements"), "statements/fund.html", STAFF, order=17)
def statements(request: Request, fund: Fund) -> dict[str, Any]:
    form, day = chosen_day(request.GET)
    found = sorted(checks.checks([fund.pk], day), key=lambda check: check.agrees)
    stated = AccountBalance.current().filter(fund=fund, date__lte=day, start__isnull=False).select_related("account")
    faults = [(row, fault) for row in checks.with_documents(stated)[:400] if (fault := checks.documents_fault(row))]
    return {
        "form": form,
        "may_load": request.user.role in AccountBalance.writers,
        "checks": [(check, BalanceState.of(check.agrees)) for check in found],
        "waiting": checks.unmatched_payments([fund.pk], day).get(fund.pk),
        "trades": checks.waiting_trades([fund.pk], day).get(fund.pk),
        "faults": faults[:FAULTS_SHOWN],
    }
