"""Filters and tags that every template has."""

import re
from collections.abc import Iterable
from decimal import Decimal
from html import escape
from typing import Any

from django import forms, template
from django.utils.html import format_html
from django.utils.safestring import mark_safe

from navsite.logs import request_id
from navsite.screens import columns, menu
from navsite.text import NBSP, Labelled, show

register = template.Library()

#: The look of a state's badge, by its stored value. Each look has a symbol as well as a colour.
TONES = {
    "good": "done approved signed agreed complete in_force standard loaded matched corrected",
    "bad": "failed blocked disputed default returned overdue refused",
    "warn": "stale impaired submitted proposed awaiting with_depositary open",
}
_TONE_OF = {state: tone for tone, states in TONES.items() for state in states.split()}
#: A short code with a hyphen, or a date with its time.
_UNBROKEN = re.compile(r"(?=.*-)\S{3,18}|[\d.]{10} [\d:]{5}")


@register.filter
def money(value: Decimal | None) -> str:
    return show(value, "money")


@register.filter
def signed(value: Decimal | None) -> str:
    """Money with its sign, for a change."""
    return ("+" if value and value > 0 else "") + show(value, "money")


@register.filter
def per_cent(value: Decimal | None) -> str:
    return "" if value is None else f"{show(value, 'money')}{NBSP}%"


@register.filter
def number(value: Decimal | int | None, places: int | None = None) -> str:
    return show(value, "n" if places is None else f"n{places}")


@register.filter
def kind_name(row: Any) -> str:
    return str(row._meta.verbose_name)


register.filter("text", columns.as_text)


@register.simple_tag
def badge(state: Labelled, tone: str = "") -> str:
    return format_html('<span class="state state-{}">{}</span>', tone or _TONE_OF.get(state, "plain"), state.label)


@register.filter
def table_cells(cells: Iterable[columns.Cell]) -> str:
    """A row's `<td>`s. A template takes several times as long over a page of them."""
    return mark_safe("".join(map(_table_cell, cells)))


def _table_cell(cell: columns.Cell) -> str:
    content = badge(cell.state) if cell.state else escape(str(cell.text))
    if cell.url and not cell.state:
        content = f'<a href="{escape(cell.url)}">{content}</a>'
    look = "num" if cell.numeric else "text-nowrap" if _UNBROKEN.fullmatch(str(cell.text)) else ""
    return f'<td class="{look}">{content}</td>' if look else f"<td>{content}</td>"


@register.simple_tag(takes_context=True)
def record(context: Any, row: Any) -> str:
    """A record's name, linked if the user's role may open it."""
    url = columns.link(row, context["user"])
    return format_html('<a href="{}">{}</a>', url, row) if url else format_html("{}", columns.as_text(row))


@register.simple_tag(takes_context=True)
def show_panel(context: Any, name: str, values: dict[str, Any]) -> str:
    with context.push(values):
        return context.template.engine.get_template(name).render(context)


@register.simple_tag(takes_context=True)
def main_menu(context: Any) -> list[tuple[Labelled, list[Any], bool]]:
    path, role = context["request"].path, context["user"].role
    return [
        (group, menu.sections(role, group), any(path.startswith(link.url) for link in links))
        for group, links in menu.menu(role)
    ]


@register.simple_tag
def request_number() -> str:
    return request_id.get()


@register.filter
def control(field: forms.BoundField) -> str:
    """A form field's widget in Bootstrap's classes."""
    widget = field.field.widget
    look = "form-select" if isinstance(widget, forms.Select) else "form-control"
    if isinstance(widget, forms.CheckboxInput | forms.RadioSelect):
        look = "form-check-input" if isinstance(widget, forms.CheckboxInput) else "choice-list"
    return field.as_widget(attrs={"class": f"{look} is-invalid" if field.errors else look})


@register.filter
def layout(form: forms.BaseForm) -> Any:
    return form.rows() if hasattr(form, "rows") else [(field, "") for field in form.visible_fields()]


@register.filter
def is_wide(field: forms.BoundField) -> bool:
    return isinstance(field.field.widget, forms.Textarea | forms.SelectMultiple | forms.FileInput | forms.RadioSelect)


@register.filter
def chart_symbol(position: int) -> str:
    return "●■▲◆▼✚"[position % 6]


@register.filter
def with_codes(text: str) -> str:
    """Marks the codes that data must be loaded under: one that stands alone, or has an underscore."""
    return mark_safe(re.sub(r"\b[A-Z]+_[A-Z0-9_]+\b|^[A-Z][A-Z0-9]+$", r"<code>\g<0></code>", escape(text)))


@register.filter
def exactly(value: Decimal) -> str:
    """With as many places as it was rounded to."""
    return show(value, "exact")
