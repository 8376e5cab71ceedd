"""The administrator's list of users."""

from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext_lazy as _
from django_otp.plugins.otp_totp.models import TOTPDevice

from navsite.people import passwords, second_factor, services, signing_in
from navsite.people.models import User
from navsite.people.roles import ADMINISTRATOR, Role
from navsite.people.screens.fields import new_password_field
from navsite.screens.actions import Action
from navsite.screens.columns import Column
from navsite.screens.forms import ActionForm, ReasonForm, RecordForm
from navsite.screens.registry import Menu, register
from navsite.screens.resources import Resource


class UserForm(RecordForm):
    kind_field = "role"

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance._state.adding:
            self.fields["password"] = new_password_field()
        self.order_fields(["name", "role", "username", "password", "email", "depositary"])

    def kinds_of(self, name: str) -> list[str]:
        return [Role.DEPOSITARY.value] if name == "depositary" else []


class PasswordForm(ActionForm):
    password = new_password_field()


_STATE = (
    Column("second_factor", _("Sign-in with a code"), sort="second_factor"),
    Column("locked", _("Sign-in is locked"), sort="locked"),
)


@register
class Users(Resource):
    model, name, menu, order = User, "users", Menu.SETTINGS, 10
    readers = writers = ADMINISTRATOR
    fields = ("username", "name", "email", "role", "depositary", "all_funds", "funds", "is_active")
    form = UserForm
    columns = ("name", "username", "role", "depositary", "all_funds", "is_active", *_STATE)
    shown = (*fields, *_STATE)
    search = ("name", "username", "email")
    filters = ("role", "is_active")
    actions = (
        Action(
            "unlock",
            _("Lift the lock"),
            ADMINISTRATOR,
            signing_in.unlock,
            when=lambda user, row: row.locked or passwords.is_paused(row),
            done=_("Sign-in lock lifted"),
            primary=True,
        ),
        Action(
            "password",
            _("Set a password"),
            ADMINISTRATOR,
            services.set_password,
            PasswordForm,
            explanation=_("The user's sessions end. Give them the new password yourself."),
            done=_("Saved."),
        ),
        Action(
            "reset-second-factor",
            _("Reset the authenticator app"),
            ADMINISTRATOR,
            second_factor.reset,
            ReasonForm,
            lambda user, row: row.second_factor and row != user,
            _("The user's sessions end. They sign in with the password alone, and can then set an app up again."),
            _("Sign-in with a code turned off"),
        ),
    )

    def rows(self, user: User) -> QuerySet[Any]:
        devices = TOTPDevice.objects.filter(user=OuterRef("pk"))
        locks = signing_in.locks().filter(login=OuterRef("username"))
        return (
            super().rows(user).prefetch_related("funds").annotate(second_factor=Exists(devices), locked=Exists(locks))
        )

    def save(self, user: User, form: RecordForm) -> User:
        data = form.cleaned_data
        return services.save_user(user, form.instance, data["funds"], data.get("reason", ""), data.get("password", ""))
