"""Whatever is done to a file, it ends in a sheet or a clean refusal."""

import json
import os
import random
import re
import subprocess
import sys

import pytest

import construct
from construct.kinds import KINDS
from construct.statements.statement import template
from tests.inspection import EXAMPLES, FOUR_BAR, ROOT, SAMPLED

ROUNDS = int(os.environ.get("MUTATIONS", 5))
ODD = [
    "0",
    "-1",
    "1e-9",
    "0.002",
    "1e5",
    "1e300",
    "nan",
    "180",
    "90",
    "360",
    "true",
    '""',
    '"?"',
    "[]",
    "{}",
    "[1]",
    '"$*\\\\"',
    "1979-05-27",
    '"A"',
    '"max"',
]
NUMBER = r"(?<![A-Za-z#\d])\d+\.?\d*"


def mutated(text, rng):
    numbers = re.findall(NUMBER, text) or ["1"]

    def swap(pattern, new):
        spots = list(re.finditer(pattern, text, re.MULTILINE))
        spot = rng.choice(spots) if spots else re.match("", text)
        return text[: spot.start()] + new(spot[0]) + text[spot.end() :]

    for _ in range(rng.choice([1, 1, 2, 3])):
        text = rng.choice(
            [
                lambda: swap(
                    NUMBER, lambda old: f"{float(old or 1) * rng.choice([0.01, 0.3, 0.8, 1.3, 3, 100]):g}"
                ),
                lambda: swap(NUMBER, lambda old: rng.choice(numbers)),
                lambda: swap(NUMBER, lambda old: rng.choice(ODD[:10])),
                lambda: swap(r'(?<== )("[^"]*"|[\d.]+|\[[^][]*\]|\{[^{}]*\})', lambda old: rng.choice(ODD)),
                lambda: swap(r"(?<![a-z])[A-Z](?![a-z])", lambda old: rng.choice("ABCDOPQ")),
                lambda: swap(r"^[a-z].*\n", lambda old: ""),
                lambda: swap(r"^# (?=\w+ = )", lambda old: ""),
                lambda: swap(r".", lambda old: rng.choice(["", old * 2, *"\"[]{}=,.\n'é\x00"])),
            ]
        )()
    return text


def ends_well(work, text):
    try:
        return bool(json.dumps(work().to_dict(), allow_nan=False))
    except construct.InputError as error:
        return "\n" not in str(error) and len(str(error)) > 20
    except Exception as error:
        raise AssertionError(text) from error


SOURCES = {path.stem: path.read_text("utf-8") for path in SAMPLED}
SOURCES |= {f"new-{name}": template(kind) for name, kind in KINDS.items()}


@pytest.mark.parametrize("name", SOURCES)
def test_problem_files(tmp_path, name):
    rng = random.Random(f"{name}{ROUNDS}")
    for _ in range(ROUNDS):
        (tmp_path / "p.toml").write_text(text := mutated(SOURCES[name], rng), "utf-8")
        assert ends_well(lambda: construct.load(tmp_path / "p.toml").draw(), text), text


def test_answer_files(tmp_path):
    answers = (
        'v_C = "0.24 m/s at 350 deg"\nomega_CD = "4 rad/s cw"\ndc = "49 mm"\nI13 = [172, 298]\ntime_ratio '
        '= 1.08\ngrashof = "crank-rocker"\ntolerance = "5%"\n[scales]\nspace '
        '= "1:2"\nvelocity = "1 cm = 0.05 m/s"\n'
    )
    rng, problem = random.Random(ROUNDS), construct.problem("four-bar", **FOUR_BAR)

    def marked():
        report = problem.check(tmp_path / "a.toml")
        report.draw()
        return report

    for _ in range(3 * ROUNDS):
        (tmp_path / "a.toml").write_text(text := mutated(answers, rng), "utf-8")
        assert ends_well(marked, text), text


def test_style_files(tmp_path):
    rng, problem = random.Random(ROUNDS), construct.problem("four-bar", **FOUR_BAR)
    for _ in range(6 * ROUNDS):
        (tmp_path / "s.toml").write_text(
            text := mutated((ROOT / "styles/sheet.toml").read_text(), rng), "utf-8"
        )
        assert ends_well(lambda: problem.draw(style=tmp_path / "s.toml", methods="polygons"), text), text


BEYOND = {
    "links": ["linkage", "links={" + ",".join(f"A{n}A{n + 1}=9" for n in range(300)) + "}"],
    "segments": ["cam", "motion=[" + "{dwell=1}," * 300 + "]"],
    "teeth": ["gear-pair", "teeth=[20, 100000000]", "module=1"],
    "divisions": [EXAMPLES / "cam-roller.toml", "divisions=100000000"],
    "pixels": [EXAMPLES / "screw.toml", "--dpi", "90000", "-o", "big.png"],
    "function": [EXAMPLES / "function-generator.toml", "function=" + "x^" * 90 + "x"],
    "file": ["/dev/zero"],
}


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory and processor time with setrlimit")
@pytest.mark.parametrize("limit", BEYOND)
def test_past_a_limit_comes_a_quick_refusal(tmp_path, limit):
    capped = (
        "import resource as r, sys; r.setrlimit(r.RLIMIT_AS, (2**30,) * 2); "
        "r.setrlimit(r.RLIMIT_CPU, (20, 20))"
    )
    script = f"{capped}; from construct.cli.main import program; program()"
    done = subprocess.run(
        [sys.executable, "-c", script, "draw", *BEYOND[limit]], cwd=tmp_path, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr.count("\n"), list(tmp_path.iterdir())) == (2, 1, [])
    assert re.search("limit|out of range", done.stderr)
