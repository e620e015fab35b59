"""A body guided through its positions, the dyad that drives it, and a crank-rocker from its limits."""

import cmath
import math
import random
from functools import partial

import pytest

import construct
from construct.board.record import Board
from construct.linkages.synthesis.precision_positions import examine_limits
from tests.inspection import refusal, values
from tests.synthesis.bars import LINKS, angle_of, arm, crank_rocker, pins, slip_named

guidance = partial(construct.problem, "coupler-synthesis")


def xy(point):
    return [point.real, point.imag]


def positions(lengths, inputs, sides=(1,) * 5):
    """Of a point and a line of the coupler that are neither its pins nor the line between them."""
    couplers = (pins(lengths, angle, side) for angle, side in zip(inputs, sides, strict=False))
    return [{"P": xy(b + (0.4 + 0.5j) * (c - b)), "angle": angle_of(c - b) + 25} for b, c in couplers]


@pytest.mark.parametrize("count", [3, 4, 5])
@pytest.mark.parametrize("seed", range(5))
def test_fixed_pivots_recover_the_pins(count, seed):
    rng = random.Random(seed)
    lengths, inputs = crank_rocker(rng), [10 + 55 * n + rng.uniform(0, 25) for n in range(count)]
    found = values(guidance(positions=positions(lengths, inputs), pivots={"A": [0, 0], "D": [lengths[0], 0]}))
    assert [found[link] for link in LINKS] == pytest.approx(lengths, rel=1e-5)
    assert complex(*found["pin_C"]) == pytest.approx(pins(lengths, inputs[0])[1], rel=1e-5)
    assert (found["branch_defect"], found["order_defect"]) == (False, False)


def test_other_pins_recover_the_pivots():
    lengths, inputs = (100, 35, 105, 75), [30, 90, 160]
    b, c = pins(lengths, 30)
    found = values(guidance(positions=positions(lengths, inputs), pins={"E": xy(b), "F": xy(c)}))
    assert [*found["pivot_A"], *found["pivot_D"]] == pytest.approx([0, 0, 100, 0], abs=1e-7)


@pytest.mark.parametrize(
    ("count", "given"), [(2, {"pivots": {"A": [10, -5], "D": [90, 5]}}), (4, {}), (5, {})]
)
def test_a_chosen_linkage_keeps_its_lengths(count, given):
    wanted = positions((100, 35, 105, 75), [20, 75, 130, 190, 250][:count])
    found = values(guidance(positions=wanted, **given))
    assert not found["branch_defect"]
    for pivot, pin, link in (("A", "B", "crank"), ("D", "C", "rocker")):
        centre = complex(*(given["pivots"][pivot] if given else found[f"pivot_{pivot}"]))
        local = (complex(*found[f"pin_{pin}"]) - complex(*wanted[0]["P"])) / arm(1, wanted[0]["angle"])
        reaches = [abs(complex(*each["P"]) + local * arm(1, each["angle"]) - centre) for each in wanted]
        assert reaches == pytest.approx([found[link]] * count)


@pytest.mark.parametrize(
    ("lengths", "inputs", "sides", "defects"),
    [
        ((100, 35, 105, 75), [30, 90, 160], [1, -1, 1], (True, False)),
        ((100, 35, 105, 75), [30, 160, 90, 250], [1] * 4, (False, True)),
        ((100, 70, 60, 65), [-40, 60, 20], [1] * 3, (False, True)),  # its input cannot go round the back
        ((100, 80, 30, 90), [50, 70, -60], [1] * 3, (True, False)),  # its input has two separate ranges
    ],
)
def test_defects(lengths, inputs, sides, defects):
    results = guidance(
        positions=positions(lengths, inputs, sides), pivots={"A": [0, 0], "D": [100, 0]}
    ).solve()
    assert (results["branch_defect"].value, results["order_defect"].value) == defects
    assert len(results.warnings) == 1


def test_given_points_keep_their_letters():
    lines = [{"C": [0, 90], "D": [50, 110]}, {"C": [40, 115], "angle": 15}, {"C": [100, 100], "angle": 0}]
    found = values(guidance(positions=lines, pivots={"O2": [0, 0], "O4": [90, 0]}))
    assert {"pin_B", "pin_E"} <= found.keys()


@pytest.mark.parametrize("on", ["crank", "rocker", "body"])
def test_a_dyad_stops_at_both_positions_in_equal_times(example, on):
    free = {"crank": None, "rocker": None} if on == "body" else {}
    found = values(example("driving-dyad", dyad={"on": on, "at": 40}, **free))
    pivot = complex(*found[{"crank": "pivot_A", "rocker": "pivot_D", "body": "pole"}[on]])
    tips = [b + (arm(80, angle) if on == "rocker" else 0) for b, angle in ((70j, 25), (55 + 78j, -5))]
    reaches = [pivot + 40 * (tip - pivot) / abs(tip - pivot) - complex(*found["dyad_pivot"]) for tip in tips]
    crank, coupler = found["dyad_crank"], found["dyad_coupler"]
    assert sorted(map(abs, reaches)) == pytest.approx([coupler - crank, coupler + crank])
    assert angle_of(reaches[0] / reaches[1]) == pytest.approx(0, abs=1e-9)
    assert found["dyad_grashof"] == "crank-rocker"


def test_a_swing_alone_asks_for_equal_strokes():
    found = values(construct.problem("four-bar", rocker=80, swing=60, coupler=150))
    assert (found["crank"], found["time_ratio"]) == pytest.approx((40, 1))


@pytest.mark.parametrize("side", [1, -1])
def test_limits_recover_a_crank_rocker(side):
    lengths = frame, _, _, rocker = crank_rocker(random.Random(side))
    angles = [angle_of(pins(lengths, step / 20, side)[1] - frame) for step in range(7200)]
    problem = partial(construct.problem, "four-bar", frame=frame, rocker=rocker)
    found = values(problem(limits=[min(angles), max(angles)], angle=70), methods=["design", "position"])
    assert (found["crank"], found["coupler"]) == pytest.approx(lengths[1:3], rel=1e-5)
    assert complex(*found["position_C"]) == pytest.approx(pins(lengths, 70, side)[1], rel=1e-5)
    mirrored = problem(limits=[180 - min(angles), 180 - max(angles)], mirror=True)
    assert values(mirrored)["crank"] == pytest.approx(found["crank"])


def test_a_designs_lengths_are_asked_for_together(example):
    for words in ("lengths of the links", "lengths of the crank and the coupler"):
        assert example("rocker-limits", find=[words]).solve().to_dict()["asked"] == ["crank", "coupler"]


def test_refusals(example):
    assert "one side" in refusal(example, "rocker-limits", limits=[-20, 60])
    assert "leave it out" in refusal(example, "rocker-limits", crank=30)
    assert "Add pivots" in refusal(example, "fixed-pivots", pivots=None)
    assert "fix it" in refusal(example, "fixed-pivots", crank=50)
    assert "give two" in refusal(example, "fixed-pivots", pivots={"A": [0, 0]})
    assert "longer than its crank" in refusal(example, "driving-dyad", dyad={"coupler": 5})
    sliding = [{"P": [x, 50], "angle": 0} for x in (0, 30, 70)]
    assert "in a line" in refusal(example, "fixed-pivots", positions=sliding)


def test_inverting_the_wrong_way_is_named(example):
    slip = "inversion-with-rotation"
    assert slip_named(example("fixed-pivots"), slip, "crank", "coupler", "rocker") == slip


def test_chebyshevs_cognates_are_hoeckens_linkage():
    points = {"E": {"on": "BC", "along": "50%"}}
    lengths = {"frame": 80, "crank": 100, "coupler": 40, "rocker": 100}
    found = values(construct.problem("four-bar", **lengths, angle=60, points=points, cognates="E"))
    for number in (1, 2):
        assert [found[f"cognate_{number}_{link}"] for link in LINKS] == pytest.approx([40, 20, 50, 50])


@pytest.mark.parametrize("seed", range(4))
def test_cognates_reach_every_point_of_the_curve(seed):
    rng = random.Random(seed)
    lengths, shape = crank_rocker(rng), arm(rng.uniform(0.4, 1.3), rng.uniform(-120, 120))
    point = {"on": "BC", "along": abs(shape) * lengths[2], "angle": angle_of(shape)}
    data = dict(zip(LINKS, lengths, strict=True)) | {"points": {"E": point}, "cognates": "E"}
    found = values(construct.problem("four-bar", **data), methods="cognates")
    # Each has its coupler point on a triangle like the first, with another corner at that point.
    for number, pivot, corner in ((1, 0, shape), (2, lengths[0], 1 - shape)):
        _, crank, coupler, rocker = (found[f"cognate_{number}_{link}"] for link in LINKS)
        for b, c in (pins(lengths, angle) for angle in range(0, 360, 45)):
            e = b + shape * (c - b)
            reach = (e - pivot) / abs(e - pivot)
            knees = (
                pivot + reach * pins((abs(e - pivot), 0, crank, coupler / abs(corner)), 0, s)[1]
                for s in (1, -1)
            )
            misses = [
                abs(knee + corner * (e - knee) - complex(*found["cognate_pivot"])) - rocker for knee in knees
            ]
            assert min(map(math.fabs, misses)) < 1e-6


@pytest.mark.parametrize("name", ["rocker-limits", "crank-rocker-design", "slider-crank-design"])
def test_a_design_from_two_limits_is_tested_for_defects(example, name):
    found = example(name).solve()
    assert (found["branch_defect"].value, found["order_defect"].value) == (False, False)


def test_limits_to_either_side_of_the_frame_have_a_branch_defect():
    part = Board().part("design", "Design")
    examine_limits(part, 0j, 120 + 0j, 120 + cmath.rect(80, 1), 120 + cmath.rect(80, -2))
    assert part.board.results()["branch_defect"].value is True
