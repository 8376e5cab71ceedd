from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in


class PeopleConfig(AppConfig):
    name = "navsite.people"

    def ready(self) -> None:
        from navsite.people import sessions

        user_logged_in.connect(sessions.begin)


class ThrottlingConfig(AppConfig):
    """django-axes, without its start-up work: `signing_in` connects it, so commands do not pay for it."""

    name = "axes"
    default = False
    default_auto_field = "django.db.models.AutoField"
