#!/usr/bin/env python3
"""Run navsite from a checkout, installing what it needs into .venv first.

python3 run.py demo            the demo company, in the browser
python3 run.py test [OPTIONS]  the tests; the options are pytest's
python3 run.py lint            the linter, the formatter's check, the type checker and the import layers
python3 run.py benchmark       the speed targets, measured; --help names the cases
python3 run.py simulate        whole lives of healthy funds against a plain model; --help says how
python3 run.py install [test] [lint] [benchmark]
python3 run.py COMMAND ...     any other navsite command; `help` lists them
"""

import compileall
import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = BIN / ("python.exe" if os.name == "nt" else "python")
PIP = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
IN_PARALLEL = ["--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile", "--no-loadscope-reorder"]
CHECKS = (["ruff", "check"], ["ruff", "format", "--check"], ["lint-imports"], ["mypy"])


def stamp_of(file: Path) -> Path:
    """The marker of this very file having been installed here; a moved checkout or an edit makes it another."""
    digest = hashlib.sha256(os.fsencode(ROOT) + file.read_bytes()).hexdigest()
    return VENV / f"installed-{file.name}-{digest[:16]}"


def install_once(file: Path, *options: str) -> None:
    if stamp_of(file).exists():
        return
    print(f"Installing {file.name} into {VENV} ...", file=sys.stderr)
    for old in VENV.glob(f"installed-{file.name}-*"):
        old.unlink()
    if subprocess.run([PYTHON, *PIP, *options], cwd=ROOT, stdout=sys.stderr).returncode:
        sys.exit(f"Could not install {file.name}; pip's message is above. Run the same command to try again.")
    stamp_of(file).touch()


def make_venv() -> None:
    """Anew if it was left unfinished, its Python has gone, or the checkout has moved."""
    made_for = VENV / "checkout"
    if PYTHON.exists() and made_for.exists() and made_for.read_bytes() == os.fsencode(ROOT):
        return
    try:
        venv.create(VENV, clear=True, with_pip=True, symlinks=os.name != "nt")
    except (subprocess.CalledProcessError, SystemExit):
        sys.exit("Could not create .venv. On Debian or Ubuntu, install the package python3-venv.")
    made_for.write_bytes(os.fsencode(ROOT))


def install(extras: "list[str]") -> None:
    files = [ROOT / "requirements.txt", *(ROOT / f"requirements-{extra}.txt" for extra in extras)]
    for file in files:
        if not file.exists():
            sys.exit(f"There is no {file.name}.")
    with Path(__file__).open("rb") as lock:
        if os.name == "posix":
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX)
        make_venv()
        for file in files:
            install_once(file, "--require-hashes", "--no-deps", "--no-compile", "--requirement", file.name)
        if not stamp_of(ROOT / "pyproject.toml").exists():  # as pip does for a wheel; commands then start sooner
            for package in ("demo", "funds", "navsite", "reconciliation", "valuation"):
                compileall.compile_dir(ROOT / package, quiet=2)
        install_once(ROOT / "pyproject.toml", "--no-deps", "--no-build-isolation", "--editable", ".")


def hand_over(*words: str) -> None:
    """Become the other program, so that signals and the exit status are its own."""
    if os.name == "nt":
        sys.exit(subprocess.call([PYTHON, *words]))
    os.execv(PYTHON, [str(PYTHON), *words])


def main(words: "list[str]") -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"navsite needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    if not words or words[0] in ("-h", "--help"):
        print(__doc__)
    elif words[0] == "install":
        install(words[1:])
    elif words[0] == "lint":
        install(["lint"])
        sys.exit(any([subprocess.call([BIN / tool, *options], cwd=ROOT) for tool, *options in CHECKS]))  # noqa: C419
    elif words[0] == "benchmark":
        install(["benchmark", "container"])
        os.chdir(ROOT)
        hand_over("-m", "benchmarks", *words[1:])
    elif words[0] == "simulate":
        install([])
        hand_over("-m", "simulation", *words[1:])
    elif words[0] == "test":
        install(["test"])
        os.chdir(ROOT)
        everything = all(word.startswith("-") for word in words[1:])
        hand_over(
            "-m",
            "pytest",
            *(IN_PARALLEL if everything else []),
            *words[1:],
        )
    else:
        install([])
        hand_over(str(ROOT / "manage.py"), *words)


if __name__ == "__main__":
    main(sys.argv[1:])
