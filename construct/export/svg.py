"""SVG, built as svgwrite's elements, with the outlines of its lettering set into them."""

import re
import zlib
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, Literal

import svgwrite

from construct.export.numbers import printable, xy
from construct.export.svg_lettering import PREFIX, by_reference, in_full, placing
from construct.sheet.lettering.shaping import Run, shape
from construct.sheet.primitives import Item, Layer, Page, Ring, Shape, Text
from construct.sheet.style import Pen

# How lettering is written: as outlines that are defined once; as outlines written out in full,
# which are larger but which a browser paints far sooner; as editable text; or not at all, for
# a renderer that letters the page itself.
Letters = Literal["outlines", "paths", "live", "none"]
Element = Any  # svgwrite has no type hints
FAMILIES = "'STIX Two Text', 'STIX Two Math', 'Times New Roman', serif"
GREEK = {"ω": "omega", "α": "alpha", "φ": "phi", "θ": "theta", "ψ": "psi", "⊥": "square-to", "∥": "along"}
LINES_TO_A_PATH = 40
KEPT = re.compile(r'<g class="lettering" (fill="[^"]*") id="(\d+)" />')


def path_data(item: Shape | Ring) -> str:
    if isinstance(item, Shape):
        return "M" + "L".join(map(xy, item.points)) + ("Z" if item.closed else "")
    arc = f"A{item.radius:.3f} {item.radius:.3f} 0 0 {1 if item.sweep > 0 else 0} "
    return "M" + arc.join(map(xy, item.stops())) + ("Z" if item.whole else "")


def _prefix(pages: Sequence[Page]) -> str:
    """What a document's ids begin with. It comes from the content, so figures in one HTML page keep apart."""
    texts = (item for page in pages for item in page.items if isinstance(item, Text))
    content = "".join(f"{text.markup}{xy(text.at)}" for text in texts)
    return f"c{zlib.crc32(content.encode(errors='replace')) >> 8:06x}"


class _Document:
    def __init__(self, pages: Sequence[Page], letters: Letters) -> None:
        page = pages[-1]
        self.letters, self.prefix = letters, _prefix(pages)
        self.ids = Counter[str]()
        self.definitions: dict[str, None] = {}
        self.lettered: list[str] = []  # what is to go in each group that is kept for it
        size = f"{page.width:g}", f"{page.height:g}"
        self.svg = svgwrite.Drawing(
            size=[f"{side}mm" for side in size], viewBox="0 0 {} {}".format(*size), debug=False
        )
        self.svg.update({"role": "img", "stroke-linecap": "round", "stroke-linejoin": "round"})
        self.svg.set_desc(printable(page.title), printable(page.description))
        if not page.transparent:
            self.svg.add(self.svg.rect((0, 0), size, fill=page.style.colours["paper"]))

    def _live(self, run: Run) -> Element:
        text = self.svg.text(
            run.span.text,
            insert=(f"{run.x:.3f}", f"{run.y:.3g}"),
            font_size=f"{run.em:.4f}",
            font_family=FAMILIES,
            text_rendering="geometricPrecision",
        )
        text["xml:space"] = "preserve"
        if run.span.italic:
            text["font-style"] = "italic"
        if run.span.bold:
            text["font-weight"] = "bold"
        return text

    def _lettering(self, batch: list[Text], fill: str | None) -> Element:
        if self.letters == "live":
            group = self.svg.g(fill=fill)
            for text in batch:
                line = group.add(self.svg.g(transform=placing(text)))
                for run in shape(text.markup).runs:
                    line.add(self._live(run))
            return group
        lines = []
        for text in batch:
            glyphs = in_full(text.markup) if self.letters == "paths" else by_reference(text.markup)
            self.definitions.update(dict.fromkeys(glyphs.definitions))
            lines.append(f'<g transform="{placing(text)}">{glyphs.uses}</g>')
        self.lettered.append("".join(lines))
        return self.svg.g(class_="lettering", fill=fill, id=len(self.lettered) - 1)

    def _paths(self, batch: list[Shape | Ring], pen: Pen | None, fill: str | None) -> Element:
        group = self.svg.g(fill=fill or "none")
        if pen:
            group.stroke(pen.colour, f"{pen.width:g}")
            if pen.dash:
                group.stroke(linecap="butt").dasharray([f"{length:g}" for length in pen.dash])
        # Filled shapes stay apart, or where they overlap they would cut holes in one another.
        size = 1 if fill or self.letters == "live" else LINES_TO_A_PATH
        for start in range(0, len(batch), size):
            group.add(self.svg.path("".join(map(path_data, batch[start : start + size]))))
        return group

    def draw(self, page: Page, items: Iterable[Item], into: Element) -> None:
        for pen, fill, batch in page.batches(items):
            if not isinstance(batch[0], Text):
                into.add(self._paths(batch, pen, fill))
            elif self.letters != "none":
                into.add(self._lettering(batch, fill))

    def _group(self, into: Element, *names: str) -> Element:
        """A group whose id comes from what it holds, so that it is the same whatever the data."""
        words = "-".join(names).replace("′", "-prime").replace("″", "-second")
        for letter, spelt in GREEK.items():
            words = words.replace(letter, spelt)
        name = re.sub(r"[^A-Za-z0-9_]+", "-", words).strip("-")
        self.ids[name] += 1
        return into.add(self.svg.g(id=name if self.ids[name] == 1 else f"{name}--{self.ids[name]}"))

    def draw_named(self, page: Page) -> None:
        """A group for each view and table; and within a view, for each mark that has a name."""
        panels: dict[str, dict[tuple[int, str], list[Item]]] = {}
        for item in page.ordered():
            panels.setdefault(item.panel or "sheet", {}).setdefault((item.layer, item.name), []).append(item)
        for panel, marks in panels.items():
            group = self._group(self.svg, panel)
            for (layer, name), items in marks.items():
                named = re.search(r"\w", name) and layer != Layer.FILL
                self.draw(page, items, self._group(group, panel, name) if named else group)

    def shown(self, start: float, end: float, seconds: float) -> Element:
        """A group that is seen from `start` to `end`, as shares of a loop."""
        changes = {0.0: "hidden"} | {start: "visible"} | ({end: "hidden"} if end < 1 else {})
        # Without animation, as in print, the figure shows as it is at the end.
        group = self.svg.add(self.svg.g(visibility="hidden" if end < 1 else "visible"))
        group.add(
            self.svg.animate(
                "visibility",
                values=list(changes.values()),
                keyTimes=";".join(f"{time:.5f}" for time in changes),
                dur=f"{seconds:g}s",
                calcMode="discrete",
                repeatCount="indefinite",
            )
        )
        return group

    def text(self) -> str:
        def filled(kept: re.Match[str]) -> str:
            return f"<g {kept[1]}>{self.lettered[int(kept[2])].replace(PREFIX, self.prefix)}</g>"

        definitions = "".join(self.definitions).replace(PREFIX, self.prefix)
        return KEPT.sub(filled, self.svg.tostring().replace("<defs />", f"<defs>{definitions}</defs>")) + "\n"


def to_svg(page: Page, letters: Letters = "outlines") -> str:
    document = _Document([page], letters)
    if letters in ("paths", "none"):  # for the page and the renderers, which edit nothing
        document.draw(page, page.ordered(), document.svg)
    else:
        document.draw_named(page)
    return document.text()


def to_playing_svg(frames: Sequence[Page], seconds: float, letters: Letters = "outlines") -> str:
    """Frames of one size as a single SVG that plays them in a loop, `seconds` each.

    An item that stays through several frames is written once.
    """
    document = _Document(frames, letters)
    spells: dict[tuple[int, int, int], list[Item]] = {}
    since: dict[str, tuple[int, Item]] = {}
    for number, items in enumerate([*(frame.ordered() for frame in frames), []]):
        now = {repr(item): item for item in items}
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
