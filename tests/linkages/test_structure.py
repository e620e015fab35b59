import re

import pytest

import construct
from construct.problems.reading import parse
from tests.inspection import refusal, values

FIXED = {"A": [0, 0], "D": [120, 0]}
LINKS = {"AB": 30, "BC": 120, "CD": 60}
DRIVER = {"link": "AB", "angle": 60, "speed": "100 rpm cw"}


@pytest.mark.parametrize(
    ("links", "words"),
    [
        (LINKS | {"CE": 40}, "loose .* CE can move .* nothing holds E"),
        (LINKS | {"BD": 100}, "over-constrained .*BD"),
        (LINKS | {"EF": 40}, "EF is not joined"),
        (LINKS | {"AD": 100}, "fixed 120 mm apart"),
    ],
)
def test_faulty_descriptions_name_the_link(links, words):
    assert re.search(words, refusal(construct.problem, "linkage", fixed=FIXED, links=links, driver=DRIVER))


def test_with_no_near_it_says_which_assembly_and_how_to_pick_another():
    results = construct.problem("linkage", fixed=FIXED, links=LINKS, driver=DRIVER).solve()
    assert results["omega_CD"].value == pytest.approx(-4.043224)
    assert "C at (130, 59.1)" in results.warnings[0]
    near = parse(re.search(r"near = \{.*\}", results.warnings[0])[0])
    other = construct.problem("linkage", fixed=FIXED, links=LINKS, driver=DRIVER, **near).solve()
    assert (other["I34"].value[1] < 0, other.warnings) == (True, [])


@pytest.mark.parametrize(
    ("chain", "counts"),
    [
        ({"fixed": "A C", "links": ["AB", "BC"]}, [3, 3, 0, 0]),
        ({"fixed": "A E", "links": ["AB", "BC", "CD", "DE"]}, [5, 5, 0, 2]),
        ({"fixed": "A D", "links": ["AB", "BC", "CD", "CE"], "sliders": [{"point": "E"}]}, [6, 7, 0, 1]),
        ({"fixed": "A B", "links": ["A", "BC"], "higher_pairs": [["A", "BC"]]}, [3, 2, 1, 1]),
    ],
)
def test_kutzbach(chain, counts):
    sheet = construct.problem("chain", **chain).draw()
    assert [
        sheet.results[name].value for name in ("links", "lower_pairs", "higher_pairs", "mobility")
    ] == counts


def test_redundant_links_and_idle_freedoms(example):
    for name, words, count in (("double-parallelogram", "redundant", 0), ("chain", "idle freedom", 2)):
        results = example(name).solve()
        assert (results["mobility"].value, results["effective_mobility"].value) == (count, 1)
        assert words in results.warnings[0]


def test_grashof(example):
    found = values(example("four-bar-inversions"))
    assert [found[f"inversion_{n}"] for n in (1, 2, 3, 4)] == [
        "crank-rocker",
        "double crank",
        "rocker-crank",
        "double rocker",
    ]
    ranges = values(example("four-bar-ranges"))
    assert [ranges[name] for name in ("crank_rocker_from", "crank_rocker_to", "double_crank_to")] == [
        200,
        400,
        100,
    ]
    right_angled = values(construct.problem("four-bar", frame=40, crank=10, coupler=30, rocker=40))
    assert right_angled["transmission_angle_max"] == pytest.approx(90)
