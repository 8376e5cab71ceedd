"""The process of one case, in the installation that its environment names."""

import json
import sys
from contextlib import nullcontext
from importlib import import_module
from pathlib import Path

from benchmarks.measuring import start_django
from navsite.cli import database


def main(name: str, scale: str, output: str) -> None:
    start_django()
    case, figures = import_module(f"benchmarks.cases.{name}"), []
    with database() if getattr(case, "NEEDS_DATABASE", True) else nullcontext():
        for figure in case.run(float(scale)):
            print(f"  {figure.work}: {figure.measured}", flush=True)
            figures.append(figure)
    Path(output).write_text(json.dumps(figures), encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
