"""PNG through cairosvg. Importing this file fails where the system has no libcairo.

cairosvg draws the lines. It garbles styled text and has no glyph fallback, so the lettering is
set here from the same outlines, as a font of cairo's own making.
"""

import struct
import sys
import threading
import zlib
from functools import cache
from typing import Any

import cairocffi as cairo
import numpy as np
from cairosvg.parser import Tree
from cairosvg.surface import PNGSurface

from construct.export.render import chunk
from construct.export.svg import to_svg
from construct.sheet.lettering.fonts import Font
from construct.sheet.lettering.shaping import shape
from construct.sheet.primitives import Page, Text

# Every drawing shares the fonts made here, and cairo crashes if two threads use one at once.
_CAIRO = threading.Lock()
SIGNATURE = b"\x89PNG\r\n\x1a\n"


@cache
def _face(font: Font) -> tuple[Any, Any]:
    """A cairo font that draws `font`'s outlines, and the callback that must outlive it."""

    # cairocffi has no classes for user fonts, so they go through the C functions that it publishes.
    draw = {"M": cairo.cairo.cairo_move_to, "L": cairo.cairo.cairo_line_to, "C": cairo.cairo.cairo_curve_to}

    def render(scaled_font: Any, glyph: int, context: Any, extents: Any) -> int:
        cairo.cairo.cairo_scale(context, 0.001, 0.001)
        for stroke in font.cubic_outline(glyph):
            draw[stroke[0]](context, *stroke[1:])
        cairo.cairo.cairo_fill(context)
        extents.x_advance = font.advance(glyph) / 1000
        return int(cairo.STATUS_SUCCESS)

    callback = cairo.ffi.callback("cairo_user_scaled_font_render_glyph_func_t", render)
    pointer = cairo.cairo.cairo_user_font_face_create()
    cairo.cairo.cairo_user_font_face_set_render_glyph_func(pointer, callback)
    return cairo.FontFace(pointer), callback


def _letter(context: Any, page: Page) -> None:
    options = cairo.FontOptions()
    options.set_hint_metrics(cairo.HINT_METRICS_OFF)
    options.set_antialias(cairo.ANTIALIAS_GRAY)
    context.set_font_options(options)
    for text in page.items:
        if not isinstance(text, Text):
            continue
        context.set_source_rgb(*(level / 255 for level in bytes.fromhex(str(page.paint(text)[1])[1:])))
        context.save()
        context.transform(
            cairo.Matrix(
                text.way.real, text.way.imag, -text.way.imag, text.way.real, text.at.real, text.at.imag
            )
        )
        for run in shape(text.markup).runs:
            at, em = complex(run.x, run.y) * text.size, run.em * text.size
            context.set_font_face(_face(run.font)[0])
            context.set_font_size(em)
            glyphs = [(glyph, at.real + x * em / 1000, at.imag + y * em / 1000) for glyph, x, y in run.glyphs]
            context.show_glyphs(glyphs)
        context.restore()


def _encoded(surface: Any, *, transparent: bool) -> bytes:
    """Cairo's own writer tries five filters on every row, which takes longer than all the drawing."""
    width, height = surface.get_width(), surface.get_height()
    if transparent:
        return bytes(surface.write_to_png())
    surface.flush()
    pixels = np.frombuffer(surface.get_data(), np.uint8).reshape(height, -1)
    rows = np.zeros((height, 1 + 3 * width), np.uint8)  # each begins with the number of its filter: none
    for colour, place in enumerate((2, 1, 0) if sys.byteorder == "little" else (1, 2, 3)):
        rows[:, 1 + colour :: 3] = pixels[:, place : 4 * width : 4]
    header = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    return (
        SIGNATURE + chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(rows.data, 1)) + chunk(b"IEND", b"")
    )


def png(page: Page, dpi: float) -> bytes:
    with _CAIRO:
        surface = PNGSurface(Tree(bytestring=to_svg(page, "none").encode()), None, dpi).cairo
        context = cairo.Context(surface)
        context.scale(dpi / 25.4)
        _letter(context, page)
    return _encoded(surface, transparent=page.transparent)
