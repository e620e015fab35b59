"""A sheet's data are what was given, and what was asked for comes with its working."""

import pytest

import construct

PLANETS = {
    "gears": {"S": 16, "P": {"teeth": "?", "carrier": "C", "count": 3}, "E": {"teeth": 64, "internal": True}},
    "meshes": [["S", "P"], ["P", "E"]],
    "speeds": {"S": "600 rpm cw", "E": "fixed"},
}
FALL = {"fall": 50, "over": 90, "law": "uniform acceleration", "accelerating": 0.4}
SCREW = {"pitch": 12, "outer_diameter": 50, "starts": 2, "friction": 0.13, "load": "25 kN"}
SWIVEL = {
    "fixed": {"O": [0, 0], "Q": [300, 0]},
    "driver": {"link": "OA", "angle": 120, "speed": "300 rpm cw"},
}


def written(tmp_path, kind, data):
    """The sheet's data, and the rest of its text."""
    text = construct.problem(kind, **data).draw().save(tmp_path / "a.md")[0].read_text("utf-8")
    _, given, *rest = text.replace("\u00a0", " ").split("\n## ")
    return given, " ".join(rest)


@pytest.mark.parametrize(
    ("kind", "data", "answer"),
    [
        ("gear-pair", {"teeth": [30, 30], "module": 12, "contact_ratio": 1.75}, "12.81 mm"),
        ("gear-pair", {"teeth": ["min", "rack"]}, "are 18"),
        ("gear-pair", {"teeth": "min", "ratio": 3, "module": 4}, "14.98 pinion teeth"),
        ("gear-pair", {"ratio": 3, "module": 5, "centre_distance": 220}, "66"),
        (
            "tangent-cam",
            {"base_radius": 25, "roller_radius": 10, "nose_radius": 5, "nose_distance": 35},
            "55.15°",
        ),
    ],
)
def test_an_unknown_is_worked_out_and_is_not_among_the_data(tmp_path, kind, data, answer):
    given, rest = written(tmp_path, kind, data)
    assert (answer in given, answer in rest) == (False, True)


@pytest.mark.parametrize(
    ("kind", "data", "words"),
    [
        ("gear-pair", {"teeth": [20, 40], "module": 5, "speed": "1.2 m/s"}, "1.2 m/s"),
        ("gear-train", PLANETS | {"torques": {"S": "5 kW"}, "output": "C"}, "5 kW/62.83 rad/s = 79.58"),
        ("screw", SCREW, "50 mm − pitch/2 = 44 mm"),
        (
            "cam",
            {
                "base_radius": 40,
                "follower": "knife-edge",
                "motion": [{"rise": 50, "over": 120, "law": "shm"}, FALL],
            },
            "40%",
        ),
    ],
)
def test_data_are_stated_as_they_were_given(tmp_path, kind, data, words):
    assert words in written(tmp_path, kind, data)[0]


def test_planets_are_advised_only_in_numbers_that_have_room():
    # Their centres are 20 modules out and their tips 13 in radius: 20 sin 45° is more, 20 sin 36° less.
    (warning,) = construct.problem("gear-train", **PLANETS).solve().warnings
    assert warning.endswith("Use 2 or 4.")


def test_advice_on_what_to_type_stays_off_the_sheet(tmp_path):
    data = SWIVEL | {"links": {"OA": 100, "AB": 350, "QB": 200}}
    assert "near =" in construct.problem("linkage", **data).solve().warnings[0]
    rest = written(tmp_path, "linkage", data)[1]
    assert ("assembled in 2 ways" in rest, "near =" in rest) == (True, False)


def test_a_block_off_the_end_of_its_link_is_no_second_assembly():
    data = SWIVEL | {"links": {"OA": 100, "AE": 500}, "sliders": [{"point": "Q", "on": "AE"}]}
    assert construct.problem("linkage", **data).solve().warnings == []


def test_a_lever_with_no_ram_height_names_that_key_off_the_sheet(tmp_path):
    data = {"centres": 260, "crank": 95, "lever": 470, "rod": 150}
    assert "ram_height" in construct.problem("slotted-lever", **data).solve().warnings[0]
    rest = written(tmp_path, "slotted-lever", data)[1]
    assert ("taken 454 mm above" in rest, "Give ram" in rest) == (True, False)


def test_a_racks_addendum_is_found_by_the_racks_own_rule(tmp_path):
    data = {"teeth": [24, "rack"], "module": 5, "contact_ratio": 1.8}
    assert "the rack's is its addendum/sin" in written(tmp_path, "gear-pair", data)[1]
