"""The second process, and the light imports, change how soon a file comes and nothing else."""

import os
import subprocess
import sys

import pytest

from tests.inspection import EXAMPLES

FOUR_BAR = EXAMPLES / "four-bar.toml"
forking = pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2,
    reason="the printer needs Linux and two cores",
)


def run(folder, before, *words):
    script = (
        f"import os, construct.cli.printer as printer\n{before}\nimport construct.cli.main as m\nm.program()"
    )
    return subprocess.run([sys.executable, "-c", script, *words], cwd=folder, capture_output=True, text=True)


@forking
@pytest.mark.parametrize("extension", ["svg", "pdf", "png"])
def test_the_printer_gives_the_bytes_that_one_process_does(cli, tmp_path, extension):
    finish = "printer.Printer.finish = lambda self, real=printer.Printer.finish: real(self) or 1 / 0"
    options = ["--dpi", "30", "--transparent", "--live-text", "--format", extension, "-o"]
    assert run(tmp_path, finish, "draw", FOUR_BAR, *options, "two/").returncode == 0
    assert cli("draw", FOUR_BAR, *options, "one/")[0] == 0
    one, two = ({p.name: p.read_bytes() for p in (tmp_path / name).iterdir()} for name in ("one", "two"))
    assert one == two


@forking
@pytest.mark.parametrize(
    "fault", ["printer._print = lambda *_: os.kill(os.getpid(), 9)", "os.fork = lambda: os.stat('absent')"]
)
def test_the_command_does_without_a_printer_that_fails(tmp_path, fault):
    done = run(tmp_path, fault, "draw", FOUR_BAR, "-o", "a.svg")
    assert (done.returncode, done.stderr, len(list(tmp_path.iterdir()))) == (0, "", 3)


@pytest.mark.parametrize("words", [["crank=500"], ["--dpi", "5000", "-o", "a.png"]])
def test_a_refusal_is_said_once(tmp_path, words):
    done = run(tmp_path, "", "draw", FOUR_BAR, *words)
    assert (done.returncode, done.stderr.count("\n"), list(tmp_path.iterdir())) == (2, 1, [])


def test_a_library_that_was_imported_lightly_still_works(tmp_path):
    script = """
import sys, construct
construct.load(sys.argv[1]).draw().save(sys.argv[2])
assert "urllib.request" not in sys.modules
import svgwrite
svgwrite.Drawing(debug=True).path("M0 0 L1 1").tostring()
svgwrite.Drawing(debug=True).path("no path").tostring()
"""
    done = subprocess.run(
        [sys.executable, "-c", script, FOUR_BAR, tmp_path / "a.svg"], capture_output=True, text=True
    )
    assert "'no path' is not a valid value" in done.stderr
