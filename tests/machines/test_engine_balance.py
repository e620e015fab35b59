"""Engines, against the closed forms of the textbooks and against sampled piston forces."""

import math
import random

import numpy as np
import pytest

import construct
from construct.checking.answers.hands import Slipping
from construct.checking.answers.reading import written
from tests.inspection import refusal, values

UNIT = 2 * 0.05 * 100**2  # m r ω²
NAMES = "primary_force", "secondary_force", "primary_couple", "secondary_couple"


def engine(**keys):
    return construct.problem(
        "engine-balance", **{"speed": "100 rad/s", "crank": 50, "ratio": 4, "mass": "2 kg"} | keys
    )


def fired(order, cycle="four-stroke"):
    return {"firing_order": order, "cycle": cycle, "spacing": 100}


@pytest.mark.parametrize(
    ("keys", "shares"),
    [
        (fired("1-3-4-2"), (0, 1, 0, 0)),
        (fired(153624), (0, 0, 0, 0)),
        (fired([1, 3, 2]), (0, 0, 0.1 * 3**0.5, 0.025 * 3**0.5)),
        (fired("1-2", "two-stroke"), (0, 0.5, 0.1, 0)),
        ({"vee_angle": 90}, (1, 2**0.5 / 4, 0, 0)),
        ({"vee_angle": 60}, (1.5, 3**0.5 / 8, 0, 0)),
        ({"radial": True, "cylinders": 3}, (1.5, 1.5 / 4, 0, 0)),
        ({"radial": True, "cylinders": 5}, (2.5, 0, 0, 0)),
    ],
)
def test_the_usual_engines(keys, shares):
    found = values(engine(**keys))
    assert [found[name] / UNIT for name in NAMES] == pytest.approx(shares)


@pytest.mark.parametrize("seed", range(12))
def test_any_engine_shakes_as_its_pistons_add_up(seed):
    rng = random.Random(seed)
    axes = [rng.uniform(0, 360) for _ in range(1 + 2 * (seed % 2))]
    rows = [(rng.uniform(0, 360), rng.choice(axes), 80 * n) for n in range(rng.randint(2, 6))]
    cylinders = [dict(zip(("crank_angle", "axis", "plane"), row, strict=True)) for row in rows]
    found = engine(cylinders=cylinders, angle=25)._statement.construct().results()
    cranks, lines, planes = np.array(rows).T

    def shaking(order, power, angles):
        leads = np.radians(np.array(angles)[:, None] + cranks - cranks[0] + lines[0] - lines)
        levers = ((planes - planes.mean()) / 1000) ** power
        return UNIT / 4 ** (order - 1) * np.cos(order * leads) @ (levers * np.exp(1j * np.radians(lines)))

    for name, (order, power) in zip(NAMES, ((1, 0), (2, 0), (1, 1), (2, 1)), strict=True):
        most = np.abs(shaking(order, power, np.arange(0, 180, 0.1))).max()
        assert found[name].number == pytest.approx(most, rel=1e-5)
        assert abs(shaking(order, power, [found[f"{name}_at"].number])[0]) == pytest.approx(most, rel=1e-5)
        assert found[f"{name}_instant"].vector == pytest.approx(shaking(order, power, [25])[0])


def test_partial_balance_of_one_cylinder():
    keys = {"revolving_mass": "3 kg", "balance_radius": 80, "angle": 60}
    found = values(engine(balance_fraction="2/3", **keys))
    assert found["balance_mass"] == pytest.approx((3 + 2 * 2 / 3) * 50 / 80)
    assert found["residual_force"] == pytest.approx(UNIT * math.hypot(0.5 / 3, 2 / 3 * 3**0.5 / 2))
    assert values(engine(balance_mass="2.5 kg", **keys))["balance_fraction"] == pytest.approx(0.5)


def test_a_square_vee_is_balanced_by_the_mass_that_is_found_for_it():
    keys = {"vee_angle": 90, "revolving_mass": "1 kg", "balance_radius": 75}
    assert values(engine(**keys))["balance_mass"] == pytest.approx(2)
    assert values(engine(balance_mass="2 kg", **keys))["primary_force"] == 0


def test_inner_cranks_found_for_primary_balance_do_balance_it():
    rows = [(0, 0, "4 kg"), ("?", 450, "?"), ("?", 1200, "?"), (120, 1800, "4 kg")]
    cylinders = [dict(zip(("crank_angle", "plane", "mass"), row, strict=True)) for row in rows]
    found = values(engine(cylinders=cylinders, mass=None))
    for n in (2, 3):
        cylinders[n - 1] |= {"crank_angle": found[f"angle_{n}"], "mass": f"{found[f'mass_{n}']} kg"}
    again = values(engine(cylinders=cylinders, mass=None))
    assert [again[name] for name in NAMES[:3]] == pytest.approx([0, found["secondary_force"], 0], abs=1e-6)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"cylinders": 4}, "cylinder 1 has no crank_angle"),
        ({"firing_order": "1-3-3-2"}, "name each cylinder once"),
        ({"firing_order": "1-3-2"}, "cycle is missing"),
        ({"cylinders": 4} | fired("1-3-2"), "is for 3 cylinders, but there are 4"),
        ({"ratio": None, "rod": 40}, "no longer than the crank"),
        ({"vee_angle": 90, "balance_fraction": 0.5}, "for one cylinder"),
    ],
)
def test_refusals(keys, words):
    assert words in refusal(engine, **keys)


def test_a_question_is_answered_in_its_own_words_or_told_what_it_lacks():
    words = ["maximum unbalanced primary couple", "secondary couple"]
    sheet = engine(find=words, **fired("1-3-2")).draw().to_dict()
    assert sheet["asked"] == ["primary_couple", "secondary_couple"]
    assert "primary-force" not in [view["name"] for view in sheet["views"]]
    both = engine(find=["unbalanced primary and secondary forces and couples"], **fired("1-3-2"))
    assert set(both.draw().to_dict()["asked"]) == set(NAMES)
    assert "it needs rod" in refusal(engine(vee_angle=60, ratio=None, find=["secondary force"]).solve)


@pytest.mark.parametrize("slip", ["secondary-not-doubled", "secondary-not-divided"])
def test_the_checker_names_each_slip(example, slip):
    problem = example("engine-balance-five-cylinders")
    wrong = problem._statement.construct(hand=Slipping([(slip, "")])).results()
    report = problem.check({name: written(wrong[name]) for name in NAMES})
    assert (report.ok, report.to_dict()["slip"]["name"]) == (False, slip)
