"""Hooke's joint, against a cross that is turned in three dimensions."""

import math
import random

import numpy as np
import pytest

import construct
from construct.board.marks import Curve
from tests.inspection import refusal, values


def passed_on(turns, angles, *, crossed=False):
    """The last shaft's turn. Each arm of a cross is square to its own shaft and to the other arm."""
    up, heading = np.array([0, 0, 1.0]), 0.0
    arms = np.outer(np.cos(turns), [0, 1, 0]) + np.outer(np.sin(turns), up)
    for index, angle in enumerate(np.radians(angles)):
        heading += angle * (-1) ** index
        shaft = np.array([math.cos(heading), math.sin(heading), 0])
        arms = np.cross(shaft, arms)
        arms = np.cross(shaft, arms) if crossed and not index else arms
    found = np.unwrap(np.arctan2(arms @ up, arms @ np.cross(up, shaft)))
    return found - found[0]


def hooke(**data):
    return values(construct.problem("hooke-joint", **data))


@pytest.mark.parametrize("seed", range(12))
def test_against_the_cross_in_space(seed):
    rng, turns = random.Random(seed), np.radians(np.arange(36001) / 100)
    angles, crossed, at = (
        [rng.uniform(5, 45) for _ in range(1 + bool(seed % 3))],
        seed % 3 == 2,
        rng.randint(1, 359),
    )
    found = hooke(
        shaft_angle=angles,
        speed="40 rad/s",
        angle=at,
        forks="crossed" if crossed else None,
        inertia="0.3 kg m2",
        torque="50 Nm",
    )
    driven = passed_on(turns, angles, crossed=crossed)
    speed = 40 * np.gradient(driven, turns, edge_order=2)
    acceleration = 40 * np.gradient(speed, turns, edge_order=2)
    drive = (50 + 0.3 * acceleration) * speed / 40
    expected = {
        "driven_angle": math.degrees(driven[100 * at]),
        "omega_driven": speed[100 * at],
        "alpha_driven": acceleration[100 * at],
        "torque_drive": drive[100 * at],
        "omega_max": speed.max(),
        "omega_min": speed.min(),
        "fluctuation": np.ptp(speed) / 40,
        "alpha_max": acceleration.max(),
        "torque_max": 50 + 0.3 * acceleration.max(),
        "torque_drive_max": drive.max(),
    }
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-5, abs=1e-3)
    assert np.interp(math.radians(found["equal_at"]), turns, speed) == pytest.approx(40)
    assert found["alpha_max_at"] == pytest.approx(np.argmax(acceleration[:18000]) / 100, abs=0.1)


def test_exact_answers():
    found = hooke(shaft_angle=155, speed="600 rpm")
    assert [found[name] for name in ("omega_max", "omega_min", "alpha_max", "equal_at")] == pytest.approx(
        [69.32727929, 56.94499771, 785.4841493, 43.59143105]
    )


@pytest.mark.parametrize("angle", [0, 35, 90, 200, 270])
def test_the_arms_are_seen_at_right_angles(angle):
    board = construct.problem("hooke-joint", shaft_angle=30, angle=angle)._statement.construct()
    at = next(view for view in board.views() if view.name == "forks").points
    assert (at["C"] / at["A"]).real == pytest.approx(0, abs=1e-9)
    assert (abs(at["D"]), at["D"].imag) == pytest.approx((abs(at["A"]), at["C"].imag))


def test_a_double_joint_in_line_turns_steadily():
    problem = construct.problem("hooke-joint", shaft_angle=20, double=True, speed="50 rad/s", angle=25)
    found = values(problem)
    assert [found[name] for name in ("omega_max", "omega_min", "driven_angle")] == pytest.approx([50, 50, 25])
    assert (found["alpha_max"], found["omega_intermediate_max"]) == pytest.approx(
        (0, 50 / math.cos(math.radians(20)))
    )
    polar = next(view for view in problem._statement.construct().views() if view.name == "polar")
    (curve,) = (mark for _, mark in polar.marks if isinstance(mark, Curve) and mark.role == "result")
    assert np.abs(curve.points) == pytest.approx(50)


@pytest.mark.parametrize("limit", ["12%", "±6%", 0.12, "60 rpm", "+/- 30 rpm"])
def test_the_greatest_angle_uses_up_the_fluctuation(limit):
    found = hooke(speed="500 rpm", fluctuation=limit)
    assert found["omega_max"] - found["omega_min"] == pytest.approx(2 * math.pi)
    assert found["shaft_angle_max"] == pytest.approx(19.64, abs=0.01)


def test_bounds_on_the_driven_speed():
    found = hooke(greatest_speed="50 rad/s", least_speed="40 rad/s")
    assert (found["omega_max"], found["omega_min"]) == pytest.approx((50, 40))
    assert hooke(speed="42 rad/s", greatest_speed="50 rad/s", least_speed="40 rad/s")[
        "omega_min"
    ] == pytest.approx(40)


def test_asked_in_words(example):
    find = ["maximum and minimum speeds of the driven shaft", "angles at which the speeds are equal"]
    sheet = example("hooke-joint", find=[*find, "torque required at the driving shaft"]).draw().to_dict()
    assert sheet["asked"] == ["omega_max", "omega_min", "equal_at", "torque_drive"]
    assert "forks" not in str(sheet["views"])
    assert "needs angle" in refusal(example("hooke-double", find=["speed of the driven shaft"]).solve)


def test_the_other_fork_is_diagnosed(example):
    wrong = values(example("hooke-joint", angle=150))
    answers = {
        "omega_driven": f"{wrong['omega_driven']} rad/s",
        "alpha_driven": f"{wrong['alpha_driven']} rad/s2",
    }
    assert example("hooke-joint").check(answers).to_dict()["slip"]["name"] == "other-fork"


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ({"shaft_angle": 90}, "out of line"),
        ({"speed": "100 rpm"}, "shaft_angle is missing"),
        ({"fluctuation": 12}, "check the value"),
        ({"shaft_angle": 20, "inertia": "1 kg m2"}, "speed is missing"),
        ({"shaft_angle": 20, "speed": "9 rpm", "mass": "2 kg"}, "gyration is missing"),
        ({"speed": "100 rpm", "greatest_speed": "90 rpm"}, "must lie between"),
    ],
)
def test_refusals(data, words):
    assert words in refusal(construct.problem, "hooke-joint", **data)
