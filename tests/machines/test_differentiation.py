"""Graphical differentiation, against differences, known motions and the solver."""

import math

import numpy as np
import pytest

import construct
from construct.board.marks import Line
from construct.board.record import Board
from construct.linkages.paths.differentiation import differentiated
from construct.linkages.paths.sweep import Tracing
from construct.machines.differentiation.spline import Spline
from tests.inspection import refusal, values


def table(**data):
    return construct.problem("differentiation", **data)


def test_chords_give_the_differences(example):
    found, s = (
        values(example("differentiation")),
        np.array([0, 12, 41, 78, 116, 150, 174, 178, 150, 92, 34, 6, 0]),
    )
    v = np.diff(s) / 1000 * 18
    assert [found[f"v_chord_{n}"] for n in range(1, 13)] == pytest.approx(v)
    assert [found[f"a_chord_{n}"] for n in range(1, 13)] == pytest.approx((np.roll(v, -1) - v) * 18, abs=1e-9)
    assert found["v"] == pytest.approx(v[4])


@pytest.mark.parametrize("by", ["chords", "tangents"])
def test_a_falling_body(by):
    times = np.arange(7) / 10 + 2
    found = values(table(displacements=list(4905 * times**2), times=list(times), by=by, at="2.27 s"))
    assert (found["v"], found["a"], found["a_max"], found["a_min"]) == pytest.approx(
        (9.81 * 2.27, *[9.81] * 3)
    )


def test_tangents_are_exact_for_a_cubic_at_uneven_times():
    times = np.array([0, 0.1, 0.35, 0.5, 0.9, 1])
    found = values(
        table(rotations=[f"{t**3} rad" for t in times], times=list(times), by="tangents", at=[0.4, 1])
    )
    assert [found[name] for name in ("omega_1", "omega_2", "alpha_1", "alpha_2")] == pytest.approx(
        [0.48, 3, 2.4, 6]
    )


@pytest.mark.parametrize("by", ["chords", "tangents"])
def test_simple_harmonic_motion(by):
    lifts = [round(50 * (1 - math.cos(math.radians(15 * n))), 9) for n in range(25)]
    found = values(table(displacements=lifts, interval="15 deg", speed="10 rad/s", by=by))
    assert (found["v_max"], found["a_min"]) == pytest.approx((0.5, -5), rel=6e-3)
    assert (found["v_max_at"], found["a_min_at"]) == pytest.approx((90, 180), abs=0.01)


def test_a_steady_motion_has_no_acceleration():
    found = values(table(rotations=[0, 90, 180, 270, 360], interval="90 deg", speed="3 rad/s"))
    assert (found["omega_min"], found["alpha_max"], found["alpha_chord_4"]) == (pytest.approx(3), 0, 0)


def test_a_cyclic_spline_is_smooth_where_it_joins():
    curve = Spline(np.array([0, 1, 2.5, 3, 5]), np.array([1, 4, 2, -1, 1.0]), cyclic=True)
    for order in range(3):
        assert np.ptp(curve(np.array([-1e-9, 1e-9]), order)) < 1e-6


def test_each_ray_is_parallel_to_its_chord_on_the_paper(example):
    problem = example("differentiation")
    first, second, _ = problem._statement.construct().views()
    assert (first.scale.key, first.across.key) == (second.scale.key, second.across.key)
    rays = [
        mark.b - mark.a
        for _, mark in second.marks
        if isinstance(mark, Line) and mark.a == second.points["P1"]
    ]
    chords = np.diff(first.fits[0].through)
    assert np.angle(rays[1:13]) == pytest.approx(np.angle(chords))


def of_mechanism(problem, *plots):
    board = Board()
    differentiated(board, problem._statement.subject.model, Tracing(plots=plots))
    board.verify()
    return {name: result.value for name, result in board.results().items()}


@pytest.mark.parametrize("sense", ["cw", "ccw"])
def test_a_pistons_curve_gives_the_formula(sense):
    found = of_mechanism(construct.problem("slider-crank", crank=50, rod=200, speed=f"30 rad/s {sense}"))
    for n in range(13):
        turn = math.radians(30 * n)
        speed = 1.5 * (math.sin(turn) + math.sin(2 * turn) / (2 * math.sqrt(16 - math.sin(turn) ** 2)))
        assert abs(found[f"v_P_tangent_{n}"]) == pytest.approx(abs(speed), abs=1e-7)
    assert max(-found["a_P_min"], found["a_P_max"]) == pytest.approx(45 * 1.25)


@pytest.mark.parametrize(
    ("name", "plots", "key"),
    [
        ("four-bar", (), "alpha_CD_max"),
        ("four-bar", ("E",), "a_E_"),
        ("shaper", (), "a_R_max"),
        ("tipper", (), "alpha_"),
    ],
)
def test_any_linkage_agrees_with_the_solver(example, name, plots, key):
    assert any(each.startswith(key) for each in of_mechanism(example(name), *plots))


def test_asked_in_words(example):
    sheet = example("differentiation", find=["maximum velocity", "velocity-time graph"]).draw().to_dict()
    assert (sheet["asked"], "acceleration-curve" in str(sheet["views"])) == (["v_min"], False)


def test_rpm_is_diagnosed(example):
    wrong = values(example("differentiation", speed="90 rad/s"))
    report = example("differentiation").check({"v": f"{wrong['v']} m/s", "a_max": f"{wrong['a_max']} m/s2"})
    assert report.to_dict()["slip"]["name"] == "rpm-as-rad/s"


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ({}, "say when"),
        ({"interval": "30 deg"}, "speed is missing"),
        ({"interval": "1 s", "speed": "9 rpm"}, "need no speed"),
        ({"times": [0, 1, 1, 2, 3]}, "clearly after"),
        ({"times": [0, 1, 2, 3, 4, 5]}, "one for each"),
        ({"interval": "1 s", "at": 0.2}, 'by = "tangents"'),
        ({"interval": "1 s", "cyclic": True}, "end where it began"),
    ],
)
def test_refusals(data, words):
    assert words in refusal(table, displacements=[0, 1, 4, 9, 16], **data)
