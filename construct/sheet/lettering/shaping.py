"""Markup shaped into glyphs. Lengths here are in heights of a capital, with y down."""

import unicodedata
from functools import cache, lru_cache
from itertools import groupby, pairwise

import numpy as np
import uharfbuzz as hb
from msgspec import Struct
from msgspec.structs import replace

from construct.base.markup import FRACTION, NBSP, Span, spans
from construct.geometry.plane import Points, Reals
from construct.sheet.lettering.fonts import CAP_HEIGHT, Font, font_for, main_font

EM = 1 / CAP_HEIGHT
SCRIPT = 0.74
OVERHANG = 0.4  # of a fraction's rule
RISE = {-1: 0.3, 0: 0.0, 1: -0.58}

# A hull's sides face fixed ways, most of them nearly up or down, since lettering is wide and low.
_FACING = np.exp(1j * np.radians([turn + a for turn in (0, 180) for a in (0, 35, 60, 79, 90, 101, 120, 145)]))
_NORMALS = np.array([_FACING.real, _FACING.imag])
_SPECK = np.full(len(_FACING), 0.05)


def _corners() -> Points:
    """The matrix that turns each side's reach into the corners where neighbouring sides meet."""
    following, same = np.roll(_FACING, -1), np.eye(len(_FACING))
    return np.asarray(1j * (np.roll(same, 1, 0) * _FACING - same * following) / (following / _FACING).imag)


_CORNERS = _corners()


def _alphabet(first: str, last: str, start: int) -> dict[int, int]:
    return {code: start + code - ord(first) for code in range(ord(first), ord(last) + 1)}


# A mathematics font keeps its italic and bold letters at code points of their own.
_ITALIC = _alphabet("A", "Z", 0x1D434) | _alphabet("a", "z", 0x1D44E) | _alphabet("α", "ω", 0x1D6FC)
_ITALIC[ord("h")] = 0x210E
_UPRIGHT = {ord("'"): ord("’")}
_BOLD = _UPRIGHT | _alphabet("A", "Z", 0x1D400) | _alphabet("a", "z", 0x1D41A) | _alphabet("0", "9", 0x1D7CE)


class Run(Struct, frozen=True):
    """Glyphs of one font and size. Their positions are in thousandths of its em."""

    span: Span
    font: Font
    x: float
    y: float
    em: float
    glyphs: list[tuple[int, int, int]]  # glyph, x, y
    clusters: list[int]  # the character that each glyph comes from
    advance: float

    def cluster_texts(self) -> dict[int, str]:
        """What each cluster stands for, by where it starts, in the order of the text."""
        text = self.span.text
        return {start: text[start:stop] for start, stop in pairwise([*sorted(set(self.clusters)), len(text)])}


class Lettering(Struct, frozen=True):
    runs: list[Run]
    width: float


def _has_bold(text: str) -> bool:
    """Only plain Latin letters have a bold form, and half a word in bold looks wrong."""
    return all(character.isascii() or not character.isalpha() for character in text)


def _by_font(span: Span) -> list[tuple[Font, Span]]:
    main = main_font()
    if span.text.isascii() or all(font_for(character) is main for character in span.text):
        return [(main, span)]
    fonts: list[Font] = []
    for character in span.text:
        # Spaces, joiners and marks stay with the script that they stand in.
        follows = fonts and unicodedata.category(character)[0] in "ZCM" and fonts[-1] is not main
        fonts.append(fonts[-1] if follows else font_for(character) or main)
    pairs = groupby(zip(fonts, span.text, strict=True), key=lambda pair: pair[0])
    return [(font, replace(span, text="".join(c for _, c in group))) for font, group in pairs]


def _run(font: Font, span: Span) -> Run:
    text = span.text
    if font is main_font():
        text = text.translate(_ITALIC if span.math else _BOLD if span.bold and _has_bold(text) else _UPRIGHT)
    buffer = hb.Buffer()
    buffer.add_codepoints(list(map(ord, text)))
    buffer.guess_segment_properties()
    hb.shape(font.shaper, buffer, {"liga": False})
    glyphs, x, infos = [], 0, buffer.glyph_infos
    for info, place in zip(infos, buffer.glyph_positions, strict=True):
        glyphs.append((info.codepoint, x + place.x_offset, -place.y_offset))
        x += place.x_advance
    em = EM * (SCRIPT if span.level else 1)
    return Run(span, font, 0.0, RISE[span.level], em, glyphs, [info.cluster for info in infos], x * em / 1000)


@lru_cache(maxsize=16384)
def _runs(whole: Span) -> list[Run]:
    """A span's runs, each as if it began at x = 0."""
    return [_run(*piece) for piece in _by_font(replace(whole, text=whole.text.replace(NBSP, " ")))]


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
            placed.append(replace(run, x=start))
            start += run.advance
        x = max(x, start + (0.06 if span.math else 0))
    return Lettering(placed, x)


@cache
def _reaches(font: Font, glyph: int) -> Reals:
    """How far a glyph's outline reaches in each of the directions of a hull's sides."""
    numbers = [number for stroke in font.outline(glyph) for number in stroke[1:]]
    return np.asarray((np.array(numbers).reshape(-1, 2) @ _NORMALS).max(0, initial=-np.inf))


@lru_cache(maxsize=8192)
def hull(markup: str, size: float, clearance: float = 0.0) -> Points:
    """A convex outline round the ink, in millimetres, grown by a clearance."""
    runs = shape(markup).runs
    # The first entry is a speck, so that even blank lettering has a place.
    own = [_SPECK, *(_reaches(run.font, glyph) for run in runs for glyph, _, _ in run.glyphs)]
    places = np.array(
        [(0.15, -0.35, 1.0)]
        + [
            (run.x + x * run.em / 1000, run.y + y * run.em / 1000, run.em / 1000)
            for run in runs
            for _, x, y in run.glyphs
        ]
    )
    reaches = (np.array(own) * places[:, 2:] + places[:, :2] @ _NORMALS).max(0)
    return np.asarray((reaches * size + clearance) @ _CORNERS)


def missing(text: str) -> list[str]:
    """The characters that no font on this machine can letter."""
    wanted = (c for c in text if not c.isascii() and unicodedata.category(c)[0] not in "ZC")
    return sorted({character for character in wanted if font_for(character) is None})


@lru_cache(maxsize=16384)
def stacked_width(markup: str) -> float:
    """With its fractions set one line above the other."""
    pieces = FRACTION.split(markup)
    fractions = zip(pieces[1::3], pieces[2::3], strict=True)
    level = sum(shape(piece).width for piece in pieces[::3])
    return level + sum(max(shape(top).width, shape(bottom).width) + OVERHANG for top, bottom in fractions)


@lru_cache(maxsize=4096)
def unwrapped_width(markup: str) -> float:
    """The width at which `wrap` would leave it on one line, with a space to spare."""
    space = shape(" ").width
    return sum(size + space for _, size in words(markup))


def wrap(markup: str, width: float) -> list[str]:
    """Break at spaces into lines no wider than `width`, where the words allow."""
    if unwrapped_width(markup) <= width and not markup.startswith(" "):
        return [markup]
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
    """Each word with its width. Mathematics, bold text and fractions are never broken."""
    found: list[str] = []
    still_open = False
    for piece in markup.split(" "):
        word = f"{found.pop()} {piece}" if still_open else piece
        bare = word.replace("\\\\", "").replace("\\$", "").replace("\\*", "")
        still_open = bool(
            bare.count("$") % 2 or bare.count("*") % 2 or bare.count("\x04") > bare.count("\x06")
        )
        found.append(word)
    return tuple((word, stacked_width(word)) for word in found)
