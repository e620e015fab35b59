"""Which methods of force analysis a linkage's data allow."""

from msgspec import Struct

from construct.base.errors import InputError
from construct.board.subject import Method, as_method
from construct.geometry.plane import TURN
from construct.linkages.analysis.mechanism import Mechanism
from construct.linkages.analysis.singular import in_line
from construct.linkages.forces.cycle import TorqueCycle
from construct.linkages.forces.engine import engine, is_plain
from construct.linkages.forces.equivalent import Rod, equivalent_masses
from construct.linkages.forces.exact import has_inertia
from construct.linkages.forces.method import free_bodies
from construct.linkages.forces.pairs import Group, groups_of
from construct.linkages.forces.virtual_work import output_of, virtual_work
from construct.linkages.paths.sweep import Flywheel

UNLOADED = "it needs loads, so add loads or masses"


class Offer(Struct):
    methods: dict[str, Method | str]
    default: list[str]  # nothing, if the linkage is not loaded
    rests_on: dict[str, str]  # the method whose results another takes up


def _refuse_toggle(mechanism: Mechanism) -> None:
    key = mechanism.linkage.lead.key
    raise InputError(
        f"this is a toggle position: {in_line(mechanism)[0]}, so no effort at the driver can hold a load, "
        f"and the forces would be infinite. Change {key}",
        key,
    )


def _no_cycle(mechanism: Mechanism, groups: list[Group] | str) -> str:
    linkage = mechanism.linkage
    if linkage.drivers[1:] or not linkage.lead.turning or not mechanism.cycle.whole:
        return "it is for one crank that turns right round"
    if abs(mechanism.cycle.high - mechanism.cycle.low - TURN) > 1e-9:
        return "the motion does not repeat after one turn of the crank"
    return groups if linkage.loading.rubs and isinstance(groups, str) else ""


def _of_engine(
    mechanism: Mechanism, offer: Offer, groups: list[Group] | str, unfit: str, flywheel: Flywheel
) -> None:
    linkage, loading = mechanism.linkage, mechanism.linkage.loading
    rod = Rod.of(linkage)
    offer.methods["engine"] = unfit or as_method(engine, mechanism, groups, flywheel)
    offer.methods["equivalent"] = (
        rod if isinstance(rod, str) else as_method(equivalent_masses, mechanism, rod)
    )
    if not is_plain(linkage):
        offer.rests_on["engine"] = "forces"
    elif has_inertia(linkage):
        offer.rests_on["engine"] = "polygons" if linkage.lead.acceleration else "klein"
    if not unfit and (loading.gas or flywheel.load is not None or (is_plain(linkage) and not loading.loads)):
        offer.default = ["engine", *offer.default[1:]]
    if loading.masses and not (has_inertia(linkage) or loading.gravity):
        offer.default = ["equivalent"]


def offer_for(mechanism: Mechanism, flywheel: Flywheel, *, is_engine: bool) -> Offer:
    linkage, loading, lead = mechanism.linkage, mechanism.linkage.loading, mechanism.linkage.lead
    unplaced = f"it needs the driver's position, so add {lead.key} or when" if lead.position is None else ""
    if loading.is_loaded and not unplaced and not mechanism.is_driven:
        _refuse_toggle(mechanism)
    groups = groups_of(linkage) if loading.is_loaded else UNLOADED
    unfit = groups if isinstance(groups, str) else unplaced
    no_work = unplaced or ("it is for one driver" if linkage.drivers[1:] else "")
    no_work = no_work or ("" if mechanism.is_driven else "this is a toggle position")
    no_work = no_work or ("" if loading.is_loaded or output_of(linkage) is not None else UNLOADED)
    no_cycle = _no_cycle(mechanism, groups) if loading.is_loaded else UNLOADED
    pairs = [] if isinstance(groups, str) else [pair for group in groups for pair in group.pairs]
    methods: dict[str, Method | str] = {
        "forces": unfit or as_method(free_bodies, mechanism, groups),
        "virtual-work": no_work or (unfit if loading.rubs else "") or as_method(virtual_work, mechanism),
        "torque": no_cycle or TorqueCycle(mechanism, flywheel, pairs).draw,
    }
    default = ["forces" if not unfit else "virtual-work"] if loading.is_loaded and not unplaced else []
    default += ["torque"] if loading.is_loaded and (flywheel.wanted or unplaced) else []
    offer = Offer(
        methods,
        default,
        dict.fromkeys(("forces", "virtual-work"), "polygons") if has_inertia(linkage) else {},
    )
    if loading.rubs:
        offer.rests_on["virtual-work"] = "forces"
    if is_engine:
        _of_engine(mechanism, offer, groups, unfit, flywheel)
    for name in offer.default:
        if isinstance(reason := methods[name], str):
            raise InputError(
                f"the forces cannot be found: {unfit if name == 'virtual-work' else reason}", "loads"
            )
    return offer
