"""A fund's ruleset versions: each in words, as files, and beside another."""

from typing import Any

from django import forms
from django.db.models import Exists, OuterRef, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from funds.models import Fund, RulesetVersion
from funds.models.rulesets import in_force, versions_of
from funds.rules import presets
from funds.rules.differences import differences
from funds.rules.documents import to_data
from funds.rules.schema import Ruleset
from navsite.api.queries import query
from navsite.people.models import User
from navsite.people.roles import DEPOSITARY, STAFF
from navsite.printing import Printed
from navsite.screens.actions import Action, Download
from navsite.screens.columns import Column
from navsite.screens.forms import ActionForm
from navsite.screens.heading import Link, heading
from navsite.screens.registry import Menu, Request, panel, register
from navsite.screens.resources import Resource
from navsite.screens.tabs import tab_page
from navsite.text import N_, Labelled
from valuation.nav.models import Nav
from valuation.rulesets import drafting
from valuation.rulesets.corrected_presets import draft_correction, outdated
from valuation.rulesets.models import Amendment, AmendmentState
from valuation.rulesets.models.amendments import AUTHORS, DECIDERS, UNDER_WAY
from valuation.rulesets.screens.documents import pdf_file, printed_rules, side_by_side, yaml_file

READERS = STAFF | DEPOSITARY


class VersionStanding(Labelled):
    COMING = "coming", N_("Rules not yet in force")
    IN_FORCE = "in_force", N_("Rules in force")
    REPLACED = "replaced", N_("Rules no longer in force")
    CANCELLED = "cancelled", N_("Rules cancelled")


def _standing(row: Any) -> VersionStanding:
    if row.cancelled:
        return VersionStanding.CANCELLED
    if row.effective_from > timezone.localdate():
        return VersionStanding.COMING
    return VersionStanding.REPLACED if row.replaced else VersionStanding.IN_FORCE


def _printed(row: RulesetVersion) -> Printed:
    return printed_rules(row.fund, row.rules, str(row))


def _file_name(row: RulesetVersion) -> str:
    return f"{row.fund.code}-rules-{row.effective_from}"


def _amend(user: User, row: RulesetVersion) -> Amendment:
    return drafting.start(user, row.fund, row.rules, str(row))


@register
class Rulesets(Resource):
    model, name, menu, order = RulesetVersion, "rulesets", Menu.BOOKS, 15
    readers, shown_on, filters = READERS, ("fund",), ("fund",)
    columns = shown = (
        "effective_from",
        "fund",
        Column("title", _("Title"), lambda row: row.rules.title),
        Column("standing", _("Status"), _standing, "state"),
    )
    detail_template = "rulesets/version.html"
    actions = (
        Action("amend", _("Draft an amendment"), AUTHORS, _amend, primary=True),
        Action(
            "follow-preset",
            _("Amend to the corrected preset"),
            AUTHORS,
            draft_correction,
            when=lambda user, row: any(found.version == row for found in outdated(user, row.fund_id)),
            explanation=_("A draft is made from today's preset. It takes effect only by the amendment procedure."),
        ),
    )
    downloads = (
        Download("pdf", _("Summary, PDF"), READERS, lambda user, row: pdf_file(_file_name(row), _printed(row))),
        Download("yaml", _("Ruleset file, YAML"), READERS, lambda user, row: yaml_file(_file_name(row), row.rules)),
    )

    def rows(self, user: User) -> QuerySet[Any]:
        later = RulesetVersion.current().filter(
            fund=OuterRef("fund"),
            effective_from__gt=OuterRef("effective_from"),
            effective_from__lte=timezone.localdate(),
        )
        return super().rows(user).annotate(replaced=Exists(later))

    def detail_context(self, request: Request, row: RulesetVersion) -> dict[str, Any]:
        made_by = Amendment.objects.for_user(request.user).filter(version=row).first()
        top = heading(self, request.user, row)
        if made_by and made_by.is_coming and request.user.role in DECIDERS:
            top.buttons.append(Link(_("Cancel the amendment"), reverse("amendments:cancel", args=[made_by.pk])))
        found = next((found for found in outdated(request.user, row.fund_id) if found.version == row), None)
        return {"heading": top, "document": _printed(row), "amendment": made_by, "outdated": found}

    def api_fields(self, row: RulesetVersion) -> dict[str, Any]:
        return {"document": to_data(row.rules)}


class OtherForm(ActionForm):
    """Offers the versions that the user may see, the fund's own first, and the presets."""

    other = forms.ChoiceField(label=_("Compare with"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        rows = RulesetVersion.objects.for_user(self.user).exclude(pk=self.row.pk).select_related("fund")
        ordered = sorted(rows.defer("document"), key=lambda other: other.fund_id != self.row.fund_id)
        self.names = {
            str(other.pk): str(other) if other.fund_id == self.row.fund_id else f"{other}: {other.fund}"
            for other in ordered
        }
        self.names |= {name: presets.load(name).title for name in presets.names()}
        self.fields["other"].choices = list(self.names.items())  # type: ignore[attr-defined]


def _rules_of(choice: str) -> Ruleset:
    """For a choice that `OtherForm` has let through."""
    return presets.load(choice) if choice in presets.names() else RulesetVersion.objects.get(pk=choice).rules


@query(RulesetVersion, "comparison", _("Comparison of rules"), READERS, OtherForm)
def comparison_json(user: User, row: RulesetVersion, other: str) -> dict[str, Any]:
    """`other` is another version's id, or a preset's name."""
    return {"results": list(differences(_rules_of(other), row.rules))}


@tab_page(RulesetVersion, "comparison", _("Comparison of rules"), "rulesets/compare.html", READERS)
def compare(request: Request, row: RulesetVersion) -> dict[str, Any]:
    earlier = [version.pk for version in versions_of(row.fund_id) if version.effective_from < row.effective_from]
    asked = request.GET.get("other") or (earlier[-1] if earlier else row.preset or presets.names()[0])
    form = OtherForm({"other": asked}, user=request.user, row=row)
    if not form.is_valid():
        return {"form": form}
    key = form.cleaned_data["other"]
    sides = {"old_title": form.names[key], "new_title": str(row)}
    return {"form": form, "changes": side_by_side(_rules_of(key), row.rules), **sides}


@panel(Fund, "rulesets/fund_panel.html", READERS, order=60)
def rules_of_fund(request: Request, fund: Fund) -> dict[str, Any] | None:
    versions = versions_of(fund.pk)
    if not versions:
        return None
    current = in_force(versions, timezone.localdate())
    open_ones = Amendment.objects.for_user(request.user).filter(fund=fund, state__in=[AmendmentState.DRAFT, *UNDER_WAY])
    return {
        "current": current,
        "coming": versions[versions.index(current) + 1 :],
        "amendments": open_ones.defer("draft", "document"),
    }


@panel(Fund, "rulesets/corrected_preset.html", order=2)
def corrected_preset(request: Request, fund: Fund) -> dict[str, Any] | None:
    found = outdated(request.user, fund.pk)
    return {"outdated": found[0], "may_amend": request.user.role in AUTHORS} if found else None


@panel(Nav, "rulesets/nav_panel.html", order=1)
def amendment_behind_nav(request: Request, nav: Nav) -> dict[str, Any] | None:
    """Approving this NAV would keep an unfinished amendment from taking effect on its date."""
    due = Amendment.objects.filter(fund=nav.fund_id, state__in=UNDER_WAY, effective_from__lte=nav.date)
    return None if nav.sealed or not (found := due.first()) else {"amendment": found}
