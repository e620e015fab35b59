"""Outlines to cut, read back from the file as a machine would read them."""

import math

import ezdxf
import numpy as np
import pytest
import shapely

import construct
from construct.gears.pairs import teeth
from construct.geometry.arcs import as_arcs


def traced(vertices, count=9):
    """Points along each arc of a closed polyline, given as (place, bulge)."""
    starts, bulges = map(np.array, zip(*vertices, strict=True))
    turns, shares = 4 * np.arctan(bulges)[:, None] + 1e-12, np.arange(count) / count
    along = np.sin(turns * shares / 2) / np.sin(turns / 2) * np.exp(0.5j * turns * (shares - 1))
    return (starts[:, None] + (np.roll(starts, -1) - starts)[:, None] * along).ravel()


def furthest(points, ring):
    ends = np.stack([ring, np.roll(ring, -1)], axis=1)
    tree = shapely.STRtree(shapely.linestrings(ends.real, ends.imag))
    return tree.query_nearest(shapely.points(points.real, points.imag), return_distance=True)[1].max()


def cut(problem, view, folder):
    (line,) = ezdxf.readfile(problem.draw(view=view).save(folder / "a.dxf")[0]).modelspace()
    assert (line.closed, line.dxf.layer) == (True, "CUT")
    return [(complex(x, y), bulge) for x, y, bulge in line.get_points("xyb")]


def shortest(vertices):
    places = np.array([at for at, _ in vertices])
    return np.abs(places - np.roll(places, 1)).min()


@pytest.mark.parametrize(
    ("data", "most"),
    [
        ({"teeth": [150, 160], "module": 2}, 12),
        ({"teeth": [9, 30], "module": 20}, 50),
        ({"teeth": [12, 30], "module": 0.5, "shift": 0.4}, 16),
        ({"teeth": [20, 30], "module": 5, "roots": "radial"}, 18),
    ],
)
def test_a_gear_is_a_few_arcs_to_a_tooth(data, most, tmp_path):
    problem = construct.problem("gear-pair", **data)
    vertices, wheel = cut(problem, "pinion", tmp_path), problem._statement.subject.model.made.wheel(0)
    assert len(vertices) <= most * wheel.teeth
    assert shortest(vertices) > 0.02
    # Every tooth is fitted by itself, so two or three stand for all.
    true, arcs = teeth.outline(wheel, 400, range(-2, 3)), traced(vertices, 40)
    near = math.tau / wheel.teeth
    assert furthest(arcs[np.abs(np.angle(arcs)) < near], true) < 0.005
    assert furthest(true[np.abs(np.angle(true)) < near], arcs) < 0.005


@pytest.mark.parametrize("name", ["cam-roller", "cam-knife-edge", "cam-undercut", "tangent-cam"])
def test_a_cam_is_a_few_arcs(example, name, tmp_path):
    vertices, true = (
        cut(example(name), "profile", tmp_path),
        example(name)._statement.construct().outlines["profile"](),
    )
    arcs = traced(vertices, 80)
    assert (len(vertices) < 60, shortest(vertices) > 0.02) == (True, True)
    assert max(furthest(arcs, true), furthest(true, arcs)) < 0.005


def test_circles_corners_and_slivers():
    circle = as_arcs(3 + 20 * np.exp(1j * np.linspace(0, math.tau, 900)), 0.004)
    assert (len(circle), np.abs(traced(circle) - 3)) == (4, pytest.approx(20))
    square = as_arcs(np.array([1, 5, 10, 10 + 9j, 1 + 9j, 1 + 1e-3j + 1e-3]), 0.004)
    assert [(round(at.real), round(at.imag), bulge) for at, bulge in square] == [
        (1, 0, 0),
        (10, 0, 0),
        (10, 9, 0),
        (1, 9, 0),
    ]
