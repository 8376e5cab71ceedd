"""Where the worked cases and the publishers' sample files are."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "tests" / "cases"
SHARED = Path(os.environ.get("NAVSITE_SHARED", ROOT.parent / "shared"))


def shared(relative):
    """A path in the folder of public material beside the checkout; skips the test when that is absent."""
    if not SHARED.is_dir():
        pytest.skip(f"the folder of public samples is not at {SHARED}")
    return SHARED / relative


def unavailable(reason):
    """Skip for a missing program on a newcomer's machine; in CI that is a failure."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)
