import pytest

import construct
from benchmarks import fairness
from construct.board.hand import Hand
from construct.checking.answers import slips
from construct.checking.answers.hands import Nudged
from construct.checking.answers.reading import written
from construct.sheet.primitives import Ring
from tests.inspection import CASES, FOUR_BAR, SAMPLED, faults, pages_of, refusal

PENCIL = {
    "v_P": "15.6 m/s",
    "a_P": "2880 m/s2",
    "omega_AP": "30.85 rad/s",
    "alpha_AP": "2057 rad/s2",
    "scales": {"space": "1:10"},
}


def four_bar(**changes):
    return construct.problem("four-bar", **FOUR_BAR | changes)


def answers_of(problem, *names):
    results = problem._statement.construct().results()
    return {name: written(results[name]) for name in names}


def test_a_real_pencil_drawing_passes_and_fifteen_percent_off_fails():
    problem = construct.load(CASES / "classic-klein.toml")
    assert problem.check(PENCIL).ok
    assert not any(problem.check(PENCIL | {"v_P": f"{15 * factor} m/s"}).ok for factor in (0.85, 1.15))


def test_bands_follow_the_drawing():
    def share(name, **scales):
        answer = (
            four_bar().check(answers_of(four_bar(), name) | {"scales": scales}).to_dict()["answers"][name]
        )
        return answer["tolerance"] / abs(answer["exact"])

    assert share("v_CB") > share("v_C") > share("v_B")
    assert share("v_C", velocity="1 cm = 0.2 m/s") > 1.5 * share("v_C", velocity="1 cm = 0.02 m/s")
    plain = four_bar().check({"v_C": "0.25 m/s"}, tolerance="2%").to_dict()["answers"]["v_C"]
    assert (plain["ok"], plain["tolerance"]) == (False, pytest.approx(0.02 * 0.2425934))


def test_ruler_readings_and_other_kinds_of_answer():
    given = {
        "dc": "49 mm",
        "b'c'": "4.8 cm",
        "I13": [170, 296],
        "grashof": "Crank rocker",
        "v_C": "0.8 ft/s at 350 deg",
        "omega_DC": "38.5 rpm cw",
    }
    report = four_bar().check(
        given | {"scales": {"velocity": "1 cm = 0.05 m/s", "acceleration": "1 cm = 0.5 m/s2"}}
    )
    assert report.ok
    assert report.to_dict()["answers"]["dc"]["exact"] == pytest.approx(48.519, abs=1e-3)
    assert 'did you mean "v_C"' in refusal(four_bar().check, {"v_C_": "1 m/s"})


MOTION = ("v_C", "omega_CD", "a_C", "alpha_BC", "alpha_CD")


@pytest.mark.parametrize(
    ("mistaken", "slip", "words"),
    [
        ({"speed": "100 rad/s cw"}, "rpm-as-rad/s", "draw ab"),
        ({"speed": "100 rpm ccw"}, "wrong-sense", "draw ab"),
        ({"branch": "crossed"}, "other-branch", "Mark C"),
        ({"angle": 240}, "other-dead-centre", "Set off AB"),
    ],
)
def test_slips_made_by_solving_another_problem(mistaken, slip, words):
    report = four_bar().check(answers_of(four_bar(**mistaken), *MOTION)).to_dict()
    hints = [answer["hint"] for answer in report["answers"].values() if not answer["ok"]]
    assert report["slip"]["name"] == slip
    assert words in hints[0]
    assert all(hint.startswith("Follow-through") for hint in hints[1:])


def test_more_slips(example):
    def named(problem, answers):
        return problem.check(answers).to_dict()["slip"]["name"]

    assert (
        named(four_bar(acceleration="90 rad/s2 cw"), answers_of(four_bar(), *MOTION))
        == "no-crank-acceleration"
    )
    assert named(four_bar(), {"v_C": "242 m/s"}) == "wrong-scale"
    assert named(example("shaper"), {"time_ratio": 0.585}) == "time-ratio-inverted"
    assert named(example("four-bar"), {"rubbing_C": "0.114 m/s"}) == "diameter-for-radius"
    mirrored = example("four-bar", points={"E": {"on": "BC", "distances": [85, 70], "side": "right"}})
    assert named(example("four-bar"), answers_of(mirrored, "v_C", "v_E", "a_E")) == "mirrored-image"
    turned = example("cam-knife-edge", speed="100 rpm ccw")
    assert (
        named(example("cam-knife-edge"), answers_of(turned, "pressure_angle_max", "station_3"))
        == "stations-with-rotation"
    )
    assert (
        named(construct.load(CASES / "gear-sliding.toml"), {"sliding_engagement": "0.84 m/s"})
        == "sliding-from-whole-path"
    )


@pytest.mark.parametrize(
    ("share", "slip"), [(0, "coriolis-left-out"), (-1, "coriolis-reversed"), (0.5, "coriolis-halved")]
)
def test_coriolis_slips(share, slip):
    """The lever's tangential acceleration is out by just the Coriolis component that was lost."""
    arm = abs(300j + 120 * 1j ** (40 / 90)) / 1000
    alpha = 8.156526 + (1 - share) * 3.14442 / arm
    report = construct.load(CASES / "linkage-shaper.toml").check(
        {"omega_AP": "2.35 rad/s cw", "alpha_AP": f"{alpha:+} rad/s2"}
    )
    assert report.to_dict()["slip"]["name"] == slip
    assert "square to the slot" in report.to_dict()["answers"]["alpha_AP"]["hint"]


def test_follow_through_with_no_slip_and_no_guess():
    report = (
        four_bar().check({"v_C": "0.30 m/s", "omega_CD": "5 rad/s cw", "omega_BC": "1.4 rad/s ccw"}).to_dict()
    )
    assert report["slip"] is None
    assert [answer["follow_through"] for answer in report["answers"].values()] == [False, True, False]
    assert report["answers"]["v_C"]["hint"].startswith("It is 24% too large")


@pytest.mark.parametrize(
    "path",
    [p for p in SAMPLED if not p.stem.startswith("teaching")],
    ids=lambda path: path.stem,
)
def test_every_kind_passes_its_own_answers(path):
    problem = construct.load(path)
    names = [
        name
        for name, result in problem._statement.construct().results().items()
        if result.symbol or result.series
    ]
    report = problem.check(answers_of(problem, *names[:6]))
    assert report.ok, report


@pytest.mark.parametrize(
    ("name", "changes", "asked"),
    [("twelve-positions", {"positions": 3}, ["v_C_1", "a_C_3"]), ("cam-roller", {}, ["pressure_angle_max"])],
)
def test_keeping_pieces_between_reruns_changes_no_band(example, monkeypatch, name, changes, asked):
    answers = answers_of(example(name, **changes), *asked)
    kept = example(name, **changes).check(answers).to_dict()
    monkeypatch.setattr(Nudged, "separately", Hand.separately)
    assert example(name, **changes).check(answers).to_dict() == kept


def test_the_marked_sheet():
    (page,) = pages_of(four_bar().check(answers_of(four_bar(branch="crossed"), *MOTION)).draw())
    assert faults(page) == []
    assert any(item.pen == "student" for item in page.items)
    assert any(isinstance(item, Ring) and item.pen == "band" for item in page.items)


@pytest.mark.parametrize(
    ("simulation", "problems", "named"), [(fairness.all_kinds, 1, 0.8), (fairness.independent, 6, 0.94)]
)
def test_simulated_drawings_are_judged_fairly(simulation, problems, named):
    tally = simulation(problems, 10, seed=7)
    assert tally["passed"] >= 0.99 * tally["honest"] > 45
    assert tally["slipped named"] >= named * tally["slipped"] > 40
    assert tally["blamed"] <= 0.03 * tally["chance"]


def test_each_slip_has_its_words():
    assert slips.describe(("radial-reversed", "*")).startswith("the radial term of every link")


@pytest.mark.parametrize("share", [-1.1, -1.02, 1.02, 1.1])
def test_a_near_miss_is_not_blamed_on_a_slip_that_leaves_it_alone(share):
    right = four_bar().check({"v_C": "0.24 m/s"}).to_dict()["answers"]["v_C"]
    report = four_bar().check({"v_C": f"{right['exact'] + share * right['tolerance']} m/s"}).to_dict()
    assert report["ok"] is False
    assert (report["slip"] or {}).get("name") in (None, "other-branch", "other-dead-centre")


@pytest.mark.parametrize(
    ("angle", "typed", "right"),
    [(0.2, 359.8, True), (330, -30, True), (359.999, 0.3, True), (359.999, 90, False), (30, -30, False)],
)
def test_a_links_angle_goes_round_through_nought(angle, typed, right):
    assert four_bar(angle=angle).check({"angle_AB": f"{typed} deg"}).ok == right
