import math
from itertools import product

import numpy as np
import pytest

import construct
from construct.problems.formula import parse_formula
from construct.problems.quantities import EXAMPLE_UNITS, quantity
from tests.inspection import FOUR_BAR, refusal, values

RPM, DEG = math.pi / 30, math.pi / 180
TYPED = {
    **dict.fromkeys(["100 rpm", "100 r.p.m.", "100 rev/min", "100RPM", "100 revs per minute"], 100 * RPM),
    **dict.fromkeys(["10 rad/sec", "10 radians per second", "10 rad s^-1", "10\u00a0rad/s"], 10),
    **dict.fromkeys(["20.5°", "20.5º", "20.5 degrees", "20°30'", "20° 30′ 0″"], 20.5 * DEG),
    **dict.fromkeys(["3 m/s²", "3 m/s^2", "3 m/s2", "3 m/s/s", "3 m s⁻²"], 3),
    **dict.fromkeys(['2.5"', "2 1/2 in", "2½ inches", "2-1/2 in.", "6,35 cm", "0,0635 m"], 63.5),
    **dict.fromkeys(["1 rpm cw", "1 rpm clockwise", "1 rpm (C.W.)", "−1 rpm"], -RPM),
    **dict.fromkeys(["1 rpm anticlockwise", "1 rpm counter-clockwise", "1 rpm, anti clockwise"], RPM),
    **dict.fromkeys(["60⁰", "60 ⁰", "60ᵒ", "60o", "60˚", "59⁰60'", "６０°"], 60 * DEG),
    **dict.fromkeys(["10² rad/s", "1×10² rad s⁻¹", "1000 x 10⁻¹ rad/s"], 100),
    **dict.fromkeys(["2⅓ mm", "2¹⁄₃ mm"], 7 / 3),
    **{
        "10⁰": 10 * DEG,
        "10⁻³ m": 1,
        "1.5 rad": 1.5,
        "10 ft/s": 3.048,
        "1,250.5 mm": 1250.5,
        "1 250 mm": 1250,
        "8 kN": 8000,
        "3 N·m": 3,
        "1e2 mm": 100,
    },
}


@pytest.mark.parametrize("typed", TYPED)
def test_units_and_words(typed):
    assert quantity(typed, *EXAMPLE_UNITS, words=("cw", "ccw")).signed == pytest.approx(TYPED[typed])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"frame": "1,250 mm"}, "could mean 1250 or 1.250"),
        ({"speed": 100}, "needs its unit"),
        ({"speed": "-100 rpm cw"}, "both a minus sign"),
        ({"crank": "30 rpm"}, "unit that does not fit"),
        ({"crank": float("nan")}, "out of range"),
        ({"crank": 0}, "no length"),
        ({"acceleration": "5 rad/s2"}, "add increasing, decreasing"),
        ({"cuopler": 3}, 'did you mean "coupler"'),
        ({"format": 2}, "newer than this release"),
    ],
)
def test_refusals_name_the_cause(changes, words):
    assert words in refusal(construct.problem, "four-bar", **FOUR_BAR | changes)


def test_the_sense_of_an_acceleration():
    for word, alpha in (("increasing", -5), ("decreasing", 5), ("cw", -5), ("ccw", 5)):
        assert (
            values(construct.problem("four-bar", **FOUR_BAR, acceleration=f"5 rad/s2 {word}"))["alpha_AB"]
            == alpha
        )


def test_textbook_words():
    clean = construct.problem("slider-crank", crank=50, rod=200, angle=30, speed="9 rpm")
    worded = construct.problem(
        "Slider Crank", **{"Stroke": 100, "connecting rod": 200, "angle": 30, "speed": "9 rpm"}
    )
    assert values(worded, methods=["Klien", "centers"]) == values(clean, methods=["klein", "centres"])
    motion = [{"rise": 9, "over": 90, "law": "shm"}, {"fall": 9, "over": 90, "law": "uniform acceleration"}]
    clean = values(construct.problem("cam", follower="knife-edge", base_radius=40, motion=motion))
    for up, down in (("lift", "descent"), ("ascent", "return"), ("Outstroke", "Return")):
        motion = [{up: 9, "over": 90, "law": "Simple Harmonic"}, {down: 9, "over": 90, "law": "parabolic"}]
        assert (
            values(construct.problem("cam", follower="Knife edge", motion=motion, **{"least radius": 40}))
            == clean
        )


def test_no_raised_or_lowered_character_becomes_a_digit():
    lookalikes = [c for c in map(chr, range(0x3400)) if c.isdigit() and not c.isdecimal() and c != "⁰"]
    assert {"²", "₄", "①"} <= set(lookalikes)
    for character, form in product(lookalikes, ("6{} mm", "{}6 mm", "6.{} mm", "1e{} mm", "6{}")):
        assert "not a plain digit" in refusal(quantity, form.format(character), "", "length")


def test_a_raised_number_in_a_function_is_one_power():
    assert parse_formula("x¹² + 2x⁻¹")(np.array([2.0])) == pytest.approx(4097)


@pytest.mark.parametrize(
    ("typed", "dimension", "value"),
    [
        ("12 kg", "mass", 12),
        ("12 kg", "force", 117.6798),
        ("500 grams", "mass", 0.5),
        ("2 lbs", "mass", 0.90718474),
        ("6.5 tonnes", "mass", 6500),
        ("0.012 kg-m²", "inertia", 0.012),
        ("1 lb ft^2", "inertia", 0.04214011),
        ("0.35 N/mm²", "pressure", 350_000),
        ("700 kN/m2", "pressure", 700_000),
        ("6 bar", "pressure", 600_000),
        ("100 psi", "pressure", 689_475.7),
        ("100 lb/in2", "pressure", 689_475.7),
        ("7 kg/cm2", "pressure", 686_465.5),
        ("7200 kg/m³", "density", 7200),
        ("56 kN-m", "energy", 56_000),
    ],
)
def test_the_units_of_dynamics(typed, dimension, value):
    assert quantity(typed, dimension).value == pytest.approx(value)
