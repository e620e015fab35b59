"""Random loads, masses and friction on any random linkage."""

from construct.statements.statement import Statement
from tests import generators, moving_generators

SKELETONS = (
    generators.four_bar,
    generators.slider_crank,
    generators.slotted_lever,
    generators.whitworth,
    generators.six_bar,
    moving_generators.cylinder,
    moving_generators.two_drivers,
    moving_generators.wheel,
    moving_generators.geared,
    moving_generators.sliding_contact,
)


def with_loads(rng, table, *, friction):
    linkage = Statement.of(table).subject.model.linkage
    links = [linkage.bodies[k] for k in linkage.links if linkage.bodies[k].is_real]
    blocks = [s.point for s in linkage.slides if linkage.bodies[s.body].name == f"block {s.point}"]
    blocks = [s.point for s in linkage.slides if s.point in blocks and linkage.bodies[s.body].is_real]
    points, loads, masses = dict(table.get("points", {})), [], {}

    def force(at):
        return {
            "at": at,
            "force": f"{rng.randint(50, 900)} N",
            "angle": rng.choice([270, rng.randint(0, 359)]),
        }

    for number, link in enumerate(rng.sample(links, rng.randint(1, min(3, len(links))))):
        name, what = f"Z{number}", rng.choice(["force", "force", "torque", "mass", "both"])
        points[name] = {
            "on": link.name,
            "along": f"{rng.uniform(20, 80):.1f}%",
            "angle": rng.choice([0, 25, -30]),
        }
        if what in ("force", "both"):
            loads.append(force(name))
        if what == "torque":
            loads.append({"on": link.name, "torque": f"{rng.randint(2, 60)} Nm {rng.choice(['cw', 'ccw'])}"})
        if what in ("mass", "both"):
            masses[link.name] = {
                "mass": f"{rng.randint(1, 9)} kg",
                "centre": name,
                "gyration": rng.randint(0, 70),
            }
    loads += [force(point) for point in blocks if rng.random() < 0.5 and point not in linkage.fixed]
    masses |= {point: "4 kg" for point in blocks if rng.random() < 0.3}
    table = table | {
        "points": points,
        "loads": loads,
        "masses": masses,
        "gravity": bool(masses) and rng.random() < 0.4,
    }
    if friction:
        sliding = [*blocks, *(contact.point for contact in linkage.contacts if not contact.rolling)]
        pins = {joint.point: rng.randint(4, 14) for joint in linkage.real_joints if joint.word == "pin"}
        table |= {
            "friction": dict.fromkeys(sliding, 0.12),
            "pins": pins,
            "pin_friction": rng.choice([0.0, 0.2]),
        }
    return table


def loaded(skeleton, *, friction=False):
    def generator(rng):
        return with_loads(rng, skeleton(rng), friction=friction)

    generator.__name__ = f"loaded {skeleton.__name__}"
    return generator
