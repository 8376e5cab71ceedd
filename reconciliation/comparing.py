"""Pure: the depositary's statement against the manager's NAV."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from navsite.money import HUNDRED, ZERO, r2, total
from navsite.records import Record
from navsite.text import N_, Labelled, Refusal
from valuation.engine.inputs import Inputs
from valuation.engine.results import Line, Result, Side


class DifferenceCause(Labelled):
    """The first that applies."""

    MISSING_AT_DEPOSITARY = "missing_at_depositary", N_("The depositary has no such line")
    MISSING_AT_MANAGER = "missing_at_manager", N_("The manager has no such line")
    QUANTITY = "quantity", N_("Quantities differ")
    PRICE = "price", N_("Prices differ")
    ACCRUED = "accrued", N_("Accrued coupons differ")
    FX_RATE = "fx_rate", N_("Exchange rates differ")
    VALUE = "value", N_("Values differ")


class StatementRow(Record):
    code: str
    side: Side
    value: Decimal
    quantity: Decimal | None = None
    price: Decimal | None = None
    accrued: Decimal | None = None
    fx_rate: Decimal | None = None


class Difference(Record):
    key: str
    cause: DifferenceCause
    #: None for a figure that is not in roubles of NAV, such as the number of units.
    side: Side | None
    #: None where that party has no such line.
    manager: Decimal | None
    depositary: Decimal | None
    #: The figures that the cause names: the manager's and the depositary's.
    figures: tuple[Decimal, Decimal] | None = None

    @property
    def amount(self) -> Decimal:
        return (self.depositary or ZERO) - (self.manager or ZERO)


class Outcome(Record):
    manager_nav: Decimal
    depositary_nav: Decimal
    #: Per cent of NAV from which a difference is material.
    threshold: Decimal
    differences: tuple[Difference, ...]

    @property
    def nav_difference(self) -> Decimal:
        return r2(self.depositary_nav - self.manager_nav)

    @property
    def agreed(self) -> bool:
        return not self.differences and not self.nav_difference

    @property
    def base(self) -> Decimal:
        """Until the correct NAV is agreed, the smaller of the two stands for it."""
        return min(abs(self.manager_nav), abs(self.depositary_nav))

    def share(self, amount: Decimal) -> Decimal | None:
        return abs(amount) / self.base * HUNDRED if self.base else None

    def reaches(self, amount: Decimal) -> bool:
        return bool(amount) and abs(amount) * HUNDRED >= self.threshold * self.base

    @property
    def material(self) -> bool:
        amounts = [self.nav_difference, *(found.amount for found in self.differences if found.side)]
        return any(map(self.reaches, amounts))


def _fold(code: str) -> str:
    return "".join(code.split()).casefold()


#: Lines beside a security's or a contract's own. Its name means one of these only on a side where it has no other.
SECONDARY = ("borrowed:", "prepaid:", "security_deposit:")


def _aliases(inputs: Inputs) -> Iterable[tuple[str, tuple[str, ...]]]:
    """Each line key that the books could give, with the other names it goes by."""
    for security in inputs.securities:
        for kind in ("security", "derivative", "borrowed"):
            yield f"{kind}:{security.code}", (security.code, security.isin, security.ticker)
    for account in inputs.accounts:
        yield f"account:{account.code}", (account.code, account.number)
    for contract in inputs.contracts:
        for kind in ("contract", "lease", "prepaid", "security_deposit"):
            yield f"{kind}:{contract.code}", (contract.code, contract.number)


class Matcher:
    """Finds the line that a statement's row is about: by key, or by the code, ISIN or number of what it holds."""

    def __init__(self, inputs: Inputs, lines: Iterable[Line]) -> None:
        self.lines = {line.key: line for line in lines}
        self.named: dict[str, set[str]] = defaultdict(set)
        for key, names in [*_aliases(inputs), *((key, (key,)) for key in self.lines)]:
            for name in names if key in self.lines else ():
                self.named[_fold(name)].add(key)

    def key(self, row: StatementRow) -> str:
        """The line's key; for a line that only the depositary has, the code that it gave."""
        found = {row.code} if row.code in self.lines else self.named.get(_fold(row.code), set())
        if len(found) > 1:
            found = {key for key in found if self.lines[key].side is row.side} or found
            found = {key for key in found if not key.startswith(SECONDARY)} or found
        if len(found) > 1:
            raise Refusal(
                "“{code}” could be any of {keys}. Give one of these.", code=row.code, keys=", ".join(sorted(found))
            )
        return next(iter(found), row.code)


def _net(rows: Sequence[StatementRow], side: Side) -> Decimal:
    return r2(total(row.value if row.side is side else -row.value for row in rows))


def _first_cause(line: Line, rows: Sequence[StatementRow]) -> tuple[DifferenceCause, tuple[Decimal, Decimal] | None]:
    quantities = [row.quantity for row in rows if row.quantity is not None]
    if line.quantity is not None and len(quantities) == len(rows) and total(quantities) != abs(line.quantity):
        return DifferenceCause.QUANTITY, (line.quantity, total(quantities))
    for cause in (DifferenceCause.PRICE, DifferenceCause.ACCRUED, DifferenceCause.FX_RATE):
        ours = getattr(line, cause.value)
        for theirs in (getattr(row, cause.value) for row in rows):
            if ours is not None and theirs is not None and theirs != ours:
                return cause, (ours, theirs)
    return DifferenceCause.VALUE, None


def _difference(line: Line, rows: Sequence[StatementRow]) -> Difference | None:
    if not rows:
        return (
            Difference(line.key, DifferenceCause.MISSING_AT_DEPOSITARY, line.side, line.value, None)
            if line.value
            else None
        )
    (cause, figures), theirs = _first_cause(line, rows), _net(rows, line.side)
    # Equal values agree however the price was written, but not with another quantity behind them.
    if theirs == line.value and cause is not DifferenceCause.QUANTITY:
        return None
    return Difference(line.key, cause, line.side, line.value, theirs, figures)


def compare_lines(inputs: Inputs, result: Result, statement: Sequence[StatementRow], threshold: Decimal) -> Outcome:
    """Several rows for one line, as for lots, are added up."""
    assert result.nav is not None
    matcher, by_key = Matcher(inputs, result.lines), defaultdict(list)
    for row in statement:
        by_key[matcher.key(row)].append(row)
    found = [_difference(line, by_key.pop(line.key, ())) for line in result.lines]
    for code, rows in by_key.items():
        if theirs := _net(rows, rows[0].side):
            found.append(Difference(code, DifferenceCause.MISSING_AT_MANAGER, rows[0].side, None, theirs))
    return Outcome(result.nav, _net(statement, Side.ASSET), threshold, tuple(filter(None, found)))


def compare_totals(
    ours: Mapping[str, tuple[Side | None, Decimal]], theirs: Mapping[str, Decimal], threshold: Decimal
) -> Outcome:
    """Only the totals that the depositary gave, which include `nav`."""
    causes = {"units": DifferenceCause.QUANTITY}
    differences = tuple(
        Difference(f"total:{name}", causes.get(name, DifferenceCause.VALUE), side, value, theirs[name])
        for name, (side, value) in ours.items()
        if theirs.get(name, value) != value
    )
    return Outcome(ours["nav"][1], theirs["nav"], threshold, differences)
