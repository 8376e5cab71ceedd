"""Finding the records that cells refer to, by code, with one query for each kind of record and fund."""

from collections import defaultdict
from typing import Any

from navsite.facts.codes import ambiguous
from navsite.people.models import User
from navsite.text import Refusal

#: Other fields by which a record may be named, when only one record has that value.
_ALIASES = ("isin", "ticker", "inn", "number", "name")


class AlreadyRefused(Exception):
    """The record is missing because its own row has an error, which is reported there."""


class Directory:
    def __init__(self, rows: list[Any]) -> None:
        self.rows = rows
        self.exact = {row.code: row for row in rows}
        self.by_pk = {row.pk: row for row in rows}
        self._loose: dict[str, list[Any]] | None = None

    def find(self, code: str) -> list[Any]:
        if code in self.exact:
            return [self.exact[code]]
        if self._loose is None:
            by_code, by_alias = defaultdict(list), defaultdict(list)
            for row in self.rows:
                by_code[row.code.casefold()].append(row)
                for alias in {str(getattr(row, name, "") or "").casefold() for name in _ALIASES}:
                    by_alias[alias].append(row)
            by_alias.pop("", None)
            self._loose = {**by_alias, **by_code}
        return self._loose.get(code.casefold(), [])


class References:
    def __init__(self, user: User | None) -> None:
        self.user = user
        self._directories: dict[tuple[Any, int | None], Directory] = {}
        #: Folded codes of rows that were refused, by model.
        self.refused: dict[Any, set[str]] = defaultdict(set)

    def forget(self, model: Any) -> None:
        """The model's records have changed."""
        self._directories = {key: found for key, found in self._directories.items() if key[0] is not model}

    def matches(self, model: Any, code: str, fund: Any = None) -> list[Any]:
        scope = (model, fund.pk if fund is not None and model.fund_path == "fund" else None)
        if scope not in self._directories:
            rows = model.current() if model.fund_path == "" else model.current().for_user(self.user)
            self._directories[scope] = Directory(list((rows.filter(fund=fund) if scope[1] else rows).order_by()))
        return self._directories[scope].find(code)

    def find(self, model: Any, code: str, fund: Any = None) -> Any:
        """The record with this code; one of the fund's own, if such records belong to funds."""
        found = self.matches(model, code, fund)
        if len(found) == 1:
            return found[0]
        if found:
            raise ambiguous(code, (row.code for row in found))
        figures = {"code": code[:80], "table": model._meta.verbose_name_plural}
        if code.casefold() in self.refused[model]:
            raise AlreadyRefused
        if model.fund_path == "pk" and self.user is not None:
            raise Refusal("There is no fund “{code}” among those assigned to you.", **figures)
        if model.fund_path == "fund" and fund is not None:
            raise Refusal("The fund {fund} has no “{code}” in “{table}”.", fund=fund.code, **figures)
        raise Refusal("There is no “{code}” in “{table}”.", **figures)

    def code_of(self, model: Any, pk: int | None) -> str:
        """The code of a record that was found here."""
        known = (found.by_pk for (kind, _fund), found in self._directories.items() if kind is model)
        return next((rows[pk].code for rows in known if pk in rows), "")
