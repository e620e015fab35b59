"""The page's form, made from the fields that validate files."""

import re
from collections.abc import Sequence
from typing import Any

from construct.base.shipped import shipped
from construct.kinds import KINDS
from construct.problems import fields as f
from construct.problems.fields import Field
from construct.problems.reading import inline, parse, typed_value
from construct.problems.settings import PAPER, SETTINGS
from construct.statements.statement import template

HIDDEN = ("format", "vary", "variant")


# A field is shown only beside one of these entries: "key", or "key=value". One that has a value always is.
BESIDE = {
    "roller_diameter roller_radius": "follower=roller follower=",
    "face_radius": "follower=spherical",
    "arm pivot": "pivot_distance",
    "motion.over motion.law": "rise fall",
    "motion.accelerating motion.acceleration_ratio": "law=uniform_acceleration",
    "driver.angle": "link",
    "driver.position": "slider",
    "driver.length": "cylinder",
    "driver.speed driver.acceleration": "link slider cylinder",
    "contacts.inside": "circles",
    "crank_end_pressure cylinders": "pressure",
    "piston_rod": "crank_end_pressure",
}
# Of each of these sets, the others are hidden once one is filled.
RIVALS = (
    "roller_diameter roller_radius",
    "base_radius base_diameter",
    "angle from_idc from_odc when",
    "offset pivot_distance",
    "motion.rise motion.fall motion.dwell",
    "driver.link driver.slider driver.cylinder",
    "sliders.point sliders.link",
    "sliders.on sliders.through",
    "sliders.on sliders.angle",
    "points.along points.distances",
    "circles.radius circles.diameter",
    "contacts.circle contacts.circles",
    "contacts.line contacts.through contacts.circles",
    "contacts.line contacts.angle",
    "contacts.circles contacts.angle",
    "output slider",
    "output_turns slider_moves",
    "pivots pins",
    "limits swing",
    "loads.force loads.torque",
    "loads.at loads.torque",
    "loads.angle loads.torque",
    "masses.gyration masses.inertia",
)


def _rules(path: str, siblings: Sequence[Field]) -> dict[str, list[str]]:
    keys = {each.key for each in siblings}
    beside = (word for paths, words in BESIDE.items() if path in paths.split() for word in words.split())
    rivals = (
        each.rpartition(".")[2]
        for paths in RIVALS
        if path in paths.split()
        for each in paths.split()
        if each != path
    )
    return {"beside": [word for word in beside if word.partition("=")[0] in keys], "rivals": list(rivals)}


def _example(field: Field) -> str:
    return field.example[1:-1] if field.example.startswith('"') else " ".join(field.example.split())


def _described(field: Field, siblings: Sequence[Field] = (), within: str = "") -> dict[str, Any]:
    reader = field.reader
    return _rules(within + field.key, siblings) | {
        "key": field.key,
        "help": field.help,
        "example": _example(field),
        "unit": reader.unit,
        "options": list(shipped("styles")) if field.key == "style" else reader.options,
        "main": field.required or field.starter,
        "columns": [_described(column, reader.columns, f"{field.key}.") for column in reader.columns],
        "rows": reader.rows if reader.columns else "",
    }


def _card(name: str, text: str) -> dict[str, str]:
    table = parse(text)
    return {"name": name, "text": text, "kind": table["kind"], "title": table["title"]}


def catalogue() -> dict[str, Any]:
    kinds = [
        {
            "name": kind.name,
            "summary": kind.summary,
            "fields": [_described(field, kind.fields) for field in kind.fields],
            "text": template(kind),
        }
        for kind in KINDS.values()
    ]
    examples = [_card(name, path.read_text("utf-8")) for name, path in shipped("examples").items()]
    return {
        "kinds": kinds,
        "examples": examples,
        "papers": PAPER.options,
        "settings": [_described(field) for field in SETTINGS if field.key not in HIDDEN],
    }


def field_named(key: str, fields: tuple[Field, ...]) -> Field | None:
    return next((field for field in fields if f.fold(key) in map(f.fold, (field.key, *field.aliases))), None)


def _cell(value: Any) -> str:
    if isinstance(value, list) and len(value) == 2 and all(type(each) in (int, float) for each in value):
        return f"{value[0]}, {value[1]}"
    return value if isinstance(value, str) else inline(value)


def _row(value: Any, columns: tuple[Field, ...]) -> dict[str, str]:
    if not isinstance(value, dict) or not columns[0].key:
        return {columns[0].key: _cell(value)}
    return {
        (field.key if (field := field_named(key, columns)) else key): _cell(item)
        for key, item in value.items()
    }


def form_values(table: dict[str, Any], fields: tuple[Field, ...]) -> dict[str, Any]:
    """A file's values as the form's cells: text, or rows of text."""
    values: dict[str, Any] = {}
    for key, value in table.items():
        if (field := field_named(key, fields)) is None:
            continue
        columns, rows = field.reader.columns, field.reader.rows
        if not columns or (rows == "named" and not isinstance(value, dict)):  # links may be a list of names
            values[field.key] = _cell(value)
        elif rows == "named":
            values[field.key] = [{"name": name} | _row(item, columns) for name, item in value.items()]
        else:
            values[field.key] = [
                _row(item, columns) for item in (value if isinstance(value, list) else [value])
            ]
    return values


def _typed(cell: Any) -> Any:
    text = str(cell).strip()
    if text in ("true", "false"):
        return text == "true"
    # Plain numbers are kept as numbers, so that the file reads as one written by hand.
    for number in (int, float):
        try:
            if str(number(text)) == text and abs(number(text)) < 1e15:
                return number(text)
        except ValueError:
            continue
    return typed_value(f"[{text}]" if re.fullmatch(r"-?[\d.]+, +-?[\d.]+", text) else text)


def edited(table: dict[str, Any], field: Field, cells: Any, fields: tuple[Field, ...]) -> dict[str, Any]:
    """The file's table with one field as the form now has it. An empty field is left out."""
    if isinstance(cells, list):
        rows = [
            {key: _typed(cell) for key, cell in row.items() if str(cell).strip()}
            for row in cells
            if isinstance(row, dict)
        ]
        value: Any = [row for row in rows if row]
        if field.reader.rows == "named":
            value = {str(row.pop("name", "")): row.get("", row) for row in value}
        elif not field.reader.rows or (field.key == "driver" and len(value) == 1):
            value = value[0] if value else None
    else:
        value = str(cells).strip() if field.reader is f.TEXT else _typed(cells)
    old = next((key for key in table if field_named(key, fields) is field), field.key)
    return {
        key: item
        for key, item in (table | {old: value}).items()
        if key != old or value not in ("", [], {}, None)
    }
