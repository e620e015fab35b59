"""A line of working, with its quotients set as fractions."""

from construct.base.markup import FRACTION, OPENS_FRACTION
from construct.sheet.lettering.shaping import OVERHANG, shape
from construct.sheet.primitives import Item, Layer, Shape, Text

# In heights of a capital, from the line's own baseline.
RULE, TOP, BOTTOM = -0.4, -1.12, 1.05
ABOVE, BELOW = 1.0, 0.95  # the room that a line needs for them, beyond an ordinary line's


def has_fraction(markup: str) -> bool:
    return OPENS_FRACTION in markup


def set_line(at: complex, markup: str, size: float, step: int) -> list[Item]:
    if not has_fraction(markup):
        return [Text(at, markup, size, step=step)] if markup.strip() else []
    pieces, items = FRACTION.split(markup), list[Item]()
    for start in range(0, len(pieces), 3):
        level, *fraction = pieces[start : start + 3]
        if level.strip():
            items.append(Text(at, level, size, step=step))
        at += shape(level).width * size
        if fraction:
            width = (max(shape(part).width for part in fraction) + OVERHANG) * size
            for part, height in zip(fraction, (TOP, BOTTOM), strict=True):
                indent = (width - shape(part).width * size) / 2
                items.append(Text(at + complex(indent, height * size), part, size, step=step))
            rule = at + 1j * RULE * size
            items.append(Shape([rule, rule + width], pen="dimension", layer=Layer.THIN, step=step))
            at += width
    return items
