"""What is inked says what the results say."""

import cmath
import math
import re

import pytest

import construct
from construct.base.markup import plain, resolve
from construct.board.marks import Angle, Arrow, Circle, Dimension, Dot, Line, Turn
from construct.geometry.plane import cross, polar, unit
from construct.sheet.primitives import Ring, Shape
from tests.inspection import FOUR_BAR, pages_of


def marks(board, kind):
    return [(view, mark) for view in board.views() for _, mark in view.marks if isinstance(mark, kind)]


def by_symbol(board):
    return {result.symbol: result for result in board.every_result() if result.symbol}


def figure_in(label, unit):
    found = re.search(rf"([\d.]+) ?{unit}$", plain(resolve(label)))
    return found and float(found[1])


def test_curved_arrows_turn_as_their_results_do(boards):
    pairs = [
        (name, turn, result)
        for name, (_, _, board) in boards.items()
        for _, turn in marks(board, Turn)
        if (result := by_symbol(board).get(turn.label)) and result.turning
    ]
    assert len(pairs) > 300
    assert [(name, turn.label) for name, turn, result in pairs if turn.sense * result.number <= 0] == []


def test_vectors_are_their_results(boards):
    compared = 0
    for name, (_, _, board) in boards.items():
        results = by_symbol(board)
        for view, mark in marks(board, Line | Arrow):
            if (result := results.get(mark.label)) is None or result.direction is None:
                continue
            compared += 1
            if isinstance(mark, Arrow):
                assert unit(mark.way) == pytest.approx(unit(result.vector)), (name, mark.label)
            elif view.scale.unit == result.unit:
                assert mark.b - mark.a == pytest.approx(result.vector, rel=1e-5), (name, mark.label)
    assert compared > 500


def test_dimensions_and_angles_are_lettered_with_their_own_sizes(boards):
    compared = 0
    for name, (_, _, board) in boards.items():
        for view, mark in marks(board, Angle | Dimension | Line):
            if isinstance(mark, Angle):
                said, size = figure_in(mark.label, "°"), abs(math.degrees(mark.sweep))
            else:
                said = view.scale.unit == "mm" and figure_in(getattr(mark, "value", "") or mark.label, "mm")
                size = abs(mark.b - mark.a)
                # A link may be lettered with its name and its whole length along a part of it.
                said = None if isinstance(mark, Line) and "$ =" in mark.value + mark.label else said
            if said:
                compared += 1
                assert said == pytest.approx(size, rel=5e-3), (name, mark.label)
    assert compared > 500


def test_the_coriolis_sketch_turns_the_sliding_velocity_with_the_slot(boards):
    sketches = 0
    for name, (_, _, board) in boards.items():
        for view in (view for view in board.views() if view.name == "coriolis"):
            sliding, coriolis = (m.b - m.a for _, m in view.marks if isinstance(m, Line) and m.arrow)
            (turn,) = (mark for _, mark in view.marks if isinstance(mark, Turn))
            assert coriolis == pytest.approx(1j * math.copysign(1, turn.sense) * sliding), name
            point = plain(view.title).split()[-1]
            assert coriolis == pytest.approx(unit(board.exact[f"coriolis_{point}"])), name
            sketches += 1
    assert sketches > 10


def test_kleins_circle_passes_through_m(boards):
    for name, (_, method, board) in boards.items():
        if method == "klein" and {"C", "M"} <= (at := board.views()[0].points).keys():
            radii = [circle.radius for _, circle in marks(board, Circle) if circle.centre == at["C"]]
            assert radii == pytest.approx([abs(at["M"] - at["C"])]), name


def test_a_point_is_inked_in_the_step_that_first_names_it(boards):
    late, named = [], 0
    for name, (_, _, board) in boards.items():
        first = {}
        for view in board.views():
            for step, mark in view.marks:
                if isinstance(mark, Dot) and mark.label:
                    first[mark.label] = min(step, first.get(mark.label, step))
        for step in board.steps:
            for symbol in first.keys() & re.findall(r"\$[^$]+\$", step.sentence):
                named += 1
                late += [f"{name}: {symbol} in step {step.number}"] if first[symbol] > step.number else []
    assert named > 2000
    assert late == ["balance-unknown-plane by layout: $D$ in step 4"]  # its plane is what is being found


def heads(page, pen):
    """Each arrowhead's tip and direction, with y up."""
    solid = [
        item for item in page.items if isinstance(item, Shape) and (item.pen, item.fill) == (pen, "solid")
    ]
    return [(head.points[0].conjugate(), unit(head.points[0] - head.points[2]).conjugate()) for head in solid]


@pytest.mark.parametrize(("word", "sense"), [("cw", -1), ("ccw", 1)])
def test_arrowheads_point_the_right_way_on_the_paper(word, sense):
    problem = construct.problem("four-bar", **FOUR_BAR | {"speed": f"100 rpm {word}"})
    (page,) = pages_of(problem.draw(methods="polygons", view="space", step=2))
    pivot = page.views[0].points["A"].conjugate()
    ((tip, way),) = heads(page, "symbol")
    assert sense * cross(unit(tip - pivot), way) > 0.95
    (arc,) = (item for item in page.items if isinstance(item, Ring) and item.pen == "dimension")
    ends = sorted(math.degrees(-end) for end in (arc.start, arc.start + arc.sweep))
    assert ends == pytest.approx([0, 60])

    (page,) = pages_of(problem.draw(methods="polygons", view="velocity", step=5))
    ((tip, way),) = heads(page, "result")
    assert way == pytest.approx(sense * 1j * polar(math.radians(60)))
    assert cmath.isclose(tip, page.views[0].points["b"].conjugate(), abs_tol=0.4)
