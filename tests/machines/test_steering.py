"""Steering gears, against the lengths that their links must keep."""

import cmath
import math
import random

import pytest

import construct
from construct.geometry.plane import cross
from tests.inspection import refusal, values

CAR = {"wheelbase": 2600, "pivots": 1300, "arm": 180}


def steering(**data):
    return construct.problem("steering", **CAR | data)


def cotangent(degrees):
    return 1 / math.tan(math.radians(degrees))


def points(problem, name):
    return next(view for view in problem._statement.construct().views() if view.name == name).points


def test_exact_answers():
    found = values(steering(track_rod=1200, inner=25))
    assert (found["outer"], found["outer_correct"]) == pytest.approx((21.73957558, 20.71372701))


@pytest.mark.parametrize("seed", range(10))
def test_ackermann_is_a_four_bar(seed):
    rng, side = random.Random(seed), 1 if seed % 2 else -1
    rod, inner = 1300 - side * rng.uniform(20, 150), rng.uniform(2, 45)
    found = values(steering(track_rod=rod, inner=inner, rod="behind" if side > 0 else "ahead"))
    inset = (1300 - rod) / 2
    arm = complex(inset, -side * math.sqrt(180**2 - inset**2))
    first = -650 + arm * cmath.rect(1, math.radians(inner))
    second = 650 - arm.conjugate() * cmath.rect(1, math.radians(found["outer"]))
    assert abs(second - first) == pytest.approx(rod)
    assert cotangent(found["outer_correct"]) - cotangent(inner) == pytest.approx(0.5)
    assert found["error"] == pytest.approx(found["outer"] - found["outer_correct"])


@pytest.mark.parametrize("size", [{}, {"arm": None, "rod_distance": 160}, {"rod": "ahead"}])
def test_arms_designed_for_a_lock_are_correct_there(size):
    found = values(steering(inner=32, **size))
    assert (found["error"], found["correct_at"]) == pytest.approx((0, 32), abs=1e-6)
    again = values(steering(inner=20, arm_angle=found["arm_angle"], **size))
    assert (again["correct_at"], again["error"] > 0) == (pytest.approx(32), True)


def test_very_short_arms_obey_the_textbook_formula():
    found = values(steering(inner=30, arm=26))
    assert found["arm_angle_correct"] == pytest.approx(found["arm_angle_approximate"], rel=0.03)


@pytest.mark.parametrize("rod", ["ahead", "behind"])
@pytest.mark.parametrize("inner", [3, 25, 50])
def test_davis_is_correct_at_every_lock(inner, rod):
    problem = steering(gear="davis", inner=inner, rod=rod)
    found, at = values(problem), points(problem, "gear")
    assert (found["arm_angle"], found["error"]) == pytest.approx((math.degrees(math.atan(0.25)), 0))
    assert at["D"] - at["C"] == pytest.approx(found["track_rod"])


def test_davis_backwards_and_with_wrong_arms():
    data = {"gear": "davis", "pivots": 1400, "track_rod": 1304, "rod_distance": 192}
    assert values(construct.problem("steering", **data))["wheelbase"] == pytest.approx(2800)
    found = values(construct.problem("steering", wheelbase=2000, inner=30, **data))
    assert cotangent(found["outer"]) - cotangent(30) == pytest.approx(0.5)


def test_the_axes_meet_on_the_rear_axle(example):
    problem = example("steering-ackermann", track=1500)
    found, at = values(problem), points(problem, "plan")
    assert (at["I"].imag, at["J"].imag) == pytest.approx((-2400, -2400))
    assert cross(at["B"] - at["J"], cmath.rect(1, math.radians(found["outer"]))) == pytest.approx(0, abs=1e-6)
    assert found["radius_outer_front"] == pytest.approx(
        2400 / math.sin(math.radians(found["outer_correct"])) + 150
    )
    assert found["radius_inner_rear"] == pytest.approx(2400 * cotangent(42) - 150)
    assert found["error_max"] == pytest.approx(values(example("steering-ackermann", inner=45))["error"])


def test_asked_in_words(example):
    find = ["inclination of the track arm to the longitudinal axis", "angle of the outer wheel"]
    assert example("steering-davis", find=find).draw().to_dict()["asked"] == ["arm_angle", "outer"]


def test_exchanged_wheels_are_diagnosed():
    answer = math.degrees(math.atan(1 / (cotangent(25) - 0.5)))
    report = steering(track_rod=1200, inner=25).check({"outer_correct": f"{answer} deg"})
    assert report.to_dict()["slip"]["name"] == "inner-for-outer"


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ({"track_rod": 900}, "would lean more than"),
        ({"track_rod": 1100, "inner": 70}, "stops steering"),
        ({"track_rod": 1200, "arm_angle": 15}, "cannot both"),
        ({"wheelbase": 2.6}, "check the lengths"),
        ({"track": 1000}, "outside the pivots"),
    ],
)
def test_refusals(data, words):
    assert words in refusal(steering, **data)
