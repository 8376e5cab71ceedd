"""The exchange's bond schedules and dividends."""

import datetime as dt
from collections import defaultdict
from decimal import Decimal
from typing import Any

from navsite.money import ZERO, total
from navsite.tables.extracts import Extract
from navsite.tables.problems import Place
from navsite.text import N_, Message, Refusal
from valuation.market.publishers.history import UNKNOWN_SECURITY
from valuation.market.publishers.iss import Block, Values, currency, cursor, day_of, number_of, rows_of
from valuation.market.publishers.known import Known, Listed

Rows = list[tuple[int, Values]]

_BLOCKS = ("coupons", "amortizations", "offers")
#: The last coupon may be dated a weekend away from the last redemption.
_SLACK = dt.timedelta(days=3)
#: Per cent of the face that rounded instalments may fall short by.
_ROUNDING = Decimal("0.05")


def read_schedule(place: Place, blocks: dict[str, Block], known: Known) -> list[Extract]:
    bonds: dict[str, dict[str, Rows]] = defaultdict(lambda: {name: [] for name in _BLOCKS})
    for name in _BLOCKS:
        if (page := cursor(blocks, name)) and page[1] > len(rows_of(blocks, name)):
            raise Refusal(
                "The schedule is cut short: it has {count} of {total} rows. Ask for it with limit=unlimited.",
                count=len(rows_of(blocks, name)),
                total=page[1],
            )
        for number, row in rows_of(blocks, name):
            bonds[row.get("ISIN") or row.get("SECID") or ""][name].append((number, row))
    # By the figures that are blank: what the exchange does not know must not wipe out what somebody has entered.
    extracts: dict[tuple[str, ...], Extract] = {(): (fixed := Extract(place, "bond_events"))}
    for isin, rows in bonds.items():
        sample = (rows["amortizations"] or rows["coupons"] or rows["offers"])[0][1]
        security = known.security(sample.get("SECID"), isin)
        if rows["amortizations"]:
            _check_whole(isin, rows["coupons"], rows["amortizations"])
        elif security and not security.perpetual:
            raise Refusal("The schedule of {isin} has no redemption. If the bond is perpetual, mark it so.", isin=isin)
        if security is None:
            fixed.skipped[UNKNOWN_SECURITY] += sum(map(len, rows.values()))
            continue
        events = [*_coupons(rows["coupons"]), *_redemptions(rows["amortizations"]), *_offers(rows["offers"], fixed)]
        _check_terms(security, sample)
        _check_stored(security, events, known)
        fixed.notes += _start_notes(security, rows["coupons"])
        for number, event in events:
            figures = ("amount", "rate") if event["kind"] == "coupon" else ("amount",)
            blank = tuple(name for name in figures if event[name] is None)
            extract = extracts.setdefault(blank, Extract(place, "bond_events", estimated=blank))
            extract.rows.append((number, event | {"security": security.code}))
    return list(extracts.values())


def _event(day: str | None, kind: str, amount: Decimal | None, rate: Decimal | None = None) -> dict[str, Any]:
    return {"date": day_of(day), "kind": kind, "amount": amount, "rate": rate}


def _initial_face(row: Values) -> Decimal | None:
    """`facevalue` is today's, and not the period's."""
    return number_of(row.get("INITIALFACEVALUE"))


def _repaid(redemptions: Rows) -> Decimal:
    return total(number_of(row.get("VALUE")) or ZERO for _, row in redemptions)


def _check_whole(isin: str, coupons: Rows, redemptions: Rows) -> None:
    """Unless asked for all, the exchange stops each block at 20 rows and does not say so."""
    face = _initial_face(redemptions[0][1])
    by_share = total(number_of(row.get("VALUEPRC")) or ZERO for _, row in redemptions)
    share = max(by_share, 100 * _repaid(redemptions) / face if face else ZERO)
    if share < 100 - _ROUNDING:
        raise Refusal(
            "The schedule of {isin} is cut short: its redemptions repay {share:n2}% of the face. "
            "Ask for it with limit=unlimited.",
            isin=isin,
            share=share,
        )
    maturity = max(day_of(row.get("AMORTDATE")) for _, row in redemptions)
    last = max((day_of(row.get("COUPONDATE")) for _, row in coupons), default=maturity)
    if maturity - last > _SLACK:
        raise Refusal(
            "The schedule of {isin} is cut short: its coupons stop on {last:date}, and it matures on "
            "{maturity:date}. Ask for it with limit=unlimited.",
            isin=isin,
            last=last,
            maturity=maturity,
        )


def _coupons(rows: Rows) -> list[tuple[int, dict[str, Any]]]:
    """A zero is a coupon not yet fixed, unless its rate is zero too."""
    events = []
    for number, row in rows:
        amount, rate = number_of(row.get("VALUE")), number_of(row.get("VALUEPRC"))
        amount, rate = (amount, rate) if amount == rate == 0 else (amount or None, rate or None)
        events.append((number, _event(row.get("COUPONDATE"), "coupon", amount, rate)))
    return events


def _redemptions(rows: Rows) -> list[tuple[int, dict[str, Any]]]:
    """Where the instalments do not add up to the face, the last has no amount and so repays all that is left."""
    events = [(at, _event(row.get("AMORTDATE"), "redemption", number_of(row.get("VALUE")))) for at, row in rows]
    events.sort(key=lambda found: found[1]["date"])
    if any(event["amount"] is None for _, event in events[:-1]):
        raise Refusal("A partial redemption in the schedule has no amount.")
    if rows and _repaid(rows) != _initial_face(rows[0][1]):
        events[-1][1]["amount"] = None
    return events


def _offers(rows: Rows, extract: Extract) -> list[tuple[int, dict[str, Any]]]:
    events = []
    for number, row in rows:
        day, kind = row.get("OFFERDATE") or row.get("OFFERDATEEND"), (row.get("OFFERTYPE") or "").lower()
        if day is None or any(word in kind for word in ("отмен", "call", "колл")):
            extract.skipped[N_("a call, or an offer that is cancelled or has no date")] += 1
        else:
            events.append((number, _event(day, "offer", number_of(row.get("VALUE")) or None)))
    return events


def _check_terms(security: Listed, row: Values) -> None:
    unit, face = currency(row.get("FACEUNIT")), _initial_face(row)
    if (unit and unit != security.currency) or (face and security.face_value and face != security.face_value):
        raise Refusal(
            "The exchange's schedule is for a face of {face:n} {unit}, and {security} has {own:n} {currency:currency}.",
            face=face,
            unit=unit,
            security=security.code,
            own=security.face_value,
            currency=security.currency,
        )


def _check_stored(security: Listed, events: list[tuple[int, dict[str, Any]]], known: Known) -> None:
    """A payment whose date has moved would be counted on both dates."""
    listed = {(event["date"], event["kind"]) for _, event in events}
    if strays := sorted(set(known.payments(security.code)) - listed):
        raise Refusal(
            "{security} has a payment on {day:date} that the exchange's schedule lacks. "
            "Correct or delete it, or it would be counted twice.",
            security=security.code,
            day=strays[0][0],
        )


def first_period_start(coupons: Rows) -> dt.date | None:
    first = min(coupons, key=lambda found: day_of(found[1].get("COUPONDATE")), default=None)
    return day_of(first[1]["STARTDATE"]) if first and first[1].get("STARTDATE") else None


def _start_notes(security: Listed, coupons: Rows) -> list[Message]:
    start = first_period_start(coupons)
    if start is None or start == security.issue_date:
        return []
    return [
        Message(
            "The first coupon of {security} accrues from {start:date}. Enter that as its issue date.",
            security=security.code,
            start=start,
        )
    ]


def read_dividends(place: Place, blocks: dict[str, Block], known: Known) -> list[Extract]:
    """Dividends for several periods may share a record date; they are added up."""
    extract = Extract(place, "dividends")
    found: dict[tuple[str, dt.date], tuple[int, dict[str, Any]]] = {}
    seen = set()
    for number, row in blocks["dividends"].rows:
        security, amount = known.security(row.get("SECID"), row.get("ISIN")), number_of(row.get("VALUE"))
        if security is None:
            extract.skipped[UNKNOWN_SECURITY] += 1
        elif not amount or not row.get("REGISTRYCLOSEDATE"):
            extract.skipped[N_("no amount or no record date")] += 1
        elif (identity := tuple(row.items())) in seen:
            extract.skipped[N_("repeats another row")] += 1
        else:
            seen.add(identity)
            day, unit = day_of(row["REGISTRYCLOSEDATE"]), currency(row.get("CURRENCYID"))
            blank = {"security": security.code, "record_date": day, "amount": ZERO, "currency": unit}
            dividend = found.setdefault((security.code, day), (number, blank))[1]
            if dividend["currency"] != unit:
                raise Refusal("The dividends of {day:date} are in two currencies. Enter them by hand.", day=day)
            dividend["amount"] += amount
    extract.rows += found.values()
    return [extract]
