"""Draw whole lives of healthy funds, and hold the engine to a plain model of them. Exits 1 if any fails."""

import argparse
import sys
from pathlib import Path

from simulation.lives.drawing import STORIES, code_of, draw
from simulation.properties import Run, failures
from simulation.reporting import Summary, explained
from simulation.writing import write


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def main(words: list[str]) -> int:
    codes = sorted(map(code_of, STORIES))
    parser = argparse.ArgumentParser(prog="run.py simulate", description=__doc__)
    parser.add_argument("--seeds", type=positive, default=100, help="how many lives; by default 100")
    parser.add_argument("--start", type=int, default=0, help="the first of their seeds")
    parser.add_argument("--seed", type=int, help="one life, with its failure explained")
    parser.add_argument("--only", nargs="+", default=(), choices=codes, metavar="STORY", help=f"of {', '.join(codes)}")
    parser.add_argument(
        "--days", type=int, choices=range(30, 701), metavar="30..700", help="for how long NAVs are kept"
    )
    parser.add_argument("--write", type=Path, metavar="FOLDER", help="with --seed: write its tables as CSV files")
    options = parser.parse_args(words)
    if options.write and options.seed is None:
        parser.error("--write needs --seed")

    if options.seed is not None:
        life = draw(options.seed, options.only, options.days)
        if options.write:
            write(life.tables, options.write)
        run = Run.of(life)
        found = failures(run)
        print(*explained(run, found), sep="\n")
        return int(bool(found))

    summary = Summary()
    for seed in range(options.start, options.start + options.seeds):
        try:
            run = Run.of(draw(seed, options.only, options.days))
            summary.add(run, failures(run))
        except Exception as error:  # one life's crash must not hide what the others find
            summary.add_crash(seed, error)
    print(*summary.lines(), sep="\n")
    return int(bool(summary.seeds))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
