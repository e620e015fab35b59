"""The flywheel on a linkage's crank."""

from construct.base.errors import InputError
from construct.base.markup import q
from construct.kinds.common.flywheel_fields import PHRASES, WHEEL, Rows, wheel_lacks, wheel_of
from construct.linkages.model.linkage import Linkage
from construct.linkages.paths.sweep import Flywheel
from construct.problems import fields as f
from construct.problems.fields import Data, Field

SIZES = ("inertia", "flywheel_mass", "gyration")


RESISTANCE = Field(
    "load",
    f.measured("torque", "power"),
    "on an engine: the torque or power taken from it, for the flywheel's acceleration in the given position",
    '"20 kW"',
)


FLYWHEEL = f.table(*WHEEL, RESISTANCE)


def flywheel_rows(linkage: Linkage, data: Data) -> Rows:
    rows = Rows()
    if taken := (data["flywheel"] or {}).get("load"):
        words, omega = q(taken.value, "Nm"), abs(linkage.lead.speed or 0.0)
        if taken.dimension == "power" and omega:
            words = f"{q(taken.value, 'W')} ÷ {q(omega, 'rad/s')} = {q(taken.value / omega, 'Nm')}"
        rows.append(("Load", words))
    return rows + (wheel_of(data["flywheel"], linkage.lead.speed or 0.0)[1] if data["flywheel"] else [])


def _resistance(linkage: Linkage, data: Data) -> float | None:
    """The torque that an engine's load takes."""
    wheel, lead = data["flywheel"] or {"load": None}, linkage.lead
    if (load := wheel["load"]) is None:
        return None
    if data["kind"] != "slider-crank" or lead.position is None or not lead.speed:
        raise InputError("load is for a slider-crank with its angle and its speed; give those", "load")
    idle = [key for key, value in wheel.items() if value is not None and key not in ("load", *SIZES)]
    if idle or not (wheel["inertia"] or (wheel["flywheel_mass"] and wheel["gyration"])):
        raise InputError("with load, give just inertia, or flywheel_mass and gyration", "load")
    return float(load.value / (abs(lead.speed) if load.dimension == "power" else 1))


def flywheel_of(linkage: Linkage, data: Data) -> Flywheel:
    """For a linkage with all of its loading."""
    gas, count = linkage.loading.gas, data.get("cylinders")
    with f.at("flywheel"):
        wheel = wheel_of(data["flywheel"] or f.read_table({}, WHEEL, "mm"), linkage.lead.speed or 0.0)[0]
        load = _resistance(linkage, data)
    phases = tuple(n * gas.cycle / count for n in range(count)) if gas and count else (0.0,)
    # Among a linkage's results, a speed or an acceleration that names nothing is not the flywheel's.
    plain = ("omega_", "alpha", "fastest", "slowest")
    phrases = {
        words: name for words, name in PHRASES.items() if "flywheel" in words or not name.startswith(plain)
    }
    lacks = {"inertia|mass|fluctuation|rim_.*": "it needs flywheel, so add that"}
    lacks |= {"alpha": "it needs flywheel, with its load, so add that"} if gas else {}
    if data["flywheel"]:
        lacks = {pattern.replace("|alpha.*", ""): reason for pattern, reason in wheel_lacks(wheel).items()}
    wanted = bool((data["flywheel"] and load is None) or count or (gas and gas.degrees))
    return Flywheel(wheel, phases, wanted, phrases, lacks, load)
