"""Lettering as SVG outlines. A sheet has thousands of glyphs, so each line's are written once and kept.

Nothing here holds users' text: only numbers, and the names of glyphs.
"""

import cmath
import math
import re
from functools import cache, lru_cache
from typing import NamedTuple

from construct.sheet.lettering.fonts import Font, main_font
from construct.sheet.lettering.shaping import Run, shape
from construct.sheet.primitives import Text

PREFIX = "@"  # stands for what one document's ids begin with


class Glyphs(NamedTuple):
    """A line of lettering, as references to outlines; and the definition of each that it needs."""

    uses: str
    definitions: tuple[str, ...]


def _name(font: Font, glyph: int) -> str:
    family = "" if font is main_font() else f"-{re.sub('[^A-Za-z0-9]', '', font.path.stem)}-"
    return f"{PREFIX}{family}{glyph:x}"


@cache
def _glyph(font: Font, glyph: int) -> tuple[str, str]:
    """Its name and its definition. A space has no definition."""
    strokes = (command + " ".join(str(int(n)) for n in numbers) for command, *numbers in font.outline(glyph))
    name, data = _name(font, glyph), "".join(strokes)
    return name, data and f'<path d="{data}" id="{name}" />'


@lru_cache(maxsize=8192)
def by_reference(markup: str) -> Glyphs:
    uses, definitions = [], []
    for run in shape(markup).runs:
        uses.append(f'<g transform="translate({run.x:.3f} {run.y:.3g})scale({run.em / 1000:.7f})">')
        for glyph, x, y in run.glyphs:
            name, definition = _glyph(run.font, glyph)
            if definition:
                uses.append(
                    f'<use x="{x}" y="{y}" xlink:href="#{name}" />'
                    if y
                    else f'<use x="{x}" xlink:href="#{name}" />'
                )
                definitions.append(definition)
        uses.append("</g>")
    return Glyphs("".join(uses), tuple(dict.fromkeys(definitions)))


@cache
def _glyph_moves(font: Font, glyph: int, em: float) -> str:
    """An outline in relative moves from the glyph's origin, in 500ths of a capital's height."""
    moves, here = [], [0, 0]
    for command, *numbers in font.outline(glyph):
        stops = [round(number * em / 2) for number in numbers]
        moves.append(command.lower() + " ".join(str(stop - here[n % 2]) for n, stop in enumerate(stops)))
        here = stops[-2:]
    return "".join(moves).replace(" -", "-")


def _run_data(run: Run) -> str:
    return "".join(
        f"M{500 * run.x + x * run.em / 2:.0f} {500 * run.y + y * run.em / 2:.0f}"
        + _glyph_moves(run.font, glyph, run.em)
        for glyph, x, y in run.glyphs
    )


@lru_cache(maxsize=1024)
def in_full(markup: str) -> Glyphs:
    data = "".join(map(_run_data, shape(markup).runs))
    return Glyphs(f'<path d="{data}" transform="scale(.002)" />', ())


def placing(text: Text) -> str:
    """The transform that puts a line of lettering on its page."""
    turn = f"rotate({math.degrees(cmath.phase(text.way)):.2f})" if text.way != 1 else ""
    return f"translate({text.at.real:.3f} {text.at.imag:.3f}){turn}scale({text.size:.4g})"
