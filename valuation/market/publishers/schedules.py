"""The exchange's bond schedules and dividends."""

import datetime as dt
from collections import Counter, defaultdict
from decimal import Decimal
from typing import Any

from navsite.money import HUNDRED, ZERO, r2, round_to, total
from navsite.tables.extracts import Extract
from navsite.tables.problems import Place
from navsite.text import N_, Message, Refusal
from valuation.market.publishers.iss import Block, Values, currency, cursor, day_of, number_of, rows_of
from valuation.market.publishers.known import Known, Listed

Rows = list[tuple[int, Values]]
Events = list[tuple[int, dict[str, Any]]]

_BLOCKS = ("coupons", "amortizations", "offers")
_KINDS = ("coupon", "redemption", "offer")
_MOST_ROWS = 20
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
    kinds = [kind for name, kind in zip(_BLOCKS, _KINDS, strict=True) if name in blocks]
    return [extract for name, rows in bonds.items() for extract in _schedule(place, name, rows, kinds, known)]


def _schedule(place: Place, isin: str, rows: dict[str, Rows], kinds: list[str], known: Known) -> list[Extract]:
    first, coupons, redemptions = Extract(place, "bond_events"), rows["coupons"], rows["amortizations"]
    sample = (redemptions or coupons or rows["offers"])[0][1]
    security = known.find(sample.get("SECID"), sample.get("ISIN"), known.today)
    indexed = _is_indexed(sample, redemptions) or (isinstance(security, Listed) and security.indexed)
    if redemptions:
        _check_whole(isin, coupons, redemptions, indexed)
    elif isinstance(security, Listed) and not security.perpetual:
        raise Refusal("The schedule of {isin} has no redemption. If the bond is perpetual, mark it so.", isin=isin)
    if isinstance(security, str):
        first.skipped[security] += sum(map(len, rows.values()))
        return [first]
    _check_terms(security, sample)
    repaid = _redemptions(redemptions, _initial_face(sample) or security.face_value, indexed)
    cut = _cut_coupon(security, coupons, repaid)
    events = _until_maturity([*_coupons(coupons), *cut, *repaid, *_offers(rows["offers"], first)], first)
    first.notes += [*_start_notes(security, coupons), *_end_notes(security, repaid, bool(cut))]
    listed = {(event["date"], event["kind"]) for _, event in events}
    first.whole_of, first.about = security.code, {"kinds": kinds, "events": listed, "indexed": indexed}
    # By the figures that are unknown: what the exchange does not know must not wipe out what somebody has entered.
    extracts: dict[tuple[str, ...], Extract] = {(): first}
    for number, event in events:
        unknown = event.pop("unknown")
        extract = extracts.setdefault(unknown, Extract(place, "bond_events", estimated=unknown, whole_of=security.code))
        extract.rows.append((number, event | {"security": security.code}))
    return list(extracts.values())


def _event(day: str | None, kind: str, **figures: Decimal | None) -> dict[str, Any]:
    """A figure given as None is unknown, and one not given is blank."""
    unknown = tuple(name for name, figure in figures.items() if figure is None)
    return {
        "date": day_of(day),
        "kind": kind,
        "amount": None,
        "rate": None,
        "price": None,
        "unknown": unknown,
    } | figures


def _until_maturity(events: Events, extract: Extract) -> Events:
    """After an early redemption the exchange may go on listing the coupons and offers that would have followed."""
    maturity = max((event["date"] for _, event in events if event["kind"] == "redemption"), default=None)
    kept = [found for found in events if maturity is None or found[1]["date"] <= maturity + _SLACK]
    extract.skipped += Counter({N_("after the last redemption"): len(events) - len(kept)})
    return kept


def _cut_coupon(security: Listed, coupons: Rows, repaid: Events) -> Events:
    """A bond redeemed between coupon dates pays what has accrued. Any figure entered for that day stays."""
    if not repaid:
        return []
    maturity, events = repaid[-1][1]["date"], _coupons(coupons)
    dates = [event["date"] for _, event in events]
    later = [found for found in events if found[1]["date"] > maturity]
    if not later or any(abs(day - maturity) <= _SLACK for day in dates):
        return []
    number, running = min(later, key=lambda found: found[1]["date"])
    start = max((day for day in dates if day < maturity), default=first_period_start(coupons) or security.issue_date)
    amount = None
    if running["amount"] is not None and running["rate"] is None and start and start < maturity:
        amount = r2(running["amount"] * (maturity - start).days / (running["date"] - start).days)
    return [(number, running | {"date": maturity, "amount": amount, "unknown": ("amount", "rate")})]


def _end_notes(security: Listed, repaid: Events, cut: bool) -> list[Message]:
    notes = []
    for _, last in repaid[-1:]:
        figures = {"security": security.code, "day": last["date"], "price": last["price"]}
        if last["price"] is not None:
            notes.append(Message("{security} is redeemed on {day:date} at {price:n4}% of its face.", **figures))
        if cut:
            note = Message(
                "{security} is redeemed on {day:date}, between coupon dates. The coupon accrued by then is taken as "
                "paid on that day. Check it against the issuer's notice.",
                **figures,
            )
            notes.append(note)
    return notes


def _is_indexed(sample: Values, redemptions: Rows) -> bool:
    """Today's face is above the first one; or it is below, and the only redemption repays just that."""
    first, today = _initial_face(sample), number_of(sample.get("FACEVALUE"))
    if not (first and today) or today == first:
        return False
    return today > first or (len(redemptions) == 1 and _repaid(redemptions) == today)


def _initial_face(row: Values) -> Decimal | None:
    """`facevalue` is today's, and not the period's."""
    return number_of(row.get("INITIALFACEVALUE"))


def _repaid(redemptions: Rows) -> Decimal:
    return total(number_of(row.get("VALUE")) or ZERO for _, row in redemptions)


def _ends_below_face(coupons: Rows, redemptions: Rows, indexed: bool) -> bool:
    """Whether the schedule shows that its last redemption is the maturity, however little that pays."""
    last = max((row for _, row in redemptions), key=lambda row: day_of(row.get("AMORTDATE")))
    if last.get("DATA_SOURCE"):
        return last["DATA_SOURCE"] == "maturity"
    end = day_of(last.get("AMORTDATE")) + _SLACK
    alone = len(redemptions) == 1 and len(coupons) != _MOST_ROWS and bool(indexed or last.get("FACEVALUE"))
    return alone and all(day_of(row.get("COUPONDATE")) <= end for _, row in coupons)


def _check_whole(isin: str, coupons: Rows, redemptions: Rows, indexed: bool) -> None:
    """Unless asked for all, the exchange stops each block at 20 rows and does not say so."""
    face = _initial_face(redemptions[0][1])
    by_share = total(number_of(row.get("VALUEPRC")) or ZERO for _, row in redemptions)
    share = max(by_share, 100 * _repaid(redemptions) / face if face else ZERO)
    if share < 100 - _ROUNDING and not _ends_below_face(coupons, redemptions, indexed):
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


def _coupons(rows: Rows) -> Events:
    """A zero is a coupon not yet fixed, unless its rate is zero too."""
    events = []
    for number, row in rows:
        amount, rate = number_of(row.get("VALUE")), number_of(row.get("VALUEPRC"))
        amount, rate = (amount, rate) if amount == rate == 0 else (amount or None, rate or None)
        events.append((number, _event(row.get("COUPONDATE"), "coupon", amount=amount, rate=rate)))
    return events


def _redemptions(rows: Rows, face: Decimal | None, indexed: bool) -> Events:
    """Where the instalments do not add up to the face, the last has no amount and so repays all that is left.

    What it pays beyond rounding is its price. An indexed bond's instalments are shares of its first face.
    """
    rows = sorted(rows, key=lambda found: day_of(found[1].get("AMORTDATE")))
    amounts = [number_of(row.get("VALUE")) for _, row in rows]
    if None in amounts[:-1]:
        raise Refusal("A partial redemption in the schedule has no amount.")
    events = [(at, _event(row.get("AMORTDATE"), "redemption")) for at, row in rows]
    paid = [amount or ZERO for amount in amounts]
    if indexed and face:
        shares = [number_of(row.get("VALUEPRC")) or ZERO for _, row in rows]
        shares = shares if abs(total(shares) - HUNDRED) <= _ROUNDING else paid
        paid = [r2(face * share / total(shares)) for share in shares] if total(shares) else paid
    for (_, event), amount in zip(events, paid, strict=True):
        event["amount"] = amount
    if events and total(paid) != face:
        last, left = events[-1][1], (face or ZERO) - total(paid[:-1])
        rounding = (face or ZERO) * _ROUNDING / HUNDRED if len(paid) > 1 else ZERO
        last["amount"] = None
        if not indexed and paid[-1] and left > 0 and abs(paid[-1] - left) > rounding:
            if not 0 < paid[-1] < left * HUNDRED:
                raise Refusal("The last redemption in the schedule is out of all proportion to the face.")
            last["price"] = round_to(paid[-1] * HUNDRED / left, 10).normalize()
    return events


def _offers(rows: Rows, extract: Extract) -> Events:
    """`value` is the money for one bond at that day's face, which the reply does not give, so `price` decides."""
    events = []
    for number, row in rows:
        day, kind = row.get("OFFERDATE") or row.get("OFFERDATEEND"), (row.get("OFFERTYPE") or "").lower()
        if day is None or any(word in kind for word in ("отмен", "call", "колл")):
            extract.skipped[N_("a call, or an offer that is cancelled or has no date")] += 1
            continue
        amount, price = number_of(row.get("VALUE")) or None, number_of(row.get("PRICE")) or None
        events.append((number, _event(day, "offer", amount=amount, **({} if price == HUNDRED else {"price": price}))))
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
        security, amount = known.find(row.get("SECID"), row.get("ISIN"), known.today), number_of(row.get("VALUE"))
        if isinstance(security, str):
            extract.skipped[security] += 1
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
