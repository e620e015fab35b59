"""Turning moment diagrams, against areas worked by hand and against fine sums."""

import math
import random

import numpy as np
import pytest

import construct
from construct.board.marks import Curve
from construct.board.record import Board
from construct.checking.answers.hands import Slipping
from construct.checking.answers.reading import written
from construct.machines.flywheels.diagram import Diagram
from construct.machines.flywheels.turning_moment import turning_moment
from construct.machines.flywheels.wheel import Wheel
from tests.inspection import refusal, values

TRIANGLES = [[0, 0], [70, 1800], [180, 0], [250, 1200], [360, 0]]
AREAS = {"areas": [50, -120, 90, -140, 85, -70, 105], "area_scales": ["1 mm = 600 Nm", "1 mm = 3 deg"]}


def flywheel(**keys):
    return construct.problem("flywheel", **{"speed": "20 rad/s"} | keys)


def test_two_triangles_by_similar_triangles():
    found = values(flywheel(torque=TRIANGLES, fluctuation="2%", gyration=500, angle=35))
    energy = math.pi * 900 * (1050 / 1800) ** 2
    wanted = {"torque_mean": 750, "power": 15000, "energy_fluctuation": energy, "inertia": energy / 8}
    wanted |= {"slowest_at": 70 * 750 / 1800, "fastest_at": 180 - 110 * 750 / 1800, "mass": energy / 2}
    assert {name: found[name] for name in wanted} == pytest.approx(wanted)
    assert found["alpha"] == pytest.approx(150 / (energy / 8))


@pytest.mark.parametrize("typed", ["3%", 0.03, "±1.5%", "+/- 1.5 %", "+-0.015", "±0.3 rad/s"])
def test_a_fluctuation_to_either_side_is_doubled(typed):
    energy = 170 * 600 * math.radians(3)
    assert values(flywheel(fluctuation=typed, **AREAS))["inertia"] == pytest.approx(energy / 400 / 0.03)


@pytest.mark.parametrize(
    ("keys", "mean", "energy"),
    [
        ({"torque": "T = 2000 + 950 sin 2θ − 570 cos 2θ"}, 2000, math.hypot(950, 570)),
        ({"torque": "5 + 3 sin(x/2 - 30°)", "torque_unit": "kN m"}, 5000, 12000),
        ({"torque": "100 + 40 sin(x)^3"}, 100, 160 / 3),
        ({"torque": [{"to": 180, "formula": 100}, {"to": 360, "formula": "0"}]}, 50, 50 * math.pi),
        ({"load": [[0, 900], [36, 900], [36, 0], [360, 0]]}, 90, 810 * math.pi / 5),
        ({"torque": [[0, 0], [90, 100], [180, 0]], "cylinders": 2}, 100, 0),
        ({"torque": "500 + 900 sin(3x) - 200 cos(x)", "cylinders": 5}, 2500, 0),
        ({"torque": "100 + 900 sin(2x) + sin(7x)", "cylinders": 7}, 700, 2),
        ({"torque": "500 + 100 sin(2x)", "load": "500 + 100 sin(x)"}, 500, 225),
        ({"strokes": [0, -1, 3, 0], "power": "2 kW"}, 100, 600 * math.pi * (11 / 12) ** 2),
        ({"energy_coefficient": 0.1, "power": "2 kW"}, 100, 20 * math.pi),
    ],
)
def test_each_form_of_diagram(keys, mean, energy):
    found = values(flywheel(**keys))
    assert (found["torque_mean"], found["energy_fluctuation"]) == pytest.approx((mean, energy), rel=1e-5)


@pytest.mark.parametrize("seed", range(15))
def test_any_cylinders_against_a_fine_sum(seed):
    rng = random.Random(seed)
    cycle, driving = rng.choice([180, 360, 720]), seed % 3 > 0
    angles = [0, *sorted(rng.choices(range(0, cycle, 15), k=6)), cycle]  # with some jumps
    torques, phases = [rng.uniform(-200, 900) for _ in angles], rng.sample(range(0, cycle, 5), 1 + seed % 4)
    board = Board()
    turning_moment(board, Diagram.sampled(angles, torques, driving=driving, phases=phases), Wheel())
    board.verify()
    middles = np.arange(0.01, cycle, 0.02)
    whole = sum(np.interp((middles - phase) % cycle, angles, torques) for phase in phases)
    energy = np.cumsum(whole - whole.mean()) * math.radians(0.02) * (1 if driving else -1)
    found = board.results()
    assert found["energy_fluctuation"].number == pytest.approx(np.ptp(energy), rel=1e-5)
    fastest = np.interp(found["fastest_at"].number, middles + 0.01, energy, period=cycle)
    assert fastest == pytest.approx(energy.max(), abs=1e-5 * np.ptp(energy))


def test_an_excess_of_nought_about_a_mean_of_nought():
    assert values(flywheel(torque="900 sin x + 200 sin 6x", angle=180))["torque_excess"] == 0


def test_a_slight_last_loop_is_not_lost():
    found = values(flywheel(torque="500 + 300 sin(x + 0.01)"))
    assert found["energy_fluctuation"] == pytest.approx(600)


def test_gains_and_losses_are_shaded_apart_and_are_equal():
    view = flywheel(torque=TRIANGLES)._statement.construct().views()[0]
    areas = {"tint": 0.0, "shade": 0.0}
    for loop in (mark for _, mark in view.marks if isinstance(mark, Curve) and mark.fill):
        assert (loop.points.imag.mean() > 750) == (loop.fill == "tint")
        areas[loop.fill] += abs((loop.points * np.roll(loop.points, 1).conj()).imag.sum()) / 2
    assert list(areas.values()) == pytest.approx([90 * (1050**2 / 1800 + 450**2 / 1200)] * 2)


def test_the_rim_has_the_inertia_and_the_stress_asked_for(example):
    found = values(example("flywheel-four-stroke", rim_share="90%"))
    radius, omega = found["rim_diameter"] / 2000, 280 * math.pi / 30
    mass = 7200 * math.tau * radius * found["rim_width"] * found["rim_thickness"] / 1e6
    assert (mass, mass * radius**2) == pytest.approx((found["mass"], 0.9 * found["inertia"]))
    assert (7200 * (omega * radius) ** 2, found["rim_width"] / found["rim_thickness"]) == pytest.approx(
        (5e6, 2)
    )


def test_limits_of_speed_come_back_from_the_inertia_that_they_need():
    inertia = values(flywheel(speed=None, speed_limits=["21 rad/s", "19 rad/s"], **AREAS))["inertia"]
    found = values(flywheel(inertia=f"{inertia} kg m2", **AREAS))
    assert (found["omega_min"], found["omega_max"]) == pytest.approx((19, 21))


def test_a_question_in_its_own_words():
    words = ["power developed by the engine", "maximum and minimum speeds", "maximum retardation"]
    problem = flywheel(torque=TRIANGLES, inertia="50 kg m2", find=words)
    assert problem.draw().to_dict()["asked"] == ["power", "omega_max", "omega_min", "alpha_max", "alpha_min"]
    assert (values(problem)["alpha_max"], values(problem)["alpha_min"]) == pytest.approx((21, -15))
    assert "it needs gyration" in refusal(
        flywheel(fluctuation="1%", find=["mass of the flywheel"], **AREAS).solve
    )


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (AREAS | {"areas": [50, -120, 60]}, "add up to −10"),
        ({"areas": [5, -5]}, "area_scales is missing"),
        ({"torque": "100 + sin(x)", "load": "90 + sin(x)"}, "the mean load is 90"),
        ({"torque": [[0, 0], [90, 5], [60, 0]]}, "in order"),
        ({"torque": TRIANGLES, "cycle": "four-stroke"}, "carry it on"),
        ({"torque": "100 + x"}, "does not repeat"),
        ({"torque": "100 + tan(x - 0.1)"}, "no finite value"),
        ({"torque": TRIANGLES, "fluctuation": 3}, "between 0 and 100%"),
        ({"torque": TRIANGLES, "fluctuation": "3%", "inertia": "2 kg m2"}, "cannot both"),
        ({"torque": TRIANGLES, "gyration": 300}, "add fluctuation or inertia"),
        (AREAS | {"cylinders": 2}, "no use with areas"),
    ],
)
def test_refusals(keys, words):
    assert words in refusal(flywheel, **keys)


@pytest.mark.parametrize(
    ("slip", "keys"),
    [
        ("half-fluctuation", AREAS),
        ("largest-loop", AREAS),
        ("degrees-for-radians", {"torque": TRIANGLES}),
        ("one-turn-cycle", {"strokes": ["-40 J", "-190 J", "720 J", "-70 J"]}),
    ],
)
def test_the_checker_names_each_slip(slip, keys):
    problem = flywheel(fluctuation="3%", **keys)
    wrong = problem._statement.construct(hand=Slipping([(slip, "")])).results()
    names = wrong.keys() & {"torque_mean", "energy_fluctuation", "inertia"}
    report = problem.check({name: written(wrong[name]) for name in sorted(names)})
    assert (report.ok, report.to_dict()["slip"]["name"]) == (False, slip)
