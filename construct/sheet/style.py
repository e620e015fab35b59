"""Style sheets: every pen, colour, text size and symbol size."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from msgspec import Struct

from construct.base.errors import InputError, quoted, unknown
from construct.base.shipped import shipped
from construct.problems import fields as f
from construct.problems.fields import Field, Reader
from construct.problems.quantities import quantity
from construct.problems.reading import decode, located, parse, read_bytes
from construct.problems.settings import FORMAT_FIELD

DEFAULT = "sheet"


class Pen(Struct, frozen=True):
    width: float
    colour: str
    dash: tuple[float, ...] = ()


class Style(Struct, frozen=True):
    pens: dict[str, Pen]
    colours: dict[str, str]
    links: tuple[str, ...]
    text: dict[str, float]
    symbols: dict[str, float]


def _colour(typed: Any, units: str) -> str:
    text = str(typed).strip().lower()
    if re.fullmatch(r"#[0-9a-f]{6}", text):
        return text
    from PIL import ImageColor

    try:
        return "#{:02x}{:02x}{:02x}".format(*(min(c, 255) for c in ImageColor.getrgb(text)[:3]))
    except ValueError:
        raise InputError(f'{quoted(typed)} is no colour; write one as "#1a5fb4" or "navy"') from None


def size(low: float, high: float) -> Reader:
    """A size on the paper, in millimetres unless it has a unit."""

    def read(typed: Any, units: str) -> float:
        points = isinstance(typed, str) and typed.strip().lower().endswith("pt")
        value = (
            quantity(typed.strip()[:-2], "").value * 25.4 / 72
            if points
            else quantity(typed, "", "length").value
        )
        if not low <= value <= high:
            raise InputError(f"{quoted(typed)} is out of range; give a size from {low:g} to {high:g} mm")
        return value

    return Reader(read)


def _fields(base: dict[str, Any]) -> list[Field]:
    colour = Reader(_colour)
    pen = f.table(
        Field("width", size(0.02, 3), "", "0.5"),
        Field("colour", colour, "", '"#111111"', aliases=("color",)),
        Field("dash", f.several(size(0.1, 50), 0, 8), ""),
    )
    colours = [
        Field(name, f.several(colour, 0, 24) if name == "links" else colour, "", '"#111111"')
        for name in base["colours"]
    ]
    text = [
        Field(name, f.real(1.4, 3) if name == "leading" else size(1, 10), "", "3") for name in base["text"]
    ]
    return [
        Field("pens", f.table(*(Field(name, pen, "", "{ width = 0.5 }") for name in base["pens"])), ""),
        Field("colours", f.table(*colours), "", aliases=("colors",)),
        Field("text", f.table(*text), ""),
        Field("symbols", f.table(*(Field(name, size(0.2, 15), "", "3") for name in base["symbols"])), ""),
        Field("based_on", f.choice(dict.fromkeys(shipped("styles"), "")), ""),
        FORMAT_FIELD,
    ]


def _overridden(base: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    named = {
        key: _overridden(base[key], value) if isinstance(value, dict) else value
        for key, value in over.items()
        if value is not None
    }
    return base | named


def _table(path: Path) -> dict[str, Any]:
    text = decode(read_bytes(path))
    try:
        named = f.read_table(parse(text), _fields(_shipped_table(DEFAULT)), "mm")
    except InputError as error:
        raise located(error, str(path), text) from None
    return _overridden(_shipped_table(named["based_on"] or DEFAULT), named)


@cache
def _shipped_table(name: str) -> dict[str, Any]:
    path = shipped("styles")[name]
    return parse(path.read_text("utf-8")) if name == DEFAULT else _table(path)


def shipped_name(style: str) -> str | None:
    """The shipped style that a word names, if it names one."""
    name = style.strip().lower().replace("color", "colour")
    return name if name in shipped("styles") else None


def load_style(style: str | Path | None = None, folder: Path = Path()) -> Style:
    """A shipped style by name, or a style file, which overrides only what it names."""
    typed = str(style or DEFAULT)
    if name := shipped_name(typed):
        table = _shipped_table(name)
    elif re.search(r"[./\\]", typed):
        table = _table(folder / typed)
    else:
        raise unknown("style", typed, shipped("styles"), "style")
    colours = dict(table["colours"])
    return Style(
        {
            name: Pen(pen["width"], pen["colour"], tuple(pen.get("dash", ())))
            for name, pen in table["pens"].items()
        },
        links=tuple(colours.pop("links")),
        colours=colours,
        text=dict(table["text"]),
        symbols=dict(table["symbols"]),
    )
