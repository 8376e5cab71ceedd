"""The FUND and DATE that commands take."""

import datetime as dt
from argparse import ArgumentParser, ArgumentTypeError

from django.core.exceptions import ValidationError

from funds.models import Fund
from navsite.facts.fields import DayInput
from navsite.text import Refusal


def _date(text: str) -> dt.date:
    try:
        return DayInput().clean(text)
    except ValidationError as error:
        raise ArgumentTypeError(f"{text!r} is not a date such as 2026-03-31 or 31.03.2026") from error


def add_fund_and_date(parser: ArgumentParser) -> None:
    parser.add_argument("fund", help="the fund's code")
    parser.add_argument("date", type=_date, help="2026-03-31 or 31.03.2026")


def fund_coded(code: str) -> Fund:
    fund = Fund.objects.filter(code=code).first()
    if fund is None:
        raise Refusal("There is no fund with the code {code}.", code=code)
    return fund
