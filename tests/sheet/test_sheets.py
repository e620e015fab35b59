import math
import random

import pytest

import construct
from construct.base.shipped import shipped
from construct.problems.settings import PAPERS
from construct.sheet.primitives import Text
from construct.sheet.scales import statement
from construct.sheet.style import load_style
from tests import generators as g
from tests.inspection import FOUR_BAR, faults, pages_of, refusal

RANDOM = {
    g.four_bar: 15,
    g.slider_crank: 15,
    g.cam: 15,
    g.slotted_lever: 8,
    g.whitworth: 8,
    g.six_bar: 10,
    g.any_cam: 8,
    g.gear_pair: 8,
    g.gear_train: 8,
}


def lettering(sheet):
    return " ".join(
        item.markup for page in pages_of(sheet) for item in page.items if isinstance(item, Text)
    ).replace("\u00a0", " ")


@pytest.mark.parametrize("generator", RANDOM, ids=lambda generator: generator.__name__)
def test_random_sheets_are_clean(generator):
    rng = random.Random(5)
    for problem in g.sound(generator, RANDOM[generator], seed=5):
        sheet = construct.Problem(problem).draw(paper=rng.choice([None, None, "A4", "Letter portrait"]))
        assert [fault for page in pages_of(sheet) for fault in faults(page)] == [], problem.table
        written = lettering(sheet)
        for view in (
            view
            for page in pages_of(sheet)
            for view in page.views
            if view.name in ("space", "velocity") and view.across == view.scale
        ):
            assert all(view.box.left < at.real < view.box.right for at in view.points.values())
            assert all(f"${name[0]}" in written for name in view.points)


@pytest.mark.parametrize("paper", [*PAPERS, "A4 portrait", "A3 portrait"])
def test_every_paper(example, paper):
    for page in pages_of(example("shaper").draw(paper=paper)):
        assert sorted((page.width, page.height)) == sorted(PAPERS[paper.split()[0]])
        assert faults(page) == []
        assert min(item.size for item in page.items if isinstance(item, Text)) >= 2.5


def test_fixed_scales_are_kept_and_the_working_uses_them():
    sheet = construct.problem("four-bar", **FOUR_BAR).draw(
        scales={"space": "1:2", "velocity": "1 cm = 0.05 m/s"}
    )
    views = {view["name"]: view for view in sheet.to_dict()["views"]}
    assert [views[name]["scale"] for name in ("space", "velocity", "centres")] == [2, 0.005, 2]
    assert math.dist(*(views["velocity"]["points"][name] for name in "dc")) == pytest.approx(48.519, abs=1e-3)
    assert "4.85 cm × 0.05 m/s per cm" in lettering(sheet)
    assert "$a$, $d$" in lettering(sheet)


def test_a_scale_too_large_takes_larger_paper_or_is_refused():
    problem = construct.problem("four-bar", **FOUR_BAR, scales={"space": "4:1"})
    assert pages_of(problem.draw())[0].width > 420
    assert "choose larger paper" in refusal(problem.draw, paper="A4")
    assert "not a scale of speed" in refusal(problem.draw, scales={"velocity": "1:2"})


def test_a_far_centre_does_not_shrink_the_view():
    sheet = construct.problem("slider-crank", crank=50, rod=200, angle=88).draw(methods="centres")
    points = sheet.to_dict()["views"][0]["points"]
    assert "I13" not in points
    assert math.dist(points["O"], points["P"]) > 120
    assert "to $I_{13}$" in lettering(sheet)


def test_scales_as_people_write_them():
    said = [
        statement(*scale, inches=inches).replace("\u00a0", " ")
        for *scale, inches in (
            (2, "mm", False),
            (0.4, "mm", False),
            (0.005, "m/s", False),
            (0.024, "m/s", True),
        )
    ]
    assert said == ["1:2", "2.5:1", "1 cm = 0.05 m/s", "1 in = 2 ft/s"]


def test_the_american_notation_in_inches(example):
    text = lettering(example("four-bar-crossed").draw())
    assert all(words in text for words in ("Normal components", "$ω_{3}$", "$a^{n}_{B/A}$", "ft/s²"))


def test_a_style_file_overrides_only_what_it_names(tmp_path):
    (tmp_path / "mine.toml").write_text('based_on = "colour"\n[pens]\nresult = { color = "navy" }\n')
    mine, base = load_style(tmp_path / "mine.toml"), load_style("colour")
    assert (mine.pens["result"].colour, mine.pens["result"].width) == ("#000080", 0.7)
    assert (mine.pens["given"], mine.text, mine.links) == (base.pens["given"], base.text, base.links)
    (tmp_path / "mine.toml").write_text("[pens]\nreslt = { width = 1 }\n")
    assert 'line 2: pens.reslt: unknown key "reslt"; did you mean "result"' in refusal(
        load_style, tmp_path / "mine.toml"
    )


@pytest.mark.parametrize("style", ["pencil", "textbook", "colour", "slides"])
def test_shipped_styles(example, style):
    page = pages_of(example("four-bar").draw(style=style))[0]
    assert faults(page) == []
    coupler = {page.paint(item)[0].colour for item in page.items if item.link == 3 and page.paint(item)[0]}
    assert len(coupler) == 1 or style == "pencil"


def test_a_missing_glyph_is_warned_of(example):
    assert example("screw", name="Ærø Ψ Жук שלום").draw().warnings == []
    assert "U+3134A" in example("screw", name="\U0003134a").draw().warnings[0]


@pytest.mark.parametrize("name", ["four-bar", "slider-crank", "slider-crank-offset"])
def test_a_classic_linkage_has_both_polygons_beside_its_space_diagram(name):
    (page,) = pages_of(construct.load(shipped("examples")[name]).draw(methods="polygons"))
    assert [view.name for view in page.views] == ["space", "velocity", "acceleration"]


@pytest.mark.parametrize("name", ["gear-train", "gear-train-reverted", "gear-train-two-stage"])
def test_a_train_is_drawn_in_projection(example, name):
    views = pages_of(example(name).draw())[0].views[:3]
    assert len(views) == 3
    assert [view.origin.imag for view in views] == pytest.approx([views[0].origin.imag] * 3)


@pytest.mark.parametrize("name", ["cam-roller", "tangent-cam", "coupler-curve"])
def test_graphs_stand_one_above_another(example, name):
    graphs = [
        view for view in pages_of(example(name).draw())[-1].views if view.name[1:] in ("-diagram", "-graph")
    ]
    assert len(graphs) >= 3
    assert graphs[0].origin.real == pytest.approx(graphs[1].origin.real)
    assert len({round(view.origin.real, 6) for view in graphs}) <= len(graphs) // 2


def test_a_yoke_has_its_sliding_terms_drawn(example):
    text = lettering(example("scotch-yoke").draw(view="velocity"))
    assert f"= {4 * math.pi * 0.06 * math.cos(math.radians(50)):.3f} m/s" in text


def test_close_pivots_leave_room_for_their_bearings():
    whitworth = {"centres": 65, "crank": 140, "lever": 110, "rod": 330, "angle": 200, "speed": "45 rpm cw"}
    space = construct.problem("whitworth", **whitworth).draw(methods="polygons").to_dict()["views"][0]
    assert math.dist(space["points"]["A"], space["points"]["C"]) > 12
