"""The catalogues in `locale/ru/`, compiled on first use, so that no gettext tools are needed."""

import hashlib
import os
from pathlib import Path


def compiled(source: Path, cache: Path) -> Path:
    """A folder for `LOCALE_PATHS` that holds all the catalogues as one."""
    catalogues = sorted((source / "ru").glob("*.po"))
    folder = cache / hashlib.sha256(b"".join(path.read_bytes() for path in catalogues)).hexdigest()[:16]
    target = folder / "ru" / "LC_MESSAGES" / "django.mo"
    if not target.exists():
        import polib

        merged = polib.POFile()
        merged.metadata = {
            "Content-Type": "text/plain; charset=UTF-8",
            "Plural-Forms": "nplurals=4; plural=(n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 && "
            "(n%100<12 || n%100>14) ? 1 : n%10==0 || (n%10>=5 && n%10<=9) || (n%100>=11 && n%100<=14)? 2 : 3);",
        }
        entries = (entry for path in catalogues for entry in polib.pofile(str(path)))
        merged.extend({(entry.msgctxt, entry.msgid): entry for entry in entries}.values())
        target.parent.mkdir(parents=True, exist_ok=True)
        unfinished = target.with_suffix(f".{os.getpid()}")
        merged.save_as_mofile(str(unfinished))
        unfinished.replace(target)
    return folder
