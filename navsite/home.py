"""The folder that holds an installation's embedded database, secret key and uploaded files."""

import os
from pathlib import Path

from platformdirs import user_data_path


def home() -> Path:
    """`NAVSITE_HOME`, or else the user's data folder. It may not exist yet."""
    return Path(os.environ.get("NAVSITE_HOME") or user_data_path("navsite", appauthor=False)).expanduser().resolve()


def demo_home() -> Path:
    """Where the demo lives unless `NAVSITE_HOME` says otherwise: apart from the real books."""
    return user_data_path("navsite-demo", appauthor=False)
