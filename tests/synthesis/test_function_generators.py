"""Each design is asked to recover a linkage whose positions were worked out beforehand."""

import math
import random
from functools import partial

import numpy as np
import pytest

import construct
from tests.inspection import refusal, values
from tests.synthesis.bars import LINKS, angle_of, arm, crank_rocker, pins, slip_named

generator = partial(construct.problem, "function-generator")


def rocker_angles(lengths, inputs):
    return [angle_of(pins(lengths, angle)[1] - lengths[0]) for angle in inputs]


def slider_places(crank, rod, offset, inputs):
    return [b.real + math.sqrt(rod**2 - (b.imag - offset) ** 2) for b in (arm(crank, a) for a in inputs)]


def moves(settings):
    return [each - settings[0] for each in settings[1:]]


@pytest.mark.parametrize("by", ["inversion", "poles"])
@pytest.mark.parametrize("seed", range(5))
def test_a_compass_recovers_a_four_bar(by, seed):
    rng = random.Random(seed)
    frame, crank, coupler, rocker = lengths = crank_rocker(rng)
    inputs = [rng.uniform(30, 60), rng.uniform(80, 110), rng.uniform(130, 170)][:: rng.choice([1, -1])]
    outputs = rocker_angles(lengths, inputs)
    turns = {"input_turns": moves(inputs), "output_turns": moves(outputs)}
    for data in (
        turns | {"crank": crank, "input": inputs[0]},
        turns | {"rocker": rocker, "output": outputs[0]},
        {"input": inputs, "output": outputs},
        {"input": inputs[:2], "output": outputs[:2], "crank": crank},
        {"input": inputs[:2], "output": outputs[:2], "crank": crank, "coupler": coupler},
    ):
        found = values(generator(by=by, frame=frame, **data))
        assert [found[link] for link in LINKS] == pytest.approx(lengths), data
        assert (found["crank_angle"], found["rocker_angle"]) == pytest.approx((inputs[0], outputs[0]))
        assert (found["branch_defect"], found["order_defect"]) == (False, False)


@pytest.mark.parametrize("by", ["inversion", "poles"])
@pytest.mark.parametrize("offset", [-15, 0, 20])
def test_a_compass_recovers_a_slider_crank(by, offset):
    inputs = [140, 95, 35]
    places = slider_places(40, 130, offset, inputs)
    for data in (
        {"input_turns": moves(inputs), "slider": places, "offset": offset},
        {"input": inputs, "slider_moves": moves(places), "crank": 40},
        {"input": inputs[:2], "slider": places[:2], "offset": offset},
        {"input": inputs[:2], "slider_moves": moves(places[:2]), "crank": 40, "offset": offset},
        {"input": inputs, "slider": places, "by": "freudenstein"},
    ):
        found = values(generator(**{"by": by} | data))
        assert [found[name] for name in ("crank", "rod", "offset")] == pytest.approx(
            [40, 130, offset], abs=1e-6
        )


def test_a_relative_pole_is_where_half_angles_meet():
    found = values(generator(by="poles", frame=100, input_turns="90 deg cw", output_turns="60 deg ccw"))
    # Lines at 45° from A and at −30° from D.
    assert found["pole_12"] == pytest.approx([100 / (1 + 3**0.5)] * 2)


@pytest.mark.parametrize("output", [{"output_turns": [-30, -50]}, {"slider_moves": [180, 300]}])
def test_free_choices_give_a_linkage_that_works(output):
    results = generator(input_turns=[-40, -110], **output).solve()
    found = {name: answer.value for name, answer in results.items()}
    inputs = [found["crank_angle"] + turn for turn in (0, -40, -110)]
    if "rod" in found:
        reached = slider_places(found["crank"], found["rod"], found["offset"], inputs)
    else:
        reached = rocker_angles([found[link] for link in LINKS], inputs)
    assert moves(reached) == pytest.approx(*output.values())
    assert "leave a choice" in results.warnings[0]


@pytest.mark.parametrize("count", [4, 5])
@pytest.mark.parametrize("seed", range(6))
def test_four_and_five_positions_recover_a_linkage(count, seed):
    rng = random.Random(seed)
    lengths, inputs = crank_rocker(rng), [20 + 35 * n + rng.uniform(0, 15) for n in range(count)]
    for wanted, names, data in (
        (lengths, LINKS, {"frame": lengths[0], "output_turns": moves(rocker_angles(lengths, inputs))}),
        (
            (35, 110, 15),
            ("crank", "rod", "offset"),
            {"slider_moves": moves(slider_places(35, 110, 15, inputs))},
        ),
    ):
        designs = []
        for number in (1, 2, 3):
            try:
                found = values(generator(input=inputs, solution=number, **data))
            except construct.InputError:
                break
            designs.append([found[name] for name in names])
        assert pytest.approx(wanted, rel=1e-5) in designs


def test_five_precision_points_leave_less_error_than_four(example):
    errors = [values(example("function-five-points", precision=n))["error_max"] for n in (4, 5)]
    assert errors[1] < errors[0]
    found = values(example("function-five-points"))
    xs = [2.5 - 1.5 * math.cos(math.radians(18 + 36 * n)) for n in range(5)]
    inputs = [found["crank_angle"] - 30 * (x - xs[0]) for x in xs]
    reached = rocker_angles([found[link] for link in LINKS], inputs)
    assert moves(reached) == pytest.approx([-60 / 7 * (x**1.5 - xs[0] ** 1.5) for x in xs[1:]])


def test_least_squares_leave_a_residue_square_to_the_equations():
    inputs = np.array([40, 60, 80, 100, 120, 140])
    outputs = np.round(rocker_angles((100, 35, 105, 75), inputs))
    found = values(generator(input=inputs.tolist(), output=outputs.tolist()))
    theta, psi = np.radians(inputs), np.radians(outputs)
    rows = np.array([np.cos(psi), -np.cos(theta), np.ones(6)])
    assert rows @ ([found[f"K{n}"] for n in (1, 2, 3)] @ rows - np.cos(theta - psi)) == pytest.approx(
        0, abs=1e-12
    )
    reached = rocker_angles([found[link] for link in LINKS], inputs)
    assert found["error_max"] == pytest.approx(np.abs(reached - outputs).max())


def test_one_link_sizes_a_linkage_whose_angles_are_all_given():
    inputs = [50, 90, 140]
    found = values(generator(input=inputs, output=rocker_angles((200, 70, 210, 150), inputs), crank=70))
    assert [found[link] for link in LINKS] == pytest.approx([200, 70, 210, 150])


def test_defects():
    lengths = (100, 35, 105, 75)

    def defects(inputs, sides):
        outputs = [angle_of(pins(lengths, a, side)[1] - 100) for a, side in zip(inputs, sides, strict=True)]
        found = values(generator(input=inputs, output=outputs))
        return found["branch_defect"], found["order_defect"]

    assert defects([40, 80, 130], [1, 1, -1]) == (True, False)
    assert defects([40, 130, 80], [1, 1, 1]) == (False, True)
    assert defects([330, 20, 80], [1, 1, 1]) == (False, False)


def test_an_error_that_ends_at_a_limit_position_is_plotted():
    data = {"function": "log(x)", "x": [1, 3], "input": [150, 240], "slider": [150, 240], "crank": 40}
    assert values(generator(**data))["branch_defect"]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ({"output_turns": [20]}, "as many of each"),
        ({"output_turns": [30, 70], "by": "poles"}, "at infinity"),
        ({"output_turns": [20, 40], "crank": 30, "rocker": 50}, "only one length"),
        ({"output_turns": [20, 40], "offset": 5}, "for a slider"),
        ({"output_turns": [20, 40], "by": "freudenstein"}, "where both links start"),
        ({"output_turns": [20, 40], "solution": 2}, "four or five"),
        ({"slider_moves": [20, 40], "frame": 90}, "cannot both"),
        ({"output": [10, 20, 30], "output_turns": [5, 9]}, "position 1 only"),
    ],
)
def test_refusals(data, words):
    assert words in refusal(generator, input_turns=[30, 70], **data)


def test_asking_in_words(example):
    find = ["lengths of the links", "length of the output link", "branch defect"]
    asked = example("function-by-inversion", find=find).solve().to_dict()["asked"]
    assert set(asked) == {*LINKS, "branch_defect"}


@pytest.mark.parametrize(
    ("by", "slip"), [("inversion", "inversion-with-rotation"), ("poles", "whole-angle-at-pole")]
)
def test_classic_slips_are_named(example, by, slip):
    assert (
        slip_named(example("function-by-inversion", by=by), slip, "coupler", "rocker", "rocker_angle") == slip
    )
