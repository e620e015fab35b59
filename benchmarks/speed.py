"""The time that some jobs take: python -m benchmarks.speed [NAME...]"""

import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

import construct
from construct.api.sheet import encode
from construct.problems.reading import as_toml
from construct.statements.statement import Statement
from tests import generators
from tests.inspection import FOUR_BAR, ROOT

COMMAND = [sys.executable, "-m", "construct"]
SHAPER = {"centres": 300, "crank": 120, "lever": 550, "rod": 180, "ram_height": 560, "speed": "90 rpm cw"}


def timed(work, *arguments):
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def median(work, rounds):
    """Of `work(n)` for each n, after one round that warms the caches and is not counted."""
    return statistics.median([timed(work, n) for n in range(rounds + 1)][1:])


def run(words):
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True)
    if done.returncode not in (0, 1) or "Traceback" in done.stderr:
        raise SystemExit(done.stderr)


def sheets(folder):
    for name, kind, data in (
        ("four-bar", "four-bar", FOUR_BAR),
        ("six-bar with its 15 centres", "slotted-lever", SHAPER),
    ):

        def sheet(n, kind=kind, data=data):
            construct.problem(kind, **data | {"angle": 30 + 2 * n}).draw().save(folder / "sheet.svg")

        yield f"{name}, from its data to SVG files: {1000 * median(sheet, 21):.0f} ms"
    for name, answers in (("right", None), ("wrong", {"v_C": "0.9 m/s", "a_C": "7 m/s2"})):

        def check(n, answers=answers):
            problem = construct.problem("four-bar", **FOUR_BAR | {"angle": 30 + 2 * n})
            found = {} if answers else problem.solve(methods="polygons")
            problem.check(answers or {key: f"{found[key].value} {found[key].unit}" for key in ("v_C", "a_C")})

        yield f"checking two {name} answers: {1000 * median(check, 21):.0f} ms"


def _tree_megabytes(pid):
    """The memory of a process and its children, each shared page counted once (Linux only)."""
    try:
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        own = next(
            int(line.split()[1])
            for line in Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
            if line.startswith("Pss:")
        )
    except (OSError, StopIteration):
        return 0.0
    return own / 1024 + sum(map(_tree_megabytes, children))


def _watched(words):
    start, peak = time.perf_counter(), 0.0
    with subprocess.Popen(
        list(map(str, words)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        while process.poll() is None:
            peak = max(peak, _tree_megabytes(process.pid))
            time.sleep(0.1)
    return f"{time.perf_counter() - start:.1f} s, {peak:.0f} MB"


def variants(folder):
    problem = [ROOT / "examples/problem-set.toml", "methods=[polygons, centres, extremes]"]
    yield "set of 200, three pages each, with questions and key: " + _watched(
        [*COMMAND, "set", *problem, "-n", "200", "-o", folder]
    )
    yield "those 200 files as one PDF: " + _watched(
        [*COMMAND, "draw", *sorted(folder.glob("problems/*")), "-o", folder / "all.pdf"]
    )


def classes(folder):
    rng = random.Random(1)
    (folder / "problem.toml").write_text(as_toml({"kind": "four-bar", **FOUR_BAR}))
    names = {
        "v_C": "m/s",
        "omega_BC": "rad/s",
        "omega_CD": "rad/s",
        "a_C": "m/s2",
        "alpha_BC": "rad/s2",
        "alpha_CD": "rad/s2",
    }
    for count, kinds in ((500, 1), (5000, 1), (500, 25), (500, 500), (500, 0)):
        # With no count of kinds, each student's crank and angle are drawn at random.
        data = [(40 + n / 20, 30) for n in range(kinds)]
        data = data or [(rng.randrange(360), rng.randint(20, 45)) for _ in range(count)]
        exact = [
            construct.problem("four-bar", **FOUR_BAR | {"angle": a, "crank": c}).solve() for a, c in data
        ]
        rows = [["name", "angle", "crank", *names]]
        for n in range(count):  # a third of the class is wrong somewhere
            values = (
                exact[n % len(data)][name].value * rng.gauss(1, 0.2 if n % 3 == 0 else 0.01) for name in names
            )
            rows.append(
                [
                    f"Student {n}",
                    *map(str, data[n % len(data)]),
                    *(f"{v:.4g} {u}" for v, u in zip(values, names.values(), strict=True)),
                ]
            )
        (folder / "class.csv").write_text("\n".join(map(",".join, rows)))
        seconds = timed(
            run,
            [*COMMAND, "check", folder / "problem.toml", folder / "class.csv", "-o", folder / "marks.csv"],
        )
        yield f"{count} students, {kinds or 'random'} sets of data: {seconds:.1f} s"


def page(folder):
    with subprocess.Popen(
        [*COMMAND, "serve", "--port", "0", "--no-browser"], stdout=subprocess.PIPE, text=True
    ) as server:
        address = server.stdout.readline().split()[3]

        def redraw(n):
            body = json.dumps(
                {"text": as_toml({"kind": "four-bar", **FOUR_BAR}), "edits": {"angle": str(20 + 3 * n)}}
            )
            request = urllib.request.Request(
                f"{address}api/draw", body.encode(), {"Content-Type": "application/json"}
            )
            assert "sheet" in json.load(
                urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request)
            )

        try:
            yield f"a four-bar's redraw, request to reply: {1000 * median(redraw, 41):.0f} ms"
            yield f"the same in Chromium, keystroke to painted sheet: {_in_browser(address):.0f} ms"
        finally:
            server.terminate()


def _in_browser(address):
    from tests.web.browser import chromium, open_problem

    script = """async (angle) => {
        const start = performance.now(), input = document.getElementById("field-angle");
        const drawn = new Promise((done) =>
            new MutationObserver(done).observe(document.getElementById("picture"), { childList: true }));
        input.value = angle;
        input.dispatchEvent(new Event("input"));
        await drawn;
        await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
        return performance.now() - start;
    }"""
    with chromium() as browser:
        tab = open_problem(browser.new_page(), address, as_toml({"kind": "four-bar", **FOUR_BAR}))
        return statistics.median(tab.evaluate(script, str(21 + 3 * n)) for n in range(41))


def compared(name, small, large):
    """Two jobs taken in turn, so that both meet the same load."""
    rounds = [(timed(small, n), timed(large, n)) for n in range(8)][1:]
    first, second = (1000 * statistics.median(times) for times in zip(*rounds, strict=True))
    return f"{name}: {first:.0f} and {second:.0f} ms, {statistics.median(b / a for a, b in rounds):.1f} times"


def growth(folder):
    """The cost at a usual size and at ten times that."""

    def cam(segments, divisions):
        motion = [
            {word: 5, "over": 320 / segments, "law": "cycloidal"}
            for word in ("rise", "fall") * (segments // 2)
        ]
        return {
            "kind": "cam",
            "follower": "knife-edge",
            "base_radius": 60,
            "divisions": divisions,
            "motion": motion,
        }

    def points(count):
        rng = random.Random(1)
        return {
            "kind": "four-bar",
            **FOUR_BAR,
            "points": {f"P{n}": generators.point_on(rng, "BC") for n in range(count)},
        }

    pairs = {
        "cam segments, 2 and 20": (cam(2, 6), cam(20, 6)),
        "cam divisions, 6 and 60": (cam(2, 6), cam(2, 60)),
        "teeth, 20/40 and 200/400": [
            {"kind": "gear-pair", "teeth": [n, 2 * n], "module": 5} for n in (20, 200)
        ],
        "points on a link, 2 and 20": (points(2), points(20)),
        "links, 4 and 40": (generators.ladder(4), generators.ladder(40)),
    }
    for name, tables in pairs.items():
        sheets = [
            lambda _, table=table: encode(construct.Problem(Statement.of(table)).draw()._contents, "svg")
            for table in tables
        ]
        yield compared(name, *sheets)
    sheet = construct.problem("four-bar", **FOUR_BAR).draw(methods="polygons")
    yield compared(
        "pixels, 7.7 and 77 million",
        *(lambda _, dpi=dpi: sheet.save(folder / "sheet.png", dpi=dpi) for dpi in (200, 632)),
    )


BENCHMARKS = {work.__name__: work for work in (sheets, variants, classes, page, growth)}

if __name__ == "__main__":
    for chosen in sys.argv[1:] or BENCHMARKS:
        with tempfile.TemporaryDirectory() as scratch:
            for line in BENCHMARKS[chosen](Path(scratch)):
                print(f"{chosen}: {line}", flush=True)
