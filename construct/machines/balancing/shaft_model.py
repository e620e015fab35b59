"""The equations of balance, Σ m r = 0 and Σ m r l = 0, solved by Newton's method with no drawing."""

import math
from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from construct.board.check import Bearing, Exact
from construct.geometry.plane import TURN, Reals, tidied
from construct.machines.balancing.shaft import Mass, Shaft, planes_of

KEYS = ("size", "angle", "plane")
TRIALS = 300


class Equations:
    """A state has a row of sizes, one of angles and one of planes, each scaled to be about 1."""

    def __init__(self, shaft: Shaft, *, couples: bool) -> None:
        self.shaft, self.count = shaft, 4 if couples else 2
        planes = planes_of(shaft.masses)
        size = max(each.size or 0.0 for each in shaft.masses)
        self.units = np.array([[size], [1.0], [planes[-1] - planes[0] or 100.0]])
        self.origin = np.array([[0.0], [0.0], [planes[0]]])
        self.rows = [KEYS.index(key) for _, key in shaft.unknowns]
        self.columns = [number for number, _ in shaft.unknowns]

    def state(self, masses: Sequence[Mass]) -> Reals:
        values = np.array([[getattr(each, key) or 0.0 for each in masses] for key in KEYS])
        return np.asarray((values - self.origin) / self.units)

    def masses(self, state: Reals) -> list[Mass]:
        values = (state * self.units + self.origin).T.tolist()
        return [
            replace(each.sized(tidied(size, self.units[0, 0])), angle=angle % TURN, plane=plane)
            for each, (size, angle, plane) in zip(self.shaft.masses, values, strict=True)
        ]

    def linearised(self, states: Reals) -> tuple[Reals, Reals]:
        """For each of some states, what is left of the sums, and its derivatives by the unknowns."""
        size, angle, plane = states.transpose(1, 0, 2)
        way = np.exp(1j * angle)
        force = np.stack([way, 1j * size * way, 0 * way], axis=1)
        couple = np.stack([plane * way, 1j * size * plane * way, size * way], axis=1)
        sums = np.stack([(size * way).sum(1), (size * plane * way).sum(1)], axis=1)
        slopes = np.stack([each[:, self.rows, self.columns] for each in (force, couple)], axis=1)
        half = self.count // 2
        left, slopes = (np.concatenate([z[:, :half].real, z[:, :half].imag], axis=1) for z in (sums, slopes))
        return left, slopes

    def settled(self, states: Reals, rounds: int) -> Reals:
        for _ in range(rounds):
            left, slopes = self.linearised(states)
            steps = (np.linalg.pinv(slopes, rcond=1e-7) @ left[:, :, None])[:, :, 0]
            states[:, self.rows, self.columns] -= steps / np.maximum(1, np.abs(steps).max(1, keepdims=True))
        return states


def nearest_balance(shaft: Shaft, guess: Sequence[Mass], *, couples: bool) -> list[Mass]:
    """The true solution beside one that was drawn. Only the unknowns are taken from the guess."""
    if not shaft.unknowns:
        return list(shaft.masses)
    equations = Equations(shaft, couples=couples)
    state, at = equations.state(shaft.masses), (equations.rows, equations.columns)
    state[at] = equations.state(guess)[at]
    return equations.masses(equations.settled(state[None], 4)[0])


def alike(first: Sequence[Mass], second: Sequence[Mass]) -> bool:
    """Whether two solutions are one."""
    size = max(abs(each.vector) for each in first)
    return all(
        abs(one.vector - other.vector) < 1e-6 * size and abs(one.lever(0) - other.lever(0)) < 1e-6
        for one, other in zip(first, second, strict=True)
    )


def every_balance(shaft: Shaft) -> list[list[Mass]]:
    """Each complete balance that stands alone and has only real masses, from many seeded starts."""
    equations = Equations(shaft, couples=not shaft.flat)
    states = np.repeat(equations.state(shaft.masses)[None], TRIALS, axis=0)
    low, high = np.array([(0.05, 2), (0, TURN), (-2, 3)])[equations.rows].T
    states[:, equations.rows, equations.columns] = np.random.default_rng(0).uniform(
        low, high, (TRIALS, len(low))
    )
    left, slopes = equations.linearised(equations.settled(states, 40))
    sound = (np.abs(left).max(1) < 1e-11) & (np.linalg.svd(slopes, compute_uv=False)[:, -1] > 1e-6)
    found: list[list[Mass]] = []
    for masses in map(equations.masses, states[sound & (states[:, 0] > 1e-9).all(1)]):
        if not any(alike(masses, other) for other in found):
            found.append(masses)
    return sorted(found, key=lambda masses: [round(each.angle or 0.0, 6) for each in masses])


def _sum(vectors: list[complex]) -> complex:
    return sum(vectors) if tidied(abs(sum(vectors)), max(map(abs, vectors))) else 0j


def exact(shaft: Shaft, masses: Sequence[Mass], reference: float) -> dict[str, Exact]:
    """Every result, for masses that are all known."""
    force, couple = (
        _sum([each.vector * each.lever(reference) ** power for each in masses]) for power in (0, 1)
    )
    spin = shaft.omega**2
    found: dict[str, Exact] = {"unbalance": force, "unbalanced_force": force * spin}
    found |= {"moment": couple, "unbalanced_couple": abs(couple) * spin}
    for each in masses:
        size = abs(each.vector)
        found |= {f"{key}_{each.name}": getattr(each, key) or 0.0 for key in ("mass", "radius", "plane")}
        found |= {f"unbalance_{each.name}": size, f"moment_{each.name}": size * abs(each.lever(reference))}
        found[f"force_{each.name}"] = size * spin
        found[f"angle_{each.name}"] = Bearing(math.degrees(each.angle or 0.0))
    for (name, here), there in zip(shaft.bearings.items(), reversed(shaft.bearings.values()), strict=True):
        share = -_sum([each.vector * each.lever(there) * 1000 / (here - there) for each in masses])
        found |= {f"unbalance_{name}": share, f"reaction_{name}": share * spin}
    return found
