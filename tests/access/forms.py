"""A page's form, filled in as a browser would send it."""

import re
from html.parser import HTMLParser


class _Form(HTMLParser):
    def __init__(self):
        super().__init__()
        #: Each control's name, its values, and the kinds for which its field is shown.
        self.controls, self.kind_field = [], None
        self._inside, self._kinds, self._open = False, "", None

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "form":
            self._inside = "sheet" in attrs.get("class", "")
        elif tag == "div" and "field" in attrs.get("class", "").split():
            self._kinds = attrs.get("data-kinds", "")
        self.kind_field = attrs.get("data-kind-field", self.kind_field)
        if self._inside and tag in ("input", "select", "textarea"):
            self._control(tag, attrs)
        elif tag == "option" and self._open and self._open[0] == "select":
            values, single = self._open[1:]
            if "selected" in attrs or (single and not values):
                values[0 if single else len(values) :] = [attrs["value"]]

    def _control(self, tag, attrs):
        values = [""] if tag == "textarea" else []
        self._open = (tag, values, "multiple" not in attrs)
        if attrs.get("type") == "checkbox":
            values += [attrs.get("value", "on")] * ("checked" in attrs)
        elif tag == "input" and attrs.get("type") != "file":
            values.append(re.sub(r"[\r\n]", "", attrs.get("value") or ""))
        self.controls.append((attrs["name"], values, self._kinds, "disabled" in attrs))

    def handle_data(self, data):
        if self._open and self._open[0] == "textarea":
            self._open[1][0] = re.sub(r"\r\n?|\n", "\r\n", data.removeprefix("\n"))

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self._open = None
        self._inside &= tag != "form"


def as_sent(page):
    """Without the fields that are disabled, or that the page's script hides for the chosen kind."""
    form = _Form()
    form.feed(page)
    kind = next((values for name, values, *_ in form.controls if name == form.kind_field), None)
    return {
        name: values
        for name, values, kinds, disabled in form.controls
        if values and not disabled and not (kind and kinds and kind[0] not in kinds.split())
    }
