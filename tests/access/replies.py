"""Reading all the text that a reply holds, and whether what people typed has stayed text in it."""

import io
import re
import zipfile
from email.message import Message
from functools import lru_cache
from typing import NamedTuple
from xml.etree import ElementTree

from pypdf import PdfReader

from tests.access.planting import HOSTILE, INSIDE, OURS, THEIRS

_MARKS = re.compile("|".join((OURS, THEIRS, INSIDE)))
#: A tag or a quote that was typed and has not been escaped; and text that was escaped twice.
_LIVE_HTML = re.compile(r'1\+1<b>|1\+1&lt;b&gt;"|&amp;lt;b')


class Reading(NamedTuple):
    kind: str
    marks: frozenset
    faults: tuple


def read(response, body):
    """A file that somebody uploaded is theirs to word, so long as it only ever comes as a download."""
    disposition, media_type = response.get("Content-Disposition", ""), response.get("Content-Type", "")
    if disposition:
        kind, text, faults = _file(body, kept=media_type == "application/octet-stream")
        faults += _download_faults(disposition, media_type)
    else:
        kind, text = "json" if "json" in media_type else "page", body.decode()
        faults = ("typed text is not text in the page",) if kind == "page" and _LIVE_HTML.search(text) else ()
    return Reading(kind, frozenset(_MARKS.findall(f"{text} {response.serialize_headers()}")), faults)


def _download_faults(disposition, media_type):
    header = Message()
    header["Content-Disposition"] = disposition
    sound = (
        header.get_content_disposition() == "attachment" and len(header.get_params(header="Content-Disposition")) == 2
    )
    return () if sound and "html" not in media_type else (f"is not served as a plain download: {disposition}",)


@lru_cache(256)
def _file(content, *, kept):
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as bundle:
            workbook = "xl/workbook.xml" in bundle.namelist()
            names = [name for name in bundle.namelist() if not workbook or re.search("sheets/|shared|workbook", name)]
            parts = [_file(bundle.read(name), kept=not workbook) for name in names]
        text = " ".join([*names, *(part[1] for part in parts)])
        return "workbook" if workbook else "zip", text, tuple(fault for part in parts for fault in part[2])
    if content.startswith(b"%PDF"):
        text = "".join("".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).split())
        return "pdf", text, _unless_whole(text)
    if content.startswith(b"<?xml") and not kept:
        elements = list(ElementTree.fromstring(content).iter())
        text = " ".join(f"{element.text} {' '.join(element.attrib.values())}" for element in elements)
        formulas = any(element.tag.endswith("}f") and "1+1" in (element.text or "") for element in elements)
        return "xml", text, ("typed text became a formula",) if formulas else _unless_whole(text)
    return "file", content.decode(errors="replace"), ()


def _unless_whole(text):
    """File and sheet names lose their quote."""
    return () if text.count(HOSTILE[:4]) == text.count(HOSTILE[:-1]) else ("typed text was taken for markup",)
