import cmath
import math
from itertools import combinations

import numpy as np
import pytest

import construct
from construct.geometry.plane import cross
from construct.statements.statement import Statement
from tests import generators
from tests.inspection import FOUR_BAR, refusal, values

MECHANISMS = [
    generators.four_bar,
    generators.slider_crank,
    generators.slotted_lever,
    generators.whitworth,
    generators.six_bar,
]


def vector(answer):
    return cmath.rect(answer.value, math.radians(answer.direction))


@pytest.mark.parametrize("generator", MECHANISMS, ids=lambda generator: generator.__name__)
def test_construction_and_solver_agree(generator):
    for statement in generators.sound(generator, 40):
        mismatches = statement.construct().mismatches()
        assert len(mismatches) > 12
        assert max(mismatches.values()) < 1e-9, statement.table


def test_polygons_match_differences_of_position():
    """Directions and senses too, against nothing but the space diagram at neighbouring angles."""
    for statement in generators.sound(generators.six_bar, 15, seed=2):
        driver, step = statement.table["driver"], 2e-5
        changes = ({"driver": {"angle": driver["angle"] + math.degrees(n * step)}} for n in (-1, 0, 1))
        before, now, after = (
            statement.changed(change).construct(["polygons"]).views()[0].points for change in changes
        )
        results = construct.Problem(statement).solve(methods="polygons")
        omega, alpha = results["omega_OA"].value, results["alpha_OA"].value
        for name in "BCD":
            slope, bend = (
                (after[name] - before[name]) / (2 * step),
                (after[name] - 2 * now[name] + before[name]) / step**2,
            )
            assert vector(results[f"v_{name}"]) == pytest.approx(slope * omega / 1000, rel=1e-4)
            assert vector(results[f"a_{name}"]) == pytest.approx(
                (bend * omega**2 + slope * alpha) / 1000, rel=1e-2
            )


def test_any_three_centres_are_in_line():
    for statement in generators.sound(generators.six_bar, 40, seed=3):
        results = statement.construct(["centres"]).results()
        assert results["centre_count"].value == 15
        for links in combinations("123456", 3):
            centres = [results[f"I{i}{j}"] for i, j in combinations(links, 2)]
            rows = [
                [c.value.real / 200, c.value.imag / 200, 1]
                if c.value is not None
                else [math.cos(math.radians(c.direction)), math.sin(math.radians(c.direction)), 0]
                for c in centres
            ]
            assert abs(np.linalg.det([row / np.linalg.norm(row) for row in np.array(rows)])) < 1e-9


@pytest.mark.parametrize("degrees", [0, 35, 90, 140, 180, 215, 270, 320])
def test_klein_in_every_quadrant_and_at_the_dead_centres(degrees):
    r, n, omega, angle = 0.05, 3.5, 40, math.radians(degrees)
    root = math.sqrt(n**2 - math.sin(angle) ** 2)
    problem = construct.problem(
        "slider-crank",
        crank=50,
        rod=175,
        angle=degrees,
        speed="40 rad/s",
        points={"G": {"on": "CP", "along": 60, "angle": 20}},
    )
    klein, polygons = problem.solve(methods="klein"), problem.solve(methods="polygons")
    assert vector(klein["v_P"]) == pytest.approx(
        -r * omega * (math.sin(angle) + math.sin(2 * angle) / (2 * root)), abs=1e-12
    )
    assert vector(klein["a_P"]) == pytest.approx(
        -r * omega**2 * (math.cos(angle) + (n**2 * math.cos(2 * angle) + math.sin(angle) ** 4) / root**3)
    )
    assert klein["alpha_CP"].value == pytest.approx(
        omega**2 * math.sin(angle) * (n**2 - 1) / root**3, abs=1e-9
    )
    assert [vector(klein[name]) for name in ("v_G", "a_G")] == pytest.approx(
        [vector(polygons[name]) for name in ("v_G", "a_G")]
    )


def test_klein_says_where_it_does_not_apply(example):
    problem = example("slider-crank", acceleration="30 rad/s2 increasing")
    assert "Klein's construction does not apply" in problem.solve().warnings[0]
    assert "steady speed" in refusal(problem.solve, methods="klein")


def test_rubbing_speeds():
    found = values(construct.problem("four-bar", **FOUR_BAR, pins={"A": 40, "C": 20}))
    assert found["rubbing_A"] == pytest.approx(10.47198 * 0.02)
    assert found["rubbing_C"] == pytest.approx((0.999487 + 4.043224) * 0.01)


def test_the_branches_are_mirror_images():
    crossed = values(
        construct.problem("four-bar", **FOUR_BAR | {"angle": -60, "speed": "100 rpm ccw"}, branch="crossed")
    )
    assert (crossed["omega_CD"], crossed["alpha_CD"]) == pytest.approx((4.043224, -38.14762))


def test_loop_closure_beside_the_drawing(example):
    for name, keys in (
        ("four-bar-crossed", ["omega_AB", "omega_BO4", "alpha_AB", "alpha_BO4"]),
        ("slider-crank-offset", ["omega_CP", "alpha_CP", "v_P", "a_P"]),
    ):
        found = values(example(name), methods="loop")
        assert [abs(found[f"loop_{key}"]) for key in keys] == pytest.approx([abs(found[key]) for key in keys])


def test_scotch_yoke_trammel_and_piston(example):
    yoke, omega = values(example("scotch-yoke")), 4 * math.pi
    assert (yoke["v_Z"], yoke["a_Z"]) == pytest.approx(
        (0.06 * omega * math.sin(math.radians(50)), 0.06 * omega**2 * math.cos(math.radians(50)))
    )
    assert values(example("trammel"))["v_A"] == pytest.approx(5 * 0.12 * math.sin(math.radians(145)))
    piston = values(example("piston-driven"))
    angle = math.degrees(math.acos((275**2 + 80**2 - 240**2) / (2 * 275 * 80)))
    rates = {"speed": f"{piston['omega_OC']} rad/s", "acceleration": f"{piston['alpha_OC']} rad/s2"}
    back = construct.problem("slider-crank", crank=80, rod=240, angle=angle, **rates).solve()
    assert (vector(back["v_P"]), vector(back["a_P"])) == pytest.approx((-1.5, -12))


def built(at, fixed, links, points):
    """The data of a linkage that is driven by OA and has its points where `at` puts them."""

    def point(name, on):
        side = "left" if cross(at[on[1]] - at[on[0]], at[name] - at[on[0]]) > 0 else "right"
        return {"on": on, "distances": [abs(at[name] - at[end]) for end in on], "side": side}

    return {
        "fixed": {name: [at[name].real, at[name].imag] for name in fixed},
        "links": {link: abs(at[link[1]] - at[link[0]]) for link in links},
        "points": {name: point(name, on) for name, on in points.items()},
        "driver": {"link": "OA", "angle": f"{cmath.phase(at['A'])} rad", "speed": "5 rad/s"},
        "near": {name: [at[name].real, at[name].imag] for link in links for name in link},
    }


def test_a_class_four_group():
    """Two ternary links in one loop, which no auxiliary point resolves."""
    at = {
        "O": 0j,
        "A": cmath.rect(30, 1),
        "B": 90 + 110j,
        "C": 110 + 20j,
        "D": 200 + 130j,
        "E": 190 + 0j,
        "Q": 270 + 50j,
    }

    problem = construct.problem(
        "linkage", **built(at, "OQ", ["OA", "AB", "BD", "CE", "QD"], {"C": "AB", "E": "QD"})
    )
    board = problem._statement.construct()
    assert max(board.mismatches().values()) < 1e-9
    assert any("false position" in step.sentence for step in board.steps)


def test_a_centre_beyond_kennedy_is_said_to_be_computed():
    """The double butterfly, an eight-link chain in which Kennedy's lines run out."""
    spots = [
        0j,
        -110 + 20j,
        130 + 10j,
        -25 + 60j,
        35 + 55j,
        -140 + 130j,
        -60 + 150j,
        10 + 210j,
        150 + 120j,
        70 + 140j,
    ]
    at = dict(zip("OPQABCDHFG", spots, strict=True))
    chain = built(at, "OPQ", ["OA", "PC", "AD", "CD", "QF", "BG", "FH"], {"B": "OA", "H": "CD", "G": "FH"})
    results = construct.problem("linkage", **chain).solve()
    assert "shown as computed" in results.warnings[0]
    assert results["centre_count"].value == 28


def test_rigid_body():
    points = {"A": [0, 0], "B": [500, 0]}
    both = {"A": {"speed": "2 m/s", "angle": 90}, "B": {"speed": "3 m/s", "angle": -90}}
    found = values(construct.problem("rigid-body", points=points, velocities=both))
    assert (found["omega"], found["I12"]) == (pytest.approx(-10), pytest.approx([200, 0]))
    along = values(
        construct.problem(
            "rigid-body", points=points, velocities={"A": {"speed": "2 m/s", "angle": 30}, "B": {"angle": 30}}
        )
    )
    assert (along["omega"], along["I12"], along["v_B"]) == (0, None, pytest.approx(2))
    both["B"]["angle"] = 0
    assert "mismatch of 3 m/s" in refusal(construct.problem, "rigid-body", points=points, velocities=both)


def test_positions():
    found = values(construct.problem("four-bar", frame=6, crank=2, coupler=7, rocker=9, angle=30))
    assert (found["angle_BC"], found["angle_CD"]) == pytest.approx((88.84, 117.29), abs=0.01)
    piston = values(construct.problem("slider-crank", crank=30, rod=50, angle=90))
    assert (piston["displacement_P"], *piston["position_P"]) == pytest.approx((40, 40, 0))


def test_the_procedure_marks_the_far_end_of_a_link_found_by_its_middle(example, tmp_path):
    example("hart").draw(methods="polygons").save(tmp_path / "hart.md")
    text = (tmp_path / "hart.md").read_text("utf-8")
    assert text.index("Mark $B$ on the line of $AO$") < text.index("about $B$")


@pytest.mark.parametrize("method", ["ritterhaus", "bennett"])
@pytest.mark.parametrize("degrees", [0, 2, 40, 90, 135, 180, 250, 330])
def test_kleins_rivals_find_his_point_and_the_pistons_acceleration(method, degrees):
    table = {"kind": "slider-crank", "crank": 90, "rod": 300, "angle": degrees, "speed": "10 rad/s cw"}
    board, theta, n = Statement.of(table).construct([method]), math.radians(degrees), 300 / 90
    at = board.views()[0].points
    assert abs(at["Q"] - at["C"]) == pytest.approx(abs(at["M"] - at["C"]) ** 2 / 300, abs=1e-9)
    curve = (n**2 * math.cos(2 * theta) + math.sin(theta) ** 4) / (n**2 - math.sin(theta) ** 2) ** 1.5
    assert board.results()["a_P"].vector == pytest.approx(-9 * (math.cos(theta) + curve))
