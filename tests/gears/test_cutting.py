"""Teeth as they are cut, against a blank from which a rack is really taken away."""

import math

import numpy as np
import pytest
import shapely
from shapely import affinity

import construct
from construct.gears.pairs.teeth import in_mesh
from tests.inspection import refusal, values


def gears(**data):
    return construct.problem("gear-pair", **{"module": 5} | data)


def polygon(points):
    return shapely.Polygon(np.column_stack([points.real, points.imag]))


def swept_gap(teeth, shift, rounding, angle):
    """All that one tooth of a standard rack of module 5 passes through, with the gap's middle on +x."""
    radius, slope = 2.5 * teeth, math.tan(math.radians(angle))
    corners = [
        (radius + 5 * shift + x, side * (5 * math.pi / 4 + x * slope))
        for x, side in ((-6.25, 1), (20, 1), (20, -1), (-6.25, -1))
    ]
    tooth = shapely.Polygon(corners).buffer(-rounding, join_style="mitre").buffer(rounding, quad_segs=24)
    return shapely.union_all(
        [
            affinity.rotate(affinity.translate(tooth, 0, -along), along / radius, (0, 0), use_radians=True)
            for along in np.linspace(-28, 28, 561)
        ]
    )


@pytest.mark.parametrize(
    ("teeth", "shift", "rounding", "angle"),
    [(8, 0, 1.9, 20), (12, 0.5, 1, 20), (14, -0.3, 0.5, 14.5), (30, 0, 1.9, 20), (25, 0.9, 1.9, 20)],
)
def test_the_outline_is_what_a_rolling_rack_leaves(teeth, shift, rounding, angle):
    problem = gears(teeth=[teeth, "rack"], shift=shift, cutter_radius=rounding, pressure_angle=angle)
    outline = problem._statement.construct().outlines["pinion"]() * np.exp(-1j * math.pi / teeth)
    gap = outline[
        (np.abs(np.angle(outline)) < math.pi / teeth) & (np.abs(outline) < np.abs(outline).max() - 1e-6)
    ]
    misses = shapely.distance(
        shapely.points(gap.real, gap.imag), swept_gap(teeth, shift, rounding, angle).boundary
    )
    assert (len(gap) > 100, misses.max() < 0.004) == (True, True)


def test_undercut_begins_below_eighteen_teeth_and_the_least_shift_cures_it():
    assert [values(gears(teeth=[teeth, 40]))["undercut"] for teeth in (17, 18)] == [True, False]
    cured = values(gears(teeth=[10, 40], shift="min"))
    assert (cured["undercut"], cured["shift_pinion"]) == (
        False,
        pytest.approx(1 - 5 * math.sin(math.radians(20)) ** 2),
    )
    assert cured["form_radius_pinion"] == pytest.approx(cured["base_radius_pinion"])
    assert values(gears(teeth=[10, 40], shift=cured["shift_pinion"] - 0.01))["undercut"]


def test_an_undercut_shortens_the_contact(example):
    results = example("gear-undercut").solve()
    assert results["contact_ratio_true"].value < 1.1 < results["contact_ratio"].value
    assert "undercut takes away" in results.warnings[-1]


def test_a_shifted_pair():
    found = values(gears(teeth=[12, 24], module=3, shift=[0.6, 0.36]))
    names = "working_pressure_angle", "centre_distance", "outside_radius_pinion", "outside_radius_gear"
    assert [found[name] for name in names] == pytest.approx([26.0886, 56.4999, 22.420, 39.700], abs=3e-4)
    assert found["backlash"] == 0
    back = values(gears(teeth=[12, 24], module=3, shift=[0.6, "?"], centre_distance=found["centre_distance"]))
    assert back["shift_gear"] == pytest.approx(0.36)


@pytest.mark.parametrize(
    "mount", [{"centre_distance": 153}, {"centre_increase": "2%"}, {"centre_increase": 3}]
)
def test_centres_drawn_apart(mount):
    found, angle = values(gears(teeth=[20, 40], **mount)), math.acos(math.cos(math.radians(20)) / 1.02)
    bases = 50 * math.cos(math.radians(20)), 100 * math.cos(math.radians(20))
    path = math.sqrt(55**2 - bases[0] ** 2) + math.sqrt(105**2 - bases[1] ** 2) - 153 * math.sin(angle)
    assert found["working_pressure_angle"] == pytest.approx(math.degrees(angle))
    assert found["contact_ratio"] == pytest.approx(path / (math.tau * bases[0] / 20))
    assert (found["module"], found["addendum_gear"], found["pitch_radius_gear"]) == pytest.approx((5, 5, 100))


@pytest.mark.parametrize(
    "data",
    [
        {"teeth": [9, 30], "roots": "cut"},
        {"teeth": [11, 29], "shift": [0.45, 0.1], "centre_increase": 1},
        {"teeth": [12, "rack"], "shift": 0.4},
        {"teeth": [24, 70], "internal": True},
        {"teeth": [20, 60], "internal": True, "shift": [0.2, 0.5], "centre_increase": -0.5},
    ],
)
def test_cut_teeth_run_clear_with_just_their_backlash(data):
    problem = gears(**data)
    pair, backlash = problem._statement.subject.model.pair, values(problem)["backlash"]
    for along in np.linspace(-0.5, 0.5, 5) * pair.base_pitch:
        pinion, gear = (shapely.make_valid(polygon(body)) for body in in_mesh(pair, along, 30, 100))
        centre, free = (0, pair.centres[0].imag), backlash / pair.wheel(0).pitch
        turned = (
            affinity.rotate(pinion, -turn, centre, use_radians=True) for turn in (0, free, free + 2e-3, -2e-3)
        )
        assert [each.intersection(gear).area > 1e-3 for each in turned] == [False, False, True, True]


def test_the_cutters_angle_is_diagnosed():
    wrong = math.sqrt(55**2 - (51 * math.cos(math.radians(20))) ** 2) - 51 * math.sin(math.radians(20))
    answers = {"working_pressure_angle": "20 deg", "path_recess": f"{wrong} mm"}
    report = gears(teeth=[20, 40], centre_distance=153).check(answers)
    assert report.to_dict()["slip"]["name"] == "standard-pressure-angle"


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ({"centre_distance": 148}, "jam"),
        ({"centre_distance": 175}, "do not reach"),
        ({"shift": "?"}, "add centre_distance"),
        ({"cutter_radius": "0.6 module"}, "have room for"),
        ({"shift": 0.3, "contact_ratio": 1.5}, "only for standard"),
        ({"teeth": [20, "rack"], "centre_increase": 1}, "no centre"),
        ({"teeth": [4, 40], "shift": [-0.6, 0.6]}, "cut the pinion's teeth away"),
    ],
)
def test_refusals(data, words):
    assert words in refusal(gears, **{"teeth": [20, 40]} | data)
