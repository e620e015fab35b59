"""Pages as pictures: SVG and PDF; and PNG and GIF by whichever renderer this machine can run."""

import io
import os
import struct
import zlib
from collections.abc import Iterable, Sequence
from functools import cache
from importlib import import_module
from types import ModuleType

from construct.base.errors import InputError
from construct.sheet.primitives import Page

MAX_PIXELS = 150_000_000
MAX_SIDE = 32_000
PNG_DPI, GIF_DPI = 200.0, 80.0


@cache
def _cairo() -> ModuleType | None:
    try:
        return import_module("construct.export.cairo_renderer")
    except (ImportError, OSError):
        return None


def _renderer() -> ModuleType:
    cairo = None if os.environ.get("CONSTRUCT_RENDERER") == "wheels" else _cairo()
    return cairo or import_module("construct.export.wheel_renderer")


def bound(documents: Sequence[bytes]) -> bytes:
    """Several PDFs as one."""
    from pypdf import PdfReader, PdfWriter

    writer, output = PdfWriter(), io.BytesIO()
    for document in documents:
        with PdfReader(io.BytesIO(document)) as reader:  # closing it frees its copy of every object
            for page in reader.pages:
                writer.add_page(page)
    writer.write(output)
    return output.getvalue()


def chunk(name: bytes, data: bytes) -> bytes:
    """One of the pieces that a PNG file is made of."""
    return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))


def to_png(page: Page, dpi: float) -> bytes:
    width, height = page.width * dpi / 25.4, page.height * dpi / 25.4
    if not (dpi >= 10 and width * height <= MAX_PIXELS and max(width, height) <= MAX_SIDE):
        most = (
            min(dpi * (MAX_PIXELS / (width * height)) ** 0.5, dpi * MAX_SIDE / max(width, height))
            if dpi > 0
            else 300
        )
        raise InputError(
            f"{dpi:g} dpi is out of range for this page (the limit is {MAX_PIXELS // 10**6} million pixels); "
            f"use from 10 to {int(most)} dpi"
        )
    image = bytes(_renderer().png(page, dpi))
    # Neither renderer records the resolution, so its chunk goes in after the header.
    return image[:33] + chunk(b"pHYs", struct.pack(">IIB", *[round(dpi / 0.0254)] * 2, 1)) + image[33:]


def to_gif(frames: Sequence[Page], seconds: float, dpi: float) -> bytes:
    from PIL import Image

    if sum(f.width * f.height for f in frames) * (dpi / 25.4) ** 2 > 4 * MAX_PIXELS:
        raise InputError(
            f"at {dpi:g} dpi these frames pass the limit on pixels; use fewer frames or a lower dpi"
        )
    pictures = []
    for frame in frames:
        drawn = Image.open(io.BytesIO(to_png(frame, dpi))).convert("RGBA")
        paper = Image.new("RGBA", drawn.size, frame.style.colours["paper"])
        pictures.append(
            Image.alpha_composite(paper, drawn).convert("RGB").quantize(64, Image.Quantize.MAXCOVERAGE)
        )
    output = io.BytesIO()
    pictures[0].save(
        output, "GIF", save_all=True, append_images=pictures[1:], duration=round(seconds * 1000), loop=0
    )
    return output.getvalue()


def encode_pages(pages: Iterable[Page], extension: str, dpi: float | None, *, live_text: bool) -> list[bytes]:
    """One PDF of all the pages, or an SVG or a PNG of each."""
    if extension == "pdf":
        from construct.export.pdf import to_pdf

        return [to_pdf(pages)]
    if extension == "png":
        return [to_png(page, PNG_DPI if dpi is None else dpi) for page in pages]
    from construct.export.svg import to_svg

    return [to_svg(page, "live" if live_text else "outlines").encode() for page in pages]


def encode_frames(
    frames: Sequence[Page], seconds: float, extension: str, dpi: float | None, *, live_text: bool
) -> bytes:
    """An SVG or a GIF that plays the frames, `seconds` each."""
    from construct.export.svg import to_playing_svg

    if extension == "gif":
        return to_gif(frames, seconds, GIF_DPI if dpi is None else dpi)
    return to_playing_svg(frames, seconds, "live" if live_text else "outlines").encode()
