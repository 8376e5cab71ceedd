"""The act by which the manager and the depositary settle a year's expenses above their cap."""

from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from navsite.people.models import User
from navsite.printing import PDF, Block, Facts, Paragraph, Printed, Signatures, Table, pdf
from navsite.reasons import Reason
from navsite.screens.actions import Download
from navsite.screens.files import File
from navsite.screens.registry import add_download
from navsite.text import day, show
from valuation.engine.fees import ACT_DUE
from valuation.nav.models import Nav
from valuation.nav.screens.navs import READERS, Navs

TITLE = _("Act of settlement of expenses above the cap")


def _call_for_act(nav: Nav) -> Reason | None:
    """Only the NAV that closes such a year has one."""
    return next((flag.reason for flag in nav.flags if flag.reason.code == ACT_DUE.code), None)


def excess_act(user: User, nav: Nav) -> File:
    called = _call_for_act(nav)
    assert called
    figures, head = called.details[0].figures, nav.inputs.letterhead
    parties = [(_("Management company"), head.company.name), (_("Depositary"), head.depositary.name)]
    pairs = [(_("Fund"), nav.fund.name), *parties, (_("Clause of the NAV rules"), called.clause)]
    sums = [
        (_("Expenses recognised in the year"), "charged"),
        (_("Their cap under the trust rules"), "limit"),
        (_("Excess"), "excess"),
    ]
    owed = _(
        "The management company owes the fund the excess. It is a receivable in the NAV from {day} until it is paid."
    )
    blocks: list[Block] = [
        Facts([(str(label), text) for label, text in pairs if text]),
        Table(
            ["", str(_("Amount, RUB"))], [[str(label), show(figures[name], "money")] for label, name in sums], "tn", [2]
        ),
        Paragraph(owed.format(day=day(nav.date))),
        Signatures([str(label) for label, _name in parties]),
    ]
    subtitle = _("For the year {year}").format(year=figures["year"])
    document = Printed(str(TITLE), blocks, subtitle, nav.fund.name, language=get_language() or "ru")
    return File(f"{TITLE} {nav.fund.code} {figures['year']}.pdf", pdf(document), PDF)


add_download(Navs, Download("excess-act", TITLE, READERS, excess_act, when=lambda user, nav: bool(_call_for_act(nav))))
