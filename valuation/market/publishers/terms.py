"""A security's terms and issuer, from whichever of the exchange's replies are at hand."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from funds.ledger.kinds import CounterpartyKind
from funds.ledger.securities import SecurityKind
from navsite.text import Refusal
from valuation.market.publishers import boards
from valuation.market.publishers.iss import Block, Values, currency, day_of, number_of, rows_of
from valuation.market.publishers.schedules import first_period_start

#: A snapshot's one-letter types, as the search and the description name them.
_TYPES = {
    **{"1": "common_share", "2": "preferred_share", "D": "depositary_receipt", "F": "stock_mortgage"},
    **{"3": "ofz_bond", "4": "subfederal_bond", "C": "municipal_bond"},
    **dict.fromkeys("5678", "corporate_bond"),
    **dict.fromkeys("9ABEJ", "public_ppif"),
}
#: By the last word of the type.
_KINDS = {
    "share": SecurityKind.SHARE,
    "receipt": SecurityKind.RECEIPT,
    "bond": SecurityKind.BOND,
    "ppif": SecurityKind.FUND_UNIT,
    "mortgage": SecurityKind.MORTGAGE_CERTIFICATE,
}
_ISSUERS = {
    **dict.fromkeys(("ofz_bond", "state_bond"), CounterpartyKind.STATE),
    **dict.fromkeys(("subfederal_bond", "municipal_bond"), CounterpartyKind.REGION),
}


class Issuer(NamedTuple):
    name: str
    inn: str
    kind: CounterpartyKind
    #: The exchange's own number for it.
    number: str


class Issue(NamedTuple):
    #: By the names of a security's fields.
    terms: dict[str, Any]
    #: Only the search names one.
    issuer: Issuer | None


def listing(isin: str, replies: Sequence[dict[str, Block]]) -> Values:
    """All that the search, a snapshot, the description and the schedule say about an ISIN, the first word winning."""
    rows = [row for blocks in replies for _, row in rows_of(blocks, "securities")]
    rows.sort(key=lambda row: (row.get("IS_TRADED") == "0", "BOARDID" in row and not boards.is_main(row)))
    for blocks in replies:
        rows.append({row.get("NAME") or "": row.get("VALUE") for _, row in rows_of(blocks, "description")})
        rows += [row | {"TYPE": "corporate_bond"} for _, row in rows_of(blocks, "amortizations")]
    for row in rows:
        if "SECTYPE" in row and not row.get("TYPE"):
            row["TYPE"] = _TYPES.get(row["SECTYPE"] or "", row["SECTYPE"])
    found = {name: value for row in reversed(rows) if row.get("ISIN") == isin for name, value in row.items() if value}
    if not found.get("SECID"):
        raise Refusal("The exchange's data have no security with the ISIN {isin}.", isin=isin)
    return dict(found)


def kind_of(row: Values) -> SecurityKind:
    if (kind := _KINDS.get((row.get("TYPE") or "").rpartition("_")[2])) is None:
        raise Refusal(
            "Securities of the exchange's type “{kind}” are entered by hand.", kind=(row.get("TYPE") or "")[:40]
        )
    return kind


def issue(isin: str, replies: Sequence[dict[str, Block]]) -> Issue:
    row = listing(isin, replies)
    kind, ticker = kind_of(row), row["SECID"] or ""
    terms = {
        **{"code": ticker, "ticker": ticker, "isin": isin, "kind": kind, "venues": boards.VENUE},
        "name": row.get("SECNAME") or row.get("NAME") or ticker,
        "currency": boards.trading_currency({"BOARDID": row.get("PRIMARY_BOARDID")} | row),
        "issue_size": number_of(row.get("ISSUESIZE")) or None,
        "listing_level": int(number_of(row.get("LISTLEVEL")) or 0) or None,
        "preferred": row.get("TYPE") == "preferred_share",
    }
    if kind is SecurityKind.BOND:
        terms |= _bond_terms(isin, row, replies)
    return Issue(terms, _issuer(row))


def _bond_terms(isin: str, row: Values, replies: Sequence[dict[str, Block]]) -> dict[str, Any]:
    def scheduled(block: str) -> list[tuple[int, Values]]:
        return [found for blocks in replies for found in rows_of(blocks, block) if found[1].get("ISIN") == isin]

    if not (scheduled("coupons") or scheduled("amortizations")):
        raise Refusal("{isin} is a bond, and the exchange's data have no schedule (bondization) for it.", isin=isin)
    issued = day_of(row["ISSUEDATE"]) if row.get("ISSUEDATE") else None
    return {
        "currency": currency(row.get("FACEUNIT")),
        "face_value": number_of(row.get("INITIALFACEVALUE")),
        "issue_date": first_period_start(scheduled("coupons")) or issued,
        "perpetual": not (scheduled("amortizations") or row.get("MATDATE")),
        "indexed": (row["SECID"] or "").startswith("SU52"),  # the state's inflation-linked series
    }


def _issuer(row: Values) -> Issuer | None:
    if not (name := row.get("EMITENT_TITLE")):
        return None
    kind = CounterpartyKind.BANK if "банк" in name.lower() else CounterpartyKind.COMPANY
    return Issuer(
        name, row.get("EMITENT_INN") or "", _ISSUERS.get(row["TYPE"] or "", kind), row.get("EMITENT_ID") or ""
    )
