"""The product's settings, with a throwaway home, no outside services but the database, and cheap password hashing."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

from navsite.database import connection_settings

os.environ["NAVSITE_HOME"] = tempfile.mkdtemp(prefix="navsite-tests-")
atexit.register(shutil.rmtree, os.environ["NAVSITE_HOME"], ignore_errors=True)
for name in ("REDIS_URL", "NAVSITE_URL", "NAVSITE_SMTP_URL", "NAVSITE_DEBUG", "NAVSITE_LOG_LEVEL"):
    os.environ.pop(name, None)

from navsite.settings import *  # noqa: E402, F403
from navsite.settings import DATABASES, MIDDLEWARE  # noqa: E402

#: Without DATABASE_URL, parallel test processes share the embedded server in the home of the one that started them.
SERVER_HOME = None
if not os.environ.get("DATABASE_URL"):
    SERVER_HOME = Path(os.environ.setdefault("NAVSITE_TEST_SERVER_HOME", os.environ["NAVSITE_HOME"]))
    DATABASES["default"] |= connection_settings(SERVER_HOME)
DATABASES["default"] |= {"CONN_MAX_AGE": 0, "CONN_HEALTH_CHECKS": False}

MIDDLEWARE = [name for name in MIDDLEWARE if not name.endswith("FirstRunMiddleware")]
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
