import json
from decimal import Decimal

import pytest

from navsite.facts.services import remove, save
from tests import company
from tests.navsite.imports.loading import counts, errors, load
from valuation.market.models import BoardDay, FxRate, Quote, Rating

pytestmark = pytest.mark.django_db

QUOTES = "date,security,venue,close\n2021-09-30,S,MOEX,{}\n"


@pytest.fixture(autouse=True)
def _security(db):
    company.security("S")


def history(*rows, columns=("BOARDID", "TRADEDATE", "SECID", "CLOSE")):
    return json.dumps({"history": {"columns": columns, "data": rows}}).encode()


def test_a_later_row_supersedes_and_both_remember_their_import():
    first, second = load(quotes=QUOTES.format(10)), load(quotes=QUOTES.format(11))
    assert counts(second) == (0, 1, 0, 0)
    assert [(row.close, row.upload, bool(row.superseded_at)) for row in Quote.objects.order_by("pk")] == [
        (10, first, True),
        (11, second, False),
    ]
    assert counts(load(quotes=QUOTES.format("11.00"))) == (0, 0, 1, 0)
    assert counts(load(quotes=QUOTES.format(10))) == (0, 1, 0, 0)


def test_an_absent_column_keeps_the_stored_value_and_a_blank_cell_clears_it():
    load(quotes="date,security,venue,close,bid,offer\n2021-09-30,S,moex,10,9,12\n")
    load(quotes="date,security,venue,close,offer\n2021-09-30,S,MOEX,11,\n")
    assert list(Quote.current().values_list("close", "bid", "offer")) == [(11, 9, None)]


def test_an_old_file_does_not_undo_a_correction_even_after_other_columns_arrive():
    load(quotes=QUOTES.format(10))
    quote = Quote.current().get()
    quote.close = Decimal("10.5")
    save(company.person("accountant"), quote, "The exchange corrected it")
    assert counts(load(quotes=QUOTES.format(10))) == (0, 0, 0, 1)
    load(quotes="date,security,venue,bid\n2021-09-30,S,MOEX,9\n")
    assert counts(load(quotes=QUOTES.format(10))) == (0, 0, 0, 1)
    assert Quote.current().get().close == Decimal("10.5")
    assert counts(load(quotes=QUOTES.format(12))) == (0, 1, 0, 0)


def test_an_old_file_does_not_bring_back_a_withdrawn_row():
    load(quotes=QUOTES.format(10))
    remove(company.person("accountant"), Quote.current().get(), "Not ours")
    assert counts(load(quotes=QUOTES.format(10))) == (0, 0, 0, 1)
    assert not Quote.current().exists()


def test_a_table_may_repeat_a_row_but_not_contradict_it():
    assert errors(quotes=QUOTES.format(10) + "2021-09-30,S,MOEX,11\n") == [
        "quotes.csv, row 3: The same record has other content at: quotes.csv, row 2."
    ]
    assert counts(load(quotes=QUOTES.format(10) + "2021-09-30,S,MOEX,10.0\n")) == (1, 0, 0, 1)


def test_a_persons_table_wins_over_the_exchanges_file_and_loading_both_again_changes_nothing():
    reply = history(["TQBR", "2021-09-30", "S", 9, 4], columns=("BOARDID", "TRADEDATE", "SECID", "CLOSE", "NUMTRADES"))
    load(quotes=QUOTES.format(10), reply=reply)
    assert list(Quote.objects.values_list("close", "trades")) == [(10, 4)]
    assert load(quotes=QUOTES.format(10), reply=reply).pk is None


def test_the_exchanges_file_finds_securities_of_the_same_import_and_counts_the_rest():
    upload = load(
        reply=history(["TQBR", "2021-09-30", "NEW", 9], ["TQBR", "2021-09-30", "OTHER", 1]),
        securities="code,name,kind,issuer,currency,ticker\nN,Н,share,ISSUER,RUB,NEW\n",
    )
    assert list(Quote.objects.values_list("security__code", "close")) == [("N", 9)]
    assert ["a security that is not in the books", 1] in [c for part in upload.report["parts"] for c in part["causes"]]
    assert BoardDay.current().get().tickers == "NEW OTHER"


def test_a_rouble_board_never_replaces_the_quote_in_the_securitys_own_currency():
    company.security("D", currency="USD")
    load(reply=history(["TQTF", "2021-09-30", "D", 730]))
    load(reply=history(["TQTD", "2021-09-30", "D", 10]))
    load(reply=history(["TQTF", "2021-09-30", "D", 730]))
    assert list(Quote.current().values_list("close", "currency")) == [(10, "")]


def test_the_models_own_checks_apply():
    rows = "2021-09-30,S,MOEX,5,4,\n2021-09-29,S,MOEX,-1,4,\n2021-09-28,X,MOEX,1,4,\n2021-09-27,S,MOEX,1,4,9999999999\n"
    found = errors(
        quotes="date,security,venue,low,high,trades\n" + rows, fx_rates="date,currency,rate\n2021-09-30,USD,0"
    )
    assert sorted(error.partition(":")[0] for error in found) == [
        "fx_rates.csv, row 2, column “rate”",
        "quotes.csv, row 2, column “low”",
        "quotes.csv, row 3, column “low”",
        "quotes.csv, row 4, column “security”",
        "quotes.csv, row 5, column “trades”",
    ]


def test_defaults_fill_blank_and_absent_columns():
    load(fx_rates="date,currency,rate,nominal\n2021-09-30,usd,72.7608,\n")
    assert list(FxRate.objects.values_list("currency", "nominal", "base")) == [("USD", 1, "RUB")]


def test_a_rate_without_its_nominal_is_per_one_unit_even_where_another_was_stored():
    load(fx_rates="date,currency,rate,nominal\n2021-09-30,JPY,65,100\n")
    load(fx_rates="date,currency,rate\n2021-09-30,JPY,0.66\n")
    assert list(FxRate.current().values_list("rate", "nominal")) == [(Decimal("0.66"), 1)]


def test_ratings_in_russian_with_cyrillic_look_alikes():
    table = "Контрагент или ценная бумага;Агентство;Дата;Рейтинг\nissuer;акра;01.09.2021;ВВВ+(RU)\n"
    load(export=table.encode("cp1251"))
    assert list(Rating.objects.values_list("subject", "agency", "rating")) == [("ISSUER", "ACRA", "BBB+(RU)")]
    assert counts(load(export=table)) == (0, 0, 1, 0)
