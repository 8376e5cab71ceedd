"""Giving a reader damaged samples. It must answer each with a result or a worded refusal, within the caps."""

import os
import random
import resource
import signal
import traceback
from collections import Counter
from contextlib import contextmanager
from pathlib import Path

from navsite.text import Refusal
from tests.fuzzing.damaging import damaged

SEED = os.environ.get("NAVSITE_FUZZ_SEED", "0")
#: How many times longer than the usual run.
TIMES = int(os.environ.get("NAVSITE_FUZZ_TIMES", "1"))
#: Of the processor, so that a busy machine does not count. A sample takes a few hundredths of a second.
MOST_SECONDS = 10
MOST_MEGABYTES = 1000


class TooSlow(BaseException):
    pass


@contextmanager
def capped():
    """A reader that swallows the interruption is still too slow. Memory is capped only where /proc tells its use."""
    interrupted = []

    def interrupt(number, frame):
        interrupted.append("".join(traceback.format_stack(frame, 8)))
        raise TooSlow

    limits, usage = resource.getrlimit(resource.RLIMIT_AS), Path("/proc/self/statm")
    if usage.exists() and limits[1] == resource.RLIM_INFINITY:
        used = int(usage.read_text().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + MOST_MEGABYTES * 2**20, limits[1]))
    handler = signal.signal(signal.SIGPROF, interrupt)
    signal.setitimer(signal.ITIMER_PROF, MOST_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, handler)
        resource.setrlimit(resource.RLIMIT_AS, limits)
        if interrupted:
            raise TimeoutError(interrupted[0])


def outcome(read, content):
    with capped():
        try:
            read(content)
        except Refusal as refusal:
            if isinstance(refusal.__context__, MemoryError):
                raise refusal.__context__ from None
            words = str(refusal)
        else:
            return "read"
    assert words.encode().strip()
    return "refused"


def fuzz(read, samples, rounds, folder, **options):
    """Fails with one example of each kind of crash. The file being read is kept too, in case the process dies."""
    crashes, outcomes = {}, Counter()
    assert [outcome(read, sample) for sample in samples] == ["read"] * len(samples)
    for turn in range(rounds * TIMES):
        content = damaged(samples[turn % len(samples)], random.Random(f"{SEED} {turn}"), **options)
        (folder / "latest").write_bytes(content)
        try:
            outcomes[outcome(read, content)] += 1
        except Exception as error:
            *_, last = traceback.extract_tb(error.__traceback__)
            if (kind := (type(error), last.filename, last.lineno)) not in crashes:
                kept = (folder / "latest").rename(folder / f"crash-{turn}")
                crashes[kind] = f"{kept}\n{''.join(traceback.format_exception(error, limit=-6, chain=False))[:3000]}"
    print(dict(outcomes))
    assert not crashes, "\n".join(crashes.values())
    assert outcomes["refused"]
