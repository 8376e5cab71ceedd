"""Measure navsite against its speed targets and its peers, and print the table. Exits 1 if a case could not run."""

import argparse
import json
import os
import pkgutil
import platform
import subprocess
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

from benchmarks import cases
from benchmarks.installation import ROOT, new_home
from benchmarks.measuring import Figure, timed

NAMES = sorted(module.name for module in pkgutil.iter_modules(cases.__path__))


def figures_of(name: str, scale: float) -> list[Figure] | None:
    with new_home() as environment, tempfile.NamedTemporaryFile("r", encoding="utf-8") as found:
        command = [sys.executable, "-m", "benchmarks.one_case", name, str(scale), found.name]
        seconds, done = timed(lambda: subprocess.run(command, env=environment, cwd=ROOT, stdout=sys.stderr))
        print(f"{name}: {'failed after' if done.returncode else 'ran in'} {seconds:.0f} s", file=sys.stderr)
        return None if done.returncode else [Figure(*row) for row in json.load(found)]


def machine() -> str:
    about = Path("/proc/cpuinfo")
    models = [line for line in about.read_text().splitlines() if "model name" in line] if about.exists() else []
    processor = models[0].partition(":")[2].strip() if models else platform.machine()
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return (
        f"{processor}, {os.cpu_count()} cores, {memory:.0f} GiB, {platform.system()}; "
        f"Python {platform.python_version()}, QuantLib {version('quantlib')}, beancount {version('beancount')}."
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="run.py benchmark", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(NAMES)}; by default all")
    parser.add_argument("--scale", type=float, default=1, help="a share of the data, for a quick look: 0.1")
    options = parser.parse_args()
    if unknown := set(options.names) - set(NAMES):
        parser.error(f"no such case: {', '.join(sorted(unknown))}. Choose from {', '.join(NAMES)}")
    if not 0 < options.scale <= 1:
        parser.error("the scale must be above 0 and at most 1")

    found = {name: figures_of(name, options.scale) for name in options.names or NAMES}
    print("\n| Case | Work | Target | Measured | Met |\n| --- | --- | --- | --- | --- |")
    for name, figures in found.items():
        for work, target, measured, met in figures or ():
            verdict = "not judged" if options.scale < 1 else "yes" if met else "**no**"
            print(f"| `{name}` | {work} | {target} | {measured} | {verdict} |")
    print(f"\n{machine()}")
    if failed := [name for name, figures in found.items() if figures is None]:
        sys.exit(f"Could not run: {', '.join(failed)}. The cause is above.")


if __name__ == "__main__":
    main()
