"""The importable columns that move no figure of a NAV, each with what it is for."""

from simulation.columns.search import Column

#: By purpose, then by table. `name:kind,kind` holds only for those kinds of row.
DESCRIPTIVE: dict[str, dict[str, str]] = {
    "identifies the row, or the fund that it belongs to": {
        "*": "fund code id",
    },
    "is shown on screens and printed on forms": {
        "counterparties": "name inn legal_form ogrn kpp bank_number address",
        "funds": "name depositary rules_number rules_date",
        "accounts": "number agreement_number agreement_date bank_name",
        "securities": "name registration_number type_code bond_class",
        "contracts": "number signed_on account_number subordinated mortgage_note description cadastral_number address "
        "country stake asset_kind",
        "appraisers": "name",
        "sanctions": "measure",
        "appraisals": "number",
        "credit_events": "source",
        "collateral": "name",
    },
    "is printed, while what was really paid, or the appraisal, is valued": {
        "contracts": "amount:deposit,loan,repo,reverse_repo,property",
    },
    "is printed, while the securities stay in their own line": {
        "contracts": "quantity:repo,securities_lent security:securities_lent",
    },
    "names a party that owes the fund nothing under the contract": {
        "contracts": "counterparty:property,minimum_balance,securities_borrowed",
    },
    "is a note in the journal: the holding ends by the bond's schedule, and margin is cash": {
        "operations": "quantity:redemption security:margin_paid,margin_received",
    },
    "can only become a write-off, which clears the claim just the same": {"operations": "kind:claim_offset"},
    "is written by the product, and refused in a file": {
        "operations": "amount:securities_taken_over acquired_on:securities_taken_over",
    },
    "finds the security in a publisher's file": {
        "securities": "isin ticker",
        "tickers": "security venue ticker since until",
    },
    "tells data that are not loaded from data that do not exist, when stored inputs are gathered": {
        "board_days": "venue date board part tickers whole first_row last_row total_rows",
        "quotes": "board published_as",
        "unpriced": "date security source",
    },
    "is a criterion of the special-control list": {"securities": "subordinated"},
    "gathers the portfolios of a pension fund into its total": {"funds": "parent", "operations": "portfolio"},
    "is stored as an operation, whose columns are tried": {
        "opening_balances": "kind account security contract quantity amount acquired_on date",
    },
}


def purpose_of(column: Column) -> str | None:
    for purpose, tables in DESCRIPTIVE.items():
        for entry in f"{tables.get('*', '')} {tables.get(column.table, '')}".split():
            name, _, kinds = entry.partition(":")
            if name == column.name and (not kinds or column.kind.replace(" ", "_") in kinds.split(",")):
                return purpose
    return None
