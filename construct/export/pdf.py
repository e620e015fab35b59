"""PDF, through pydyf.

Lettering is the same outlines as in every format, as Type 3 fonts that map back to their text.
"""

import io
import math
import zlib
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import pairwise
from string import ascii_letters, digits, punctuation

import pydyf

from construct.base.markup import literal
from construct.export.numbers import printable, xy
from construct.sheet.lettering.fonts import Font, main_font
from construct.sheet.lettering.shaping import Run, shape
from construct.sheet.primitives import POINTS_PER_MM, Page, Ring, Shape, Text

CODES = 256  # in one font
COMMON = literal(f"{ascii_letters}{digits}{punctuation} ×°−²′•◦⊥∥")
COMMON += f"${ascii_letters}αβθφψωμη$*{ascii_letters}{digits}*"
OPERATORS = {"M": "m", "L": "l", "C": "c"}
Letters = dict[tuple[Font, int], str]  # glyphs, and the text that each stands for
UNICODE_MAP = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <00> <ff> endcodespacerange
{}
endcmap CMapName currentdict /CMap defineresource pop end end"""


def _colour(code: str) -> str:
    return " ".join(f"{level / 255:.3f}" for level in bytes.fromhex(code[1:]))


def _path(item: Shape | Ring) -> str:
    if isinstance(item, Shape):
        return (
            f"{xy(item.points[0])} m "
            + "".join(f"{xy(p)} l " for p in item.points[1:])
            + ("h " if item.closed else "")
        )
    stops = item.stops()
    arm = 4j / 3 * math.tan(item.sweep / (len(stops) - 1) / 4)  # of a Bézier curve that follows the arc
    curves = (
        f"{xy(a + (a - item.centre) * arm)} {xy(b - (b - item.centre) * arm)} {xy(b)} c "
        for a, b in pairwise(stops)
    )
    return f"{xy(stops[0])} m " + "".join(curves) + ("h " if item.whole else "")


@cache
def _common() -> dict[int, int]:
    """A code for each of the usual glyphs. Readers find words best when these are all of one font."""
    glyphs = (glyph for run in shape(COMMON).runs for glyph, _, _ in run.glyphs)
    return {glyph: code for code, glyph in enumerate(dict.fromkeys(glyphs))}


@cache
def _slot(font: Font, glyph: int) -> tuple[str, int, int]:
    """Its font's name, its code and its advance. None depends on the document, so a line is written once."""
    if font is main_font() and glyph in _common():
        return "F", _common()[glyph], font.advance(glyph)
    return f"F{zlib.crc32(font.path.name.encode()):x}-{glyph // CODES}", glyph % CODES, font.advance(glyph)


def _shown(run: Run) -> Iterator[str]:
    start, pen = None, 0
    for glyph, x, y in run.glyphs:
        name, code, advance = _slot(run.font, glyph)
        if start != (name, y):
            at = f"{run.x + x * run.em / 1000:.4f} {run.y + y * run.em / 1000:.4f}"
            yield f"{'>] TJ ' if start else ''}/{name} 1 Tf {run.em:.4f} 0 0 {-run.em:.4f} {at} Tm [<"
            start, pen = (name, y), x
        yield f"{code:02x}" if x == pen else f">{pen - x}<{code:02x}"
        pen = x + advance
    yield ">] TJ " if start else ""


@lru_cache(maxsize=8192)
def _line(markup: str) -> tuple[str, Letters]:
    """A line of lettering at unit size, and the glyphs that it uses."""
    runs, letters = shape(markup).runs, Letters()
    for run in runs:
        unsaid = (
            run.cluster_texts()
        )  # where several glyphs make one cluster, the first stands for all its text
        for (glyph, _, _), cluster in zip(run.glyphs, run.clusters, strict=True):
            letters[run.font, glyph] = unsaid.pop(cluster, "")
    return f"BT {''.join(piece for run in runs for piece in _shown(run))}ET", letters


def _packed(lines: Iterable[str]) -> bytes:
    return zlib.compress("\n".join(lines).encode(), 3)


@cache
def _bounds(font: Font, glyph: int) -> tuple[int, int, int, int]:
    """The box round a glyph, with y up."""
    xs = [x for stroke in font.outline(glyph) for x in stroke[1::2]] or [0]
    ys = [-y for stroke in font.outline(glyph) for y in stroke[2::2]] or [0]
    return math.floor(min(xs)), math.floor(min(ys)), math.ceil(max(xs)), math.ceil(max(ys))


@cache
def _drawing(font: Font, glyph: int) -> bytes:
    strokes = [
        " ".join(f"{-number if n % 2 else number:.0f}" for n, number in enumerate(numbers))
        + f" {OPERATORS[command]}"
        for command, *numbers in font.cubic_outline(glyph)
    ]
    box = " ".join(map(str, _bounds(font, glyph)))
    return _packed([f"{font.advance(glyph)} 0 {box} d1", *strokes, "f" if strokes else ""])


class _Document:
    def __init__(self) -> None:
        self.pdf, self.fonts = pydyf.PDF(), pydyf.Dictionary()
        self.pdf.add_object(self.fonts)
        self.letters = Letters()

    def _stream(self, packed: bytes) -> bytes:
        stream = pydyf.Stream([packed], {"Filter": "/FlateDecode"})
        self.pdf.add_object(stream)
        return bytes(stream.reference)

    def _lettering(self, text: Text) -> str:
        (shown, letters), across = _line(text.markup), text.way * text.size
        self.letters.update(letters)
        matrix = f"{across.real:.4f} {across.imag:.4f} {-across.imag:.4f} {across.real:.4f} {xy(text.at)}"
        return f"q {matrix} cm {shown} Q"

    def add(self, page: Page) -> None:
        width, height = page.width * POINTS_PER_MM, page.height * POINTS_PER_MM
        lines = [f"{POINTS_PER_MM:.7f} 0 0 {-POINTS_PER_MM:.7f} 0 {height:.4f} cm 1 j"]
        if not page.transparent:
            lines.append(
                f"{_colour(page.style.colours['paper'])} rg 0 0 {page.width:.3f} {page.height:.3f} re f"
            )
        for pen, fill, items in page.batches(page.ordered()):
            if pen:
                dash = " ".join(f"{length:g}" for length in pen.dash)
                lines.append(f"{_colour(pen.colour)} RG {pen.width:g} w [{dash}] 0 d {int(not dash)} J")
            if fill:
                lines.append(f"{_colour(fill)} rg")
            paint = "B" if pen and fill else "S" if pen else "f" if fill else "n"
            lines += (
                self._lettering(item) if isinstance(item, Text) else _path(item) + paint for item in items
            )
        entries = {
            "Type": "/Page",
            "Parent": self.pdf.pages.reference,
            "MediaBox": pydyf.Array([0, 0, width, height]),
            "Resources": pydyf.Dictionary({"Font": self.fonts.reference}),
            "Contents": self._stream(_packed(lines)),
        }
        self.pdf.add_page(pydyf.Dictionary(entries))

    def _font(self, font: Font, glyphs: dict[int, int]) -> pydyf.Dictionary:
        """`glyphs` are under their codes, in order."""
        texts = {code: self.letters[font, glyph] or "\u200b" for code, glyph in glyphs.items()}
        meanings = (
            f"1 beginbfchar <{code:02x}> <{text.encode('utf-16-be').hex()}> endbfchar"
            for code, text in texts.items()
        )
        lefts, bottoms, rights, tops = zip(*(_bounds(font, glyph) for glyph in glyphs.values()), strict=True)
        widths = (
            font.advance(glyphs[code]) if code in glyphs else 0
            for code in range(min(glyphs), max(glyphs) + 1)
        )
        entries = {
            "Type": "/Font",
            "Subtype": "/Type3",
            "FontBBox": pydyf.Array([min(lefts), min(bottoms), max(rights), max(tops)]),
            "FontMatrix": "[0.001 0 0 0.001 0 0]",
            "FirstChar": min(glyphs),
            "LastChar": max(glyphs),
            "Widths": f"[{' '.join(map(str, widths))}]",
            "Encoding": pydyf.Dictionary(
                {"Differences": f"[{' '.join(f'{code} /g{code}' for code in texts)}]"}
            ),
            "CharProcs": pydyf.Dictionary(
                {f"g{code}": self._stream(_drawing(font, glyph)) for code, glyph in glyphs.items()}
            ),
            "ToUnicode": self._stream(_packed([UNICODE_MAP.format("\n".join(meanings))])),
        }
        return pydyf.Dictionary(entries)

    def finish(self) -> bytes:
        used: dict[str, tuple[Font, dict[int, int]]] = {}
        for font, glyph in self.letters:
            name, code, _ = _slot(font, glyph)
            used.setdefault(name, (font, {}))[1][code] = glyph
        for name, (font, glyphs) in used.items():
            self.pdf.add_object(entry := self._font(font, dict(sorted(glyphs.items()))))
            self.fonts[name] = entry.reference
        output = io.BytesIO()
        self.pdf.write(output)
        return output.getvalue()


def to_pdf(pages: Iterable[Page]) -> bytes:
    document = _Document()
    for page in pages:
        document.pdf.info.setdefault("Title", pydyf.String(printable(page.title)))
        document.add(page)
    document.pdf.info["Producer"] = pydyf.String("pydyf")
    return document.finish()
