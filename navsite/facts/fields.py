"""Model fields for exact numbers, dates, codes and vocabularies, with form fields that take them as people type."""

import datetime as dt
import re
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from navsite import publishers
from navsite.money import EXACT, plain
from navsite.text import Labelled, show

if TYPE_CHECKING:
    _Decimal = models.DecimalField[Any, Any]
    _Char = models.CharField[Any, Any]
    _Date = models.DateField[Any, Any]
else:
    _Decimal, _Char, _Date = models.DecimalField, models.CharField, models.DateField

WHOLE_DIGITS = 18
GROUPED_FROM = 10_000
EARLIEST, LATEST = dt.date(1900, 1, 1), dt.date(2199, 12, 31)


def positive(value: Decimal) -> None:
    if value <= 0:
        raise ValidationError(_("Must be greater than zero."))


def not_negative(value: Decimal) -> None:
    if value < 0:
        raise ValidationError(_("Must not be negative."))


class NumberInput(forms.DecimalField):
    """Takes `1 234,56` and `1234.56`."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off"})

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str):
            if get_language() != "ru" and re.fullmatch(r"\s*-?[1-9]\d{0,2},\d{3}\s*", value):
                raise ValidationError(_("A comma here could mean thousands or a fraction. Use a point or a space."))
            value = re.sub(r"\s", "", value).replace(",", ".").replace("−", "-")
        return super().to_python(value)

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, Decimal):
            return value
        text = format(value, ",f").replace(",", " ") if abs(value) >= GROUPED_FROM else plain(value)
        return text.replace(".", ",") if get_language() == "ru" else text


class DayInput(forms.DateField):
    """Takes `31.03.2026`; also `31032026`, and `31,03,2026` from the number pad."""

    widget = forms.DateInput(attrs={"placeholder": _("DD.MM.YYYY"), "autocomplete": "off", "data-day": True})
    default_validators = [MinValueValidator(EARLIEST), MaxValueValidator(LATEST)]
    default_error_messages = {"invalid": _("Give a date of the calendar, such as 31.03.2026.")}

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str):
            value = re.sub(r"^(\d\d)(\d\d)(\d{4})$", r"\1.\2.\3", value.strip().replace(",", "."))
        return super().to_python(value)


class Number(_Decimal):
    """Stored with exactly the digits given. More than `decimal_places` are refused, never rounded."""

    style = "n"

    def __init__(self, *args: Any, decimal_places: int = 20, **kwargs: Any) -> None:
        super().__init__(
            *args, **kwargs | {"decimal_places": decimal_places, "max_digits": WHOLE_DIGITS + decimal_places}
        )

    def db_type(self, connection: Any) -> str:
        return "numeric"

    def run_validators(self, value: Any) -> None:
        super().run_validators(value.normalize(EXACT) if isinstance(value, Decimal) else value)

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(*args, **{"form_class": NumberInput, "decimal_places": None, **kwargs})


class Money(Number):
    style = "money"

    def __init__(self, *args: Any, decimal_places: int = 2, **kwargs: Any) -> None:
        super().__init__(*args, decimal_places=decimal_places, **kwargs)


class Day(_Date):
    default_validators = DayInput.default_validators

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(*args, **{"form_class": DayInput, **kwargs})


class Code(_Char):
    """The name by which files and other records refer to a record."""

    default_validators = [RegexValidator(r"^[^\x00-\x1f]+\Z", _("A code is one line of text."))]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"max_length": 64} | kwargs)


class Currency(_Char):
    default_validators = [RegexValidator(r"^[A-Z]{3}\Z", _("Give a three-letter code, such as RUB or USD."))]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"max_length": 3} | kwargs)

    def to_python(self, value: Any) -> Any:
        code = value.strip().upper() if isinstance(value, str) else value
        return "RUB" if code in ("RUR", "SUR", "РУБ", "РУБ.", "РУБЛЬ", "РУБЛИ", "₽", "643", "810") else code


class ChoiceOf(_Char):
    """Holds a `Labelled` value. To migrations it is plain text, so a new choice needs none."""

    def __init__(self, vocabulary: type[Labelled], *args: Any, **kwargs: Any) -> None:
        self.vocabulary = vocabulary
        choices = [(member.value, _(member.source_label)) for member in vocabulary]
        super().__init__(*args, **{"max_length": 40, **kwargs, "choices": choices})

    def deconstruct(self) -> Any:
        name, _path, args, kwargs = super().deconstruct()
        del kwargs["choices"]
        if isinstance(kwargs.get("default"), Labelled):
            kwargs["default"] = kwargs["default"].value
        return name, "django.db.models.CharField", args, kwargs

    def clone(self) -> Any:
        _name, _path, args, kwargs = self.deconstruct()
        return models.CharField(*args, **kwargs)

    def to_python(self, value: Any) -> Any:
        return self.vocabulary._value2member_map_.get(value, value) if isinstance(value, str) else value

    def from_db_value(self, value: Any, expression: Any, connection: Any) -> Any:
        return self.to_python(value)

    def get_prep_value(self, value: Any) -> Any:
        return None if value is None else str(value)


class Symbol(_Char):
    """A market's own name for an index or a publisher. Kept in capitals, so that spellings cannot differ."""

    default_validators = [RegexValidator(r"^[A-Z0-9_.&-]+\Z", _("Use Latin letters and digits, as in MOEX."))]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"max_length": 32} | kwargs)

    def to_python(self, value: Any) -> Any:
        return value.strip().upper() if isinstance(value, str) else value


class PublisherInput(forms.CharField):
    def to_python(self, value: Any) -> Any:
        return publishers.code_of(super().to_python(value) or "")

    def prepare_value(self, value: Any) -> Any:
        return value and show(value, "publisher")


class Publisher(Symbol):
    """A venue or a price source: stored by its code, shown by its name, and taken by either."""

    style = "publisher"

    def to_python(self, value: Any) -> Any:
        return publishers.code_of(value) if isinstance(value, str) else value

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(*args, **{"form_class": PublisherInput, **kwargs})
