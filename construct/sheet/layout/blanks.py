"""How much of a page would be one blank, judged before it is inked."""

import numpy as np
import shapely

from construct.geometry.plane import Points
from construct.sheet.primitives import Box

STEPS = 14  # along each side of a cell


def largest_blank(cell: Box, inked: list[Points]) -> float:
    """The area of the largest rectangle in a cell that keeps clear of some runs of points."""
    xs, ys = np.linspace(cell.left, cell.right, STEPS + 1), np.linspace(cell.top, cell.bottom, STEPS + 1)
    squares = shapely.box(xs[:-1], ys[:-1, None], xs[1:], ys[1:, None])
    owners = np.repeat(np.arange(len(inked)), [len(run) for run in inked])
    points = np.concatenate(inked)
    ink = shapely.multilinestrings(np.asarray(shapely.linestrings(points.real, points.imag, indices=owners)))
    shapely.prepare(ink)
    clear = ~shapely.intersects(ink, squares)
    heights = np.zeros((STEPS + 1, STEPS), int)  # of the clear run that ends in each square, from above
    for row in range(STEPS):
        heights[row + 1] = (heights[row] + 1) * clear[row]
    best = 0
    for width in range(1, STEPS + 1):
        best = max(best, width * int(heights.max()))
        heights = np.minimum(heights[:, 1:], heights[:, :-1])
    return best * cell.width * cell.height / STEPS**2
