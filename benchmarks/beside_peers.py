"""Processor time on one core, beside the peers: python -m benchmarks.beside_peers [NAME...]

The peers come with `pip install -e ".[benchmark]"`. Ours and theirs are taken in turn, so that both meet
the same load, and a ratio is the median of the rounds' ratios.
"""

import compileall
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

os.environ |= {"MPLBACKEND": "Agg", "OPENBLAS_NUM_THREADS": "1"}

import numpy as np

import construct
from benchmarks.peers import with_pylinkage
from tests.inspection import FOUR_BAR, ROOT

ROUNDS = 21
# numba takes longer to load than pylinkage takes to plot, so a peer's whole process is faster without it.
WITHOUT_NUMBA = """
import runpy, sys
sys.modules["numba"] = None
del sys.argv[0]
runpy.run_path(sys.argv[0], run_name="__main__")
"""


def seconds():
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def in_turn(name, ours, peers):
    """Each job takes the number of its round. The first round warms the caches, and is not counted."""
    jobs, rounds = {"construct": ours} | peers, []
    for number in range(ROUNDS + 1):
        rounds.append({})
        for who, job in jobs.items():
            start = seconds()
            job(number)
            rounds[-1][who] = seconds() - start
    times = {who: statistics.median(each[who] for each in rounds[1:]) for who in jobs}
    fastest = min(peers, key=times.get)
    ratio = statistics.median(each["construct"] / each[fastest] for each in rounds[1:])
    return (
        f"{name}: "
        + ", ".join(f"{who} {1000 * t:.3g} ms" for who, t in times.items())
        + f"; ratio {ratio:.2f}"
    )


def process(*words):
    return lambda _: subprocess.run([sys.executable, *map(str, words)], capture_output=True, check=True)


def whole(folder):
    compileall.compile_dir(ROOT / "construct", quiet=1)  # as installing does, and did for the peers
    data = [f"{key}={value}" for key, value in FOUR_BAR.items()]
    for path in (folder / "out.pdf", folder / "out.svg"):
        scripts = sorted(ROOT.glob("benchmarks/peers/with_*.py"))
        peers = {script.stem[5:]: process("-c", WITHOUT_NUMBA, script, path) for script in scripts}
        yield in_turn(path.suffix, process("-m", "construct", "draw", "four-bar", *data, "-o", path), peers)


def warm(folder):
    """Each of our sheets has a crank angle of its own, so that none is lettered from the last one's cache."""
    for start, path in enumerate(folder / f"out.{extension}" for extension in ("pdf", "svg", "png")):

        def ours(n, path=path, start=start):
            construct.problem("four-bar", **FOUR_BAR | {"angle": 30 + 2 * n + start / 2}).draw().save(path)

        yield in_turn(path.suffix, ours, {"pylinkage": lambda _, path=path: with_pylinkage.plot(path)})


def sweep(folder):
    """Both start from a linkage that is built, and give each joint's position, velocity and acceleration."""
    cycle = construct.problem("four-bar", **FOUR_BAR)._statement.subject.model.cycle
    positions, theirs = np.linspace(0, 2 * np.pi, 3600), with_pylinkage.four_bar(3600)

    def ours(_):
        motion = cycle.motion(positions, -10.47)
        return [motion.point(name, order) for name in "BC" for order in range(3)]

    peers = {
        "pylinkage with numba": lambda _: theirs.step_fast_with_kinematics(iterations=3600),
        "pylinkage without": lambda _: list(theirs.step_with_derivatives(iterations=3600)),
    }
    for name, peer in peers.items():
        yield in_turn("3,600 positions", ours, {name: peer})


BENCHMARKS = {work.__name__: work for work in (whole, warm, sweep)}

if __name__ == "__main__":
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    for chosen in sys.argv[1:] or BENCHMARKS:
        with tempfile.TemporaryDirectory() as scratch:
            for line in BENCHMARKS[chosen](Path(scratch)):
                print(f"{chosen} {line}", flush=True)
