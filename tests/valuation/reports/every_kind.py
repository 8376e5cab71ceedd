"""Books with a line of every key and kind, long names and large sums, and where each form should put each line."""

from decimal import Decimal

from funds.ledger.parties import Letterhead, Organisation
from tests.valuation.engine import tiny
from valuation.engine.results import Line, Result, Section, Side

LONG = "Публичное акционерное общество «Межрегиональная распределительная электросетевая компания Северо-Запада»"
SUM = Decimal("123456789012.34")
COUNTERPARTIES = f"""
    code,    name,                         kind,       country, legal_form,        inn,        ogrn,          bik
    BANK,    Банк «{LONG}»,                bank,       RU,      public,            7707083893, 1027700132195, 044525225
    FAILED,  Банк без лицензии,            bank,       RU,      ,                  ,           ,
    BROKER,  Брокер,                       broker,     RU,      ,                  ,           ,
    PAO,     {LONG},                       company,    RU,      public,            7736050003, 1027700070518,
    AO,      Непубличное общество,         company,    RU,      non_public,        ,           ,
    CO,      Общество,                     company,    RU,      ,                  ,           ,
    CORP,    Госкорпорация,                company,    RU,      state_corporation, ,           ,
    FGUP,    Предприятие,                  company,    RU,      unitary,           ,           ,
    RF,      Минфин России,                state,      RU,      ,                  ,           ,
    REGION,  Область,                      region,     RU,      ,                  ,           ,
    TOWN,    Город,                        region,     RU,      municipality,      ,           ,
    IFO,     Международный банк,           bank,       KZ,      international,     ,           ,
    KZ,      Казахстан,                    state,      KZ,      ,                  ,           ,
    INC,     {LONG},                       company,    US,      ,                  7736050003, ,
    PERSON,  Физическое лицо,              individual, RU,      ,                  ,           ,"""
#: Kind, issuer and other fields; the statement's line; the pension form's section.
SECURITIES = [
    ("bond", "PAO", {}, "02.01", "15"),
    ("bond", "BANK", {"bond_class": "exchange"}, "02.01.01", "15"),
    ("bond", "RF", {}, "02.02", "8"),
    ("bond", "RF", {"currency": "USD"}, "02.02", "9"),
    ("bond", "RF", {"bond_class": "external"}, "02.02", "9"),
    ("bond", "RF", {"bond_class": "domestic", "currency": "CNY"}, "02.02", "8"),
    ("bond", "REGION", {}, "02.03", "10"),
    ("bond", "TOWN", {}, "02.04", "11"),
    ("bond", "CORP", {"bond_class": "exchange"}, "02.10", "12"),
    ("bond", "FGUP", {}, "02.10", "13"),
    ("bond", "PAO", {"bond_class": "mortgage_backed"}, "02.09.01", "14"),
    ("bond", "INC", {}, "03.01.01", "16"),
    ("bond", "KZ", {}, "03.01.02", "18"),
    ("bond", "IFO", {}, "03.02", "17"),
    ("receipt", "BANK", {"underlying": "S0"}, "02.05", "19"),
    ("receipt", "INC", {"underlying": "S0"}, "03.03", "19"),
    ("fund_unit", "CO", {}, "02.06", "6"),
    ("fund_unit", "INC", {}, "03.04", "5"),
    ("share", "PAO", {}, "02.07.01", "4"),
    ("share", "CO", {"listing_level": "3"}, "02.07.01", "4"),
    ("share", "CO", {}, "02.07.02", "4"),
    ("share", "AO", {}, "02.07.02", "4"),
    ("share", "INC", {}, "03.05", "4"),
    ("bill", "BANK", {}, "02.08", "19"),
    ("bill", "INC", {}, "03.06", "19"),
    ("mortgage_certificate", "CO", {}, "02.09.02", "7"),
    ("deposit_certificate", "BANK", {}, "02.10", "19"),
    ("stake", "CO", {}, "07.01", "23"),
    ("stake", "INC", {}, "07.02", "23"),
]
PROPERTY = {
    "": "04.01",
    "real_estate": "04.01",
    "real_estate abroad": "04.02",
    "unfinished": "04.01.01",
    "unfinished abroad": "04.02.01",
    "lease_right": "04.03",
    "lease_right abroad": "04.04",
    "shared_construction": "05.01",
    "future_title": "05.02",
    "construction": "05.03",
    "reconstruction": "05.04",
    "easement": "05.05",
    "company_stake": "07.01",
    "foreign_stake": "07.02",
    "design": "07.03",
    "metal": "07.04.01",
    "metal_claim": "07.04.02",
    "artwork": "07.05",
    "other": "07.06",
}
#: Key, section, kind of contract and its other fields; the statement's line; the pension form's section.
CONTRACTS = [
    ("contract", "deposits", "deposit", {"counterparty": "BANK", "account_number": "4" * 20}, "01.02.01", "3"),
    ("contract", "deposits", "deposit", {"counterparty": "BANK", "currency": "USD"}, "01.02.02", "3"),
    ("contract", "receivables", "deposit", {"counterparty": "FAILED"}, "08.04", "23"),
    ("contract", "receivables", "minimum_balance", {"account": "RUB", "counterparty": "BANK"}, "08.03", "1"),
    ("contract", "receivables", "minimum_balance", {"account": "LOST", "counterparty": "FAILED"}, "08.04", "23"),
    ("contract", "loans", "loan", {}, "06.01", "23"),
    ("contract", "loans", "loan", {"counterparty": "PERSON"}, "06.01", "23"),
    ("contract", "loans", "loan", {"mortgage_note": "true"}, "06.02", "23"),
    ("contract", "loans", "loan", {"mortgage_note": "true", "counterparty": "PERSON"}, "06.02", "23"),
    ("contract", "loans", "reverse_repo", {"security": "S0", "quantity": "5"}, "08.02", "20"),
    ("contract", "receivables", "securities_lent", {"security": "S0", "quantity": "5"}, "08.02", "23"),
    ("contract", "receivables", "receivable", {"purpose": "trade"}, "08.02", "23"),
    ("contract", "receivables", "receivable", {"purpose": "broker"}, "08.01", "23"),
    ("contract", "receivables", "receivable", {"purpose": "court", "counterparty": "PERSON"}, "08.04", "23"),
    ("contract", "receivables", "tenancy", {}, "08.04", "23"),
    ("contract", "property", "lease", {}, "04.03", "23"),
    ("contract", "property", "lease", {"country": "KZ", "counterparty": "PERSON"}, "04.04", "23"),
    ("prepaid", "receivables", "payable", {}, "08.04", "23"),
    ("contract", "loans", "repo", {"security": "S0", "quantity": "5"}, "10", "24"),
    ("contract", "payables", "payable", {"counterparty": "PERSON"}, "10", "25"),
    ("contract", "payables", "securities_borrowed", {"security": "S0", "quantity": "5"}, "10", "25"),
    ("lease", "payables", "lease", {}, "10", "25"),
    ("prepaid", "payables", "tenancy", {}, "10", "25"),
    ("security_deposit", "payables", "tenancy", {}, "10", "25"),
]
#: Key, section and the line's fields; the statement's line; the pension form's section.
OTHERS = [
    ("account:RUB", "cash", {"account": "RUB", "counterparty": "BANK"}, "01.01.01", "1"),
    ("account:USD", "cash", {"account": "USD", "counterparty": "BANK", "currency": "USD"}, "01.01.02", "1"),
    ("account:BROKER", "receivables", {"account": "BROKER", "counterparty": "BROKER"}, "08.01", "2"),
    ("account:LOST", "receivables", {"account": "LOST", "counterparty": "FAILED"}, "08.04", "23"),
    ("account:OVER", "payables", {"account": "RUB", "counterparty": "BANK"}, "10", "25"),
    ("transit:1", "receivables", {"counterparty": "BANK"}, "08.04", "23"),
    ("trade:2", "trades", {"account": "BROKER", "security": "S0"}, "08.02", "23"),
    ("trade:3", "trades", {}, "10", "25"),
    ("derivative:S1", "trades", {"security": "S1"}, "08.01", "21"),
    ("derivative:S2", "trades", {"security": "S2"}, "10", "25"),
    ("borrowed:S0", "loans", {"security": "S0"}, "10", "25"),
    ("coupon:S0:2021-09-29", "income", {"security": "S0"}, "08.03", "22"),
    ("redemption:S0:2021-09-29", "income", {"security": "S0"}, "08.04", "22"),
    ("dividend:S18:2021-09-29", "income", {"security": "S18"}, "08.04", "22"),
    ("coupon:S0:2021-10-04", "payables", {"security": "S0"}, "10", "25"),
    ("redemption:S0:2021-10-04", "payables", {"security": "S0"}, "10", "25"),
    ("reserve:manager", "fees", {"method": "fees.reserve_manager"}, "11.01", "25"),
    ("reserve:others", "fees", {"method": "fees.reserve_others"}, "11.02", "25"),
    ("fee:manager", "fees", {"method": "fees.payable_manager"}, "10", "25"),
    ("fee:others", "receivables", {"method": "fees.advance"}, "08.04", "23"),
    ("fee:excess", "receivables", {"method": "fees.claim"}, "08.04", "23"),
    ("units:to_issue", "units", {"method": "units.to_issue"}, "10", "25"),
    ("units:from_exchange", "units", {"method": "units.from_exchange"}, "08.04", "23"),
]


def _contracts():
    yield from CONTRACTS
    for words, line in PROPERTY.items():
        fields = {"asset_kind": words.split()[0]} if words else {}
        place = {"country": "KZ" if "abroad" in words else "", "cadastral_number": "77:01:0001001:1234"}
        yield "contract", "property", "property", fields | place | {"address": LONG}, line, "23"


def books(name=LONG):
    """The inputs, a result made by hand for them, and each key's expected line and section."""
    securities, contracts, placed = [], [], list(OTHERS)
    for number, (kind, issuer, fields, *where) in enumerate(SECURITIES):
        row = {"code": f"S{number}", "name": name, "kind": kind, "issuer": issuer, "currency": "RUB"}
        numbers = {"isin": "RU000A0JX0J2", "registration_number": "4B02-01-00739-A-001P", "type_code": "BON3"}
        securities.append(tiny.record(tiny.TABLES["securities"], row | numbers | fields))
        held = {"security": row["code"], "counterparty": issuer, "name": name, "quantity": Decimal(1234567890)}
        placed.append((f"security:{row['code']}", "securities", held, *where))
    for number, (key, section, kind, fields, *where) in enumerate(_contracts()):
        row = {"code": f"C{number}", "kind": kind, "currency": "RUB", "start": "2021-09-30", "amount": "0"}
        contract = tiny.record(tiny.TABLES["contracts"], row | {"counterparty": "PAO", "end": "2022-09-30"} | fields)
        contracts.append(contract)
        about = {"contract": contract.code, "currency": contract.currency, "security": contract.security}
        placed.append((f"{key}:{contract.code}", section, about, *where))
    inputs = tiny.inputs(
        "open-bond",
        "2021-09-30",
        {"name": name},
        letterhead=Letterhead(Organisation(name, "7707083893", "770101001", licence="21-000-1-00001")),
        counterparties=COUNTERPARTIES.replace(LONG, name),
        credit_events="counterparty, date, kind \n FAILED, 2021-09-01, licence_revoked",
        securities=securities,
        contracts=contracts,
        accounts="""
            code,   kind,   counterparty, currency, number
            RUB,    bank,   BANK,         RUB,      40701810938000000001
            USD,    bank,   BANK,         USD,      40701840938000000001
            LOST,   bank,   FAILED,       RUB,
            BROKER, broker, BROKER,       RUB,""",
    )
    lines = tuple(
        Line(
            key=key,
            side=Side.LIABILITY if line.startswith("1") else Side.ASSET,
            section=Section(section),
            value=SUM,
            **{"method": "cash.at_balance"} | fields,
        )
        for key, section, fields, line, _section in placed
    )
    result = Result(lines=lines, nav=sum(line.signed for line in lines))
    return inputs, result, {key: {"statement": line, "pension": section} for key, *_, line, section in placed}
