"""The vocabularies of the books."""

from dataclasses import dataclass

from navsite.text import N_, Labelled


@dataclass(frozen=True, slots=True)
class Takes:
    """The optional fields that a kind of record needs and allows, with spaces between."""

    needs: str = ""
    allows: str = ""

    @property
    def required(self) -> list[str]:
        return self.needs.split()

    @property
    def fields(self) -> list[str]:
        return [*self.needs.split(), *self.allows.split()]


class FundKind(Labelled):
    OPEN = "open", N_("Open-ended")
    INTERVAL = "interval", N_("Interval")
    CLOSED = "closed", N_("Closed-ended")
    PENSION = "pension", N_("Pension")


class CounterpartyKind(Labelled):
    COMPANY = "company", N_("Company")
    BANK = "bank", N_("Bank")
    BROKER = "broker", N_("Broker")
    STATE = "state", N_("State")
    REGION = "region", N_("Region or municipality")
    INDIVIDUAL = "individual", N_("Individual")


class LegalForm(Labelled):
    """The forms of organisation that the reports tell apart."""

    PUBLIC = "public", N_("Public joint-stock company")
    NON_PUBLIC = "non_public", N_("Non-public joint-stock company")
    LIMITED = "limited", N_("Limited liability company")
    STATE_CORPORATION = "state_corporation", N_("State corporation")
    UNITARY = "unitary", N_("Federal state unitary enterprise")
    MUNICIPALITY = "municipality", N_("Municipality")
    INTERNATIONAL = "international", N_("International financial organisation")
    OTHER = "other", N_("Other legal form")


class AccountKind(Labelled):
    BANK = "bank", N_("Bank account")
    BROKER = "broker", N_("Broker account")


class Recipient(Labelled):
    MANAGER = "manager", N_("Management company")
    OTHERS = "others", N_("Other recipients together")
    DEPOSITARY = "depositary", N_("Depositary")
    REGISTRAR = "registrar", N_("Registrar")
    AUDITOR = "auditor", N_("Auditor")
    APPRAISER = "appraiser", N_("Appraiser")
    EXCHANGE = "exchange", N_("Stock exchange")


class FeePeriod(Labelled):
    MONTH = "month", N_("Month")
    QUARTER = "quarter", N_("Quarter")
    YEAR = "year", N_("Year")


class CapKind(Labelled):
    FEES = "fees", N_("All fees")
    EXPENSES = "expenses", N_("Expenses")
