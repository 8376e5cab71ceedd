"""Install navsite outside the checkout, from a wheel and from a git URL, and use it there."""

import json
import os
import socket
import subprocess
import sys
import sysconfig
import tempfile
import time
import zipfile
from pathlib import Path

import httpx

ROOT = Path(__file__).resolve().parent.parent
BOOK = ROOT / "tests" / "cases" / "first-nav"
SHIPPED = ("demo", "funds", "navsite", "reconciliation", "valuation", "locale", "static", "templates", "docs/guide")
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
ALONE = ["--no-deps", "--no-build-isolation"]


def require(holds: object, otherwise: str) -> None:
    if not holds:
        sys.exit(otherwise)


def output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def build_wheel(folder: Path) -> Path:
    output(*PIP, "wheel", *ALONE, "--wheel-dir", folder, ROOT)
    wheel = next(folder.glob("navsite-*.whl"))
    packed = {name.removeprefix("navsite_assets/") for name in zipfile.ZipFile(wheel).namelist()}
    left_out = set(output("git", "-C", ROOT, "ls-files", "-z", *SHIPPED).split("\0")[:-1]) - packed
    require(not left_out, f"The wheel lacks {sorted(left_out)}")
    return wheel


def install(source: str | Path, folder: Path) -> Path:
    """Into a new environment that borrows the pinned dependencies of this one, but not its checkout."""
    output(sys.executable, "-m", "venv", "--without-pip", folder)
    packages = next(folder.glob("lib/*/site-packages"))
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    output(folder / "bin" / "python", *PIP[1:], "install", *ALONE, "--ignore-installed", "--no-compile", source)
    found = output(folder / "bin" / "python", "-c", "import navsite; print(navsite.__file__)")
    require(found.startswith(str(packages)), f"navsite was imported from {found}")
    return folder / "bin" / "navsite"


def check_nav(navsite: Path) -> None:
    expected = next(check for check in json.loads((BOOK / "expected.json").read_bytes()) if "nav" in check)
    output(navsite, "import_files", BOOK / "tables")
    found = json.loads(output(navsite, "nav", expected["fund"], expected["date"], "--json"))
    require(found["nav"] == expected["nav"], f"The NAV is {found['nav']}, not {expected['nav']}")


def check_demo(navsite: Path) -> None:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with subprocess.Popen([navsite, "demo", "--port", str(port)], stdout=subprocess.DEVNULL) as demo:
        try:
            with httpx.Client(base_url=f"http://127.0.0.1:{port}", follow_redirects=True, trust_env=False) as site:
                page = first_page(site, demo)
                require("Пароль" in page, "The sign-in page is not in Russian")
                files = [part.partition('"')[0] for part in page.split('="/static/')[1:]]
                require(files, "The sign-in page has no styles")
                for file in files:
                    site.get(f"/static/{file}").raise_for_status()
        finally:
            demo.terminate()


def first_page(site: httpx.Client, server: subprocess.Popen[bytes]) -> str:
    deadline = time.monotonic() + 480
    while server.poll() is None and time.monotonic() < deadline:
        try:
            return site.get("/", timeout=60).raise_for_status().text
        except httpx.TransportError:
            time.sleep(0.5)
    sys.exit("The demo did not come up")


def main(scratch: Path) -> None:
    os.chdir(scratch)
    from_wheel = install(build_wheel(scratch), scratch / "from wheel")
    from_git = install(f"git+{ROOT.as_uri()}", scratch / "from git")
    os.environ["NAVSITE_HOME"] = str(scratch / "books")
    check_nav(from_git)
    check_nav(from_wheel)
    os.environ["NAVSITE_HOME"] = str(scratch / "demo")
    check_demo(from_wheel)
    check_demo(from_git)
    print("Installed from a wheel and from git: nav and demo work.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder).resolve())
