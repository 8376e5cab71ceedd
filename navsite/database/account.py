"""Under which account the server runs. PostgreSQL refuses to run as root."""

import os
import pwd
import subprocess
from pathlib import Path

from navsite.text import Refusal

SERVICE_ACCOUNTS = ("navsite", "postgres", "nobody")
# For an account that cannot pass through the parent folders, whose permissions are not ours to change.
PASS_ANY_FOLDER = ["--securebits=+no_setuid_fixup", "--inh-caps=+dac_override", "--ambient-caps=+dac_override"]


def unprivileged(folder: Path, program: Path) -> list[str]:
    """The words to put before a server program so that it may run and can write in `folder`.

    Root takes another id in a user namespace, which leaves the files root's own. Where namespaces are
    forbidden, as in most containers, the folder is given to a service account.
    """
    if os.geteuid() != 0:
        return []
    owner = folder.stat()
    if owner.st_uid == 0 and _reaches(namespace := ["unshare", "--user"], folder, program):
        return namespace
    uid, gid = (owner.st_uid, owner.st_gid) if owner.st_uid else _give_away(folder)
    drop = ["setpriv", f"--reuid={uid}", f"--regid={gid}", "--clear-groups"]
    for words in (drop, drop + PASS_ANY_FOLDER):
        if _reaches(words, folder, program):
            return words
    raise Refusal(
        "The embedded database cannot run as root here. Run navsite as an ordinary user, or set DATABASE_URL."
    )


def _reaches(words: list[str], folder: Path, program: Path) -> bool:
    try:
        probe = subprocess.run([*words, "test", "-w", folder, "-a", "-x", program], capture_output=True)
    except FileNotFoundError:
        return False
    return probe.returncode == 0


def _give_away(folder: Path) -> tuple[int, int]:
    known = {account.pw_name: account for account in pwd.getpwall()}
    ids = next(((known[name].pw_uid, known[name].pw_gid) for name in SERVICE_ACCOUNTS if name in known), (65534, 65534))
    for path in (*folder.rglob("*"), folder):
        os.lchown(path, *ids)
    return ids
