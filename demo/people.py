"""One user for each role, named by it, with a random password."""

from dataclasses import dataclass

from django.utils import translation

from demo.parties import DEPOSITARY
from funds.models import Counterparty
from navsite.people.models import User
from navsite.people.passwords import readable_secret
from navsite.people.roles import Role
from navsite.people.services import save_user

LOGINS = {
    Role.ACCOUNTANT: "accountant",
    Role.CHIEF_ACCOUNTANT: "chief",
    Role.RISK_MANAGER: "risk",
    Role.COMMITTEE: "committee",
    Role.DEPOSITARY: "depositary",
    Role.AUDITOR: "auditor",
    Role.ADMINISTRATOR: "admin",
}


def new_password() -> str:
    return "-".join(readable_secret(4) for _ in range(3))


@dataclass
class Staff:
    users: dict[Role, User]
    passwords: dict[Role, str]

    def __getitem__(self, role: Role | str) -> User:
        return self.users[Role(role)]

    def hire(self, role: Role) -> User:
        employer = Counterparty.objects.get(code=DEPOSITARY) if role is Role.DEPOSITARY else None
        with translation.override("ru"):
            user = User(username=LOGINS[role], name=str(role.label), role=role, depositary=employer, all_funds=True)
        self.passwords[role] = new_password()
        self.users[role] = save_user(self.users.get(Role.ADMINISTRATOR), user, [], password=self.passwords[role])
        return user
