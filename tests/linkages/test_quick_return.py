import math

import numpy as np
import pytest

import construct
from tests import generators
from tests.inspection import pages_of, refusal, values


@pytest.mark.parametrize(
    "generator",
    [generators.slider_crank, generators.slotted_lever, generators.whitworth],
    ids=lambda g: g.__name__,
)
def test_extremes_match_a_sweep(generator):
    for statement in generators.sound(generator, 12):
        board = statement.construct(["extremes"])
        found, columns = {name: result.value for name, result in board.results().items()}, board.series()
        ram = "P" if generator is generators.slider_crank else "R"
        speed = np.array(columns[f"vx_{ram}_m/s"][:-1])
        assert np.ptp(columns[f"x_{ram}_mm"]) == pytest.approx(found["stroke"], rel=1e-3)
        assert max((speed > 0).sum(), (speed < 0).sum()) == pytest.approx(found["cutting_angle"], abs=1.5)
        assert abs(speed).max() == pytest.approx(max(found["v_max_cutting"], found["v_max_return"]), rel=3e-3)


@pytest.mark.parametrize("ratio", [1.7, 1 / 1.7])
def test_the_published_slotted_lever(ratio):
    found = values(construct.problem("slotted-lever", crank=30, stroke=120, time_ratio=ratio))
    assert (found["centres"], found["lever"]) == pytest.approx((75.74, 151.48), abs=0.006)


ROCKER = {"rocker": 100, "swing": 50}
DESIGNS = [
    ("slotted-lever", {"centres": 200, "stroke": 300}),
    ("whitworth", {"crank": 90, "stroke": 200}),
    ("whitworth", {"centres": 20, "stroke": 200, "rod": 300}),
    *(
        ("slider-crank", {"stroke": 120} | more)
        for more in ({}, {"offset": 60}, {"offset": -60}, {"rod": 170}, {"crank": 54})
    ),
    *(("four-bar", ROCKER | more) for more in ({}, {"frame": 110}, {"crank": 38}, {"coupler": 120})),
]


@pytest.mark.parametrize(("kind", "given"), DESIGNS)
def test_a_design_has_the_ratio_asked_for(kind, given):
    found = construct.problem(kind, time_ratio=1.25, **given).draw().results
    lengths = {
        name: found[name].value
        for name in ("frame", "centres", "crank", "coupler", "rod", "lever", "offset")
        if name in found
    }
    rebuilt = values(
        construct.problem(
            kind, **lengths | {name: given[name] for name in ("rocker", "rod") if name in given}
        )
    )
    assert rebuilt["time_ratio"] == pytest.approx(1.25)
    assert {name: (rebuilt | lengths).get(name, size) for name, size in given.items()} == pytest.approx(given)


def test_equal_strokes():
    assert values(construct.problem("four-bar", time_ratio=1, frame=160, **ROCKER))["crank"] == pytest.approx(
        100 * math.sin(math.radians(25))
    )


def test_an_impossible_design_gives_the_range():
    assert "give a frame between" in refusal(
        construct.problem, "four-bar", time_ratio=1.25, frame=900, **ROCKER
    )


def test_the_rams_speeds():
    found = values(construct.problem("slotted-lever", centres=200, crank=100, lever=400, speed="2 rad/s"))
    assert (found["v_max_cutting"], found["v_max_return"]) == pytest.approx(
        (0.2 * 400 / 300, 0.2 * 400 / 100)
    )
    assert found["v_mean_return"] == pytest.approx(0.4 / (math.pi / 3))


def test_only_a_design_is_said_to_be_proved(example):
    titles = [
        pages_of(example(name).draw(methods=methods))[0].title
        for name, methods in (("shaper", "extremes"), ("shaper-design", None))
    ]
    assert ["proved" in title for title in titles] == [False, True]
