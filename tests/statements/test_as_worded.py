"""Questions on forces, balancing and flywheels in the words and units that they are set in."""

import math

import pytest

import construct
from construct.board.marks import Angle, Line, Tick
from construct.geometry.plane import cross, unit
from construct.problems.reading import typed_value
from tests.inspection import CASES, EXAMPLES, FOUR_BAR, lettering, refusal, values

LOADED = FOUR_BAR | {"loads": [{"on": "CD", "torque": "10 Nm cw"}]}
ENGINE = {"crank": 60, "rod": 250, "from_idc": 20, "speed": "2000 rpm cw", "bore": 100, "pressure": "700 kPa"}
ENGINE |= {"masses": {"P": "1.1 kg"}}


def asked(problem):
    return list(problem.solve().to_dict()["asked"])


@pytest.mark.parametrize(
    ("phrase", "names"),
    [
        ("input torque on the link AB", ["torque_drive"]),
        ("torque on the crank for static equilibrium", ["torque_drive"]),
        ("T12", ["torque_drive"]),
        ("bearing reactions", ["force_A", "force_D"]),
        ("forces at the pins", ["force_A", "force_B", "force_C", "force_D"]),
    ],
)
def test_phrases_for_forces(phrase, names):
    assert sorted(asked(construct.problem("four-bar", **LOADED, find=[phrase]))) == names


@pytest.mark.parametrize(
    ("name", "phrase", "count"),
    [
        ("balancing-two-planes", "magnitudes and angular positions of the balancing masses", 4),
        ("engine-forces", "thrust on the bearings", 1),
        ("forces-friction", "radius of the friction circle", 3),
        ("coupler-synthesis", "locations of the fixed pivots", 2),
        ("flywheel-four-stroke", "necessary weight of the flywheel", 1),
        ("flywheel-four-stroke", "ΔE", 1),
    ],
)
def test_phrases_for_other_kinds(example, name, phrase, count):
    assert len(asked(example(name, find=[phrase]))) == count


def test_a_force_has_the_direction_of_the_order_that_it_is_asked_in():
    found = construct.problem("four-bar", **LOADED, find=["F23", "F32"]).solve()
    assert found["F32"].value == found["force_B"].value
    assert (found["F32"].direction - found["force_B"].direction) % 360 == pytest.approx(180)


def test_at_the_speed_of_reversal_the_piston_effort_is_nought():
    speed = values(construct.problem("slider-crank", **ENGINE, find=["reversal_speed"]))["reversal_speed"]
    faster = construct.problem("slider-crank", **ENGINE | {"speed": f"{speed} rad/s cw"})
    assert values(faster)["piston_effort"] == pytest.approx(0, abs=1e-5)


def test_a_flywheels_acceleration_in_one_position():
    wheel = {"flywheel_mass": "50 kg", "gyration": 500, "load": "10 kW"}
    found = values(construct.problem("slider-crank", **ENGINE, flywheel=wheel))
    assert found["alpha"] == pytest.approx((found["turning_moment"] - 10_000 / (2000 * math.pi / 30)) / 12.5)
    wheel = {"fluctuation": "2%", "load": "10 kW"}
    assert "give just inertia" in refusal(construct.problem, "slider-crank", **ENGINE, flywheel=wheel)


@pytest.mark.parametrize(
    ("name", "key", "others"),
    [("hooke-joint", "equal_at", (180, 360)), ("flywheel-three-cylinders", "fastest_at", (120, 240))],
)
def test_any_of_several_equal_answers_is_right(example, name, key, others):
    first = example(name).solve()[key].value
    sign = -1 if key == "equal_at" else 1
    assert all(example(name).check({key: f"{start + sign * first} deg"}).ok for start in others)
    assert not example(name).check({key: f"{first + 40} deg"}).ok


def test_a_balances_second_solution_is_right_under_the_plain_names():
    masses = {
        "A": {"mass": "10 kg", "angle": 0},
        "B": {"mass": "8 kg", "angle": "?"},
        "C": {"mass": "7 kg", "angle": "?"},
    }
    problem = construct.problem("balancing", radius=100, masses=masses)
    found = values(problem)
    assert problem.check({f"angle_{name}": found[f"angle_{name}_2"] for name in "BC"}).ok


def test_an_angle_may_be_set_off_from_another_mass_and_is_quoted_as_given():
    problem = construct.load(EXAMPLES / "balancing-two-planes.toml")
    angle = problem.solve()["angle_X"].value
    assert problem.check({"angle_X": f"{75 + 360 - angle:.0f}° clockwise from B"}).ok
    assert not problem.check({"angle_X": f"{75 + 360 - angle:.0f}° anticlockwise from B"}).ok
    assert problem.check({"angle_X": "21°"}).to_dict()["answers"]["angle_X"]["given"] == pytest.approx(21)


def test_ways_weights_and_feet_as_questions_give_them():
    def torque(**changes):
        loads = [{"at": "C", "on": "CD", "force": "90 N", "angle": changes.pop("way", 270)}]
        return values(construct.problem("four-bar", **FOUR_BAR | changes, loads=loads))["torque_drive"]

    assert torque(way="downwards") == pytest.approx(torque())
    assert torque(frame="0 ft 5 in") == pytest.approx(torque(frame=127))
    assert torque(
        masses={"AB": {"mass": "9 kgf", "centre": "B", "gyration": 5}}, gravity=True
    ) == pytest.approx(torque(masses={"AB": {"mass": "9 kg", "centre": "B", "gyration": 5}}, gravity=True))


def test_graduations_are_round_in_inches():
    problem = construct.problem(
        "differentiation", units="in", displacements=[0, 1, 3, 4, 4], interval="0.1 s"
    )
    ticks = [mark for _, mark in problem._statement.construct().views()[0].marks if isinstance(mark, Tick)]
    assert [tick.at.imag / 25.4 for tick in ticks if tick.way == 1] == pytest.approx([0, 1, 2, 3, 4])


def test_an_answer_whose_end_is_off_the_paper_is_not_ruled_to_it():
    bar = {"frame": 400, "crank": 150, "coupler": 350, "rocker": 300, "angle": 70, "curvature": "E"}
    points = {"E": {"on": "BC", "along": 200, "angle": 30}}
    problem = construct.problem(
        "four-bar", **bar, points=points, find=["inflection_diameter", "curvature_radius_E"]
    )
    view = problem._statement.answer().views()[-1]
    lines = [mark for _, mark in view.marks if isinstance(mark, Line) and mark.role == "answer"]
    assert all(view.shows(end) for line in lines for end in (line.a, line.b))
    assert "Radius of curvature at E" in lettering(problem.draw())


def test_a_links_letters_are_no_symbol_for_an_acceleration():
    assert "AB" in refusal(construct.problem("four-bar", **FOUR_BAR, find=["AB"]).solve)


def test_an_engines_greatest_torque_is_the_top_of_its_diagram(example):
    peak = values(example("engine-cycle", cylinders=None, find=["maximum torque"]))["torque_max"]
    held = values(example("engine-cycle", cylinders=None, find=["torque_drive_min"]))["torque_drive_min"]
    assert peak == pytest.approx(-held, rel=1e-3)


@pytest.mark.parametrize(("sense", "word"), [("cw", "tension"), ("ccw", "compression")])
def test_the_force_in_a_two_force_link(sense, word):
    loads = [{"on": "CD", "torque": f"10 Nm {sense}"}]
    problem = construct.problem("four-bar", **FOUR_BAR, loads=loads, find=["force in the coupler"])
    at = problem._statement.subject.model.pose.points
    lever = abs(cross(at["C"] - at["D"], unit(at["C"] - at["B"]))) / 1000
    (answer,) = problem._statement.answer().answers
    assert (answer.result.number, answer.result.remark) == (pytest.approx(10 / lever), word)


def test_inertia_forces_are_every_links(example):
    for phrase in ("inertia force", "inertia forces"):
        assert asked(example("forces-inertia", find=[phrase])) == ["inertia_force_BC", "inertia_force_CD"]


PULLEYS = {
    "speed": "300 rpm",
    "radius": 20,
    "bearings": {"L": 0, "M": 1800},
    "masses": {
        "A": {"mass": "36 kg", "angle": 0, "plane": -300},
        "B": {"mass": "56 kg", "angle": "?", "plane": 900},
        "C": {"mass": "25 kg", "angle": "?", "plane": 2100},
    },
}


def test_a_bearings_load_is_opposite_to_its_reaction_in_either_solution():
    found = construct.problem("balancing", **PULLEYS, find=["load on bearing L", "reaction_L"]).solve()
    load, problem = found["load_L"], construct.problem("balancing", **PULLEYS)
    assert (load.direction - found["reaction_L"].direction) % 360 == pytest.approx(180)
    ways = (load.direction, 360 - load.direction, load.direction + 180)
    marks = [problem.check({"load on bearing L": f"{load.value} N at {way} deg"}).ok for way in ways]
    assert marks == [True, True, False]


def test_planes_and_angles_from_one_another():
    problem = construct.load(CASES / "balance-unknown-plane.toml")
    found, table = values(problem), dict(problem._statement.table)
    table |= {"find": ["distance between planes B and D", "angle between C and D"]}
    gaps = values(construct.problem(table.pop("kind"), **table))
    assert gaps["plane_D_from_B"] == pytest.approx(abs(found["plane_D"] - 120))
    assert gaps["angle_D_from_C"] == pytest.approx(abs(math.remainder(found["angle_D"] - 110, 360)))
    side, other = ("right", "left") if found["plane_D"] > 120 else ("left", "right")
    said = ("from B", f"to the {side} of B", f"to the {other} of B")
    marks = [problem.check({"plane_D": f"{gaps['plane_D_from_B']:.0f} mm {each}"}).ok for each in said]
    assert marks == [True, True, False]


def test_a_cross_plane_v8_has_only_a_steady_primary_couple():
    cranks = [{"crank_angle": angle, "plane": 100 * n} for n, angle in enumerate((0, 90, 270, 180))]
    engine = {"speed": "100 rad/s", "crank": 50, "rod": 200, "mass": "1 kg"}
    found = values(construct.problem("engine-balance", **engine, vee_angle=90, cylinders=cranks))
    assert [found[name] for name in ("primary_force", "secondary_force", "secondary_couple")] == [0, 0, 0]
    assert found["primary_couple"] == pytest.approx(math.sqrt(10) * 0.1 * 0.05 * 100**2)


def test_a_w_engines_cylinders_share_one_crank_and_its_peaks_are_asked_together():
    engine = {
        "speed": "100 rad/s",
        "crank": 50,
        "mass": "1 kg",
        "cylinders": [{"axis": a} for a in (30, 90, 150)],
    }
    problem = construct.problem("engine-balance", **engine, find=["maximum and minimum primary force"])
    assert asked(problem) == ["primary_force", "primary_force_min"]
    assert values(problem)["primary_force"] == pytest.approx(1.5 * 0.05 * 100**2)


def test_answers_in_their_usual_dress(example):
    wheel, engine = example("flywheel-three-cylinders"), example("engine-forces")
    assert wheel.check({"Cs": f"±{50 * values(wheel)['fluctuation']:.2f}%"}).ok
    found = values(engine)
    thrust, moment = f"{found['rod_thrust']:.0f} N (compressive)", f"{found['turning_moment']:.0f} Nm ccw"
    assert engine.check({"thrust in the rod": thrust, "crank torque": moment}).ok


def test_the_transmission_angle_that_is_asked_for_is_drawn():
    board = construct.problem("four-bar", **FOUR_BAR, find=["transmission angle"])._statement.answer()
    angles = [mark for _, mark in board.views()[-1].marks if isinstance(mark, Angle)]
    assert board.answers[0].result.number == pytest.approx(abs(math.degrees(angles[-1].sweep)))


def test_a_vs_pairs_count_towards_the_limit_on_cylinders():
    cranks = [{"crank_angle": 40 * n, "plane": 100 * n} for n in range(9)]
    engine = {"speed": "100 rad/s", "crank": 50, "mass": "1 kg", "vee_angle": 90, "cylinders": cranks}
    assert "limit of 16" in refusal(construct.problem, "engine-balance", **engine)


def test_quotes_in_a_typed_value_are_kept():
    assert typed_value('"Part (a)"') == '"Part (a)"'
