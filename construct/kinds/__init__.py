"""The kinds of problem. Each module has `FIELDS`, and `prepare`, which turns their data into a subject."""

from collections.abc import Callable, Sequence
from importlib import import_module

from msgspec import Struct

from construct.board.subject import Subject
from construct.problems.fields import Data, Field


class Kind(Struct, frozen=True):
    name: str
    summary: str
    spellings: str = ""

    @property
    def _module(self) -> str:
        return f"{__name__}.{self.name.replace('-', '_')}"

    @property
    def fields(self) -> Sequence[Field]:
        return tuple(import_module(self._module).FIELDS)

    def prepare(self, data: Data) -> Subject:
        prepare: Callable[[Data], Subject] = import_module(self._module).prepare
        return prepare(data)


KINDS = {
    kind.name: kind
    for kind in (
        Kind(
            "four-bar",
            "polygons, instant centres and extremes of a four-bar chain",
            "fourbar 4_bar crank_rocker",
        ),
        Kind(
            "slider-crank", "polygons, centres, Klein's construction and dead centres", "engine crank_slider"
        ),
        Kind(
            "slotted-lever", "the shaper's quick return, through to the ram", "shaper crank_and_slotted_lever"
        ),
        Kind("whitworth", "the Whitworth quick return, through to the ram"),
        Kind("linkage", "any planar linkage of pins and slides"),
        Kind("rigid-body", "one body's velocities from those of two of its points"),
        Kind("chain", "the mobility of a chain that has no dimensions", "mobility"),
        Kind("cam", "a cam's profile from its follower's motion"),
        Kind("cylindrical-cam", "the developed groove of a barrel cam", "barrel_cam"),
        Kind("circular-arc-cam", "a cam of circular flanks and nose, and its follower's motion"),
        Kind("tangent-cam", "a cam of straight flanks, and its roller's motion"),
        Kind("gear-pair", "involute teeth in mesh: contact, sliding and interference", "gears"),
        Kind("gear-train", "simple, compound and epicyclic trains: speeds and torques", "epicyclic"),
        Kind("function-generator", "a four-bar or a slider-crank that generates a function"),
        Kind("coupler-synthesis", "a four-bar that carries a coupler through two to five positions"),
        Kind("screw", "a power screw as an inclined plane", "screw_jack"),
        Kind("balancing", "rotating masses: the couple polygon and the force polygon", "balance"),
        Kind("engine-balance", "primary and secondary forces and couples of in-line, V and radial engines"),
        Kind("flywheel", "the turning moment diagram, and the flywheel that it needs", "turning_moment"),
        Kind(
            "hooke-joint",
            "a universal joint's speeds, single or double",
            "hooke hookes_joint universal_joint",
        ),
        Kind("steering", "Ackermann and Davis gears, against correct steering", "steering_gear"),
        Kind("differentiation", "velocity and acceleration curves from a displacement curve, by the pole"),
        Kind("teaching-figure", "ready figures for notes: theorems and nomenclature"),
    )
}
