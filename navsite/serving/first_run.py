"""Creating the first administrator. It takes a key that only whoever runs the server has been shown."""

from django.db import connection, transaction
from django.utils.crypto import constant_time_compare, salted_hmac

from navsite.people.models import User
from navsite.people.roles import Role
from navsite.people.services import save_user
from navsite.text import Refusal


def is_pending() -> bool:
    return not User.objects.filter(role=Role.ADMINISTRATOR).exists()


def setup_key() -> str:
    """The same in every process of an installation, and useless once there is an administrator."""
    return salted_hmac("navsite.first-run", "key", algorithm="sha256").hexdigest()[:32]


def is_setup_key(key: str) -> bool:
    return constant_time_compare(key, setup_key())


@transaction.atomic
def create_administrator(key: str, username: str, name: str, email: str, password: str) -> User:
    if not is_setup_key(key):
        raise Refusal("The setup key is wrong. Copy it from the window or log in which the server was started.")
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtextextended('first-run', 0))")
    if not is_pending():
        raise Refusal("There is an administrator already.")
    user = User(username=username, name=name, email=email, role=Role.ADMINISTRATOR, all_funds=True)
    user.full_clean(exclude=["password"])
    return save_user(None, user, [], password=password)
