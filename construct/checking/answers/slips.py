"""The classic slips, and the first step that one spoils."""

from collections import Counter

from construct.base.markup import resolve
from construct.board.canvas import Step
from construct.board.hand import DRIVEN, EVERY
from construct.board.marks import Dot
from construct.board.record import Board

WORDS = {
    "rpm-as-rad/s": "the speed in rpm was taken as rad/s (multiply it by 2π/60)",
    "wrong-sense": "the driver was turned in the wrong sense",
    "other-branch": "the linkage was assembled on the other branch",
    "other-dead-centre": "the crank angle was measured from the other dead centre",
    "stroke-for-crank": "the stroke was taken for the crank's length (the crank is half of it)",
    "mm-for-m": "millimetres were used for metres in v²/r, which makes a radial term 1000 times too small",
    "v-not-squared": "the speed was not squared in v²/r, for {}",
    "radial-reversed": "the radial term of {} was reversed (it points towards the centre of turning)",
    "radial-left-out": "the radial term of {} was left out",
    "coriolis-left-out": "the Coriolis component at {} was left out",
    "coriolis-reversed": "the Coriolis component at {} was reversed",
    "coriolis-halved": "the Coriolis component at {} was taken without its factor 2",
    "rolling-left-out": "the point of contact was taken to have no acceleration, because it has no velocity",
    "no-crank-acceleration": "the crank's own acceleration was ignored",
    "mirrored-image": "the image of {} was mirrored (letter it in the same sense as the link)",
    "diameter-for-radius": "a diameter was used for a radius",
    "stations-with-rotation": "the cam's stations were laid out with the rotation, not against it",
    "time-ratio-inverted": "the time ratio was inverted (it is the slow stroke over the quick)",
    "sliding-from-whole-path": "the sliding speed was taken from the whole path of contact, "
    "not from the pitch point",
    "inertia-not-reversed": "the inertia force was taken along the acceleration, not opposite to it",
    "inertia-left-out": "the inertia forces were left out",
    "offset-wrong-side": "the inertia force was offset on the wrong side (its moment opposes α)",
    "offset-left-out": "the inertia couple was left out (the inertia force is offset by Iα/ma)",
    "weight-left-out": "the weights were left out",
    "friction-reversed": "friction was taken to help the motion, not to oppose it",
    "friction-left-out": "friction was left out",
    "balance-along-resultant": "the balance mass was put along the resultant, not opposite to it",
    "couple-sign-ignored": "a plane behind the reference plane was given a positive distance",
    "radius-left-out": "the polygon was drawn with the masses alone, not mass × radius",
    "secondary-not-doubled": "the secondary cranks were not set at twice the cranks' angles",
    "secondary-not-divided": "the secondary force was not divided by the ratio of rod to crank",
    "half-fluctuation": "the fluctuation was taken to one side of the mean (it is greatest less least speed)",
    "largest-loop": "the largest single loop was taken for the greatest fluctuation of energy",
    "degrees-for-radians": "an area was turned into work with its angle still in degrees",
    "one-turn-cycle": "the cycle was taken to last one turn",
    "other-fork": "the driver's angle was measured from the position of least speed, not of greatest",
    "inner-for-outer": "the inner and the outer wheel were exchanged",
    "inversion-with-rotation": "the inversion was turned with the link that is held, not against it",
    "whole-angle-at-pole": "the whole angle was set off for a relative pole, not half of it",
    "inflection-wrong-side": "the inflection point was set off on the wrong side of the moving point",
    "standard-pressure-angle": "the cutter's pressure angle was used at the working centre distance",
    "pole-distance-left-out": "the pole distance was left out of a derived scale",
}
Slip = tuple[str, str]  # its name, and the link or point that it concerns


def candidates(chances: list[Slip]) -> list[Slip]:
    """Each chance to slip, and each slip made at every chance that it has."""
    single = Counter(name for name, subject in chances if subject != DRIVEN and "{}" in WORDS[name])
    # With one driven link, a slip on all that are driven is no other than a slip on that one.
    distinct = [slip for slip in chances if slip[1] != DRIVEN or single[slip[0]] not in (1, 2)]
    return distinct + [(name, EVERY) for name, count in single.items() if count > 1]


def describe(slip: Slip) -> str:
    name, subject = slip
    every = "each point" if name.startswith(("coriolis", "mirrored")) else "every link"
    return WORDS[name].format({EVERY: every, DRIVEN: "every link but the driver"}.get(subject, subject))


def _work(board: Board) -> dict[int, list[complex]]:
    """The points that each step fixes, and the values that it gives."""
    work: dict[int, list[complex]] = {step.number: [] for step in board.steps}
    for view in board.views():
        for step, mark in view.marks:
            work[step] += [mark.at] if isinstance(mark, Dot) else []
    for result in (result for part in board.parts for result in part.results):
        work[result.step] += [result.value] if isinstance(result.value, complex | float) else []
    return work


def first_spoiled(right: Board, wrong: Board) -> Step | None:
    """The first step at which two runs of one construction part company."""
    sound, spoiled = _work(right), _work(wrong)

    def differs(step: Step, other: Step) -> bool:
        a, b = sound[step.number], spoiled[other.number]
        moved = len(a) != len(b) or any(abs(x - y) > 1e-7 * abs(x) + 1e-9 for x, y in zip(a, b, strict=True))
        return moved or resolve(step.sentence) != resolve(other.sentence)

    return next(
        (step for step, other in zip(right.steps, wrong.steps, strict=False) if differs(step, other)), None
    )
