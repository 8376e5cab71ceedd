"""Which encoding a text file is in. General guessers misread short Russian files, so only ours are weighed."""

import codecs
import re
from typing import IO

from navsite.tables import limits
from navsite.text import Refusal

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SAMPLE = 64 * 1024
_RUSSIAN_IN_UTF8 = re.compile(rb"(?:[\xd0\xd1][\x80-\xbf]){3}")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
#: What Russian text does not hold. Letters that look Latin are spared: ratings are typed with them.
_ODD = re.compile(
    r"[^\x00-\x7fА-яЁё«»№–—“”„‘’…§°€·•\xa0]"
    r"|(?<=\d)[ая](?=\d{3})"
    r"|(?<=[а-я])[А-Я»«№–—“”„‘’…§°€·•](?=[А-Яа-я])"
    r"|(?<=[A-Za-z])[бвгджзийлмнптф-я]|[бвгджзийлмнптф-я](?=[A-Za-z])"
    r"|(?<![А-Яа-яЁё])[ъыьЪЫЬ]"
)
_RUSSIAN = re.compile("[А-яЁё]")
_COMMON = re.compile("[оеаинтсрвлк]", re.IGNORECASE)


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    for high_bytes, encoding in ((head[1:400:2], "utf-16-le"), (head[0:400:2], "utf-16-be")):
        if len(high_bytes) > 1 and high_bytes.count(0) + high_bytes.count(4) > 0.8 * len(high_bytes):
            return encoding
    return None


def detect_encoding(stream: IO[bytes]) -> str:
    """An encoding in which the whole stream decodes."""
    marked = marked_encoding(stream.read(400))
    line = _first_bad_line(stream, marked or "utf-8")
    if line is None:
        return marked or "utf-8"
    sample = _sample(stream)
    if marked or _RUSSIAN_IN_UTF8.search(sample):
        raise Refusal("The encoding changes or breaks on line {line}. Save the file again as UTF-8.", line=line)
    readings = {encoding: sample.decode(encoding, "replace") for encoding in ("cp1251", "cp866")}
    best = min(readings, key=lambda name: (len(_ODD.findall(readings[name])), -len(_COMMON.findall(readings[name]))))
    too_odd = len(_ODD.findall(readings[best])) > 0.2 * len(_NOT_ASCII.findall(readings[best]))
    if too_odd or _is_east_asian(sample) or _first_bad_line(stream, best):
        raise Refusal(
            "The encoding is not UTF-8, UTF-16, Windows-1251 or CP866 (see line {line}). Save the file as UTF-8.",
            line=line,
        )
    return best


def _is_east_asian(sample: bytes) -> bool:
    """These code pages have Russian letters too, in pairs of bytes that can pass for two letters of ours."""
    for encoding in ("cp932", "cp949", "gbk", "euc_jp"):
        text = sample.decode(encoding, "replace")
        if len(_RUSSIAN.findall(text)) > max(2, 0.8 * len(_NOT_ASCII.findall(text))):
            return True
    return False


def _first_bad_line(stream: IO[bytes], encoding: str) -> int | None:
    stream.seek(0)
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    try:
        while block := stream.read(limits.MEGABYTE):
            line += decoder.decode(block).count("\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return line + error.object[: error.start].count(b"\n")
    return None


def _sample(stream: IO[bytes]) -> bytes:
    """The first lines that are not plain ASCII."""
    stream.seek(0)
    sample = b""
    while len(sample) < _SAMPLE and (block := stream.read(_SAMPLE)):
        if not block.isascii():
            sample += b"\n".join(line for line in block.splitlines() if not line.isascii())
    return sample
