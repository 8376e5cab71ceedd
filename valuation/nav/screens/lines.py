"""A line opened to its reasons."""

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render

from funds.models import Account, Contract, Counterparty, Security
from navsite.screens.heading import Link
from navsite.screens.registry import Request, page
from valuation.nav.models import Nav
from valuation.nav.presenting import method_name, title
from valuation.nav.screens.navs import READERS
from valuation.nav.screens.portfolios import in_its_portfolio
from valuation.risk.models import Judgement


@page("navs/<int:pk>/line/", "nav-line", READERS, subject=Nav)
def line_reasons(request: Request, pk: int) -> HttpResponse:
    nav = get_object_or_404(Nav.objects.for_user(request.user).defer("packed_inputs"), pk=pk)
    line = next((line for line in nav.result.lines if line.key == request.GET.get("key")), None)
    if line is None:
        raise Http404
    fund_id: int | None = nav.fund_id
    if line.key.startswith("portfolio:"):
        fund_id, line = in_its_portfolio(request.user, nav, line)
    behind = [
        (Security.objects.all(), line.security),
        (Contract.objects.filter(fund=fund_id), line.contract),
        (Account.objects.filter(fund=fund_id), line.account),
        (Counterparty.objects.all(), line.counterparty),
    ]
    records = [row for rows, code in behind if code for row in rows.for_user(request.user).filter(code=code)]
    records += Judgement.objects.for_user(request.user).filter(pk__in=line.judgements)
    context = {
        "nav": nav,
        "line": line,
        "title": title(line),
        "method": method_name(line.method),
        "above": [Link(str(nav), nav.get_absolute_url())],
        "records": records,
    }
    return render(request, "nav/reasons.html" if "HX-Request" in request.headers else "nav/line.html", context)
