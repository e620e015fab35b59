"""Install the product as a user would, away from the checkout, and see that it draws and serves.

Once from a built wheel with libcairo hidden, and once from a git URL with it there. Every dependency is at
the lowest version that pyproject.toml allows, and a share of the tests runs against those too.
"""

import os
import re
import subprocess
import sys
import tempfile
import tomllib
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
TESTS = [
    "tests/test_cases.py::test_exact_answers",
    "tests/export/test_dxf.py",
    "tests/checking/test_classes.py",
    "tests/checking/test_photos.py::test_a_sets_worksheets_in_a_folder_and_in_one_pdf",
]


def run(*words, **options):
    done = subprocess.run(list(map(str, words)), stdout=subprocess.PIPE, **options)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, words))} failed:\n{done.stdout.decode()[-4000:]}")
    return done.stdout


def lowest():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    return [
        re.sub(">=", "==", line)
        for line in project["dependencies"] + project["optional-dependencies"]["photo"]
    ]


def try_out(command, folder, hidden):
    options = {"cwd": folder, "env": os.environ | {"PYTHONPATH": str(folder / "no-cairo") if hidden else ""}}
    (folder / "shaper.toml").write_bytes(run(command, "new", "shaper", **options))
    outputs = [word for extension in ("pdf", "png", "svg", "dxf") for word in ("-o", f"a.{extension}")]
    run(command, "draw", "shaper.toml", "--style", "colour", "--dpi", "50", *outputs, **options)
    # The sixth field of a PNG's header says whether it has transparency, which only resvg's pictures do.
    assert (folder / "a.png").read_bytes()[25] == (6 if hidden else 2)
    serve = [command, "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(serve, stdout=subprocess.PIPE, text=True, **options) as server:
        try:
            address = server.stdout.readline().split()[3]
            opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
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
    python, command = folder / "env/bin/python", folder / "env/bin/construct"
    pip = [python, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    run(*pip, "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    run(*pip, "install", "--no-compile", "pytest", *lowest())
    for source, hidden in ((next(folder.glob("*.whl")), True), (f"git+{ROOT.as_uri()}", False)):
        run(*pip, "uninstall", "--yes", "construct-kinematics", stderr=subprocess.DEVNULL)
        run(*pip, "install", source)
        try_out(command, folder, hidden)
    run(
        command, "draw", ROOT / "examples/screw.toml", "--step", "all", "--dpi", "20", "-o", folder / "a.pptx"
    )
    run(python, "-m", "pytest", "-p", "no:cacheprovider", *TESTS, cwd=ROOT)
print(
    "Installed from a wheel and from git, with the lowest versions, it draws and serves with and without "
    "libcairo."
)
