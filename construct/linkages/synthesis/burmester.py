"""Four and five positions of a body: the few points of it whose positions lie on one circle.

A pin z keeps its distance from a centre c through the move (r, d) if
|d|² + 2 Re(r z d*) − 2 Re(c d*) − 2 Re((r − 1) z c*) = 0, which is linear in z, in c and in z c*.
"""

import numpy as np
from numpy.polynomial import Polynomial

from construct.geometry.plane import Points, Reals
from construct.linkages.synthesis.displacements import Displacement, Moves, Pair, centre_for

FAR = 1e3  # times the problem's size: a link so long is no answer


def _miss(moves: Moves, pins: Points) -> Reals:
    """Nought where a pin's four positions lie on one circle. It is a cubic in the pin's coordinates."""
    chords = np.stack([(move.turn - 1) * pins + move.shift for move in moves], axis=-1)
    return np.asarray(np.linalg.det(np.stack([chords.real, chords.imag, np.abs(chords) ** 2], axis=-1)))


def circle_points(moves: Moves, known: complex, ways: Points) -> tuple[Points, Points]:
    """For four positions: where lines through one such point meet the curve of them again; NaN if they miss.

    Each of `ways` has about the problem's size.
    """
    back, ahead, further = (_miss(moves, known + step * ways) / step for step in (-1, 1, 2))
    b = (ahead - back) / 2
    a = (further - ahead - b) / 3
    c = ahead - a - b
    with np.errstate(invalid="ignore", divide="ignore"):
        root = np.sqrt(b * b - 4 * a * c)
        # Of the two forms of each root, the one that takes no difference of near equals.
        first = np.where(b > 0, 2 * c / (-b - root), (root - b) / (2 * a))
        second = np.where(b > 0, (-b - root) / (2 * a), 2 * c / (root - b))
        return known + ways * first, known + ways * second


def links_from(moves: Moves, pins: list[complex], size: float) -> list[Pair]:
    """Each pin with its centre, if the link between them truly keeps its length, and is of some use."""
    found: list[Pair] = []
    for pin in (pin for pin in pins if np.isfinite(pin)):
        if (centre := centre_for(moves, pin)) is None:
            continue
        lengths = [abs(at - centre) for at in (pin, *(move.of(pin) for move in moves))]
        new = all(abs(pin - other) > 1e-5 * size for other, _ in found)
        if new and size / FAR < lengths[0] < size * FAR and np.ptp(lengths) < 1e-7 * lengths[0]:
            found.append((pin, centre))
    return found


def _conics(moves: Moves) -> tuple[Reals, list[Reals]] | None:
    """Four linear equations leave z, c and w as linear forms in (1, s, t). Then w = z c* is two conics."""
    terms = np.array([[(r.conjugate() * d), -d, (1 - r).conjugate()] for r, d in moves], complex)
    rows = np.column_stack([part for column in terms.T for part in (column.real, column.imag)])
    _, sizes, axes = np.linalg.svd(rows)
    if sizes[-1] < 1e-10 * sizes[0]:
        return None
    one = np.linalg.lstsq(rows, [-(abs(d) ** 2) / 2 for _, d in moves], rcond=None)[0]
    # Askew, so that symmetrical data do not give two answers the same s.
    forms = np.column_stack([one, 0.8 * axes[4] + 0.6 * axes[5], 0.8 * axes[5] - 0.6 * axes[4]])
    z, c, w = forms[0::2] + 1j * forms[1::2]
    both = np.outer(z, c.conjugate()) - np.outer([1, 0, 0], w)
    return forms, [(both + both.T).real / 2, (both + both.T).imag / 2]


def _meetings(conics: list[Reals]) -> list[Reals]:
    """Each as (1, s, t). Eliminating t leaves a quartic in s, and Newton's method polishes its roots."""
    (a1, b1, c1), (a2, b2, c2) = (
        (m[2, 2], Polynomial([2 * m[0, 2], 2 * m[1, 2]]), Polynomial([m[0, 0], 2 * m[0, 1], m[1, 1]]))
        for m in conics
    )
    quartic = (a1 * c2 - a2 * c1) ** 2 - (a1 * b2 - a2 * b1) * (b1 * c2 - b2 * c1)
    found = []
    for s in (root.real for root in quartic.roots() if abs(root.imag) < 1e-4 * (1 + abs(root))):
        if not (divisor := (a1 * b2 - a2 * b1)(s)):
            continue
        at = np.array([1, s, (a2 * c1 - a1 * c2)(s) / divisor])
        for _ in range(6):
            slopes = np.array([2 * m[1:] @ at for m in conics])
            at[1:] -= np.linalg.lstsq(slopes, [at @ m @ at for m in conics], rcond=None)[0]
        found.append(at)
    return found


def burmester_links(moves: Moves, middle: complex, size: float) -> list[Pair]:
    """For five positions: up to four pins, each with its centre. The problem lies about `middle`."""
    scaled = [Displacement(move.turn, (move.of(middle) - middle) / size) for move in moves]
    if not (found := _conics(scaled)):
        return []
    forms, conics = found
    pins = [middle + size * complex(*(forms[:2] @ at)) for at in _meetings(conics)]
    return links_from(moves, pins, size)
