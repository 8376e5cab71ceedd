"""The command, with a company of two users and a server that only announces itself."""

import io
import re

import pytest
from django.core.management import call_command

from demo import banner, logins
from demo.people import Staff
from funds.models import Counterparty
from navsite.people.models import User
from navsite.people.roles import Role
from navsite.people.services import set_password
from navsite.text import Refusal
from tests import company


def small_company(today, report):
    staff = Staff({}, {})
    staff.hire(Role.ADMINISTRATOR)
    staff.hire(Role.ACCOUNTANT)
    return staff


@pytest.fixture
def start(db, monkeypatch, tmp_path):
    """Starts the demo, and gives the passwords that it printed."""

    def serve(listener, workers, ready):
        ready("http://127.0.0.1:1")

    def run():
        printed = io.StringIO()
        call_command("demo", port=0, stdout=printed)
        assert "http://127.0.0.1:1" in printed.getvalue()
        return dict(re.findall(r"(\w+) +(\w{4}-\w{4}-\w{4})$", printed.getvalue(), re.MULTILINE))

    monkeypatch.setattr(logins, "home", lambda: tmp_path)
    monkeypatch.setattr("demo.company.build", small_company)
    monkeypatch.setattr("navsite.serving.server.serve", serve)
    yield run
    banner.SERVING.clear()


def signing_in_works(passwords):
    return {user.username for user in User.objects.all() if user.check_password(passwords[user.username])}


def test_every_start_prints_the_same_passwords_which_only_the_owner_can_read(start, tmp_path):
    passwords = start()
    assert signing_in_works(passwords) == {"admin", "accountant"}
    assert start() == passwords
    assert (tmp_path / logins.FILE).stat().st_mode & 0o777 == 0o600


def test_a_changed_password_is_replaced_by_a_new_one(start):
    before = start()
    set_password(None, User.objects.get(username="admin"), "forgotten by tomorrow")
    after = start()
    assert signing_in_works(after) == {"admin", "accountant"}
    assert [login for login in before if before[login] != after[login]] == ["admin"]


@pytest.mark.parametrize("left", ["", '{"cut', "[1]"])
def test_a_damaged_file_of_passwords_is_made_anew(start, tmp_path, left):
    start()
    (tmp_path / logins.FILE).write_text(left)
    assert signing_in_works(start()) == {"admin", "accountant"}


def test_an_interrupted_load_leaves_nothing_and_the_next_start_loads_again(start, monkeypatch):
    def interrupted(today, report):
        small_company(today, report)
        company.counterparty("HALF")
        raise KeyboardInterrupt

    with monkeypatch.context() as patched:
        patched.setattr("demo.company.build", interrupted)
        with pytest.raises(KeyboardInterrupt):
            start()
    assert not User.objects.exists()
    assert not Counterparty.objects.exists()
    assert signing_in_works(start()) == {"admin", "accountant"}


def test_real_books_are_refused(start):
    company.fund()
    with pytest.raises(Refusal, match="real books"):
        start()


def test_pages_say_that_the_data_is_invented_only_in_the_demo(start, client):
    assert "вымышлены" not in client.get("/sign-in/").text
    start()
    assert "вымышлены" in client.get("/sign-in/").text
