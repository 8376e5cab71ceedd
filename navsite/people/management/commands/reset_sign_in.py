from typing import Any

from django.core.management import BaseCommand, CommandParser

from navsite.people import second_factor, signing_in
from navsite.people.models import User
from navsite.text import Refusal


class Command(BaseCommand):
    help = "Lifts a user's sign-in lock and removes their authenticator app, for when no administrator can."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("login")

    def handle(self, **options: Any) -> None:
        user = User.objects.filter(username=options["login"]).first()
        if user is None:
            raise Refusal("No user has the login {login}.", login=options["login"])
        signing_in.unlock(None, user)
        second_factor.reset(None, user, "")
