"""The trades and holdings of brokers' reports, and the work list of the trades that are not in the books yet."""

from typing import Any

from django import forms
from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from funds.ledger.kinds import AccountKind
from funds.models import Fund, Operation, Security
from funds.statements.brokers import services
from funds.statements.brokers.loose_ends import overdue, unknown_securities
from funds.statements.brokers.trades import DealKind
from funds.statements.models import Booking, BrokerHolding, BrokerTrade
from funds.statements.screens.payments import SHOWN_AT_ONCE, BookingState
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING, NOBODY, STAFF
from navsite.screens.actions import Action
from navsite.screens.columns import Column
from navsite.screens.forms import ActionForm, ReasonForm, as_id
from navsite.screens.registry import Menu, Request, page, panel, register
from navsite.screens.resources import Resource
from navsite.screens.way_back import returning
from navsite.text import Message

STATE = Column(
    "state", _("Status"), lambda row: BookingState.MATCHED if row.accounted else BookingState.OPEN, "state", "accounted"
)


class TradeForm(ActionForm):
    preface_template = "statements/obstacle.html"


class BookForm(TradeForm):
    security = forms.ModelChoiceField(
        Security.objects.all(),
        label=_("Security"),
        required=False,
        help_text=_("If blank, the one that the report names."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.row is not None and self.row.deal is DealKind.CURRENCY:
            self.fields["security"].widget = forms.HiddenInput()


class _DealChoice(forms.ModelChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        figures = {"day": obj.date, "quantity": obj.quantity or obj.to_amount, "amount": obj.amount, "name": obj}
        return str(Message("{day:date}, {quantity:n} for {amount:money}: {name}", **figures))


class LinkTradeForm(TradeForm):
    operation = _DealChoice(Operation.objects.all(), label=_("Operation"))
    with_commission = forms.BooleanField(
        label=_("Book the commission too"),
        required=False,
        help_text=_("Leave it if the commission is in the operation's amount, or was entered apart."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.row is not None:
            chooser: Any = self.fields["operation"]
            chooser.widget, chooser.empty_label = forms.RadioSelect(), None
            found = [operation.pk for operation in services.linkable(self.row)]
            chooser.queryset = Operation.objects.filter(pk__in=found)
            if not found:
                chooser.help_text = _("The journal has no such deal within a month that is still unlinked.")


def _waits(user: User, row: Any) -> bool:
    return not row.accounted


@register
class BrokerTrades(Resource):
    model, menu, order, writers = BrokerTrade, Menu.BOOKS, 66, NOBODY
    columns = ("date", "fund", "side", "name", "quantity", "price", "amount", "commission", "settle_date", STATE)
    shown = (
        *(STATE, "fund", "account", "number", "date", "side", "deal", "name", "isin", "ticker", "quantity", "price"),
        *("amount", "accrued", "dealt_account", "commission", "commission_account", "settle_date", "settled"),
        *("cancelled", "reported_on", "comment"),
    )
    search = ("number", "name", "isin", "ticker")
    filters = ("fund", "side", "date")
    shown_on = ("account",)
    empty_hint = _("Enter the contract's number on the card of the broker's account, then upload the broker's report.")
    actions = (
        Action("book", _("Book as a separate trade"), ACCOUNTING, services.book, BookForm, _waits, done=_("Recorded.")),
        Action(
            "link", _("Link to an operation"), ACCOUNTING, services.link, LinkTradeForm, _waits, done=_("Recorded.")
        ),
        Action(
            "set-aside",
            _("Set the trade aside"),
            ACCOUNTING,
            services.set_aside,
            ReasonForm,
            _waits,
            explanation=_("Nothing is booked, so the books may then differ from the broker's balances."),
            done=_("Recorded."),
        ),
        Action(
            "undo",
            _("Undo the matching"),
            ACCOUNTING,
            services.undo,
            ReasonForm,
            when=lambda user, row: row.bookings.filter(undone_at=None).exists(),
            explanation=_("Operations booked from this trade are reversed. Those that were typed in stay."),
        ),
        Action(
            "book-waiting",
            _("Book the waiting trades"),
            ACCOUNTING,
            services.book_again,
            on_list=True,
            done=_("The trades that can be booked now are booked."),
        ),
    )

    def rows(self, user: User) -> QuerySet[Any]:
        standing = Booking.standing().filter(trade=OuterRef("pk"), outdated=False)
        return super().rows(user).annotate(accounted=Exists(standing))

    def editable(self, user: User, row: Any) -> bool:
        return False

    def is_tab_of(self, parent: Any) -> bool:
        return parent.kind == AccountKind.BROKER


@register
class BrokerHoldings(Resource):
    model, menu, order = BrokerHolding, Menu.BOOKS, 68
    columns = ("date", "fund", "account", "name", "instrument", "quantity")
    fields = ("fund", "account", "date", "instrument", "name", "quantity")
    shown = (*fields, "added_by", "added_at", "upload", "reason", "superseded_at")
    search = ("name", "instrument")
    filters = ("fund", "date")
    empty_hint = _("They come with brokers' reports. The fund's card compares them with the books.")


@panel(BrokerTrade, "statements/trade.html")
def accounting(request: Request, trade: Any) -> dict[str, Any]:
    bookings = Booking.standing().filter(trade=trade).select_related("operation", "commission", "user")
    return {"trade": trade, "booking": bookings.first()}


@page("trades-to-book/", "trades-to-book", STAFF, title=_("Trades to book"), menu=Menu.BOOKS, order=65)
def to_book(request: Request) -> HttpResponse:
    funds, back = Fund.objects.for_user(request.user), request.get_full_path()
    if fund_id := as_id(request.GET.get("fund")):
        funds = funds.filter(pk=fund_id)
    ids = list(funds.values_list("pk", flat=True))
    waiting = BrokerTrade.waiting().filter(fund__in=ids).select_related("fund", "account").order_by("date", "pk")
    context = {
        "trades": waiting[:SHOWN_AT_ONCE],
        "count": waiting.count(),
        "unknown": [
            (one.instrument, [(label, returning(url, back)) for label, url in one.links()])
            for one in unknown_securities(ids)
        ],
        "overdue": overdue(BrokerTrade.objects.filter(fund__in=ids)).select_related("fund")[:SHOWN_AT_ONCE],
        "may_book": request.user.role in ACCOUNTING,
        "back": back,
    }
    return render(request, "statements/to_book.html", context)
