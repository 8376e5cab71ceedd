"""Encrypted backups, in the age format. The server needs only the public key, which cannot open what it encrypts."""

import os
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from django.conf import settings

from navsite.os_errors import cause_of
from navsite.text import Refusal

SUFFIX = ".age"
_MARK = b"age-encryption.org/"
_LONGEST_KEY_FILE = 100_000


def make_key(target: Path) -> str:
    """Write a new secret key, which only its owner can read, and return the public one."""
    from pyrage import x25519

    key = x25519.Identity.generate()
    try:
        with open(target, "x", opener=lambda path, flags: os.open(path, flags, 0o600)) as file:
            file.write(f"# public key: {key.to_public()}\n{key}\n")
            file.flush()
            os.fsync(file.fileno())
    except FileExistsError:
        raise Refusal("{file} already exists. A key never replaces a file.", file=target) from None
    except OSError as error:
        raise Refusal("Cannot write {file}: {cause}", file=target, cause=cause_of(error)) from error
    return str(key.to_public())


def _scratch() -> IO[bytes]:
    """For the archive in the clear: with no name, and in the home, not where backups are kept."""
    return tempfile.TemporaryFile(dir=settings.HOME)


@contextmanager
def encrypting(file: IO[bytes], public_keys: Collection[str]) -> Iterator[IO[bytes]]:
    """What is written ends up in `file`, for the holder of any of the keys. With no keys it is `file` itself."""
    if not public_keys:
        yield file
        return
    import pyrage

    try:
        recipients = [pyrage.x25519.Recipient.from_str(key.strip()) for key in public_keys]
    except pyrage.RecipientError:
        raise Refusal("A public key begins with age1, and this is not one. Make one with: navsite backup_key") from None
    with _scratch() as clear:
        yield clear
        clear.seek(0)
        try:
            pyrage.encrypt_io(clear, file, recipients)
        except pyrage.EncryptError as error:
            raise OSError(str(error)) from error


@contextmanager
def decrypted(source: Path, key_file: Path | None) -> Iterator[IO[bytes]]:
    """The archive, whether or not it was encrypted."""
    with source.open("rb") as file:
        encrypted = file.read(len(_MARK)) == _MARK
        file.seek(0)
        if not encrypted:
            yield file
            return
        if key_file is None:
            raise Refusal("{file} is encrypted. Name the file of its secret key with --key.", file=source)
        import pyrage

        keys = _secret_keys(key_file)
        with _scratch() as clear:
            try:
                pyrage.decrypt_io(file, clear, keys)
            except (pyrage.DecryptError, OSError) as error:
                raise Refusal("{file} is damaged, or this is not its key: {cause}", file=source, cause=error) from error
            clear.seek(0)
            yield clear


def _secret_keys(key_file: Path) -> list[Any]:
    import pyrage

    try:
        with key_file.open(encoding="ascii", errors="ignore") as file:  # A key is ASCII, even if saved as UTF-16.
            words = file.read(_LONGEST_KEY_FILE).replace("\0", "").split()
        keys = [pyrage.x25519.Identity.from_str(word) for word in words if word.startswith("AGE-SECRET-KEY-")]
    except OSError as error:
        raise Refusal("{path} cannot be read: {cause}", path=key_file, cause=cause_of(error)) from error
    except pyrage.IdentityError:
        keys = []
    if not keys:
        raise Refusal("{file} holds no secret key, or a mistyped one.", file=key_file)
    return keys
