"""The parameters of the exchange's zero-coupon curve."""

from navsite.tables.extracts import Extract
from navsite.tables.problems import Place
from navsite.text import N_
from valuation.market.publishers.iss import Block
from valuation.market.publishers.known import Known

PARAMETERS = ("b1", "b2", "b3", "t1", *(f"g{number}" for number in range(1, 10)))


def read(place: Place, blocks: dict[str, Block], known: Known) -> list[Extract]:
    """The curve is refitted through the day; the day's curve is its last."""
    rows = sorted(blocks["params"].rows, key=lambda row: (row[1].get("TRADETIME") or "").zfill(8))
    last = {values.get("TRADEDATE") or number: (number, values) for number, values in rows}
    extract = Extract(place, "gcurve")
    extract.skipped[N_("an earlier curve of the same day")] = len(rows) - len(last)
    for number, values in sorted(last.values(), key=lambda row: row[0]):
        parameters = {name: values.get(name.upper()) for name in PARAMETERS}
        extract.rows.append((number, {"date": values.get("TRADEDATE"), **parameters}))
    return [extract]
