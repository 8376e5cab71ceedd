"""Where approved NAVs stand with the depositary, and what the parties have yet to do about them."""

from collections.abc import Iterable, Iterator

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from funds.models import Fund
from navsite.text import Message
from reconciliation.models import Act, Agreement, Comparison, Party, Reconciliation, Signature, Standing
from reconciliation.models.acts import DocumentKind
from reconciliation.parties import lock_nav
from valuation.nav.models import Nav


def agreements(nav_ids: Iterable[int]) -> dict[int, Agreement]:
    ids = list(nav_ids)
    return dict.fromkeys(ids, Agreement.WITH_DEPOSITARY) | dict(
        Standing.objects.filter(nav__in=ids).values_list("nav", "state")
    )


def update_standing(nav_id: int) -> None:
    Standing.objects.update_or_create(nav_id=nav_id, defaults={"state": _agreement(nav_id)})


def _agreement(nav_id: int) -> Agreement:
    """The latest comparison decides: disputed if it differs, signed once the depositary signs an act on it."""
    latest = Comparison.objects.filter(nav=nav_id).last()
    signed = Signature.objects.filter(act__comparison=latest, party=Party.DEPOSITARY, act__withdrawal=None)
    if latest and not latest.outcome.agreed:
        return Agreement.DISPUTED
    return Agreement.SIGNED if latest and signed.exists() else Agreement.WITH_DEPOSITARY


def altered_standings(fund: Fund) -> Iterator[Message]:
    """Comparisons and signatures are in the chain, and the status that follows from them is not."""
    for pk, date in Nav.objects.filter(compared() | Q(outcome__isnull=False), fund=fund).values_list("pk", "date"):
        with transaction.atomic():
            lock_nav(pk)
            follows = agreements([pk])[pk] == _agreement(pk)
        if not follows:
            yield Message(
                "The reconciliation status of {date:date} does not follow from its comparisons and signatures.",
                date=date,
            )


def compared() -> Exists:
    return Exists(Comparison.objects.filter(nav=OuterRef("pk")))


def ready_to_sign(navs: QuerySet[Reconciliation]) -> QuerySet[Reconciliation]:
    return navs.filter(compared(), outcome__state=Agreement.WITH_DEPOSITARY)


def acts_due(navs: QuerySet[Reconciliation]) -> list[tuple[Reconciliation, str]]:
    """The acts that the rulebook requires and nobody has drawn up, by their titles.

    A difference that has gone needs its act. A material correction needs one, however many dates it moved.
    """
    acts = Act.in_force()
    differed = Comparison.objects.filter(nav__fund=OuterRef("fund"), nav__date=OuterRef("date"))
    removed = navs.exclude(outcome__state=Agreement.DISPUTED).filter(
        compared(),
        Exists(differed.exclude(found__differences=[])),
        ~Exists(acts.filter(kind=DocumentKind.REMOVED, fund=OuterRef("fund"), date=OuterRef("date"))),
    )
    deviated = navs.filter(
        ~Exists(Nav.objects.filter(correction=OuterRef("correction"), date__lt=OuterRef("date"))),
        ~Exists(acts.filter(kind=DocumentKind.DEVIATION, nav__correction=OuterRef("correction"))),
        correction__material=True,
    )
    return [
        (nav, kind.title_in(nav.ruleset.rules.closing))
        for kind, found in ((DocumentKind.DEVIATION, deviated), (DocumentKind.REMOVED, removed))
        for nav in found.prefetch_related("ruleset")
        if kind.rule_in(nav.ruleset.rules.closing)
    ]
