"""A question gets its answer, and no more."""

import csv
import json
import math

import pytest

import construct
from construct.board.marks import Line
from construct.statements.statement import Statement
from tests import generators
from tests.inspection import EXAMPLES, FOUR_BAR, faults, lettering, pages_of, refusal, values

ENGINE = {"crank": 80, "rod": 280, "angle": 40, "speed": "600 rpm ccw"}


def views(sheet):
    return [view["name"] for view in sheet.to_dict()["views"] if "detail" not in view["name"]]


@pytest.mark.parametrize(
    ("name", "find", "methods", "drawn"),
    [
        ("four-bar", ["v_C"], None, ["space", "velocity"]),
        ("four-bar", ["v_C"], "polygons", ["space", "velocity"]),
        ("four-bar", ["v_C"], "centres", ["centres", "circle"]),
        ("four-bar", ["a_C"], None, ["space", "velocity", "acceleration"]),
        ("four-bar", ["position_C"], None, ["space"]),
        ("four-bar", ["time ratio"], None, ["extremes"]),
        ("four-bar", ["least transmission angle"], None, ["transmission"]),
        ("four-bar", ["alpha_CD_max"], None, ["a-graph"]),
        ("four-bar", ["path_length_E"], None, ["paths"]),
        ("slider-crank", ["a_P", "stroke"], "klein", ["klein", "extremes"]),
        ("shaper", ["v_R"], None, ["space", "velocity"]),
        ("shaper-design", ["time_ratio"], None, ["design", "extremes"]),
        ("cam-roller", ["maximum velocity during the rise"], None, ["v-diagram"]),
        ("cam-roller", ["cam profile", "a_max_1"], None, ["displacement", "cam"]),
        ("gear-pair", ["contact ratio"], None, ["gears", "mesh"]),
    ],
)
def test_a_sheet_has_the_constructions_needed_and_no_others(example, name, find, methods, drawn):
    sheet = example(name, find=find).draw(methods=methods)
    assert views(sheet) == drawn
    assert not any(map(faults, pages_of(sheet)))
    board = sheet._contents.board
    assert [step.number for step in board.steps] == list(range(1, len(board.steps) + 1))
    assert max(step for view in board.views() for step, _ in view.marks) <= len(board.steps)


def test_kleins_circles_are_not_drawn_for_a_velocity(example):
    assert "Klein's circle" not in " ".join(
        lettering(example("slider-crank", find=["v_P"]).draw(methods="klein"))
    )


def test_the_results_are_the_chain_of_working_and_the_sheet_ends_in_the_answers():
    sheet = construct.problem("four-bar", **FOUR_BAR, find=["alpha_CD"]).draw()
    board = sheet._contents.board
    listed = [result.name for result in board.every_result() if result.symbol]
    assert listed == ["omega_AB", "v_B", "v_C", "v_CB", "omega_BC", "omega_CD", "a_tangential_CD", "alpha_CD"]
    stressed = [
        m.label for view in board.views() for _, m in view.marks if isinstance(m, Line) and m.role == "answer"
    ]
    assert stressed == ["$a^{t}_{CD}$"]
    words = lettering(sheet)
    assert words[words.index("Answers") + 1] == "Angular acceleration of CD"
    assert words.index("Answers") > words.index("Procedure")


def test_solve_prints_the_asked_values_alone(cli):
    words = ["solve", EXAMPLES / "four-bar.toml", "find=[angular velocity of link DC, Vc]"]
    assert [line.split()[0] for line in cli(*words)[1].splitlines()] == ["omega_CD", "v_C"]
    assert json.loads(cli(*words, "--json")[1])["asked"] == ["omega_CD", "v_C"]


def test_a_string_is_only_stated(example):
    sheet = example("four-bar", find="v_C").draw()
    assert "asked" not in sheet.to_dict()
    assert "acceleration" in views(sheet)


@pytest.mark.parametrize(
    ("name", "changes", "find", "words"),
    [
        ("four-bar", {"speed": None}, "v_C", "add speed"),
        ("four-bar", {"angle": None}, "a_C", "add angle"),
        ("four-bar", {"angle": None}, "I13", "add angle"),
        ("four-bar", {}, "rubbing speed at B", "add it to pins"),
        ("four-bar", {}, "moved_C", "move ="),
        ("four-bar", {}, "v_Z", "the points are"),
        ("four-bar", {}, "v_A", "is fixed"),
        ("four-bar", {}, "coriolis_C", "no block slides"),
        ("four-bar", {}, "velocity of the midpoint of BC", "along ="),
        ("four-bar", {}, "the colour of C", '"colour" is not understood'),
        ("shaper", {"lever": None, "rod": None, "ram_height": None}, "stroke", "needs lever"),
        ("cam-roller", {"speed": None}, "v_max_1", "add speed"),
        ("cam-roller", {}, "radius of curvature", "angle ="),
        ("gear-pair", {"speed": None}, "maximum velocity of sliding", "needs speed"),
        ("screw", {"lever": None}, "effort", "needs lever"),
    ],
)
def test_what_cannot_be_found_names_the_missing_datum(example, name, changes, find, words):
    assert words in refusal(example(name, **changes, find=[find]).solve)


@pytest.mark.parametrize("generator", [generators.four_bar, generators.slider_crank])
def test_a_question_fits_a4(generator):
    for statement in generators.sound(generator, 10, seed=6):
        point, link = ("C", "CD") if statement.kind.name == "four-bar" else ("P", "CP")
        questions = [([f"v_{point}", f"omega_{link}"], 1), ([f"v_{point}", f"a_{point}", f"alpha_{link}"], 2)]
        questions += [(["time_ratio"], 1)] if callable(statement.subject.methods["extremes"]) else []
        for find, most in questions:
            pages = pages_of(construct.Problem(statement.changed({"find": find})).draw(paper="A4"))
            assert len(pages) <= most, (statement.table, find)
            assert not any(map(faults, pages))


SPELLINGS = {
    "v_C": [
        "Vc",
        "v_c",
        "$v_{C}$",
        "velocity of C",
        "the linear velocity of point C",
        "speed of pin C",
        "v(C)",
    ],
    "v_CB": ["v_{CB}", "V_C/B", "velocity of C relative to B", "velocity of C with respect to B", "Vcb"],
    "a_C": ["f_C", "fc", "aC", "Acceleration of C"],
    "a_radial_CB": ["f^r_CB", "a_{C/B}^{n}", "normal acceleration of C relative to B"],
    "a_tangential_CB": ["aᵗ_CB", "tangential component of the acceleration of C w.r.t. B"],
    "omega_CD": [
        "ω₄",
        "w4",
        "\\omega_{DC}",
        "ω_CD",
        "angular velocity of link 4",
        "angular speed of the rocker",
    ],
    "alpha_CD": ["α₄", "angular acceleration of link CD", "alpha_DC"],
    "omega_BC": ["angular velocity of the coupler", "omega_BE", "angular velocity of link BCE"],
    "v_E": ["velocity of the mid-point of BC", "velocity of the middle of the coupler"],
    "v_C_x": ["horizontal component of the velocity of C", "vCx"],
    "rubbing_C": ["rubbing velocity at pin C", "velocity of rubbing at C"],
    "I13": ["i13", "I₁₃", "I_31"],
    "time_ratio": ["Time ratio", "the time ratio"],
}


@pytest.mark.parametrize(
    ("name", "typed"), [(name, each) for name, all_ in SPELLINGS.items() for each in all_]
)
def test_one_vocabulary_serves_find_and_the_checker(name, typed):
    table = FOUR_BAR | {"points": {"E": {"on": "BC", "along": "50%"}}, "pins": {"C": 20}}
    results = construct.problem("four-bar", **table, find=[typed]).solve()
    assert results.asked == [name]
    value, unit, _ = results[name]
    answer = value if isinstance(value, list) else f"{value:+} {unit}"
    assert construct.problem("four-bar", **table).check({typed: answer}, tolerance="1%").ok


@pytest.mark.parametrize(
    ("name", "typed", "asked"),
    [
        (
            "four-bar",
            "angular velocity and acceleration of links BC and CD",
            "omega_BC omega_CD alpha_BC alpha_CD",
        ),
        ("four-bar", "linear and angular velocities of C and angle of BC", None),
        ("four-bar", "velocity of C and angular velocity of CD", "v_C omega_CD"),
        ("four-bar", "magnitude and direction of the velocity of the centre of mass E", "v_E"),
        ("four-bar", "velocity of the centre of mass of BC", None),
        ("four-bar", "velocity of point E on the coupler", "v_E"),
        ("four-bar", "Grashof condition", "grashof"),
        ("four-bar", "the inversions", "inversion_1 inversion_2 inversion_3 inversion_4"),
        ("shaper", "ratio of the time of the cutting stroke to that of the return stroke", "time_ratio"),
        ("shaper", "ratio of the time of return to the time of cutting", None),
        ("shaper", "length of stroke", "stroke"),
        ("shaper-design", "distance between the fixed centres", "centres"),
        ("shaper-design", "length of AP", "lever"),
        (
            "cam-roller",
            "maximum velocity and acceleration during ascent and descent",
            "v_max_1 v_max_3 a_max_1 a_max_3",
        ),
        ("cam-roller", "maximum velocity of the follower", "v_max_1 v_max_3"),
        ("gear-pair", "addendum of the pinion and the wheel", "addendum_pinion addendum_gear"),
        ("gear-pair", "length of the arc of contact", "arc_of_contact"),
        ("gear-train", "speed and direction of the arm", "n_arm"),
    ],
)
def test_a_question_in_its_own_words_is_understood_or_refused_but_never_guessed(example, name, typed, asked):
    problem = example(name, find=[typed])
    if asked:
        assert problem.solve().asked == asked.split()
    else:
        assert "cannot be" in refusal(problem.solve)


def test_a_drawing_that_is_asked_for_is_said_to_be_on_the_sheet(example):
    assert repr(example("cam-roller", find=["profile of the cam"]).solve()).split()[:4] == [
        "Cam",
        "profile",
        "is",
        "on",
    ]


def test_relative_vectors_and_components_are_their_own_results():
    find = ["v_BC", "v_CB", "a_C_x", "a_C_y", "v_B_y"]
    results = construct.problem("four-bar", **FOUR_BAR, find=find).solve()
    assert (results["v_BC"].direction - results["v_CB"].direction) % 360 == pytest.approx(180)
    assert math.hypot(results["a_C_x"].value, results["a_C_y"].value) == pytest.approx(results["a_C"].value)
    assert results["v_B_y"].value == pytest.approx(-0.03 * 100 * math.pi / 30 * math.cos(math.radians(60)))


@pytest.mark.parametrize(("speed", "first"), [("600 rpm ccw", 75.135587), ("600 rpm cw", 284.864413)])
def test_the_piston_is_fastest_where_its_acceleration_is_nought(speed, first):
    find = [
        "crank angle for the maximum velocity of the piston",
        "crank angle at which the acceleration is zero",
    ]
    results = construct.problem("slider-crank", **ENGINE | {"speed": speed}, find=find).solve()
    assert results.asked == ["v_P_max_at", "a_P_zero_at"]
    assert [results[name].value for name in results.asked] == pytest.approx([first, first], abs=1e-4)


def test_the_greatest_acceleration_in_words_is_the_greatest_in_size():
    results = construct.problem("slider-crank", **ENGINE, find=["maximum acceleration of the piston"]).solve()
    assert results[results.asked[0]].value == pytest.approx(-((20 * math.pi) ** 2) * 0.08 * (1 + 80 / 280))


@pytest.mark.parametrize("angle", [5, 40, 90, 150, 260])
def test_no_point_of_a_link_is_slower_than_its_slowest(angle):
    points = {f"G{n}": {"on": "CP", "along": f"{5 * n}%"} for n in range(1, 20)}
    table = ENGINE | {"angle": angle}
    along = values(construct.problem("slider-crank", **table, points=points), methods="velocity")
    speeds = [along[f"v_{name}"] for name in ("C", *points, "P")]
    found = values(construct.problem("slider-crank", **table, find=["slowest_CP", "slowest_PC"]))
    assert 0.99 * min(speeds) < found["v_slowest_CP"] <= min(speeds) * (1 + 1e-9)
    if max(speeds) > 1.01 * min(speeds):
        assert found["slowest_CP"] + found["slowest_PC"] == pytest.approx(280)
        assert found["slowest_CP"] == pytest.approx(14 * speeds.index(min(speeds)), abs=14)


def test_several_plots(example):
    found = values(example("four-bar", plot=["C", "BC", "E"]), methods="motion")
    assert {"v_C_max", "omega_BC_max", "a_E_min"} <= found.keys()
    assert "omega_BC_max" in values(example("four-bar", plot=["B", "C"]), methods="motion")


@pytest.mark.parametrize(
    ("positions", "angles"), [(12, range(60, -300, -30)), ([20, "30 deg cw from +y"], [20, 60])]
)
def test_the_polygons_in_several_positions_are_those_of_each_alone(positions, angles):
    problem = construct.problem("four-bar", **FOUR_BAR, positions=positions)
    found, sheet = values(problem), problem.draw()
    for number, angle in enumerate(angles, 1):
        alone = values(construct.problem("four-bar", **FOUR_BAR | {"angle": angle}), methods="polygons")
        assert [found[f"{name}_{number}"] for name in ("v_C", "alpha_CD")] == pytest.approx(
            [alone["v_C"], alone["alpha_CD"]]
        )
    assert [faults(page) for page in pages_of(sheet)] == [[]]


def test_a_problem_set_states_its_question(cli, tmp_path):
    (tmp_path / "set.toml").write_text(
        'kind = "slider-crank"\ncrank = 5\nrod = "20 cm"\nunits = "cm"\nangle = 30\nspeed = "100 rpm cw"\n'
        'question = "A crank of {crank} stands at {angle}, and turns at {speed}. It costs $5."\n'
        'find = ["velocity of the piston"]\nvary = { crank = [4] }\n'
    )
    assert cli("set", "set.toml", "-n", 1, "-o", "out")[0] == 0
    assert next(csv.reader((tmp_path / "out/key.csv").read_text("utf-8-sig").splitlines())) == [
        "variant",
        "crank",
        "v_P",
    ]
    words = " ".join(
        lettering(construct.load(tmp_path / "out/problems/variant-1.toml").draw(only="question"))
    )
    assert "A crank of 4 cm stands at 30°, and turns at 100 rpm clockwise. It costs $5." in words
    assert "Find velocity of P" in words
    assert "Answers" not in words
    assert "no key of this problem" in refusal(construct.problem, "four-bar", **FOUR_BAR, question="{bore}")


@pytest.mark.parametrize(
    ("kind", "key", "words"),
    [
        ("four-bar", "force", 'given by "loads"'),
        ("slider-crank", "piston_mass", 'given by "masses"'),
        ("slider-crank", "displacement", 'given by "when"'),
        ("linkage", "coupler", 'given by "links"'),
        ("slotted-lever", "coupler", 'given by "rod"'),
        ("cam", "coupler", "the keys here are follower"),
        ("four-bar", "crank_length", 'given by "crank"'),
        ("four-bar", "crnak", 'did you mean "crank"'),
    ],
)
def test_suggestions_go_by_meaning(kind, key, words):
    assert words in refusal(Statement.of, {"kind": kind, key: 1})


def test_a_list_where_one_value_belongs():
    assert "takes one value" in refusal(construct.problem, "four-bar", **FOUR_BAR | {"crank": [30, 40]})
    assert "positions = [" in refusal(construct.problem, "four-bar", **FOUR_BAR | {"angle": [30, 40]})


def test_an_answer_that_is_all_arithmetic_still_has_a_figure():
    asked = construct.problem(
        "steering", gear="davis", wheelbase=2800, pivots=1350, find=["arm_angle_correct"]
    )
    assert len(asked.draw().to_dict()["views"]) == 1


@pytest.mark.parametrize("angle", [40, 60, 75, 110])
def test_a_vector_that_is_asked_for_carries_its_value(angle):
    sheet = construct.problem("four-bar", **FOUR_BAR | {"angle": angle}, find=["v_C"]).draw()
    label = [item for item in pages_of(sheet)[0].items if item.name == "v_C label"]
    assert len(label) == 1  # with no leader
    assert "m/s" in label[0].markup
