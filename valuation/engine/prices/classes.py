"""The ruleset's class of securities that a security falls in."""

from funds.ledger.securities import Security
from funds.rules.securities import Listed, Origin, SecurityClass
from navsite.reasons import Missing, Phrase
from valuation.engine.book import Book, remembered
from valuation.engine.market import fx
from valuation.engine.prices.priced import has_russian_issuer
from valuation.engine.prices.quotes import listed_on

NO_CLASS = Phrase("price.no_class", "The ruleset has no methods for {security} ({kind:SecurityKind}).")


def _origin_fits(book: Book, security: Security, origin: Origin) -> bool:
    russian, roubles = has_russian_issuer(book, security), security.currency == fx.RUB
    return {
        Origin.ANY: True,
        Origin.RUSSIAN: russian and roubles,
        Origin.FOREIGN: not (russian and roubles),
        Origin.RUSSIAN_ISSUER: russian,
        Origin.RUSSIAN_IN_CURRENCY: russian and not roubles,
        Origin.ROUBLES: roubles,
        Origin.OTHER_CURRENCY: not roubles,
    }[origin]


def class_of(book: Book, security: Security) -> SecurityClass:
    issuer, known = book.counterparties[security.issuer], _classes(book)
    traits = (security.kind, security.currency, issuer.kind, issuer.country, bool(listed_on(book, security)))
    if traits not in known:
        known[traits] = _first_class(book, security)
    return known[traits]


@remembered
def _classes(book: Book) -> dict[tuple[object, ...], SecurityClass]:
    """By all that `_first_class` looks at."""
    return {}


def _first_class(book: Book, security: Security) -> SecurityClass:
    for group in book.rules.securities.classes:
        if (
            (not group.kinds or security.kind in group.kinds)
            and (not group.issuer_kinds or book.counterparties[security.issuer].kind in group.issuer_kinds)
            and _origin_fits(book, security, group.origin)
            and (group.listed is Listed.ANY or bool(listed_on(book, security)) == (group.listed is Listed.LISTED))
        ):
            return group
    raise Missing(NO_CLASS(security=security.code, kind=security.kind))
