"""A layout with a column of every kind."""

from navsite.tables.layout import Column, Kind, Layout
from navsite.tables.problems import BadInput
from navsite.tables.reading import read_table
from navsite.tables.sheets import Document

DEALS = Layout(
    "deals",
    (
        Column("code", required=True, titles=("Код",)),
        Column("date", Kind.DATE, titles=("Дата",)),
        Column("amount", Kind.DECIMAL, titles=("Сумма",), whole=15, places=4),
        Column("rate", Kind.PERCENT, titles=("Ставка",)),
        Column("trades", Kind.INTEGER, signed=False),
        Column("kind", Kind.CHOICE, titles=("Вид",), choices={"buy": ("Покупка",), "sell": ("Продажа",)}),
        Column("inn", Kind.DIGITS, titles=("ИНН",), lengths=(10, 12)),
        Column("number", Kind.DIGITS),
        Column("settled", Kind.BOOLEAN),
    ),
    ("Сделки",),
)


def rows(content, layout=DEALS):
    content = content.encode() if isinstance(content, str) else content
    return [values for _, values in read_table(Document("deals.csv", content), layout)]


def column(content, name):
    return [values[name] for values in rows(content)]


def errors(content):
    try:
        found = rows(content)
    except BadInput as refusal:
        return str(refusal)
    raise AssertionError(f"was read as {found}")
