"""What can be done to a resource. The button, its form and the API route all come from one declaration."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.forms import BaseForm

from navsite.people.models import User
from navsite.people.roles import Roles
from navsite.reasons import Missing
from navsite.screens.files import File
from navsite.screens.forms import ActionForm
from navsite.screens.registry import Text
from navsite.text import Forbidden, Refusal


def always(user: User, row: Any) -> bool:
    return True


@dataclass(frozen=True)
class Offer:
    name: str
    label: Text
    roles: Roles

    def offered(self, user: User, row: Any) -> bool:
        return user.role in self.roles and getattr(self, "when", always)(user, row)


@dataclass(frozen=True)
class Action(Offer):
    #: The service: `run(user, row, **form's data)`, without `row` on a list. It checks right and state itself.
    #: The user is then taken to the job that it returns; else to the address in `?next=`; else to its record.
    run: Callable[..., Any]
    form: type[ActionForm] = ActionForm
    #: Whether to show the button.
    when: Callable[[User, Any], bool] = always
    #: Shown above the form. An action with no fields and no explanation is done in one click.
    explanation: Text = ""
    done: Text = ""
    on_list: bool = False
    primary: bool = False

    @property
    def immediate(self) -> bool:
        return not (self.form.base_fields or self.explanation)

    def perform(self, user: User, row: Any, form: ActionForm) -> Any:
        return self.run(user, **form.cleaned_data) if self.on_list else self.run(user, row, **form.cleaned_data)


@dataclass(frozen=True)
class Download(Offer):
    make: Callable[[User, Any], File]
    when: Callable[[User, Any], bool] = always


def attempt(form: BaseForm, work: Callable[[], Any]) -> tuple[bool, Any]:
    """Do the work if the form is valid. A refusal becomes the form's error, so that what was typed is kept."""
    if not form.is_valid():
        return False, None
    try:
        return True, work()
    except Forbidden:
        raise
    except (Refusal, Missing) as refusal:
        form.add_error(None, str(refusal))
    except ValidationError as error:
        by_field = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
        for name, messages in by_field.items():
            form.add_error(name if name in form.fields else None, ValidationError(messages))
    return False, None
