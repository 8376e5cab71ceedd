"""The demo's passwords, kept in the installation's home so that every start can print them."""

import json
import os
from collections.abc import Mapping
from pathlib import Path

from demo.people import LOGINS, new_password
from navsite.home import home
from navsite.people.models import User
from navsite.people.roles import Role
from navsite.people.services import set_password

FILE = "demo-passwords.json"


def working_logins(given: Mapping[Role, str]) -> list[tuple[User, str]]:
    """Each demo user with a password that works: just `given`, or kept, or new if the kept one is lost or changed.

    Passwords are kept under their hashes, so telling whether one still holds takes no hashing.
    """
    kept, logins = _read(home() / FILE), []
    users = User.objects.in_bulk(LOGINS.values(), field_name="username")
    for role, login in LOGINS.items():
        if (user := users.get(login)) and user.is_active:
            password = given.get(role) or kept.get(user.password)
            if not password:
                set_password(None, user, password := new_password())
            logins.append((user, password))
    _write(home() / FILE, {user.password: password for user, password in logins})
    return logins


def _read(path: Path) -> dict[str, str]:
    try:
        return dict(json.loads(path.read_bytes()))
    except (FileNotFoundError, TypeError, ValueError):
        return {}


def _write(path: Path, passwords: dict[str, str]) -> None:
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with open(path, "w", encoding="utf-8", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
        json.dump(passwords, file, indent=1)
