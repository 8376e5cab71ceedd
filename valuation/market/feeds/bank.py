"""The requests to the Bank of Russia."""

from collections.abc import Callable

from navsite.tables.extracts import Extract
from navsite.tables.sheets import Document
from navsite.text import Refusal
from valuation.market.feeds.client import Client
from valuation.market.feeds.tasks import Fetched, Task, check_days
from valuation.market.publishers import fx_rates, key_rate
from valuation.market.publishers.iss import day_of
from valuation.market.publishers.known import Known

#: The name of the service's XML namespace, not an address that is called.
_NAMESPACE = "http://web.cbr.ru/"
_KEY_RATE = (
    '<?xml version="1.0" encoding="utf-8"?><Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body>'
    '<KeyRateXML xmlns="{namespace}"><fromDate>{first}T00:00:00</fromDate><ToDate>{last}T00:00:00</ToDate></KeyRateXML>'
    "</Body></Envelope>"
)


def _checked(task: Task, document: Document, read: Callable[[Document, Known], list[Extract] | None]) -> Fetched:
    extracts = read(document, Known(task.last))
    if extracts is None:
        raise Refusal("The reply is not the Bank of Russia's rates.")
    return Fetched([document], check_days(task, (day_of(row["date"]) for _, row in extracts[0].rows)))


def exchange_rates(client: Client, task: Task) -> Fetched:
    document = client.get(f"XML_daily_{task.last}.xml", "/scripts/XML_daily.asp", {"date_req": f"{task.last:%d/%m/%Y}"})
    return _checked(task, document, fx_rates.read)


def key_rates(client: Client, task: Task) -> Fetched:
    request = _KEY_RATE.format(namespace=_NAMESPACE, first=task.first, last=task.last)
    headers = {"Content-Type": "text/xml; charset=utf-8", "SOAPAction": f'"{_NAMESPACE}KeyRateXML"'}
    document = client.post(f"KeyRateXML_{task.last}.xml", "/DailyInfoWebServ/DailyInfo.asmx", request, headers)
    return _checked(task, document, key_rate.read)
