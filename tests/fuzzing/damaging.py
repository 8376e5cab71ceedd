"""Ways to damage a file: its bytes, its words and numbers, or one part of an archive."""

import io
import re
import struct
import zipfile

ODD_WORDS = [
    word.encode("utf-8", "surrogatepass")
    for word in (
        *("", " ", "0", "-1", "-0", "1e999", "1e-999", "1e999999999", "NaN", "inf", "0.0000000000000000000000001"),
        *("255", "257", "65536", "1048577", "2147483648", "9" * 19, "9" * 5000, "²", "٣", "１", "1_0", "1,5", "%"),
        *("0001-01-01", "9999-12-31", "2199-12-31", "31.12.9999", "01.01.0001", "2021-02-30", "0000-00-00", "24:61:61"),
        *("null", "true", "[]", "{}", "[[1]]", '{"a":1}', '""', '"', "\\u0000", "\\ud800", "\\", "\\.", "\\N"),
        *("\0", "\x01", "\t", "\r", "\n", "\x1a", "\ufeff", "\u202e", "\ud800", "&#0;", "&#10;", "&x;", "_x0000_"),
        *("<", "<a/>", "<![CDATA[", "<!--", "../x", "/", "{x}", "%s", "XFD", "я" * 40_000, "ß", "İ"),
    )
]
ODD_INTEGERS = [0, 1, 0x7F, 0xFF, 0x100, 0x7FFF, 0xFFFF, 0x10000, 0x7FFFFFFF, 0xFFFFFFFA, 0xFFFFFFFE, 0xFFFFFFFF]
_WORD = re.compile(rb"[-\w.\x80-\xff]+")
_PIECES = [
    re.compile(pattern) for pattern in (rb"(?m)^[^\n]*\n", rb"<[^<>]*>", rb"<([\w:]++)[^<>]*>[^<]*</\1>", rb'"[^"]*"')
]


def _span(content, chance, pattern):
    spans = [found.span() for found in pattern.finditer(content[:200_000])]
    return chance.choice(spans) if spans else (0, 0)


def _byte(content, chance):
    at = chance.randrange(len(content))
    return content[:at] + chance.randbytes(chance.choice([0, 1, 1, 1, 2])) + content[at + 1 :]


def _integer(content, chance):
    """Where a binary file holds anything, since most of it is padding."""
    at, size = chance.randrange(*_span(content, chance, re.compile(rb"[^\0\xff]{1,8}\0?|^."))), chance.choice([1, 2, 4])
    return content[:at] + struct.pack("<I", chance.choice(ODD_INTEGERS))[:size] + content[at + size :]


def _entry(content, chance):
    """In an archive's list of its parts: a version, a flag, a method, a size, a place or a name."""
    at = _span(content, chance, re.compile(rb"PK\x01\x02|PK\x05\x06"))[0] + chance.randrange(4, 50)
    return content[:at] + bytes([chance.choice([0, 1, 8, 12, 14, 32, 64, 99, 255])]) + content[at + 1 :]


def _cut(content, chance):
    return content[: chance.randrange(len(content))]


def _word(content, chance):
    start, end = _span(content, chance, chance.choice([_WORD, re.compile(rb"-?[0-9][-0-9.]*")]))
    word = chance.choice([*ODD_WORDS, *[content[slice(*_span(content, chance, _WORD))]] * 10])
    return content[:start] + word + content[end:]


def _piece(content, chance):
    """A line, a tag or a quoted text: dropped, repeated, or replaced."""
    start, end = _span(content, chance, pattern := chance.choice(_PIECES))
    own, other = content[start:end], content[slice(*_span(content, chance, pattern))]
    many = own * (100_000 // (len(own) + 100))
    return content[:start] + chance.choice([b"", b"", own * 2, many, other, chance.choice(ODD_WORDS)]) + content[end:]


def _harmed(content, chance, ways):
    for _ in range(chance.choice([1, 1, 1, 2, 4])):
        content = content and chance.choice(ways)(content, chance)
    return content


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in parts.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def damaged(content, chance, mend=lambda parts: parts):
    """`mend` may put an archive's checksums right, so that the damage gets past them."""
    is_zip = content.startswith(b"PK")
    if is_zip and chance.random() < 0.7:
        parts = unzipped(content)
        weights = [
            0.1 if re.search("theme|docProps|meta|mimetype", name) else len(parts[name]) ** 0.5 for name in parts
        ]
        [victim] = chance.choices(list(parts), weights)
        parts[victim] = _harmed(parts[victim], chance, [_word] * 6 + [_piece] * 3 + [_byte])
        return zipped({name: data for name, data in mend(parts).items() if name != victim or chance.random() < 0.97})
    if is_zip:
        return _harmed(content, chance, [_entry] * 6 + [_integer] * 2 + [_byte, _cut])
    if b"\0\0\0" in content or content.startswith(b"age-"):
        return _harmed(content, chance, [_integer] * 12 + [_byte] * 2 + [_cut])
    return _harmed(content, chance, [_word] * 10 + [_piece] * 5 + [_byte] * 2 + [_cut])
