"""The strings that need a Russian translation. `python -m tests.catalogues [PATH...]` lists those without one."""

import ast
import re
import sys
from functools import cache
from pathlib import Path

import polib
from django.utils.translation.template import templatize

from tests.shared import ROOT

SOURCES = ("demo", "funds", "navsite", "reconciliation", "valuation", "templates")
#: Callables that mark text, and which argument it is. Every kind of `Message` counts too.
MARKERS = {"_": 0, "N_": 0, "gettext": 0, "gettext_lazy": 0, "Phrase": 1}


@cache
def _messages():
    """The names of `Message` and of all the classes that descend from it."""
    sources = (path.read_text("utf-8") for start in SOURCES for path in (ROOT / start).rglob("*.py"))
    classes = [found for source in sources for found in re.findall(r"^class (\w+)\((\w+)", source, re.MULTILINE)]
    names = {"Message"}
    while more := {name for name, base in classes if base in names} - names:
        names |= more
    return names


def _in_python(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call):
            name = getattr(node.func, "id", None) or getattr(node.func, "attr", "")
            position = 0 if name in _messages() else MARKERS.get(name)
            argument = node.args[position] if position is not None and position < len(node.args) else None
            if isinstance(argument, ast.Constant) and isinstance(argument.value, str):
                yield node.lineno, argument.value


def _in_template(source):
    literal = r"""(?:gettext|_)\(\s*u?('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")\s*\)"""
    return [ast.literal_eval(found) for found in re.findall(literal, templatize(source))]


def marked(paths=SOURCES):
    """Each marked string, and the first file that has it."""
    found = {}
    for start in (ROOT / path for path in paths):
        for path in [start] if start.is_file() else sorted(start.rglob("*")):
            if path.suffix == ".py" and "migrations" not in path.parts:
                strings = [text for _line, text in sorted(_in_python(path.read_text("utf-8")))]
            else:
                strings = _in_template(path.read_text("utf-8")) if path.suffix == ".html" else []
            for text in strings:
                found.setdefault(text, path.relative_to(ROOT))
    return found


def entries():
    """Every catalogue's entries, each with its file's name."""
    return [(path.name, entry) for path in sorted(ROOT.glob("locale/ru/*.po")) for entry in polib.pofile(str(path))]


def places(text):
    return sorted(set(re.findall(r"\{[^{}]*\}|%\(\w+\)s", text)))


if __name__ == "__main__":
    translated = {entry.msgid for _name, entry in entries() if entry.msgstr}
    for text, path in marked([Path(path) for path in sys.argv[1:]] or SOURCES).items():
        if text not in translated:
            print(f"#: {path}\n{polib.POEntry(msgid=text)}")
