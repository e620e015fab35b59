"""DXF in millimetres: a layer for each pen, real arcs, and outlines at full size to cut."""

import cmath
import io
import math
import re
from collections.abc import Mapping, Sequence

from ezdxf import zoom
from ezdxf.document import Drawing
from ezdxf.filemanagement import new
from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS

from construct.geometry.arcs import as_arcs
from construct.geometry.plane import Points, bounds
from construct.sheet.lettering.shaping import EM, shape
from construct.sheet.primitives import Item, Layer, Page, Ring, Shape, Text

GAP = 20.0
CUT_TOLERANCE = 0.004  # mm; the sampling of an outline takes up the rest of 0.005
UNDATED = "2451545.0"  # 1 January 2000, as a Julian day
NO_GUID = "{00000000-0000-0000-0000-000000000000}"


def _layer(document: Drawing, page: Page, item: Item) -> str:
    name = "TEXT" if isinstance(item, Text) else item.pen.upper()
    if name not in document.layers:
        layer, pen = document.layers.add(name), page.style.pens.get(name.lower())
        if pen:
            layer.dxf.lineweight = min(
                VALID_DXF_LINEWEIGHTS, key=lambda weight: abs(weight - 100 * pen.width)
            )
            layer.color = 8 if item.layer == Layer.THIN else 7
        if pen and pen.dash:
            dashes = [length * (-1) ** n for n, length in enumerate(pen.dash * (1 + len(pen.dash) % 2))]
            document.linetypes.add(name, [sum(map(abs, dashes)), *dashes])
            layer.dxf.linetype = name
    return name


def _add(document: Drawing, page: Page, item: Item, corner: complex) -> None:
    space, look = document.modelspace(), {"layer": _layer(document, page, item)}

    def xy(point: complex) -> tuple[float, float]:
        return round(corner.real + point.real, 6), round(corner.imag - point.imag, 6)

    if isinstance(item, Text):
        for run in shape(item.markup).runs:
            # A caret and %% start control codes in DXF text.
            words = run.span.text.replace("^", "^ ").replace("%%", "%%%%%%").replace("\\U+", "\\ U+")
            turn, slant = -math.degrees(cmath.phase(item.way)), 15 if run.span.italic else 0
            text = space.add_text(
                words,
                height=item.size * run.em / EM,
                rotation=turn,
                dxfattribs=look | {"oblique": slant, "style": "SERIF"},
            )
            text.set_placement(xy(item.at + complex(run.x, run.y) * item.size * item.way))
    elif isinstance(item, Shape):
        if len(item.points) == 2:
            space.add_line(xy(item.points[0]), xy(item.points[1]), dxfattribs=look)
        else:
            space.add_lwpolyline(map(xy, item.points), close=item.closed, dxfattribs=look)
        if item.fill == "solid" and len(item.points) == 4:
            a, b, c, d = map(xy, item.points)
            space.add_solid([a, b, d, c], dxfattribs=look)
    elif item.whole:
        space.add_circle(xy(item.centre), item.radius, dxfattribs=look)
    else:
        start, end = sorted(-math.degrees(angle) for angle in (item.start, item.start + item.sweep))
        space.add_arc(xy(item.centre), item.radius, start % 360, end % 360, dxfattribs=look)


def _without_times(text: str) -> str:
    """A file with fixed values for its dates and random identifiers, so that it is the same at every run."""
    text = re.sub(r"(?m)^(  9\n\$TDU?(?:CREATE|UPDATE)\n 40\n).*", rf"\g<1>{UNDATED}", text)
    text = re.sub(r"(?m)^(  9\n\$(?:FINGERPRINT|VERSION)GUID\n  2\n).*", rf"\g<1>{NO_GUID}", text)
    return re.sub(r"(?m)^(DictionaryVariables\n280\n0\n  1\n[\w.]+) @ .*", r"\1", text)


def _set_extents(document: Drawing, corners: list[complex]) -> None:
    """Without extents, some programs open the file blank."""
    low, high = ((corner.real, corner.imag, 0.0) for corner in bounds(corners))
    document.modelspace().reset_extents(low, high)
    document.header["$EXTMIN"], document.header["$EXTMAX"] = low, high
    zoom.window(document.modelspace(), low[:2], high[:2])


def to_dxf(pages: Sequence[Page], outlines: Mapping[str, Points]) -> bytes:
    """The outlines go first, from the origin, on the layer CUT. The pages follow to the right."""
    document = new("R2010", units=4)
    document.header["$LWDISPLAY"] = 1
    document.styles.add("SERIF", font="times.ttf")
    if outlines:
        document.layers.add("CUT", color=1)
    left, corners = 0.0, list[complex]()
    for number, outline in enumerate(outlines.values()):
        along = left - outline.real.min() if number else 0.0
        arcs = ((at.real + along, at.imag, bulge) for at, bulge in as_arcs(outline, CUT_TOLERANCE))
        document.modelspace().add_lwpolyline(arcs, format="xyb", close=True, dxfattribs={"layer": "CUT"})
        points = outline + along
        corners += bounds(points.tolist())
        left = points.real.max() + GAP
    for page in pages:
        for item in page.ordered():
            if isinstance(item, Text) or (item.pen and isinstance(item, Shape | Ring)):
                _add(document, page, item, complex(left, page.height))
        corners += [complex(left), complex(left + page.width, page.height)]
        left += page.width + GAP
    _set_extents(document, corners)
    # Left to itself, ezdxf lists the classes in use in the order of a set.
    for kind in sorted(document.entitydb.dxf_types_in_use()):
        document.classes.add_class(kind)
    output = io.StringIO()
    document.write(output)
    return _without_times(output.getvalue()).encode()
