"""Run construct, or its tests, from a fresh clone on a machine that has only Python.

    python run.py draw examples/four-bar.toml
    python run.py test

The first run makes an environment in .venv, with only what drawing needs. The rest comes when first used.
"""

import hashlib
import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PIP = [str(PYTHON), "-m", "pip", "--disable-pip-version-check"]
# Dependencies that can wait, under the names by which the package asks for them.
LATER = {"office": ("ezdxf", "openpyxl", "python-pptx"), "page": ("ifaddr", "segno", "starlette", "uvicorn")}
PURPOSES = {
    "drawing": "drawing",
    "office": "DXF, slides and workbooks",
    "page": "the page in the browser",
    "photo": "checking photos",
    "test": "the tests",
}


def requirements(part: str) -> list[str]:
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    named = {re.split(r"[^\w-]", line)[0]: line for line in project["dependencies"]}
    if part == "drawing":
        return [line for name, line in named.items() if not any(name in names for names in LATER.values())]
    if part in LATER:
        return [named[name] for name in LATER[part]]
    extras = project["optional-dependencies"]
    own = [line for line in extras[part] if not line.startswith(project["name"])]
    return [*named.values(), *extras["photo"], *own] if part == "test" else own


def pip_install(*words: str) -> None:
    # pip would warn of each dependency that has been left for later.
    if subprocess.call([*PIP, "install", "--no-warn-conflicts", *words], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed. Check the connection, and run this again.")


def make_environment() -> None:
    ready = PYTHON.exists() and subprocess.run([*PIP, "--version"], capture_output=True).returncode == 0
    if not ready and subprocess.call([sys.executable, "-m", "venv", str(HOME)], stdout=sys.stderr):
        sys.exit("Python could not make an environment. On Debian and Ubuntu, install python3-venv.")


def install(part: str) -> None:
    """Install what one part needs, unless that is done for this pyproject.toml."""
    stamp = HOME / f"installed-{part}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing what is needed for {PURPOSES[part]} in .venv. This is done once.", file=sys.stderr)
    make_environment()
    pip_install(*requirements(part))
    if part == "drawing":
        pip_install("--quiet", "--no-deps", "--editable", ".")
        subprocess.call([str(PYTHON), "-m", "compileall", "-q", "construct"], cwd=ROOT)
        (HOME / "made-by").write_text(str(ROOT / "run.py"), "utf-8")
    stamp.write_text(wanted)


def main(words: list[str]) -> int:
    if tuple(sys.version_info) < (3, 11):
        sys.exit("construct needs Python 3.11 or later.")
    try:
        install("drawing")
        if len(words) == 2 and words[0] == "install" and words[1] in PURPOSES:
            install(words[1])
            return 0
        if words[:1] == ["test"]:
            install("test")
            pytest = [str(PYTHON), "-m", "pytest", "-n", "auto", "--dist", "worksteal", *words[1:]]
            # The workers already fill the cores, so numpy's own threads would only contend.
            return subprocess.call(pytest, cwd=ROOT, env={"OPENBLAS_NUM_THREADS": "1"} | os.environ)
        command = [str(PYTHON), "-P", "-m", "construct", *words]
        if os.name == "posix":  # so that a signal to this process stops a server too
            os.execv(PYTHON, command)
        return subprocess.call(command)
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
