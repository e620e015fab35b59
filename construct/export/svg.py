"""SVG. svgwrite is used in this file only."""

import cmath
import hashlib
import math
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import groupby
from typing import Any, Literal

import svgwrite
from svgwrite.etree import etree

from construct.geometry.plane import polar
from construct.sheet.fonts import Font, main_font
from construct.sheet.lettering import shape
from construct.sheet.primitives import Item, Page, Ring, Shape, Text
from construct.sheet.style import Pen

# How lettering is written: as outlines, as editable text, as outlines with searchable text
# hidden over them, or not at all, for a renderer that letters the page itself.
Letters = Literal["outlines", "live", "searchable", "none"]
FAMILIES = "'STIX Two Text', 'STIX Two Math', 'Times New Roman', serif"


def _xy(point: complex) -> str:
    return f"{point.real:.3f} {point.imag:.3f}"


def path_data(item: Shape | Ring) -> str:
    if isinstance(item, Shape):
        return "M" + "L".join(map(_xy, item.points)) + "Z" * item.closed
    # Arcs of at most 30° stay true in renderers that approximate them coarsely.
    pieces = max(1, math.ceil(abs(item.sweep) / (math.pi / (6 if item.radius > 4 else 2)) - 1e-9))
    stops = [
        item.centre + polar(item.start + item.sweep * n / pieces, item.radius) for n in range(pieces + 1)
    ]
    arc = f"A{item.radius:.3f} {item.radius:.3f} 0 0 {int(item.sweep > 0)} "
    return "M" + arc.join(map(_xy, stops)) + "Z" * item.whole


@cache
def _glyph_data(font: Font, glyph: int) -> str:
    return "".join(c + " ".join(f"{x:.0f} {y:.0f}" for x, y in points) for c, points in font.outline(glyph))


class _Ready:
    """An element built outside svgwrite, which is slow over thousands of glyphs."""

    def __init__(self, element: Any) -> None:
        self.element = element
        self.elementname = element.tag

    def get_xml(self) -> Any:
        return self.element


class _Document:
    def __init__(self, page: Page, letters: Letters, pages: Sequence[Page] = ()) -> None:
        self.letters = letters
        self.glyphs: dict[tuple[Font, int], str] = {}
        # Names come from the content, so several figures in one HTML page keep apart.
        content = repr([(p.width, p.height, p.description, p.style, len(p.items)) for p in pages or [page]])
        self.prefix = "c" + hashlib.sha1(content.encode(errors="replace")).hexdigest()[:5]
        size = f"{page.width:g}", f"{page.height:g}"
        self.svg = svgwrite.Drawing(
            size=[f"{side}mm" for side in size], viewBox="0 0 {} {}".format(*size), debug=False
        )
        self.svg.update({"role": "img", "stroke-linecap": "round", "stroke-linejoin": "round"})
        self.svg.set_desc(_printable(page.title), _printable(page.description))
        if not page.transparent:
            self.svg.add(self.svg.rect((0, 0), size, fill=page.style.colours["paper"]))

    def _glyph(self, font: Font, glyph: int) -> str:
        if (font, glyph) not in self.glyphs:
            name = (
                f"{self.prefix}{glyph:x}"
                if font is main_font()
                else f"{self.prefix}f{len(self.glyphs)}-{glyph:x}"
            )
            self.svg.defs.add(self.svg.path(_glyph_data(font, glyph), id=name))
            self.glyphs[font, glyph] = f"#{name}"
        return self.glyphs[font, glyph]

    def _lettering(self, text: Text, into: Any) -> None:
        for run in shape(text.markup).runs:
            at, em = text.at + complex(run.x, run.y) * text.size * text.way, run.em * text.size
            place_run = f"translate({_xy(at)})" + f"rotate({math.degrees(cmath.phase(text.way)):.2f})" * (
                text.way != 1
            )
            if self.letters != "live":
                group = etree.SubElement(into, "g", transform=f"{place_run}scale({em / 1000:.6f})")
                for glyph, x, y in run.glyphs:
                    if run.font.outline(glyph):
                        place = {"xlink:href": self._glyph(run.font, glyph), "x": str(x)}
                        etree.SubElement(group, "use", place | {"y": str(y)} if y else place)
            if self.letters != "outlines":
                looks = {"transform": place_run, "font-size": f"{em:.3f}", "xml:space": "preserve"}
                if self.letters == "searchable":
                    looks |= {"font-family": f"'{run.font.family}'", "fill-opacity": "0.004"}
                else:
                    looks["font-family"] = FAMILIES
                    looks |= {"font-style": "italic"} if run.span.math and not run.span.text.isdigit() else {}
                    looks |= {"font-weight": "bold"} if run.span.bold else {}
                etree.SubElement(into, "text", looks).text = run.span.text

    def draw(self, page: Page, items: Iterable[Item], into: Any) -> None:
        def manner(item: Item) -> tuple[bool, Pen | None, str | None]:
            return (isinstance(item, Text), *page.paint(item))

        for _, layer in groupby(items, key=lambda item: item.layer):
            batches: dict[tuple[bool, Pen | None, str | None], list[Any]] = {}
            for item in layer:
                batches.setdefault(manner(item), []).append(item)
            for (lettered, pen, fill), batch in batches.items():
                if not lettered:
                    self._paths(batch, pen, fill, into)
                elif self.letters != "none":
                    group = etree.Element("g", fill=fill)
                    for text in batch:
                        self._lettering(text, group)
                    into.add(_Ready(group))

    def _paths(self, batch: list[Shape | Ring], pen: Pen | None, fill: str | None, into: Any) -> None:
        looks = {"fill": fill or "none"}
        if pen:
            looks |= {"stroke": pen.colour, "stroke-width": f"{pen.width:g}"}
            if pen.dash:
                looks |= {"stroke-dasharray": " ".join(f"{d:g}" for d in pen.dash), "stroke-linecap": "butt"}
        # Filled shapes stay apart, or where they overlap they would cut holes in one another.
        size = 1 if fill or self.letters == "live" else 40
        group = into.add(self.svg.g(**looks))
        for start in range(0, len(batch), size):
            group.add(self.svg.path("".join(map(path_data, batch[start : start + size]))))

    def shown(self, start: float, end: float, seconds: float) -> Any:
        """A group that is seen from `start` to `end`, as shares of a loop."""
        times, values = [0.0, start, end], ["hidden", "visible", "hidden"]
        keep = slice(start == 0, 3 - (end >= 1))
        # Without animation, as in print, the figure shows as it is at the end.
        group = self.svg.add(self.svg.g(visibility="visible" if end >= 1 else "hidden"))
        timing = {"keyTimes": ";".join(f"{t:.5f}" for t in times[keep]), "values": ";".join(values[keep])}
        timing |= {"dur": f"{seconds:g}s", "calcMode": "discrete", "repeatCount": "indefinite"}
        group.add(_Ready(etree.Element("animate", timing, attributeName="visibility")))
        return group

    def text(self) -> str:
        return str(self.svg.tostring()).replace("><g ", ">\n<g ").replace("><path ", ">\n<path ") + "\n"


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def to_svg(page: Page, letters: Letters = "outlines") -> str:
    document = _Document(page, letters)
    document.draw(page, page.ordered(), document.svg)
    return document.text()


def to_playing_svg(frames: Sequence[Page], seconds: float, letters: Letters = "outlines") -> str:
    """Frames of one size as a single SVG that plays them in a loop, `seconds` each.

    An item that stays through several frames is written once.
    """
    document = _Document(frames[-1], letters, frames)
    identity: Callable[[Item], str] = repr
    spells: dict[tuple[int, int, int], list[Item]] = {}
    since: dict[str, tuple[int, Item]] = {}
    for number, items in enumerate([*(frame.ordered() for frame in frames), []]):
        now = {identity(item): item for item in items}
        for key in [key for key in since if key not in now]:
            start, item = since.pop(key)
            spells.setdefault((item.layer, start, number), []).append(item)
        since |= {key: (number, item) for key, item in now.items() if key not in since}
    count = len(frames)
    for (_, start, end), items in sorted(spells.items(), key=lambda spell: spell[0]):
        always = end - start == count
        group = document.svg if always else document.shown(start / count, end / count, seconds * count)
        document.draw(frames[0], items, group)
    return document.text()
