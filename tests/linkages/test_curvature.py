"""A path's curvature, against the circle through three of its points that are close together."""

import random

import pytest

import construct
from tests.inspection import faults, pages_of, refusal, values
from tests.synthesis.bars import LINKS, angle_of, arm, crank_rocker, pins, slip_named

WAYS = [None, "bobillier", "hartmann", "euler-savary"]


def problem(lengths, angle, shape, **more):
    point = {"on": "BC", "along": abs(shape) * lengths[2], "angle": angle_of(shape)}
    data = dict(zip(LINKS, lengths, strict=True)) | {"angle": angle, "points": {"E": point}, "curvature": "E"}
    return construct.problem("four-bar", **data, methods=["curvature"], **more)


def neighbours(lengths, angle, shape, side=1):
    return [b + shape * (c - b) for b, c in (pins(lengths, angle + step, side) for step in (-0.02, 0, 0.02))]


def centre_through(before, at, after):
    p, q = before - at, after - at
    return at + (abs(p) ** 2 * q - abs(q) ** 2 * p) / (p.conjugate() * q - q.conjugate() * p)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("seed", range(8))
def test_the_centre_and_the_inflection_circle(way, seed):
    rng = random.Random(seed)
    lengths, side = crank_rocker(rng), rng.choice([1, -1])
    angle, shape = (
        (0, 180, *(rng.uniform(0, 360),) * 6)[seed],
        arm(rng.uniform(0.3, 1.2), rng.uniform(-180, 180)),
    )
    found = values(problem(lengths, angle, shape, curvature_by=way, branch="open" if side > 0 else "crossed"))
    path = neighbours(lengths, angle, shape, side)
    centre = centre_through(*path)
    assert complex(*found["curvature_centre_E"]) == pytest.approx(centre, rel=1e-4)
    assert [found["curvature_radius_E"], found["euler_savary_E"]] == pytest.approx(
        [abs(centre - path[1])] * 2, rel=1e-4
    )
    # The coupler's point at the inflection pole moves straight.
    b, c = pins(lengths, angle, side)
    straight = neighbours(lengths, angle, (complex(*found["inflection_pole"]) - b) / (c - b), side)
    assert abs(centre_through(*straight) - straight[1]) > 1e3 * found["inflection_diameter"]


@pytest.mark.parametrize("way", WAYS)
def test_a_point_on_the_inflection_circle_moves_straight(way):
    # Chebyshev's linkage in mid-stroke: the links cross 80/3 below the coupler, 100/3 from its pins. So each
    # ray's chord of the circle is 100/3 × 2/3, at 4/5 to the diameter.
    diameter = 100 / 3 * 2 / 3 / 0.8
    shape = 0.5 - 1j * (diameter - 80 / 3) / 40
    straight = problem((80, 100, 40, 100), angle_of(3 + 4j), shape, curvature_by=way, branch="crossed")
    found = values(straight)
    assert (found["curvature_radius_E"], found["curvature_centre_E"]) == (None, None)
    assert found["inflection_diameter"] == pytest.approx(diameter)
    assert [fault for page in pages_of(straight.draw()) for fault in faults(page)] == []


@pytest.mark.parametrize(
    ("lengths", "angle"),
    [
        ((100, 40, 100, 40), 60),  # a parallelogram
        ((80, 30, 100, 90), 90),  # side links parallel for an instant
        ((120, 40, 110, 90), angle_of(4 + 3j)),  # the rocker at a limit, so the pole is at C
        ((120, 50, 60, 50), angle_of(3 + 4j)),  # coupler parallel to frame
    ],
)
@pytest.mark.parametrize("way", ["bobillier", "euler-savary"])
def test_special_positions(lengths, angle, way):
    found = values(problem(lengths, angle, 0.3 + 0.4j, curvature_by=way))
    centre = centre_through(*neighbours(lengths, angle, 0.3 + 0.4j))
    assert complex(*found["curvature_centre_E"]) == pytest.approx(centre, rel=1e-4)


def test_a_point_at_the_pole_has_a_cusp():
    b, c = pins((100, 35, 105, 75), 180)
    assert values(problem((100, 35, 105, 75), 180, (100 - b) / (c - b)))["curvature_radius_E"] == 0


def test_asking_in_words(example):
    find = [
        "radius of curvature of the path of E",
        "centre of curvature",
        "diameter of the inflection circle",
    ]
    asked = example("path-curvature", find=find, methods=None).solve().to_dict()["asked"]
    assert asked == ["curvature_radius_E", "curvature_centre_E", "inflection_diameter"]
    unasked = example("path-curvature", find=find, methods=None, curvature=None)
    assert 'curvature = "E"' in refusal(unasked.solve)


def test_refusals(example):
    assert "not a point of the coupler" in refusal(example, "path-curvature", curvature="C")
    assert "add angle" in refusal(example, "path-curvature", angle=None)


def test_an_inflection_point_on_the_wrong_side_is_named(example):
    slip, by_equation = "inflection-wrong-side", example("path-curvature", curvature_by="euler-savary")
    assert (
        slip_named(by_equation, slip, "curvature_radius_E", "inflection_diameter", "inflection_pole") == slip
    )
