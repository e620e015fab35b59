"""What the release of commit cfa5f31 gave to programs, and the files that it opened."""

import json

import pytest

import construct
from tests.released import survey

RELEASED = json.loads((survey.HERE / "surface.json").read_text("utf-8"))


def test_its_flags_names_keys_and_routes_are_still_there(tmp_path):
    now = {
        "flags": survey.flags(),
        "python": survey.python_names(),
        "json": survey.json_keys(tmp_path),
        "routes": survey.routes(),
    }
    assert {what: set(RELEASED[what]) - found for what, found in now.items()} == {what: set() for what in now}


@pytest.mark.parametrize("path", sorted(survey.HERE.glob("examples/*.toml")), ids=lambda path: path.stem)
def test_its_examples_open_and_give_the_same_results(path):
    now = survey.values_of(path)
    for name, (value, unit) in RELEASED[path.name].items():
        wanted = pytest.approx(value, rel=1e-4, abs=1e-6) if isinstance(value, float | list) else value
        assert now[name] == [wanted, unit], name


@pytest.mark.parametrize("path", sorted(survey.HERE.glob("styles/*.toml")), ids=lambda path: path.stem)
def test_its_styles_open(path):
    assert construct.load(survey.PROBLEM).draw(style=path, methods="polygons").to_dict()["views"]


def test_its_answers_are_read_whole():
    report = construct.load(survey.PROBLEM).check(survey.HERE / "answers.toml").to_dict()
    assert {name: answer["ok"] for name, answer in report["answers"].items()} == {
        "v_C": True,
        "omega_CD": True,
        "a_C": False,
        "dc": True,
    }
