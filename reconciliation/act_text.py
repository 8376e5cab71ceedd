"""An act's text, filled from the differences."""

from collections.abc import Iterator

import msgspec
from django.utils import timezone
from django.utils.translation import gettext as _

from funds.models import Company
from navsite.chain.heads import head_of
from navsite.printing import Block, Facts, Heading, Paragraph, Printed, Signatures, Table
from navsite.screens.columns import as_text
from navsite.text import Message, day, show
from reconciliation.dispute import Dispute
from reconciliation.models import Act, Comparison, Party
from reconciliation.models.acts import DocumentKind
from reconciliation.presenting import described, per_cent_of_nav
from valuation.engine.results import Side
from valuation.nav.deviations import Finding
from valuation.nav.models import Nav, Recalculation
from valuation.nav.presenting import title


def act_text(act: Act, dispute: Dispute, *, harmful: bool) -> Printed:
    nav, kind = dispute.nav, act.kind
    blocks: list[Block] = [_parties(act, dispute), Paragraph(_opening(kind, dispute))]
    for comparison in dispute.grounds(kind):
        blocks += _differences(comparison)
    if nav.correction and kind.concerns_an_error:
        blocks += _correction(nav, nav.correction)
        blocks += _compensation(nav.correction.finding) if nav.units is not None else ()
    if act.causes:
        blocks += [Heading(_("The parties' positions") if kind.unsettled else _("Causes")), Paragraph(act.causes)]
    if act.measures:
        blocks += [Heading(_("Measures taken")), Paragraph(act.measures)]
    if harmful:
        blocks.append(Paragraph(_("The error harmed the holders of units, or has happened before.")))
    if act.notify_by:
        blocks.append(Paragraph(str(Message("The Bank of Russia is to be notified by {day:date}.", day=act.notify_by))))
    if kind is DocumentKind.PROTOCOL:
        blocks.append(Paragraph(_("The protocol is made in two copies, one for each party.")))
    # The figures come last, so that the signatures never stand on a page without them.
    blocks += [Heading(_("Agreed figures") if dispute.agreed else _("The manager's figures")), _figures(nav)]
    blocks.append(Signatures([party.label for party in kind.signers]))
    numbered = str(Message("№ {number} of {day:date}", number=act.number, day=timezone.localdate(act.at)))
    return Printed(kind.title_in(dispute.rules), blocks, numbered, f"{nav.fund.name}, {numbered}")


def _parties(act: Act, dispute: Dispute) -> Facts:
    fund, rule, found_on = act.fund, act.kind.rule_in(dispute.rules), dispute.found_on(act.kind)
    pairs = [
        (_("Fund"), fund.name),
        (Party.MANAGER.label, Company.own().name),
        (Party.DEPOSITARY.label, str(fund.depositary)),
        (_("Date that the NAV is determined on"), day(act.date)),
        (_("Difference found on"), day(found_on) if found_on and rule else ""),
        (_("Clause of the NAV rules"), rule.clause if rule else ""),
    ]
    return Facts([pair for pair in pairs if pair[1]])


def _opening(kind: DocumentKind, dispute: Dispute) -> str:
    if kind is DocumentKind.AGREEMENT:
        assert dispute.latest
        if dispute.latest.statement.totals:
            return _("The depositary has compared the totals of its own calculation with the manager's. They agree.")
        return _("The depositary has compared its own calculation with the manager's, line by line. They agree.")
    if kind is DocumentKind.REMOVED:
        return _(
            "The parties have found a difference in the calculation of NAV, established its causes and removed it."
        )
    if kind is DocumentKind.DEVIATION:
        threshold = dispute.rules.materiality.per_cent
        return str(Message("The parties have found a deviation of {threshold:n}% of NAV or more.", threshold=threshold))
    return _("The parties have checked the assets and liabilities, and have not settled the differences below.")


def _differences(comparison: Comparison) -> Iterator[Block]:
    outcome = comparison.outcome
    rows = [
        [
            f"{row.name} ({Side.LIABILITY.label.lower()})" if row.difference.side is Side.LIABILITY else row.name,
            row.cause,
            *(
                show(value, row.style)
                for value in (row.difference.manager, row.difference.depositary, row.difference.amount)
            ),
            row.per_cent,
        ]
        for row in described(comparison.nav, outcome)
        if row.difference.key != "total:nav"
    ]
    totals = [show(value, "money") for value in (outcome.manager_nav, outcome.depositary_nav, outcome.nav_difference)]
    rows.append([_("Net asset value"), "", *totals, per_cent_of_nav(outcome.share(outcome.nav_difference))])
    headings = [_("Name"), _("Cause"), _("By the manager"), _("By the depositary"), _("Difference"), _("% of NAV")]
    yield Heading(str(Message("Differences at the comparison of {when}, RUB", when=as_text(comparison.at))))
    yield Table(headings, rows, "ttnnnn", strong=[len(rows) - 1])


def _correction(nav: Nav, correction: Recalculation) -> Iterator[Block]:
    finding = correction.finding
    yield Heading(_("Recalculation"))
    yield Paragraph(correction.reason)
    lines = [
        [
            title(row.line),
            show(abs(row.approved), "money"),
            show(abs(row.correct), "money"),
            per_cent_of_nav(found.share(row.error)),
        ]
        for found in finding.dates
        for row in (found.lines if found.date == nav.date else ())
    ]
    if lines:
        yield Table([_("Name"), _("Former value, RUB"), _("Correct value, RUB"), _("% of NAV")], lines, "tnnn")
    headings = [
        _("Date that the NAV is determined on"),
        _("Former NAV, RUB"),
        _("Correct NAV, RUB"),
        _("Former unit price"),
        _("Correct unit price"),
    ]
    dates = [
        [
            day(found.date),
            *(show(totals.nav, "money") for totals in (found.approved, found.correct)),
            *(show(totals.unit_price, "exact") for totals in (found.approved, found.correct)),
        ]
        for found in finding.dates
    ]
    shown = 3 if nav.units is None else 5  # A pension portfolio has no units.
    yield Table(headings[:shown], [row[:shown] for row in dates], "tnnnn"[:shown])


def _compensation(finding: Finding) -> Iterator[Block]:
    yield Heading(_("Compensation"))
    if not finding.compensations:
        yield Paragraph(_("No units were issued or redeemed at a wrong price."))
        return
    owed = [
        [
            f"{row.kind.label} № {row.operation}",
            day(row.date),
            show(row.quantity, "n"),
            show(row.to_holder, "money"),
            show(row.to_fund, "money"),
        ]
        for row in finding.compensations
    ]
    owed.append([_("Total"), "", "", show(finding.owed_to_holders, "money"), show(finding.owed_to_fund, "money")])
    headings = [
        _("Operation"),
        _("Date"),
        _("Quantity"),
        _("Compensation to holders, RUB"),
        _("Compensation to the fund, RUB"),
    ]
    yield Table(headings, owed, "tsnnn", strong=[len(owed) - 1])
    yield Paragraph(_("Corrections are booked on the current day."))


def _figures(nav: Nav) -> Facts:
    pairs = [
        (_("NAV, RUB"), show(nav.nav, "money")),
        (_("Unit price, RUB"), show(nav.unit_price, "exact") if nav.unit_price is not None else ""),
        (_("Revision"), str(nav.revision)),
        (_("NAV approved by"), f"{nav.approved_by}, {as_text(nav.approved_at)}"),
        (_("Seal, SHA-256"), in_halves(nav.seal)),
        (_("Head of the chain, SHA-256"), in_halves(head_of(nav.fund_id)).strip()),
    ]
    return Facts([pair for pair in pairs if pair[1]])


def in_halves(digest: str) -> str:
    return f"{digest[:32]} {digest[32:]}"


def with_signatures(act: Act) -> Printed:
    """A copy for the file: the fixed text, with the record of who signed it in place of the lines to sign on."""
    document = msgspec.convert(act.document, Printed)
    rows = [[found.party.label, found.signer, as_text(found.at)] for found in act.signatures.all()]
    record: list[Block] = [
        Heading(_("Signatures")),
        Table([_("Party"), _("Who"), _("Moscow time")], rows, "ttt"),
        Facts([(_("Status"), act.state.label), (_("Hash of the document (SHA-256)"), in_halves(act.digest))]),
        Paragraph(
            _("Each signature was confirmed by the signer's password. It is not a qualified electronic signature."),
            True,
        ),
    ]
    return msgspec.structs.replace(document, blocks=[*document.blocks[:-1], *record])
