"""What a linkage's parts are called, and which datum each kind of result needs."""

from collections.abc import Mapping
from itertools import combinations

from construct.board.glossary import Glossary
from construct.linkages.model.linkage import Linkage


def _link_nouns(linkage: Linkage) -> dict[str, str]:
    nouns = {}
    for index in linkage.links:
        body = linkage.bodies[index]
        nouns[f"link {index + 1}"] = body.name
        groups = (group for size in (2, 3) for group in combinations(sorted(body.points), size))
        nouns |= {"".join(group): body.name for group in groups}
        middle = body.points[body.ends[1]] / 2
        halfway = (name for name, at in body.points.items() if abs(at - middle) < 1e-6 * linkage.size)
        nouns |= {f"middle of {body.name}": name for name in halfway}
    return nouns


def _phrases(lengths: Mapping[str, tuple[str, str]]) -> dict[str, str]:
    phrases = {"instant centres": "centres_all", "inversion": "inversion", "angle of oscillation": "swing"}
    phrases |= dict.fromkeys(("lengths of cognates", "lengths of two cognates"), "cognates")
    phrases |= {"third fixed pivot": "cognate_pivot"}
    phrases |= {"length of slotted bar": "lever"} if "lever" in lengths else {}
    phrases |= {"length of connecting rod": "rod"} if "rod" in lengths else {}
    phrases |= {
        f"{said} {lever} vertical extreme position": "extreme_lean"
        for said in ("inclination", "angle")
        for lever in ("lever", "bar")
    }
    return phrases | {
        f"length of {a}{b}": key for key, ends in lengths.items() for a, b in (ends, ends[::-1])
    }


def glossary_of(linkage: Linkage, own: Mapping[str, str], lengths: Mapping[str, tuple[str, str]]) -> Glossary:
    """`own` has the kind's nouns. Each of its keys is some that mean the same, with commas between.

    `lengths` gives the ends of each link that a design may find.
    """
    rams = [slide.point for slide in linkage.rams]
    slotted = linkage.slots
    nouns, lead = _link_nouns(linkage), linkage.bodies[linkage.lead.body]
    if linkage.lead.turning and linkage.pivot_of(linkage.lead.body):
        pin = linkage.base_and_tip(linkage.lead.body)[1]
        nouns |= {"crank": lead.name, "driver": lead.name, "crank pin": pin, "crankpin": pin}
    # With two sliders the word names neither, but may still stand before a letter.
    nouns |= dict.fromkeys(("slider", "piston", "ram", "tool"), rams[0] if len(rams) == 1 else "?")
    if len(linkage.cylinders) == 1:
        nouns["cylinder"] = "".join(linkage.cylinders[0].line)
    if len(slotted) == 1:
        nouns["sliding block"] = slotted[0].point
    nouns |= {noun: name for words, name in own.items() for noun in words.split(", ")}
    return Glossary(
        points=(
            *linkage.holders,
            *(slide.under for slide in slotted),
            *(name for c in linkage.contacts for name in c.nodes),
        ),
        links=tuple(
            linkage.bodies[index].name for index in (*linkage.links, *(r.guide for r in linkage.cylinders))
        ),
        nouns=nouns,
        phrases=_phrases(lengths),
        output=rams[0] if len(rams) == 1 else "",
    )


def lacks_of(linkage: Linkage, reasons: Mapping[str, str]) -> dict[str, str]:
    """Why results cannot be found, by their pattern. `reasons` says why each method does not apply."""
    fixed = "|".join(linkage.fixed)
    still = "it needs the driver's speed, so add speed" if linkage.lead.speed is None else ""
    lacks = {
        r".*mid(dle|_?point).*": 'name that point, as in points = { G = { on = "BC", along = "50%" } }',
        rf"[va]_({fixed})(_[xy])?": "that point is fixed, so it is nought; ask for one that moves",
        r"(moved|turned)_.*": reasons.get("move", ""),
        r".*_(max|min|greatest|zero)(_at)?": reasons.get("motion", ""),
        r".*_zero_at": "it is never nought; ask for its least value instead",
        r"time_ratio|stroke|swing|.*(cutting|return).*": reasons.get("extremes", ""),
        r"(cutting|return)_time|v_(mean|max)_(cutting|return)": still,
        r"stroke|v_(mean|max)_(cutting|return)": "it needs lever, so add that" if linkage.assumed else "",
        r"klein_.*": reasons.get("klein", ""),
        r"(v|a|omega|alpha|coriolis|rubbing|slowest|velocity|acceleration)_.*": reasons.get("polygons", ""),
        r"rubbing_.*": "it needs that pin's size, so add it to pins",
        r"(position|displacement)_.*|angle_[A-Z\d]+|transmission_angle": reasons.get("position", ""),
        r"I[\d_]+|centre_count|centres_all": reasons.get("centres", ""),
        rf"[va]_({'|'.join(linkage.assumed)})": "it needs lever, so add that",
        r"(coriolis|[va]_slide)_.*": "no block slides on a moving link there, so there is none",
    }
    return {pattern: reason for pattern, reason in lacks.items() if reason}
