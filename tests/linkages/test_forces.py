"""Forces, held to statics done here from the results alone, and to the usual formulae."""

import contextlib
import functools
import math
import tomllib

import numpy as np
import pytest

import construct
from construct.board.marks import Arrow, Circle, Turn
from construct.geometry.plane import cross, dot
from construct.statements.statement import Statement
from tests import generators
from tests.inspection import CASES, EXAMPLES, FOUR_BAR, refusal, values
from tests.loaded_generators import SKELETONS, loaded

LOADED = FOUR_BAR | {
    "points": {"E": {"on": "BC", "along": "40%"}},
    "loads": [{"at": "E", "force": "90 N", "angle": 230}],
}
ENGINE = {"crank": 100, "rod": 420, "from_idc": 35, "speed": "500 rpm cw", "bore": 150, "pressure": "1.2 MPa"}


class Solved:
    """A linkage's forces and motion, as vectors in N, m and s."""

    def __init__(self, statement):
        self.linkage, self.loading = statement.subject.model.linkage, statement.subject.model.linkage.loading
        self.board = statement.construct(["polygons", "forces"])
        self.found = self.board.results()
        self.at = {name: at / 1000 for name, at in statement.subject.model.pose.points.items()}

    def vector(self, name):
        return self.found[name].vector if name in self.found else 0j

    def rate(self, word, body):
        turning = [
            k for k in self.linkage.links if self.linkage.groups[k].leader == self.linkage.groups[body].leader
        ]
        return self.found[f"{word}_{self.linkage.bodies[turning[0]].name}"].number if turning else 0.0

    def applied(self):
        """Each as (body, point, force, couple)."""
        for load in self.loading.loads:
            yield load.body, load.point, load.force, load.couple
        for mass in self.loading.masses:
            force = -mass.mass * (self.vector(f"a_{mass.centre}") + 9.81j * self.loading.gravity)
            yield mass.body, mass.centre, force, -mass.inertia * self.rate("alpha", mass.body)

    def joints(self):
        """Each as (first body, second body, point, force on the second, couple on it)."""
        for point, (first, *others) in self.linkage.holders.items():
            for second in others:
                force = self.vector(f"force_{point}")
                slip = np.sign(self.rate("omega", second) - self.rate("omega", first))
                yield (
                    first,
                    second,
                    point,
                    force,
                    -slip * abs(force) * self.loading.circles.get(point, 0) / 1000,
                )
        for slide in self.linkage.slides:
            force = self.vector(f"guide_{slide.point}") + self.vector(f"friction_{slide.point}")
            couple = self.found.get(f"guide_couple_{slide.point}")
            yield slide.guide, slide.body, slide.point, force, couple.number if couple else 0.0


def random_loaded(skeletons, count, *, friction):
    return [
        each
        for skeleton in skeletons
        for each in generators.sound(loaded(skeleton, friction=friction), count, seed=5)
    ]


@functools.cache
def random_solved(friction):
    solved = []
    for statement in random_loaded(SKELETONS[:5], 4, friction=friction):
        with contextlib.suppress(construct.InputError):  # a few lock themselves
            solved.append(Solved(statement))
    assert len(solved) >= 18
    return solved


@pytest.mark.parametrize("friction", [False, True])
def test_every_free_body_is_in_equilibrium(friction):
    for solved in random_solved(friction):
        acting = [*solved.applied(), (solved.linkage.lead.body, "", 0j, solved.found["torque_drive"].number)]
        for first, second, point, force, couple in solved.joints():
            acting += [(second, point, force, couple), (first, point, -force, -couple)]
        size = max(abs(force) for _, _, force, _ in acting)
        for body in range(1, len(solved.linkage.bodies)):
            own = [
                (solved.at.get(point, 0j), force, couple)
                for each, point, force, couple in acting
                if each == body
            ]
            assert abs(sum(force for _, force, _ in own)) <= 1e-7 * size
            assert abs(sum(cross(at, force) + couple for at, force, couple in own)) <= 1e-7 * size


@pytest.mark.parametrize("friction", [False, True])
def test_power_in_is_power_out_and_friction_only_takes(friction):
    for solved in random_solved(friction):
        powers = [
            dot(force, solved.vector(f"v_{point}")) + couple * solved.rate("omega", body)
            for body, point, force, couple in solved.applied()
        ]
        losses = []
        for first, second, point, force, couple in solved.joints():
            losses.append(-couple * (solved.rate("omega", second) - solved.rate("omega", first)))
            if any(slide.bodies == (first, second) for slide in solved.linkage.slides):
                losses.append(-dot(force, solved.vector(f"v_slide_{point}" if first else f"v_{point}")))
        power_in = solved.found["torque_drive"].number * solved.linkage.lead.speed
        size = max(abs(power_in), *map(abs, powers), 1.0)
        assert power_in + sum(powers) == pytest.approx(sum(losses), abs=1e-7 * size)
        assert min(losses) >= -1e-7 * size
        assert friction or sum(losses) == pytest.approx(0, abs=1e-7 * size)


def test_free_bodies_and_virtual_work_agree_with_any_driver_and_any_contact():
    for statement in random_loaded(SKELETONS[5:], 3, friction=False):
        drives = {
            name: r.number
            for name, r in statement.construct(["forces"]).results().items()
            if "_drive" in name
        }
        if len(drives) == 1:
            short = statement.construct(["virtual-work"]).results()
            assert drives == pytest.approx({name: short[name].number for name in drives}, rel=1e-7, abs=1e-7)
        assert len(drives) == len(statement.subject.model.linkage.drivers)


@pytest.mark.parametrize(
    "name",
    [
        "scotch-yoke",
        "trammel",
        "toggle-press",
        "peaucellier",
        "piston-driven",
        "tipper",
        "rotary-engine",
        "jansen-leg",
    ],
)
def test_a_torque_on_any_link_is_balanced_by_its_share_of_the_speed(name):
    table = tomllib.loads((EXAMPLES / f"{name}.toml").read_text("utf-8"))
    table = {key: value for key, value in table.items() if key not in ("methods", "find")}
    mechanism = Statement.of(table).subject.model
    motion, linkage = mechanism.unit_motion(), mechanism.linkage
    for link in linkage.links[-2:]:
        loads = [{"on": linkage.bodies[link].name, "torque": "10 Nm ccw"}]
        found = Statement.of(table | {"loads": loads}).construct(["forces"]).results()
        drive = found["torque_drive"].number if linkage.lead.turning else found["force_drive"].number / 1000
        assert drive == pytest.approx(-10 * motion.angle(link, 1)[0], abs=1e-8)


@pytest.mark.parametrize("friction", [False, True])
def test_the_arrows_inked_on_each_free_body_balance_in_every_case(friction):
    cases = 0
    for solved in random_solved(friction):
        for view in (view for view in solved.board.views() if view.name.startswith("body-")):
            arrows = [mark for _, mark in view.marks if isinstance(mark, Arrow)]
            couples = [mark.sense for _, mark in view.marks if isinstance(mark, Turn)]
            size = 1e-6 * max((abs(each.way) for each in arrows), default=1)
            assert abs(sum(each.way for each in arrows)) <= size
            assert abs(sum(cross(each.at, each.way) for each in arrows) / 1000 + sum(couples)) <= size
            cases += "case" in view.title
    assert cases > 10


def test_three_forces_meet_in_the_point_that_is_drawn():
    board = Statement.from_file(EXAMPLES / "forces-four-bar.toml").construct()
    view = next(view for view in board.views() if view.name == "body-3")
    arrows = [mark for _, mark in view.marks if isinstance(mark, Arrow)]
    assert len(arrows) == 3
    assert [cross(view.points["O"] - each.at, each.way / abs(each.way)) for each in arrows] == pytest.approx(
        [0] * 3, abs=1e-7
    )


def test_culmanns_line_carries_the_resultant_of_each_two_forces():
    board = Statement.from_file(EXAMPLES / "forces-culmann.toml").construct()
    view = next(view for view in board.views() if view.name == "body-4")
    line = next(mark for _, mark in view.marks if getattr(mark, "label", "") == "Culmann's line")
    arrows = [mark for _, mark in view.marks if isinstance(mark, Arrow)]
    for end in (line.a, line.b):
        meeting = [each.way for each in arrows if abs(cross(end - each.at, each.way)) < 1e-5]
        assert len(meeting) == 2
        assert cross(sum(meeting), line.b - line.a) == pytest.approx(0, abs=1e-5)


def test_an_inertia_force_is_offset_to_oppose_the_angular_acceleration():
    board = Statement.from_file(CASES / "force-four-bar-inertia.toml").construct()
    view, found = next(view for view in board.views() if view.name == "loads"), board.results()
    arrow = next(mark for _, mark in view.marks if isinstance(mark, Arrow) and "i3" in mark.label)
    assert arrow.way == pytest.approx(-2 * found["a_G"].vector)
    assert cross(arrow.at - view.points["G"], arrow.way) / 1000 == pytest.approx(
        -0.012 * found["alpha_BC"].number
    )
    assert found["shaking_force"].vector == pytest.approx(
        -2 * found["a_G"].vector - 1.5 * found["a_H"].vector
    )


def test_a_rods_force_touches_both_friction_circles():
    board = Statement.from_file(EXAMPLES / "forces-friction.toml").construct()
    marks = [mark for view in board.views() if view.name == "body-3" for _, mark in view.marks]
    way, at = next((mark.way, mark.at) for mark in marks if isinstance(mark, Arrow))
    gaps = [cross(mark.centre - at, way / abs(way)) for mark in marks if isinstance(mark, Circle)]
    lean = math.sin(math.atan(0.25))
    assert sorted(map(abs, gaps)) == pytest.approx([25 * lean, 30 * lean])
    found = board.results()
    assert found["efficiency"].number == pytest.approx(
        found["torque_ideal"].number / found["torque_drive"].number
    )
    assert 0.7 < found["efficiency"].number < 0.9


def engine_formulae(degrees, thrust, mass):
    theta, omega = math.radians(degrees), 500 * math.pi / 30
    phi = math.asin(math.sin(theta) / 4.2)
    curve = (4.2**2 * math.cos(2 * theta) + math.sin(theta) ** 4) / (4.2**2 - math.sin(theta) ** 2) ** 1.5
    effort = thrust - mass * omega**2 * 0.1 * (math.cos(theta) + curve)
    rod = effort / math.cos(phi)
    return {
        "piston_effort": effort,
        "rod_thrust": rod,
        "side_thrust": effort * math.tan(phi),
        "crank_effort": rod * math.sin(theta + phi),
        "bearing_thrust": rod * math.cos(theta + phi),
        "turning_moment": rod * math.sin(theta + phi) * 0.1,
    }


@pytest.mark.parametrize("degrees", [0, 35, 90, 140, 180, 250])
@pytest.mark.parametrize("stance", [{}, {"speed": "500 rpm ccw"}, {"upright": True, "gravity": True}])
def test_an_engine_follows_the_formulae(degrees, stance):
    sides = {"crank_end_pressure": "1 bar", "piston_rod": 30, "masses": {"P": "20 kg"}}
    found = values(construct.problem("slider-crank", **ENGINE | sides | stance | {"from_idc": degrees}))
    thrust = math.pi / 4 * (1.2e6 * 0.15**2 - 1e5 * (0.15**2 - 0.03**2)) + 20 * 9.81 * ("gravity" in stance)
    wanted = engine_formulae(degrees, thrust, 20)
    assert {name: found[name] for name in wanted} == pytest.approx(wanted, abs=1e-5)


@pytest.mark.parametrize("degrees", [0, 8, 50, 90, 200, 300])
def test_the_inertia_torque_is_that_of_two_end_masses_and_a_correction(example, degrees):
    found = values(example("engine-inertia-torque", from_idc=degrees))
    assert found["equivalent_distance"] == pytest.approx(150**2 / 260)
    assert found["equivalent_mass"] * found["equivalent_distance"] == pytest.approx(
        found["equivalent_mass_P"] * 260
    )
    reciprocating = 16 + 11 * 160 / 420
    alone = values(
        example("engine-inertia-torque", from_idc=degrees, masses={"P": f"{reciprocating} kg"}, methods=None)
    )
    assert found["inertia_torque"] == pytest.approx(
        alone["turning_moment"] + found["correction_torque"], abs=1e-6
    )


def test_an_engines_cycle_does_the_work_of_its_gas(example):
    table = [[0, "2 MPa"], [179.999, "2 MPa"], [180, "0 MPa"], [719.999, "0 MPa"], [720, "2 MPa"]]
    found = values(example("engine-cycle", pressure=table, cylinders=3))
    assert found["work"] == pytest.approx(3 * 2e6 * math.pi / 4 * 0.082**2 * 0.09, rel=1e-4)
    assert found["inertia"] == pytest.approx(found["energy_fluctuation"] / (60 * math.pi) ** 2 / 0.02)


@pytest.mark.parametrize("friction", [{}, {"R": 0.1}])
def test_a_shapers_cut_costs_its_force_times_its_stroke(example, friction):
    loads = [{"at": "R", "force": "1 kN", "angle": 180, "resisting": True}]
    problem = example("shaper", loads=loads, friction=friction, methods=["extremes", "torque"])
    found = values(problem)
    assert found["work"] / found["stroke"] == pytest.approx(
        1.01 if friction else 1, abs=0.01 if friction else 1e-4
    )
    speed = problem._statement.subject.model.linkage.lead.speed
    key = "torque_drive_max" if speed > 0 else "torque_drive_min"
    there = values(
        example("shaper", loads=loads, friction=friction, angle=found[f"{key}_at"], methods=["forces"])
    )
    assert there["torque_drive"] == pytest.approx(found[key], rel=1e-6)


def test_the_mechanical_advantage_is_the_ratio_of_the_torques():
    table = {key: value for key, value in FOUR_BAR.items() if key != "speed"}
    found = values(
        construct.problem(
            "four-bar", **table, loads=[{"on": "CD", "torque": "7 Nm"}], methods=["virtual-work"]
        )
    )
    assert found["mechanical_advantage"] == pytest.approx(7 / abs(found["torque_drive"]))
    assert not [name for name in found if name.startswith(("v_", "omega_"))]


@pytest.mark.parametrize(
    ("kind", "asked", "name"),
    [
        ("four-bar", "input torque", "torque_drive"),
        ("four-bar", "the reaction at A", "force_A"),
        ("four-bar", "force on pin C", "force_C"),
        ("four-bar", "F_C", "force_C"),
        ("four-bar", "F23", "force_B"),
        ("four-bar", "mechanical advantage", "mechanical_advantage"),
        ("slider-crank", "thrust in the connecting rod", "rod_thrust"),
        ("slider-crank", "pressure on the slide bars", "side_thrust"),
        ("slider-crank", "turning moment on the crankshaft", "turning_moment"),
        ("slider-crank", "inertia force of the reciprocating parts", "inertia_force_P"),
        ("slider-crank", "maximum fluctuation of energy", "energy_fluctuation"),
        ("slider-crank", "force_C", "force_C"),
    ],
)
def test_forces_are_asked_for_in_words(kind, asked, name):
    table = LOADED if kind == "four-bar" else ENGINE | {"masses": {"P": "9 kg"}}
    assert construct.problem(kind, **table, find=[asked]).draw().to_dict()["asked"] == [name]


def test_a_pins_force_may_be_given_for_either_link():
    problem = construct.problem("four-bar", **LOADED)
    force = problem._statement.construct().results()["force_C"]
    verdicts = [
        problem.check({"force_C": f"{force.number:.4g} N at {force.direction + turn:.1f} deg"}).ok
        for turn in (0, 180, 90)
    ]
    assert verdicts == [True, True, False]


@pytest.mark.parametrize(
    ("name", "mistaken", "slip"),
    [
        ("forces-friction", {"impending": "ccw"}, "friction-reversed"),
        ("forces-friction", {"friction": {}, "pin_friction": None}, "friction-left-out"),
        ("engine-forces", {"gravity": False, "masses": {}}, "inertia-left-out"),
    ],
)
def test_a_classic_slip_is_found(example, name, mistaken, slip):
    wrong = example(name, **mistaken, methods=None).solve()
    names = ["force_C", "guide_P"] if "friction" in name else ["piston_effort", "side_thrust", "crank_effort"]
    report = (
        example(name, methods=None)
        .check({each: f"{abs(wrong[each].value):.5g} N" for each in names})
        .to_dict()
    )
    assert slip in [each["name"] for each in filter(None, [report["slip"], *report["possible"]])]


TOGGLE = {"frame": 100, "crank": 80, "coupler": 60, "rocker": 50, "speed": None}
TOGGLE["angle"] = math.degrees(math.acos((100**2 + 80**2 - 110**2) / (2 * 100 * 80)))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (TOGGLE, "toggle position"),
        ({"loads": [{"at": "C", "force": "1 N", "angle": 0}]}, 'add on = "BC" or "CD"'),
        ({"loads": [{"at": "A", "force": "1 N", "angle": 0}]}, "A is fixed"),
        ({"loads": [{"at": "E", "force": "1 N"}]}, "angle is missing"),
        ({"loads": [{"torque": "1 Nm"}]}, "on is missing"),
        ({"masses": {"BC": "2 kg"}}, "give centre"),
        ({"masses": {"BC": {"mass": "2 kg", "centre": "E"}}}, "needs gyration or inertia"),
        ({"masses": {"BC": {"mass": "2 kg", "centre": "E"}}, "speed": None}, "masses do nothing"),
        ({"gravity": True}, "gravity needs masses"),
        ({"friction": {"C": 0.1}}, "for a pin, use pin_friction"),
        ({"pin_friction": 0.1}, "add its diameter to pins"),
        ({"pin_friction": 0.1, "pins": {"B": 9}, "speed": None}, "impending"),
        ({"impending": "cw"}, "with no speed"),
        ({"loads": [], "flywheel": {"fluctuation": "2%"}}, "add loads or masses"),
    ],
)
def test_what_cannot_be_done_is_refused_with_the_reason(changes, words):
    assert words in refusal(lambda: construct.problem("four-bar", **LOADED | changes).solve())


def test_a_self_locking_slider_is_refused():
    def problem(friction):
        loads = [{"at": "P", "force": "100 N", "angle": 180}]
        table = {"crank": 100, "rod": 110, "angle": 80, "impending": "cw", "loads": loads}
        return construct.problem("slider-crank", **table, friction={"P": friction})

    limit = 1 / math.tan(math.asin(100 * math.sin(math.radians(80)) / 110))
    assert abs(values(problem(0.99 * limit))["torque_drive"]) > 1000
    assert "self-locking" in refusal(problem(1.01 * limit).solve)


def test_a_redundant_link_leaves_only_virtual_work(example):
    link = next(iter(tomllib.loads((EXAMPLES / "double-parallelogram.toml").read_text("utf-8"))["links"]))
    loads = [{"on": link, "torque": "5 Nm cw"}]
    problem = example("double-parallelogram", loads=loads, driver={"link": link, "angle": 60})
    assert values(problem)["torque_drive"] == pytest.approx(5)
    assert "redundant link" in refusal(problem.solve, methods="forces")
