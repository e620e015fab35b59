"""Exam problems with exact answers worked independently. Their files are format 1, and must always open."""

import json

import pytest

import construct
from tests.inspection import ALL_EXAMPLES, CASES, faults, pages_of

EXPECTED = json.loads((CASES / "expected.json").read_text())


@pytest.mark.parametrize("name", EXPECTED)
def test_exact_answers(name):
    results = construct.load(CASES / f"{name}.toml").solve()
    for key, wanted in EXPECTED[name].items():
        assert results[key].value == pytest.approx(wanted, rel=2e-6, abs=1e-6), key


@pytest.mark.parametrize("path", [*sorted(CASES.glob("*.toml")), *ALL_EXAMPLES], ids=lambda path: path.stem)
def test_every_case_and_example_draws_cleanly(path):
    sheet = construct.load(path).draw()
    assert [fault for page in pages_of(sheet) for fault in faults(page)] == []
    assert json.loads(json.dumps(sheet.to_dict(), allow_nan=False))["views"]


def test_public_names():
    assert construct.__all__ == ["InputError", "Problem", "Report", "Results", "Sheet", "load", "problem"]
    assert all(getattr(construct, name).__doc__ for name in construct.__all__)
