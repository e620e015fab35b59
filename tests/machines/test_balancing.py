"""Rotating masses, against sums of vectors worked here."""

import cmath
import math
import random
from itertools import combinations

import numpy as np
import pytest

import construct
from construct.board.marks import Line
from construct.checking.answers.hands import Slipping
from construct.checking.answers.reading import written
from construct.machines.balancing.shaft import Mass, Shaft
from construct.machines.balancing.shaft_model import every_balance
from tests.inspection import faults, pages_of, refusal, values

KEYS = ("mass", "angle", "plane")


def mass(kg, radius, angle, plane=None):
    return {"mass": kg if kg == "?" else f"{kg} kg", "radius": radius, "angle": angle, "plane": plane}


def shaft(*masses, **others):
    return construct.problem("balancing", masses=list(masses), **others)


def vector(kg, radius, angle):
    return cmath.rect(kg * radius / 1000, math.radians(angle))


def balanced(rng, count):
    """Rows of mass, angle and plane at a radius of 100 mm. The last two balance the others."""
    planes = rng.sample(range(0, 1000, 50), count)
    forces = [cmath.rect(rng.uniform(2, 9), rng.uniform(0, 6.28)) for _ in range(count - 2)]
    couple = sum(force * (plane - planes[-1]) for force, plane in zip(forces, planes, strict=False))
    forces.append(-couple / (planes[-2] - planes[-1]))
    forces.append(-sum(forces))
    return [[abs(z), math.degrees(cmath.phase(z)) % 360, at] for z, at in zip(forces, planes, strict=True)]


def asked(rows, hidden, **others):
    shown = [
        ["?" if (n, k) in hidden else value for k, value in enumerate(row)] for n, row in enumerate(rows)
    ]
    return shaft(*(mass(kg, 100, angle, plane) for kg, angle, plane in shown), **others)


def solutions(problem, rows, hidden):
    found = values(problem)
    names = {(n, k): f"{KEYS[k]}_{'ABCDEF'[n]}" for n, k in hidden}
    for suffix in ("", *(f"_{number}" for number in range(2, 17))):
        if any(name + suffix in found for name in names.values()):
            yield [
                [
                    found.get(names[n, k] + suffix, found[names[n, k]]) if (n, k) in names else value
                    for k, value in enumerate(row)
                ]
                for n, row in enumerate(rows)
            ]


def assert_solved(rows, hidden):
    problem = asked(rows, hidden)
    found = list(solutions(problem, rows, hidden))
    for solution in found:
        assert min(kg for kg, _, _ in solution) > 0
        for power in (0, 1):
            assert abs(sum(vector(kg, 100, angle) * plane**power for kg, angle, plane in solution)) < 1e-5
    assert any(np.allclose(solution, rows, atol=1e-4) for solution in found), hidden
    return found


def test_any_four_unknowns_are_found_unless_the_equations_leave_them_free():
    rng = random.Random(3)
    sets = list(combinations([(n, k) for n in range(4) for k in range(3)], 4))
    for hidden in rng.sample(sets, 30):
        rows = balanced(rng, 5)
        if sum(k == 2 for _, k in hidden) > 2:
            assert "at most two" in refusal(asked, rows, hidden)
        elif sorted([k for m, k in hidden if m == n] for n in range(4))[2:] == [[0, 1], [0, 2]]:
            # The couples fix only the product of the second's mass and its distance from the first.
            assert "endlessly many" in refusal(asked, rows, hidden)
        else:
            assert_solved(rows, hidden)


@pytest.mark.parametrize("seed", range(3))
def test_the_compass_finds_as_many_solutions_as_a_search(seed):
    rows, hidden = balanced(random.Random(seed), 5), [(0, 0), (0, 1), (1, 1), (2, seed % 2)]
    drawn = assert_solved(rows, hidden)
    masses = []
    for n, row in enumerate(np.array(rows) * [0.1, math.pi / 180, 1]):
        size, angle, plane = (None if (n, k) in hidden else value for k, value in enumerate(row))
        masses.append(Mass(name=str(n), size=size, angle=angle, plane=plane))
    assert len(drawn) == len(every_balance(Shaft(masses=tuple(masses))))


FOUR = mass("?", 100, "?", 0), mass(10, 125, 0, 600), mass(5, 200, "?", 1200), mass(4, 150, "?", 1800)


def test_two_angles_come_from_the_cosine_rule_with_their_mirror_images():
    between = math.degrees(math.acos((1.08**2 - 0.75**2 - 1.2**2) / (2 * 0.75 * 1.2)))
    found = values(shaft(*FOUR))
    assert (found["angle_C"], found["angle_C_2"]) == pytest.approx((between, 360 - between))
    assert values(shaft(*FOUR, solution=2))["angle_C"] == pytest.approx(360 - between)
    assert shaft(*FOUR, find=["angular position of C"]).draw().to_dict()["asked"] == ["angle_C", "angle_C_2"]


def test_two_solutions_in_one_line_are_not_taken_for_mirror_images():
    rows = [[1, 45, "?"], ["?", "?", 800], [1, "?", 300], [5, 45, 0]]
    found = values(shaft(*(mass(kg, 100, angle, plane) for kg, angle, plane in rows)))
    assert sorted([found["mass_B"], found["mass_B_2"]]) == pytest.approx([5, 7])


def test_each_polygon_is_inked_closed_with_its_sides_parallel_to_the_radii():
    board = shaft(*FOUR)._statement.construct()
    angles = {"B": 0} | {name: board.results()[f"angle_{name}"].number for name in "ACD"}
    for view in (view for view in board.views() if view.name in ("force", "couple")):
        sides = {m.label[4]: m.b - m.a for _, m in view.marks if isinstance(m, Line) and m.arrow}
        assert len(sides) == (4 if view.name == "force" else 3)
        assert abs(sum(sides.values())) < 1e-12
        for name, side in sides.items():
            assert side / abs(side) == pytest.approx(cmath.rect(1, math.radians(angles[name])))


def test_bearings_share_the_unbalance_by_the_lever_rule():
    problem = shaft(mass(4, 50, 90, 100), mass(2, 50, 0, 500), speed="100 rad/s", bearings=[0, 400])
    found = problem._statement.construct().results()
    assert found["unbalanced_force"].vector == pytest.approx(1000 + 2000j)
    assert found["reaction_M"].vector == pytest.approx(-(2000j / 4 + 1000 * 5 / 4))
    assert found["reaction_L"].vector == pytest.approx(-(2000j * 3 / 4 - 1000 / 4))


def test_two_unknowns_in_several_planes_give_static_balance_and_say_so():
    results = shaft(mass(3, 100, 0, 0), mass("?", 50, "?", 200), speed="10 rad/s").solve()
    assert [results[name].value for name in ("mass_B", "angle_B", "unbalanced_couple")] == pytest.approx(
        [6, 180, 6]
    )
    assert "static" in results.warnings[0]


def test_masses_in_one_line_need_only_their_sizes():
    found = values(shaft(mass(6, 100, 0, 100), mass("?", 100, 180, 0), mass(2, "?", 180, 300)))
    assert (found["mass_B"], found["radius_C"]) == pytest.approx((4, 100))


def test_a_shaft_that_is_in_balance_needs_no_mass():
    assert values(shaft(mass(2, 50, 30), mass(1, 100, 210), mass("?", 80, "?")))["mass_C"] == 0


@pytest.mark.parametrize(
    ("masses", "words"),
    [
        ([mass(1, 50, 0), mass("?", 50, "?"), mass("?", 50, 9)], "fixes 2 unknowns, but there are 3"),
        ([mass(1, 50, 0), mass(1, 50, 70), mass("?", 50, 9)], 'write "?" for 1 more'),
        ([mass(9, 50, 0), mass(1, 50, "?"), mass(1, 50, "?")], "do not reach each other"),
        ([mass(1, 50, 0), mass("?", 50, 30), mass("?", 50, 100)], "negative mass"),
        ([mass(1, 50, 0), mass("?", 50, 90), mass("?", 50, 270)], "are in line"),
        ([mass(1, 50, "?"), mass(1, 50, "?")], "give one as 0"),
        ([mass(1, 50, 0, 0), mass("?", 50, "?")], "masses.B.plane: plane is missing"),
    ],
)
def test_what_cannot_be_solved_is_refused_with_the_reason(masses, words):
    assert words in refusal(shaft, *masses)


@pytest.mark.parametrize("slip", ["balance-along-resultant", "couple-sign-ignored", "radius-left-out"])
def test_the_checker_names_each_slip(example, slip):
    problem = example("balancing-two-planes")
    wrong = problem._statement.construct(hand=Slipping([(slip, "")])).results()
    report = problem.check(
        {name: written(wrong[name]) for name in ("mass_X", "angle_X", "mass_Y", "angle_Y")}
    )
    assert (report.ok, report.to_dict()["slip"]["name"]) == (False, slip)


def test_a_question_about_one_plane_leaves_out_the_force_polygon(example):
    sheet = example("balancing-two-planes", find=["mass of Y"], paper="A4", units="in").draw()
    assert [view["name"] for view in sheet.to_dict()["views"]] == ["planes", "end", "couple"]
    assert [fault for page in pages_of(sheet) for fault in faults(page)] == []
