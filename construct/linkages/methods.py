"""The methods that any linkage has, and which of them its data allow."""

import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from construct.board.record import Board
from construct.board.results import calculated
from construct.board.subject import Method, Subject, as_method
from construct.linkages.analysis.conditions import assemble_as_stated
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.analysis.singular import check_precision
from construct.linkages.centres.method import instant_centres
from construct.linkages.forces import offer
from construct.linkages.forces import terms as force_terms
from construct.linkages.mobility.kutzbach import Chain, mobility
from construct.linkages.model.linkage import Linkage
from construct.linkages.model.structure import count
from construct.linkages.paths.differentiation import differentiated
from construct.linkages.paths.graphs import graphs
from construct.linkages.paths.quantities import series
from construct.linkages.paths.sweep import Tracing, sweep_of
from construct.linkages.paths.traces import paths
from construct.linkages.polygons.method import polygons
from construct.linkages.polygons.positions import in_several_positions
from construct.linkages.space.diagram import position
from construct.linkages.space.moving import after_a_move, check_move
from construct.linkages.terms import glossary_of, lacks_of

MAX_CENTRE_LINKS = 14
# The order in which methods are tried for a result that is asked for.
USUAL = ["positions", "position", "velocity", "polygons", "forces", "engine", "extremes", "move", "centres"]
USUAL += ["klein", "mobility", "virtual-work", "equivalent", "motion", "paths", "torque", "curvature"]
USUAL += ["cognates", "inversions", "loop"]
Methods = dict[str, Method | str]  # each one's construction, or the reason why it does not apply


def _common_methods(mechanism: Mechanism, tracing: Tracing) -> Methods:
    linkage, lead = mechanism.linkage, mechanism.linkage.lead
    unplaced = f"it needs the driver's position, so add {lead.key} or when" if lead.position is None else ""
    crowded = (
        f"they are drawn for at most {MAX_CENTRE_LINKS} links"
        if linkage.real_count > MAX_CENTRE_LINKS
        else ""
    )
    still = "it needs the driver's speed, so add speed" if lead.speed is None else ""
    direct = "" if mechanism.plan.trials else "every joint follows from two known ones, so polygons need none"
    several = (
        "with several drivers they depend on the speeds, so add those"
        if linkage.drivers[1:] and still
        else ""
    )
    return {
        "position": unplaced or as_method(position, mechanism),
        "positions": as_method(in_several_positions, mechanism, tracing.positions)
        if tracing.positions
        else "it needs positions, such as positions = 12",
        "velocity": unplaced or still or as_method(partial(polygons, accelerations=False), mechanism),
        "polygons": unplaced or still or as_method(polygons, mechanism),
        "auxiliary": unplaced or still or direct or as_method(partial(polygons, auxiliary=True), mechanism),
        "move": as_method(after_a_move, mechanism, tracing.move)
        if tracing.move
        else 'it needs the driver\'s move, so add one such as move = "15 deg cw"',
        "centres": unplaced or crowded or several or as_method(instant_centres, mechanism),
        **dict.fromkeys(
            ("klein", "ritterhaus", "bennett", "engine", "equivalent"), "it is for the slider-crank only"
        ),
        "mobility": as_method(mobility, Chain.of(mechanism)),
        "paths": as_method(paths, mechanism, tracing),
        "motion": still or as_method(graphs, mechanism, tracing),
        "differentiation": still or as_method(differentiated, mechanism, tracing),
    }


class Own(NamedTuple):
    """What a kind of linkage adds to all that any has."""

    methods: Callable[[Mechanism], Methods]
    nouns: Mapping[str, str]
    lengths: Mapping[str, tuple[str, str]]  # the ends of each link that it has a key for
    is_engine: bool = False


class _Question(Struct):
    title: str
    rows: list[tuple[str, ...]]
    tracing: Tracing
    own: Own

    def _run(self, name: str, method: Method, mechanism: Mechanism, board: Board) -> None:
        """A method, and what every sheet of a linkage has: its mobility, and its cycle for a CSV."""
        method(board)
        if board.hand.exact:
            check_precision(board, mechanism)
        part = board.parts[-1]
        if name == "design":
            board.grounds += [result.name for result in part.results]
            part.grounds += board.grounds
        if "mobility" not in (*board.wishes, *(result.name for result in part.results)):
            part.give(calculated("mobility", count(mechanism.linkage).mobility))
        board.series = partial(series, mechanism, self.tracing)

    def subject(self, mechanism: Mechanism) -> Subject:
        tracing, own = self.tracing, self.own.methods(mechanism)
        forces = offer.offer_for(mechanism, tracing.flywheel, is_engine=self.own.is_engine)
        methods = _common_methods(mechanism, tracing) | forces.methods | own
        wanted = ["design", "positions"] if tracing.positions else ["design", "polygons", "centres", "klein"]
        wanted += ["move"] if tracing.positions else ["extremes", "move"]
        wanted = ["design", *forces.default, "positions", "move"] if forces.default else wanted
        wanted += ["curvature", "cognates"]
        wanted += ["paths"] if tracing.points or tracing.centrodes or tracing.straight else []
        wanted += ["motion"] if tracing.plots else []
        default = [name for name in wanted if callable(methods.get(name))]
        # A kind with a mobility sheet of its own shows that where it has no extremes.
        if not default or (
            "mobility" in own and not {"extremes", "positions", *forces.default} & set(default)
        ):
            default.append("mobility")
        methods |= {
            name: partial(self._run, name, each, mechanism)
            for name, each in methods.items()
            if callable(each)
        }
        reasons = {name: each for name, each in methods.items() if isinstance(each, str)}
        glossary = glossary_of(mechanism.linkage, self.own.nouns, self.own.lengths)
        if mechanism.linkage.loading.is_loaded:
            force_terms.add_words(glossary, mechanism.linkage, is_engine=self.own.is_engine)
            glossary.phrases |= tracing.flywheel.phrases
        return Subject(
            self.title,
            self.rows,
            methods,
            default,
            glossary=glossary,
            usual=USUAL,
            rests_on=forces.rests_on,
            model=mechanism,
            lacks=force_terms.lacks(reasons, mechanism.linkage)
            | tracing.flywheel.lacks
            | lacks_of(mechanism.linkage, reasons),
        )

    def frames(self, mechanism: Mechanism, number: int) -> list[Subject]:
        grid = sweep_of(mechanism, self.tracing).inset(0.06).evenly(number + 1)[:-1]
        if mechanism.cycle.whole and not self.tracing.sweep:
            grid = mechanism.position + math.copysign(1, mechanism.linkage.lead.speed or 1) * grid
        else:  # there and back
            grid = np.append(grid[::2], grid[1::2][::-1])
        instants = (mechanism.moved(float(at)) for at in grid)
        return [
            Subject.single(self.title, self.rows, as_method(polygons, instant))
            for instant in instants
            if instant.is_driven
        ]


def linkage_subject(
    title: str,
    rows: list[tuple[str, ...]],
    linkage: Linkage,
    tracing: Tracing,
    own: Own,
) -> Subject:
    (mechanism, warnings), counted = assemble_as_stated(linkage), count(linkage)
    if tracing.move:
        check_move(mechanism, tracing.move)
    question = _Question(
        title, [*rows, ("Mobility", f"{counted.working} = {counted.mobility}")], tracing, own
    )
    subject = question.subject(mechanism)
    lead = mechanism.linkage.lead
    # A named quick return's speed is often given for the times of its strokes alone.
    bare = subject.default == ["mobility"] or (subject.default == ["extremes"] and not own.nouns)
    if lead.position is None and lead.speed is not None and bare:
        subject.hints.append(
            "The driver has a speed but no position, so no velocities or accelerations are found.\n"
            f"For those, add {lead.key}."
        )
    subject.warnings = warnings
    if callable(subject.methods["polygons"]):
        subject.frames = partial(question.frames, mechanism)
    return subject
