"""A ruleset's values and parts in the reader's words."""

from typing import Any

from funds.rules.ratings import Agency
from funds.rules.shapes import CLAUSE, Data, Kind, Model, Slot, lead_of, slots, tag_of, title_of
from navsite.text import DASH, N_, NBSP, Message, day, number, show, translate, word

#: Units whose labels do not read well after a number.
_MEASURES = {
    "working": N_("{count} working days"),
    "calendar": N_("{count} calendar days"),
    "trading": N_("{count} trading days"),
}


def lowered(text: str) -> str:
    """For the middle of a sentence. An abbreviation keeps its capitals."""
    return text[0].lower() + text[1:] if text[1:2].islower() or text[1:2] == " " else text


def term(slot: Slot, value: Any) -> str:
    """`Title: value`."""
    if not slot.is_brief and value:
        return f"{slot.short_title}: ({' '.join(said(slot, value).splitlines())})"
    text = said(slot, value)
    if slot.kind in (Kind.FLAG, Kind.PART) or (slot.choices and not isinstance(slot.choices[0], Agency)):
        text = "; ".join(map(lowered, text.split("; ")))
    return f"{slot.short_title}: {text}"


def is_unset(value: Any) -> bool:
    return value is None or value is False or value in ("", [])


def _single(slot: Slot, value: Any) -> str:
    if slot.kind is Kind.FLAG:
        return translate(N_("Yes") if value else N_("No"))
    if slot.kind is Kind.CHOICE:
        return next(choice.label for choice in slot.choices if choice == value)
    if slot.kind in (Kind.WHOLE, Kind.DECIMAL):
        return number(value)
    if slot.names_publisher:
        return show(value, "publisher")
    return day(value) if slot.kind is Kind.DATE else str(value)


def said(slot: Slot, value: Any) -> str:
    """Whatever a slot holds. Rows are numbered, one a line."""
    if not value and not slot.is_brief:
        return translate(N_("Not applied"))
    if value is None or value in ("", []):
        return DASH
    if slot.is_rows:
        return "\n".join(f"{n}. {part(slot, row)}" for n, row in enumerate(value, 1))
    if slot.kind is Kind.PART:
        return part(slot, value)
    if slot.many:
        return ("; " if slot.kind in (Kind.DECIMAL, Kind.CHOICE) else ", ").join(_single(slot, v) for v in value)
    return _single(slot, value)


def model_of(slot: Slot, data: Data) -> Model:
    model = slot.model_of(data)
    assert model, "only a valid document is put into words"
    return model


def stated(model: Model, data: Data) -> list[Slot]:
    """The slots that a part sets to some effect."""
    idle = model.idle_keys(data)
    return [slot for slot in slots(model) if slot.name not in idle and not is_unset(data[slot.name])]


def name_of(model: Model, data: Data) -> str:
    """Blank where neither a tag nor a first choice names the part."""
    lead = lead_of(model)
    return said(lead, data[lead.name]) if lead else title_of(model) if tag_of(model) else ""


def sentence(model: Model, data: Data) -> str:
    """All but a part's name and clause. A flag that is on is named alone."""
    rest = [slot for slot in stated(model, data) if slot.name != CLAUSE and slot is not lead_of(model)]
    terms = [slot.title if slot.kind is Kind.FLAG else term(slot, data[slot.name]) for slot in rest]
    return "; ".join([*terms[:1], *map(lowered, terms[1:])])


def cited(clause: str) -> str:
    """A bare number is called a clause; `Appendix 2, 4` speaks for itself."""
    return str(Message("clause {clause}", clause=clause)) if clause[:1].isdigit() else clause


def part(slot: Slot, data: Data) -> str:
    """One part on one line."""
    model = model_of(slot, data)
    if slot.is_measure:
        count, unit = (said(inner, data[inner.name]) for inner in slots(model))
        template = _MEASURES.get(data[slots(model)[1].name])
        return word(template, {"count": count}) if template else f"{count}{NBSP}{unit}"
    text = ". ".join(filter(None, [name_of(model, data), sentence(model, data)]))
    return f"{text} [{cited(data[CLAUSE])}]".strip() if data.get(CLAUSE) else text or DASH
