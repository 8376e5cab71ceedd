"""Rules and their changes as pages and files."""

from itertools import groupby
from typing import Any

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from funds.models import Fund
from funds.rules.differences import Difference, differences
from funds.rules.documents import to_yaml
from funds.rules.schema import Ruleset
from funds.rules.summary import summary
from funds.rules.words import cited
from navsite.printing import PDF, Block, Facts, Heading, Printed, Signatures, Table, pdf
from navsite.screens.columns import Column, as_text
from navsite.screens.files import File
from navsite.text import DASH
from valuation.rulesets.models import Amendment


def printed_rules(fund: Fund, rules: Ruleset, status: str) -> Printed:
    return Printed(
        _("Rules for determining NAV: a summary"),
        [Facts([(_("Fund"), fund.name), (_("Ruleset"), rules.title), (_("Status"), status)]), *summary(rules)],
        footer=f"{fund.name}. {status}",
        language=get_language(),
    )


def yaml_file(name: str, rules: Ruleset) -> File:
    return File(f"{name}.yaml", to_yaml(rules).encode(), "application/yaml")


def pdf_file(name: str, document: Printed) -> File:
    return File(f"{name}.pdf", pdf(document), PDF)


def _place(found: Difference) -> str:
    return f"{found.place} ({cited(found.clause)})" if found.clause else found.place


def _marked(text: str, other: str) -> list[tuple[str, bool]]:
    """Each line, and whether the other side lacks it."""
    others = other.splitlines()
    return [(line, line not in others) for line in text.splitlines()]


def side_by_side(old: Ruleset, new: Ruleset) -> list[dict[str, Any]]:
    """For `rulesets/comparison.html`."""
    return [
        {
            "section": found.section,
            "place": _place(found),
            "kind": found.kind,
            "before": _marked(found.before, found.after),
            "after": _marked(found.after, found.before),
        }
        for found in differences(old, new)
    ]


def printed_changes(row: Amendment) -> Printed:
    """What goes to the depositary and the Bank of Russia: the changes, their reason, and the dates."""
    names = ("effective_from", "reason", "exception", "approved_on", "agreed_on", "published_on")
    facts = [(_("Fund"), row.fund.name), (_("Status"), row.state.label), (_("Rules being amended"), str(row.amended))]
    columns = (Column.of(Amendment, name) for name in names)
    facts += [(str(column.label), text) for column in columns if (text := as_text(column.read(row)))]
    blocks: list[Block] = [Facts(facts)]
    headings = [_("Provision"), _("Present wording"), _("New wording")]
    for section, changes in groupby(differences(row.amended.rules, row.rules), lambda found: found.section):
        rows = [[_place(found), found.before or DASH, found.after or DASH] for found in changes]
        blocks += [Heading(section), Table(headings, rows, "ttt")]
    parties = [_("Approved for the company"), *([_("Agreed for the depositary")] if row.fund.depositary_id else [])]
    return Printed(
        str(row), [*blocks, Signatures(parties)], footer=f"{row.fund}. {row}", landscape=True, language=get_language()
    )
