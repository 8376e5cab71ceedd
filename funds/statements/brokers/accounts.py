"""Pure: whose report it is."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from navsite.text import Refusal

#: A shorter number could be any figure in the heading.
_SHORTEST = 3


class BrokerAccount(NamedTuple):
    fund: str
    code: str
    broker: str
    currency: str
    agreement_number: str
    number: str


def _is_named(number: str, heading: str) -> bool:
    words = number.casefold().replace("№", " ").split()
    pattern = r"(?<![\w/-])(?<!\d\.)" + r"\s+".join(map(re.escape, words)) + r"(?!\w|[./-]\w)"
    return len("".join(words)) >= _SHORTEST and bool(re.search(pattern, heading))


class Agreement:
    """The accounts that the heading names by a number, and the fund's others with that broker under no other one."""

    def __init__(self, heading: Sequence[str], accounts: Sequence[BrokerAccount]) -> None:
        text = "\n".join(heading).casefold()
        self._named = [one for one in accounts if _is_named(one.agreement_number, text) or _is_named(one.number, text)]
        if not self._named:
            lines = (line for line in heading if re.search("договор|соглашени|сч[её]т", line, re.IGNORECASE))
            raise Refusal(
                "No broker's account in the books has a number that the report's heading names: “{line}”. "
                "Enter the contract's number on the account's card.",
                line=min((line for line in lines if re.search(r"\d{3}", line)), key=len, default="…")[:200],
            )
        if len({(one.fund, one.broker) for one in self._named}) > 1:
            raise Refusal(
                "Accounts of several funds or brokers have a number that the report names. Correct their cards."
            )
        self.fund, broker = self._named[0][0], self._named[0].broker
        numbers = {"", *(one.agreement_number for one in self._named)}
        same = (one for one in accounts if (one.fund, one.broker) == (self.fund, broker))
        self._all = [one for one in same if one.agreement_number in numbers]

    @property
    def main(self) -> str:
        """The account under which securities are listed."""
        return min(self._named, key=lambda one: (one.currency != "RUB", one.code)).code

    @property
    def accounts(self) -> list[str]:
        """Those that the report speaks for."""
        named = {one.currency for one in self._named}
        return [one.code for one in self._all if one in self._named or one.currency not in named]

    def has(self, currency: str) -> bool:
        return any(one.currency == currency for one in self._all)

    def account(self, currency: str) -> str:
        named, others = ([one.code for one in rows if one.currency == currency] for rows in (self._named, self._all))
        if len(named or others) == 1:
            return (named or others)[0]
        if others:
            raise Refusal(
                "The fund has several accounts in {currency} with this broker. "
                "Only one may have the number that the report names.",
                currency=currency[:20],
            )
        raise Refusal("The fund has no account in {currency} with this broker. Add it first.", currency=currency[:20])
