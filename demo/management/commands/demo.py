from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand
from django.db import transaction
from django.utils import timezone

from demo import banner
from demo.logins import working_logins
from navsite.imports.loading import wait_for_other_imports
from navsite.people.models import User
from navsite.serving import server
from navsite.serving.demo import claim_for_demo
from navsite.text import Message


class Command(BaseCommand):
    help = "Loads an invented company if the database is empty, and serves it with workers."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=server.PORT)

    def handle(self, port: int, **options: Any) -> None:
        claim_for_demo()
        with server.listen(port) as listener:
            logins = self.prepare()
            banner.SERVING.set()
            server.serve(listener, workers=True, ready=lambda address: self.greet(address, logins))

    @transaction.atomic
    def prepare(self) -> list[tuple[User, str]]:
        """An interrupted load leaves nothing, and of two starts at once the second waits for the first."""
        wait_for_other_imports()
        if User.objects.exists():
            return working_logins({})
        from demo.company import build

        return working_logins(build(timezone.localdate(), report=self.say).passwords)

    def say(self, message: Message) -> None:
        self.stdout.write(str(message))
        self.stdout.flush()

    def greet(self, address: str, logins: list[tuple[User, str]]) -> None:
        self.say(Message("The demo is at {address}", address=address))
        self.say(Message("Its companies, prices and ratings are invented. Sign in with a login and its password:"))
        for user, password in logins:
            self.stdout.write(f"  {user.role.label:<24}{user.username:<12}{password}")
        self.say(Message("Start as the accountant. Ctrl+C stops the demo."))
