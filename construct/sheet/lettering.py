"""Markup shaped into glyphs. Lengths here are in heights of a capital, with y down."""

import unicodedata
from functools import cache, lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
import shapely
import uharfbuzz as hb

from construct.base.markup import NBSP, Span, spans
from construct.geometry.plane import Points
from construct.sheet.fonts import CAP_HEIGHT, Font, font_for, main_font

EM = 1 / CAP_HEIGHT
SCRIPT = 0.74
RISE = {-1: 0.3, 0: 0.0, 1: -0.58}


def _alphabet(first: str, last: str, start: int) -> dict[int, int]:
    return {code: start + code - ord(first) for code in range(ord(first), ord(last) + 1)}


# A mathematics font keeps its italic and bold letters at code points of their own.
_ITALIC = _alphabet("A", "Z", 0x1D434) | _alphabet("a", "z", 0x1D44E) | _alphabet("α", "ω", 0x1D6FC)
_ITALIC[ord("h")] = 0x210E
_UPRIGHT = {ord("'"): ord("’")}
_BOLD = _UPRIGHT | _alphabet("A", "Z", 0x1D400) | _alphabet("a", "z", 0x1D41A) | _alphabet("0", "9", 0x1D7CE)


class Run(NamedTuple):
    """Glyphs of one font and size. Their positions are in thousandths of its em."""

    span: Span
    font: Font
    x: float
    y: float
    em: float
    glyphs: tuple[tuple[int, int, int], ...]  # glyph, x, y
    clusters: tuple[int, ...]  # the character that each glyph comes from
    advance: float


class Lettering(NamedTuple):
    runs: tuple[Run, ...]
    width: float


def _has_bold(text: str) -> bool:
    """Only plain Latin letters have a bold form, and half a word in bold looks wrong."""
    return all(character.isascii() or not character.isalpha() for character in text)


def _by_font(span: Span) -> list[tuple[Font, Span]]:
    if span.text.isascii():
        return [(main_font(), span)]
    fonts: list[Font] = []
    for character in span.text:
        # Spaces, joiners and marks stay with the script that they stand in.
        follows = fonts and unicodedata.category(character)[0] in "ZCM" and fonts[-1] is not main_font()
        fonts.append(fonts[-1] if follows else font_for(character) or main_font())
    pairs = groupby(zip(fonts, span.text, strict=True), key=lambda pair: pair[0])
    return [(font, span._replace(text="".join(c for _, c in group))) for font, group in pairs]


@lru_cache(maxsize=16384)
def _runs(whole: Span) -> tuple[Run, ...]:
    runs = []
    for font, span in _by_font(whole._replace(text=whole.text.replace(NBSP, " "))):
        variant = (
            {}
            if font is not main_font()
            else _ITALIC
            if span.math
            else _BOLD
            if span.bold and _has_bold(span.text)
            else _UPRIGHT
        )
        buffer = hb.Buffer()
        buffer.add_codepoints([variant.get(code, code) for code in map(ord, span.text)])
        buffer.guess_segment_properties()
        hb.shape(font.shaper, buffer, {"liga": False})
        glyphs, x, infos = [], 0, buffer.glyph_infos
        for info, place in zip(infos, buffer.glyph_positions, strict=True):
            glyphs.append((info.codepoint, x + place.x_offset, -place.y_offset))
            x += place.x_advance
        em = EM * (SCRIPT if span.level else 1)
        clusters = tuple(info.cluster for info in infos)
        runs.append(Run(span, font, 0.0, RISE[span.level], em, tuple(glyphs), clusters, x * em / 1000))
    return tuple(runs)


@lru_cache(maxsize=16384)
def shape(markup: str) -> Lettering:
    placed: list[Run] = []
    x = script_x = 0.0
    level = 0
    for span in spans(markup):
        # A subscript and a superscript on one letter stand one above the other.
        start = script_x if span.level * level < 0 else x
        if span.level < 0 and placed and placed[-1].span.text.endswith("′"):
            start -= 0.4  # tucked under the prime
        script_x, level = start, span.level
        for run in _runs(span):
            placed.append(run._replace(x=start))
            start += run.advance
        x = max(x, start + (0.06 if span.math else 0))
    return Lettering(tuple(placed), x)


@cache
def _corners(font: Font, glyph: int) -> Points:
    return np.array([complex(x, y) for _, points in font.outline(glyph) for x, y in points], complex)


def ink(markup: str) -> Points:
    """The points of every glyph outline in a piece of lettering."""
    parts = [
        complex(run.x, run.y) + (_corners(run.font, glyph) + complex(x, y)) * run.em / 1000
        for run in shape(markup).runs
        for glyph, x, y in run.glyphs
    ]
    return np.concatenate([*parts, np.zeros(0, complex)])


@lru_cache(maxsize=8192)
def hull(markup: str, size: float, clearance: float) -> Points:
    """The convex outline round the ink, in millimetres, grown by a clearance."""
    points = np.append(ink(markup), [0.1 - 0.3j, 0.2 - 0.4j]) * size
    outline = shapely.convex_hull(shapely.linestrings(points.real, points.imag))
    grown = shapely.get_coordinates(shapely.simplify(shapely.buffer(outline, clearance, quad_segs=2), 0.05))
    return np.asarray(grown[:, 0] + 1j * grown[:, 1], complex)


def missing(text: str) -> list[str]:
    """The characters that no font on this machine can letter."""
    wanted = (c for c in text if not c.isascii() and unicodedata.category(c)[0] not in "ZC")
    return sorted({character for character in wanted if font_for(character) is None})


def wrap(markup: str, width: float) -> list[str]:
    """Break at spaces into lines no wider than `width`, where the words allow."""
    lines, line, used = [], "", 0.0
    space = shape(" ").width
    for word, size in words(markup):
        if line and used + space + size > width:
            lines.append(line)
            line = ""
        line, used = (f"{line} {word}", used + space + size) if line else (word, size)
    return [*lines, line]


@lru_cache(maxsize=4096)
def words(markup: str) -> tuple[tuple[str, float], ...]:
    """Each word with its width. Mathematics and bold text are never broken."""
    found: list[str] = []
    still_open = False
    for piece in markup.split(" "):
        word = f"{found.pop()} {piece}" if still_open else piece
        bare = word.replace("\\\\", "").replace("\\$", "").replace("\\*", "")
        still_open = bool(bare.count("$") % 2 or bare.count("*") % 2)
        found.append(word)
    return tuple((word, shape(word).width) for word in found)
