"""A vehicle's steering gear: Ackermann's, of turning pairs, or Davis's, with slides."""

import math

from msgspec.structs import replace

from construct.base.errors import InputError
from construct.base.markup import degrees, q
from construct.board.subject import Subject, as_method
from construct.machines.steering.method import Steering, steering_sheet
from construct.machines.steering.model import SHARPEST, STEEPEST, Gear
from construct.problems import fields as f
from construct.problems.fields import Data, Field

USUAL_LOCK, USUAL_RANGE = math.radians(30), math.radians(40)
USUAL_ARM = 0.15  # of the distance between the pivots
LOCK = f.angle_within(1, round(math.degrees(SHARPEST)))
FIELDS = (
    Field(
        "gear",
        f.choice({"ackermann": "ackerman akerman", "davis": "davies"}),
        "which kind",
        '"ackermann"',
        "ackermann",
        starter=True,
    ),
    Field(
        "wheelbase",
        f.LENGTH,
        "between the front and rear axles",
        '"2.7 m"',
        aliases=("wheel_base",),
        starter=True,
    ),
    Field(
        "pivots",
        f.LENGTH,
        "distance between the stub axles' pivots",
        '"1.25 m"',
        required=True,
        aliases=("pivot_distance",),
    ),
    Field(
        "arm",
        f.LENGTH,
        "from a pivot to the track rod, with the wheels straight",
        '"170 mm"',
        aliases=("track_arm",),
        starter=True,
    ),
    Field(
        "track_rod",
        f.LENGTH,
        "its length; left out, it is found for correct steering",
        '"1.13 m"',
        aliases=("cross_link", "tie_rod"),
        starter=True,
    ),
    Field(
        "inner", LOCK, "the inner wheel's angle", '"25 deg"', aliases=("inner_angle", "lock"), starter=True
    ),
    Field(
        "arm_angle",
        f.angle_within(0, round(math.degrees(STEEPEST))),
        "instead of track_rod: each arm's, to the vehicle's length",
        '"20 deg"',
    ),
    Field(
        "rod_distance",
        f.LENGTH,
        "instead of arm: from the axle to the track rod",
        '"160 mm"',
        aliases=("height",),
    ),
    Field(
        "rod",
        f.choice({"behind": "rear trailing", "ahead": "front in_front leading"}),
        "of the axle; if left out, behind for Ackermann and ahead for Davis",
        '"ahead"',
    ),
    Field(
        "correct_at",
        LOCK,
        "the inner angle at which Ackermann's gear should be correct; inner if left out",
        '"30 deg"',
    ),
    Field("full_lock", LOCK, "the inner angle up to which the error is plotted", '"45 deg"'),
    Field(
        "track", f.LENGTH, "between the wheels, for their turning radii", '"1.45 m"', aliases=("wheel_track",)
    ),
)
PHRASES = {
    f"{correct} {words}": name
    for correct, name in (
        ("", "outer"),
        ("actual", "outer"),
        ("correct", "outer_correct"),
        ("correct steering", "outer_correct"),
    )
    for words in (
        "outer angle",
        "angle of outer wheel",
        "angle turned by outer wheel",
        "angle of outside lock",
        "outside lock",
    )
}
PHRASES |= {
    f"{words} {ending}": name
    for words in (
        "track arm angle",
        "inclination of track arm",
        "inclination of arms",
        "angle of arms",
        "arm angle",
    )
    for ending, name in (
        ("", "arm_angle"),
        ("longitudinal axis", "arm_angle"),
        ("correct steering", "arm_angle_correct"),
    )
}
PHRASES |= {
    "steering error": "error",
    "maximum error": "error_max",
    "maximum steering error": "error_max",
    "correct angle": "outer_correct",
    "length of track rod": "track_rod",
    "length of cross link": "track_rod",
    "wheel base": "wheelbase",
    "inner angle for correct steering": "correct_at",
    "turning circle radius": "radius_outer_front",
    "error curve": "error-graph",
}
PHRASES |= {
    f"{turning} radius of {side} {end} wheel": f"radius_{side}_{end}"
    for turning in ("", "turning", "turning circle")
    for side in ("inner", "outer")
    for end in ("front", "rear")
}


def _arms(data: Data, side: int) -> tuple[float, float | None]:
    """Their length, and their angle if the data fix it."""
    key, angle = f.one_of(data, "arm", "rod_distance"), data["arm_angle"]
    if f.one_of(data, "track_rod", "arm_angle") == "track_rod":
        inset = side * (data["pivots"] - data["track_rod"]) / 2
        if not key:
            f.need(data, "arm", why="or rod_distance, to go with track_rod")
        arm = data["arm"] or math.hypot(inset, data["rod_distance"])
        if abs(inset) > arm * math.sin(STEEPEST):
            raise InputError(
                f"the arms would lean more than {math.degrees(STEEPEST):.0f}° to reach this track rod; make "
                "it "
                "nearer to pivots in length, or the arms longer",
                "track_rod",
            )
        return arm, math.asin(inset / arm)
    if key == "rod_distance":
        return data[key] / math.cos(angle or 0.0), angle
    return data["arm"] or USUAL_ARM * data["pivots"], angle


def _gear(data: Data, lock: float) -> Gear:
    davis = data["gear"] == "davis"
    ahead = data["rod"] == "ahead" if data["rod"] else davis
    (arm, angle), pivots = _arms(data, 1 if ahead == davis else -1), data["pivots"]
    if not (davis and angle and angle > 0):
        f.need(data, "wheelbase", why="to judge the steering by")
    wheelbase = data["wheelbase"] or pivots / (2 * math.tan(angle or 1.0))
    if not 0.1 <= pivots / wheelbase <= 2:
        raise InputError(
            "pivots must be from a tenth of the wheelbase to twice it; check the lengths and their units",
            "pivots",
        )
    if not 0.02 <= arm / pivots <= 0.45:
        raise InputError(
            "each arm must be from 2% to 45% of the distance between the pivots; check the lengths and "
            "their units",
            "arm",
        )
    gear = Gear(davis=davis, wheelbase=wheelbase, pivots=pivots, arm=arm, arm_angle=angle or 0.0, ahead=ahead)
    # A rod at a given distance needs longer arms the more they lean, so the two are settled together.
    for _ in range(0 if angle is not None else 30 if data["rod_distance"] else 1):
        if (best := gear.arm_angle_for(lock)) is None:
            raise InputError(
                f"no angle of these arms makes the steering correct at {degrees(lock)}; give a smaller "
                "correct_at, or the track_rod",
                "correct_at",
            )
        gear = replace(gear, arm_angle=best, arm=arm / math.cos(best) if data["rod_distance"] else arm)
    return gear


def _rows(data: Data, steering: Steering) -> list[tuple[str, ...]]:
    gear, lengths = (
        steering.gear,
        {"wheelbase": "Wheelbase $b$", "pivots": "Between pivots $c$", "track": "Track", "arm": "Arms"},
    )
    lengths |= {"track_rod": "Track rod", "rod_distance": "Rod from axle"}
    angles = {"arm_angle": "Arm angle $α$", "inner": "Inner wheel $θ$", "correct_at": "To be correct at"}
    return [
        ("Gear", f"{data['gear'].capitalize()}, rod {'ahead of' if gear.ahead else 'behind'} the axle"),
        *((words, q(data[key])) for key, words in lengths.items() if data[key]),
        *((words, degrees(data[key])) for key, words in angles.items() if data[key] is not None),
    ]


def _check(data: Data, gear: Gear, inner: float) -> None:
    for key, lock in (("inner", inner), ("full_lock", data["full_lock"] or 0.0)):
        if lock > gear.reach:
            raise InputError(
                "this gear stops steering the outer wheel at an inner angle of "
                f"{math.degrees(gear.reach):.1f}°; give a smaller {key}",
                key,
            )
    if data["track"] and not gear.pivots <= data["track"] <= 2 * gear.pivots:
        raise InputError("the wheels are outside the pivots; give a track from pivots to twice that", "track")
    if gear.davis and data["correct_at"]:
        raise InputError(
            "Davis's gear is correct at every lock or at none; leave correct_at out", "correct_at"
        )


def prepare(data: Data) -> Subject:
    inner = data["inner"] or data["correct_at"] or min(USUAL_LOCK, data["full_lock"] or USUAL_LOCK)
    gear = _gear(data, lock := data["correct_at"] or inner)
    _check(data, gear, inner)
    usual = min(max(USUAL_RANGE, lock), math.radians(math.floor(math.degrees(gear.reach))))
    steering = Steering(
        gear=gear,
        inner=inner,
        full_lock=data["full_lock"] or max(inner, usual),
        design_lock=lock,
        track=data["track"],
        given=f.one_of(data, "track_rod", "arm_angle") or "",
        finds_wheelbase=not data["wheelbase"],
    )
    subject = Subject.single(
        f"{data['gear'].capitalize()} steering gear",
        _rows(data, steering),
        as_method(steering_sheet, steering),
    )
    if not (data["inner"] or data["correct_at"]):
        said = subject.hints if gear.davis else subject.warnings
        said.append(
            f"No lock is given, so the inner wheel is taken at {degrees(inner)}.\nFor another, add inner."
        )
    if not (data["arm"] or data["rod_distance"]):
        said = subject.hints if gear.davis else subject.warnings
        said.append(
            f"No length is given for the arms, so they are taken as {q(gear.arm)}.\nFor another, add arm."
        )
    if gear.arm_angle < 0:
        subject.warnings.append(
            "The arms lean the wrong way, so the outer wheel turns further than the inner."
        )
    return subject.needing(data, {"radius_.*": "track"}, PHRASES)
