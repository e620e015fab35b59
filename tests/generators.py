"""Seeded random problems, as the tables that their files would hold."""

import cmath
import math
import random

from construct import InputError
from construct.statements.statement import Statement
from tests.inspection import CASES, EXAMPLES

CLASSIC_LAWS = ["uniform velocity", "shm", "uniform acceleration", "cycloidal"]
LAWS = [*CLASSIC_LAWS, "rounded uniform velocity", "3-4-5", "4-5-6-7", "modified sine", "modified trapezoid"]


def speed(rng):
    return f"{rng.randint(20, 900)} rpm {rng.choice(['cw', 'ccw'])}"


def drive(rng):
    table = {"angle": round(rng.uniform(0, 360), 1), "speed": speed(rng)}
    if rng.random() < 0.3:
        table["acceleration"] = f"{rng.randint(5, 400)} rad/s2 {rng.choice(['increasing', 'decreasing'])}"
    return table


def point_on(rng, link):
    return {"on": link, "along": f"{rng.randint(20, 130)}%", "angle": rng.choice([0, rng.randint(-60, 60)])}


def four_bar(rng):
    lengths = {"frame": rng.randint(80, 200), "crank": rng.randint(25, 80)}
    lengths |= {"coupler": rng.randint(70, 200), "rocker": rng.randint(60, 160)}
    extras = {"points": {"E": point_on(rng, "BC")}, "pins": {"C": 20}} if rng.random() < 0.5 else {}
    return {"kind": "four-bar", **lengths, "branch": rng.choice(["open", "crossed"]), **drive(rng), **extras}


def slider_crank(rng):
    crank = rng.randint(30, 200)
    table = {"kind": "slider-crank", "crank": crank, "rod": round(crank * rng.uniform(2.2, 5)), **drive(rng)}
    table["offset"] = rng.choice([0, round(crank * rng.uniform(-0.9, 0.9))])
    return table | ({"points": {"G": point_on(rng, "CP")}} if rng.random() < 0.5 else {})


def slotted_lever(rng):
    centres = rng.randint(150, 400)
    crank = round(centres * rng.uniform(0.25, 0.6))
    lever = round((centres + crank) * rng.uniform(1.1, 1.5))
    ram = {"lever": lever, "rod": round(lever * 0.35), "ram_height": round(lever * rng.uniform(0.92, 1.0))}
    return {"kind": "slotted-lever", "centres": centres, "crank": crank, **ram, **drive(rng)}


def whitworth(rng):
    centres, lever = rng.randint(30, 80), rng.randint(60, 160)
    ram = {"lever": lever, "rod": round(lever * rng.uniform(1.8, 3)), "ram_height": rng.choice([0, 25, -30])}
    return {
        "kind": "whitworth",
        "centres": centres,
        "crank": round(centres * rng.uniform(1.3, 2.5)),
        **ram,
        **drive(rng),
    }


def six_bar(rng):
    """A four-bar or a slotted link with one more dyad, built from a position so that it closes."""

    def spot(x, y):
        return complex(x + rng.uniform(-35, 35), y + rng.uniform(-35, 35))

    def xy(at):
        return [at.real, at.imag]

    table = drive(rng)
    at = {"O": 0j, "A": cmath.rect(rng.uniform(30, 55), math.radians(table["angle"]))}
    at |= {
        "Q": spot(160, -20),
        "B": spot(130, 110),
        "C": spot(220, 150),
        "D": spot(330, 90),
        "R": spot(320, -40),
    }
    first, last = rng.choice(["pins", "slot", "swivel", "triad"]), rng.choice(["pins", "ram", "slot"])
    links, fixed, sliders, carrier = ["OA"], ["O", "Q"], [], "AB"
    if first == "slot":
        at["B"] = at["Q"] + (at["A"] - at["Q"]) * 1.4
        links, sliders, carrier = ["OA", "QB"], [{"point": "A", "on": "QB"}], "QB"
    elif first == "swivel":
        at["B"] = at["A"] + (at["Q"] - at["A"]) * 1.4
        links, sliders = ["OA", "AB"], [{"point": "Q", "on": "AB"}]
    elif first == "pins":
        links, carrier = ["OA", "AB", "QB"], rng.choice(["AB", "QB"])
    if first == "triad":
        links, fixed, carrier = ["OA", "AB", "BD", "RD", "QC"], ["O", "Q", "R"], "BD"
    elif last == "pins":
        links, fixed = [*links, "CD", "RD"], [*fixed, "R"]
    elif last == "ram":
        links, sliders = (
            [*links, "CD"],
            [*sliders, {"point": "D", "through": xy(at["D"]), "angle": rng.randint(-40, 40)}],
        )
    else:
        at["D"] = at["R"] + (at["C"] - at["R"]) * 1.3
        links, fixed, sliders = [*links, "RD"], [*fixed, "R"], [*sliders, {"point": "C", "on": "RD"}]
    arm = (at["C"] - at[carrier[0]]) / (at[carrier[1]] - at[carrier[0]])
    return {
        "kind": "linkage",
        "fixed": {name: xy(at[name]) for name in fixed},
        "links": {link: abs(at[link[1]] - at[link[0]]) for link in links},
        "points": {
            "C": {"on": carrier, "along": f"{100 * abs(arm)}%", "angle": math.degrees(cmath.phase(arm))}
        },
        "sliders": sliders,
        "driver": {"link": "OA", **table},
        "near": {name: xy(at[name]) for name in "BCD"},
    }


def cam(rng, laws=CLASSIC_LAWS, followers=("knife-edge", "roller")):
    follower, lift = rng.choice(followers), rng.randint(15, 50)
    table = {"kind": "cam", "follower": follower, "base_radius": rng.randint(35, 70), "speed": speed(rng)}
    table |= {"roller": {"roller_diameter": rng.randint(10, 28)}, "spherical": {"face_radius": 30}}.get(
        follower, {}
    )
    table["offset"] = rng.choice([0, rng.randint(-20, 20)])
    spans = rng.randint(60, 140), rng.randint(10, 60), rng.randint(60, 140)
    rise, fall = (
        {word: lift, "over": over, "law": rng.choice(laws)}
        for word, over in (("rise", spans[0]), ("fall", spans[2]))
    )
    return table | {"motion": [rise, {"dwell": spans[1]}, fall]}


def any_cam(rng):
    table = cam(rng, LAWS, ("knife-edge", "roller", "flat", "spherical"))
    if rng.random() < 0.4:
        swing = rng.randint(8, 20)
        table["motion"][0]["rise"] = table["motion"][2]["fall"] = swing
        table |= {"offset": 0, "pivot_distance": 140, "arm": 115, "pivot": rng.choice(["left", "right"])}
    return table


def gear_pair(rng):
    pinion = rng.randint(10, 45)
    mate = rng.choice([{"teeth": [pinion, rng.randint(pinion, 120)]}] * 3 + [{"teeth": [pinion, "rack"]}])
    mate = {"teeth": [pinion, pinion + rng.randint(25, 70)], "internal": True} if rng.random() < 0.2 else mate
    return {
        "kind": "gear-pair",
        **mate,
        "module": rng.randint(2, 12),
        "pressure_angle": rng.choice([14.5, 20, 25]),
        "speed": speed(rng),
    }


def gear_train(rng):
    sun, planet = rng.randint(14, 50), rng.randint(14, 40)
    second = rng.choice([planet, rng.randint(14, 40)])
    gears = {"S": sun, "P": {"teeth": planet, "carrier": "arm"}, "Q": second}
    gears["R"] = {"teeth": sun + planet + second, "internal": True}
    driven, other = rng.sample(["S", "R", "arm"], 2)
    speeds = {driven: speed(rng), other: rng.choice(["fixed", speed(rng)])}
    return {
        "kind": "gear-train",
        "gears": gears,
        "meshes": [["S", "P"], ["Q", "R"]],
        "compound": [["P", "Q"]],
        "speeds": speeds,
    }


def sound(generator, count, seed=1):
    """The first `count` random problems that can be assembled."""
    rng, found = random.Random(seed), []
    for _ in range(20 * count):
        try:
            found.append(Statement.of(generator(rng)))
        except InputError:
            continue
        if len(found) == count:
            return found
    raise AssertionError(f"{generator.__name__} seldom makes a sound problem")


def ladder(links):
    """Four-bars in series, `links` links in all with the frame."""
    count = (links - 2) // 2
    fixed = {f"O{n}": [100 * n, 0] for n in range(count + 1)}
    lengths = {"O0A0": 25}
    for n in range(1, count + 1):
        lengths |= {f"A{n - 1}A{n}": 100 + n % 3 * 4, f"O{n}A{n}": 60 + n % 4 * 3}
    near = {f"A{n}": [100 * n, 60] for n in range(1, count + 1)}
    driver = {"link": "O0A0", "angle": 50, "speed": "60 rpm ccw"}
    return {"kind": "linkage", "fixed": fixed, "links": lengths, "near": near, "driver": driver}


def every_construction():
    """Each example and case by each method that it has, and a few random problems, as (statement, method)."""
    paths = sorted([*EXAMPLES.glob("*.toml"), *CASES.glob("*.toml")])
    statements = {path.stem: Statement.from_file(path) for path in paths}
    for generator in (four_bar, slider_crank, slotted_lever, whitworth, six_bar, any_cam, gear_pair):
        statements |= {
            f"{generator.__name__}-{n}": each for n, each in enumerate(sound(generator, 3, seed=8))
        }
    return {
        f"{name} by {method}": (statement, method)
        for name, statement in statements.items()
        for method, construction in statement.subject.methods.items()
        if callable(construction)
        and (method not in ("paths", "motion", "differentiation") or method in statement.subject.default)
    }
