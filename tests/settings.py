"""The product's settings, with a throwaway home and cheap password hashing."""

import os
import tempfile

os.environ["NAVSITE_HOME"] = tempfile.mkdtemp(prefix="navsite-tests-")

from navsite.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
