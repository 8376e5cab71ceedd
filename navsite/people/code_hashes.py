"""How a recovery code is stored. Stored codes rest on this, so it never changes."""

import hashlib
import secrets
from base64 import b64encode

#: All that django-otp's column holds: 96 bits, against the 49 of a code.
HASH_LENGTH = 16


def new_salt() -> str:
    """One for a user's set of codes, so that trying a code costs one hash."""
    return secrets.token_hex(16)


def hashed(code: str, salt: str) -> str:
    """Slowly, and with no key of the installation's, which a backup leaves out."""
    return b64encode(hashlib.scrypt(code.encode(), salt=salt.encode(), n=2**14, r=8, p=1, dklen=12)).decode()
