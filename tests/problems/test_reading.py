import re

import pytest

import construct
from construct.problems.formula import parse_formula
from construct.problems.reading import as_toml, parse
from tests.inspection import EXAMPLES, refusal, values

SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-le"),
    "cp1252": lambda text: text.replace(" deg", "°").encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "curly quotes": lambda text: re.sub(r'"([^"]*)"', r"“\1”", text).encode(),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "true minus": lambda text: re.sub(r"-(?=\d)", "−", text).encode(),
    "capitals": lambda text: text.upper().encode(),
    "small letters": lambda text: text.lower().encode(),
    "no quotes": lambda text: text.replace('"', "").encode(),
}


@pytest.mark.parametrize("how", SAVED)
@pytest.mark.parametrize("name", ["four-bar", "cam-roller", "toggle-press", "gear-pair"])
def test_files_as_people_save_them(tmp_path, name, how):
    path = EXAMPLES / f"{name}.toml"
    (tmp_path / "p.toml").write_bytes(SAVED[how](path.read_text("utf-8")))
    assert values(construct.load(tmp_path / "p.toml")) == values(construct.load(path))


def test_inch_marks_and_decimal_commas_without_quotes():
    assert parse('a = 2 1/2"\nb = { c = 6,25 cm, d = 3 }\ne = "2"" # inches') == {
        "a": '2 1/2"',
        "b": {"c": "6,25 cm", "d": 3},
        "e": '2"',
    }


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('kind = "four-bar"\n\ncrank = "thirty"', "line 3: crank:"),
        ('kind = "four-bar"\ncrank 30', "line 2"),
        ('kind = "four-bar"\ncrank = 1\ncrank = 2', "already given"),
        ('kind = "cam"\nmotion = [\n {dwell = 10},\n {dwel = 20},\n]', "line 4"),
        ("crank = 3", "kind is missing"),
        ('kind = "forbar"', 'did you mean "four-bar"'),
        ("x = " + "[" * 500, "nests brackets"),
        ("#\n" * 150_000, "limit of 200 kB"),
    ],
    ids=range(8),
)
def test_errors_give_the_line(tmp_path, text, words):
    (tmp_path / "p.toml").write_text(text)
    assert words in refusal(construct.load, tmp_path / "p.toml")


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml"))[::4], ids=lambda path: path.stem)
def test_tables_are_written_as_they_are_read(path):
    table = parse(path.read_text("utf-8"))
    assert parse(as_toml(table)) == table


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("x^3", 8),
        ("-x**2", -4),
        ("2^-x", 0.25),
        ("y = 3x² + 1", 13),
        ("1/x/2", 0.25),
        ("log10(50x)", 2),
        ("ln e^x", 2),
        ("sin(pi/x)^2", 1),
        ("2^x^3", 256),
    ],
)
def test_arithmetic(text, value):
    assert parse_formula(text)([2.0])[0] == pytest.approx(value)


@pytest.mark.parametrize(
    "text", ["__import__('os')", "x.real", "x +", "(" * 60 + "x" + ")" * 60, "x+" * 150 + "x", "[x]", "2 3"]
)
def test_a_function_is_never_code(text):
    assert re.search("unknown name|cannot be read|limit", refusal(parse_formula, text))
