"""Install the product as a user would, away from the checkout, and see that it draws and serves.

Once from a built wheel and once from a git URL; each with libcairo and with it hidden.
"""

import os
import subprocess
import sys
import tempfile
import urllib.request
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# With this on its path, Python fails to load libcairo just as on a machine without it.
NO_CAIRO = """
import cffi
def absent(*arguments):
    raise OSError("cannot load library")
cffi.FFI.dlopen = absent
"""


def run(*words, **options):
    return subprocess.run(list(map(str, words)), check=True, stdout=subprocess.PIPE, **options).stdout


def try_out(command, folder, hidden):
    options = {"cwd": folder, "env": os.environ | {"PYTHONPATH": str(folder / "no-cairo") if hidden else ""}}
    (folder / "shaper.toml").write_bytes(run(command, "new", "shaper", **options))
    run(
        command,
        "draw",
        "shaper.toml",
        "--style",
        "colour",
        "--dpi",
        "50",
        "-o",
        "a.pdf",
        "-o",
        "a.png",
        **options,
    )
    assert (folder / "a.png").read_bytes().startswith(b"\x89PNG")
    assert (b"pydyf" in (folder / "a.pdf").read_bytes()) == hidden
    serve = [command, "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(serve, stdout=subprocess.PIPE, text=True, **options) as server:
        try:
            address, opener = (
                server.stdout.readline().split()[3],
                urllib.request.build_opener(urllib.request.ProxyHandler({})),
            )
            for path, words in (
                ("", b"<title>construct"),
                ("static/main.js", b"redraw"),
                ("api/thumbnail/example/shaper", b"<svg"),
            ):
                assert words in opener.open(address + path).read()
        finally:
            server.terminate()


with tempfile.TemporaryDirectory() as scratch:
    folder = Path(scratch)
    (folder / "no-cairo").mkdir()
    (folder / "no-cairo/sitecustomize.py").write_text(NO_CAIRO)
    run(sys.executable, "-m", "venv", folder / "env")
    pip = [folder / "env/bin/python", "-m", "pip", "--quiet", "--disable-pip-version-check"]
    run(*pip, "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    for source in (next(folder.glob("*.whl")), f"git+{ROOT.as_uri()}"):
        run(*pip, "install", source)
        for hidden in (False, True):
            try_out(folder / "env/bin/construct", folder, hidden)
        run(*pip, "uninstall", "--yes", "construct-kinematics")
print("Installed from a wheel and from git, it draws and serves with and without libcairo.")
