import json
import re
import runpy
import tomllib

import pytest
from jsonschema import Draft7Validator

from construct.kinds import KINDS
from construct.statements.schema import schema
from construct.statements.statement import template
from tests.inspection import CASES, EXAMPLES, FOUR_BAR, ROOT


@pytest.fixture(scope="module")
def validator():
    return Draft7Validator(schema())


def test_the_command_prints_a_sound_schema(cli):
    status, output, _ = cli("schema")
    assert status == 0
    Draft7Validator.check_schema(json.loads(output))


def test_every_example_and_every_keys_own_example_is_valid(validator):
    texts = {path.name: path.read_text("utf-8") for path in [*EXAMPLES.glob("*.toml"), *CASES.glob("*.toml")]}
    tables = {name: tomllib.loads(text) for name, text in texts.items()}
    for name, kind in KINDS.items():
        tables[name] = tomllib.loads(template(kind))
        tables[f"all of {name}"] = tables[name] | tomllib.loads(
            "\n".join(f"{f.key} = {f.example}" for f in kind.fields)
        )
    assert {
        name: error.message for name, table in tables.items() for error in validator.iter_errors(table)
    } == {}


@pytest.mark.parametrize(
    "changes",
    [
        {"kind": "five-bar"},
        {"cranck": 30},
        {"teeth": [20, 40]},
        {"speed": ["100 rpm"]},
        {"branch": "shut"},
        {"methods": ["polygons", "guesswork"]},
        {"points": {"E": {"on": "BC", "alng": 3}}},
        {"loads": [{"at": "E", "size": "3 N"}]},
    ],
)
def test_a_mistake_is_caught(validator, changes):
    assert not validator.is_valid({"kind": "four-bar", **FOUR_BAR} | changes)


def test_other_spellings_pass_and_each_key_has_its_help(validator):
    assert validator.is_valid(
        {"kind": "Four bar", "crank_angle": 5, "branch": "Crossed", "method": "Klein's"}
    )
    for branch in validator.schema["allOf"]:
        assert all(
            re.match(r".+\. For example: \w+ = .", key["description"])
            for key in branch["then"]["properties"].values()
        )


def test_the_manuals_table_of_keys_is_up_to_date():
    script = runpy.run_path(ROOT / "docs/make_keys.py")
    assert script["PAGE"].read_text("utf-8") == script["text"](), "run python docs/make_keys.py"
