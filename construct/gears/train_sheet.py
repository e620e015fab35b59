"""The gear-train sheet: its views, its tables and its results."""

from construct.base.errors import listing
from construct.base.markup import literal
from construct.gears.solved_train import Solved
from construct.gears.train_tables import fraction, tabulate
from construct.gears.train_velocities import VelocityDiagram
from construct.gears.train_views import pitch_circles, schematic
from construct.geometry.record import Board, Result


def train_sheet(board: Board, solved: Solved) -> None:
    part, train = board.part("layout", "Gear train"), solved.train
    if solved.found_teeth:
        counts = listing(f"{literal(name)} has {train.gears[name].teeth}" for name in solved.found_teeth)
        part.step(
            f"Gears in mesh share a module, and meshes between the same axes share a centre distance. "
            f"With the speeds, that means {counts} teeth."
        )
    part.give(
        *(
            Result(
                f"teeth_{name}",
                gear.teeth,
                "",
                f"Teeth of {literal(name)}" if name in solved.found_teeth else "",
            )
            for name, gear in train.gears.items()
        )
    )
    pitch_circles(part, solved)
    schematic(part, solved)
    diagram = VelocityDiagram(part, solved) if solved.layout.in_line else None
    if diagram is None:
        part.notes.append(
            "The pitch points are not all on one line of centres, so the speeds come from the table alone."
        )
    tabulate(part, train, solved.speeds)
    flipped = -1 if part.slips("wrong-sense") else 1
    for name, exact in solved.speeds.items():
        measured = diagram.speed(name) if diagram else float(exact)
        # The drawing confirms the fraction, which is then reported without its rounding error.
        value = (
            float(exact)
            if abs(measured - exact) <= 1e-9 * max(map(abs, solved.speeds.values())) or name in train.given
            else measured
        )
        working = fraction(abs(exact)) * (1 < exact.denominator < 10**5)
        part.give(
            Result(
                f"n_{name}",
                value * flipped + 0.0,
                solved.unit,
                f"Speed of {literal(name)}",
                working,
                turning=True,
            )
        )
        board.exact[f"n_{name}"] = float(exact)
    source = next((name for name, speed in train.given.items() if speed and name != solved.output), None)
    if source and solved.output and solved.speeds[solved.output]:
        ratio = solved.speeds[source] / solved.speeds[solved.output]
        part.give(
            Result(
                "speed_ratio",
                float(ratio),
                "",
                f"Ratio {literal(source)} to {literal(solved.output)}",
                fraction(ratio) * (ratio.denominator > 1),
            )
        )
    if solved.torques:
        part.step(
            "With no friction, the torques from outside do no net work in any motion of the train. "
            "That gives the output and holding torques."
        )
    for name, torque in solved.torques.items():
        part.give(
            Result(
                f"torque_{name}",
                float(torque),
                "Nm",
                f"{'Torque' if solved.speeds[name] else 'Holding torque'} on {literal(name)}",
                turning=True,
            )
        )
