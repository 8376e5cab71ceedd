"""Roles, and the groups of them that screens and services name."""

from navsite.text import N_, Labelled


class Role(Labelled):
    ACCOUNTANT = "accountant", N_("Accountant")
    CHIEF_ACCOUNTANT = "chief_accountant", N_("Chief accountant")
    RISK_MANAGER = "risk_manager", N_("Risk manager")
    COMMITTEE = "investment_committee", N_("Investment committee")
    DEPOSITARY = "depositary", N_("Depositary")
    AUDITOR = "auditor", N_("Auditor")
    ADMINISTRATOR = "administrator", N_("Administrator")


Roles = frozenset[Role]

NOBODY: Roles = frozenset()
CHIEF: Roles = frozenset({Role.CHIEF_ACCOUNTANT})
ACCOUNTING: Roles = CHIEF | {Role.ACCOUNTANT}
RISK: Roles = frozenset({Role.RISK_MANAGER})
COMMITTEE: Roles = frozenset({Role.COMMITTEE})
AUDITOR: Roles = frozenset({Role.AUDITOR})
DEPOSITARY: Roles = frozenset({Role.DEPOSITARY})
ADMINISTRATOR: Roles = frozenset({Role.ADMINISTRATOR})
#: Those who read the company's books. An administrator manages people and funds, not figures.
STAFF: Roles = ACCOUNTING | RISK | COMMITTEE | AUDITOR
COMPANY: Roles = STAFF | ADMINISTRATOR
EVERYONE: Roles = frozenset(Role)
