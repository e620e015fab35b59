"""A value as people write it: after its working, with a sense or a direction in words or arrows."""

import math
import re
from typing import NamedTuple

from msgspec import Struct

from construct.base.errors import InputError, quoted
from construct.problems import fields as f
from construct.problems.typography import plain_quantity

CLOCKWISE = r"(?<![a-z])(?:clock[- ]?wise|c\.?w\.?)(?![a-z])|[↻⟳↷⤸⭮🔃]"
ANTICLOCKWISE = r"(?<![a-z])(?:(?:anti|counter)[- ]?clock[- ]?wise|[ac]\.?c\.?w\.?)(?![a-z])|[↺⟲↶⤹⭯🔄]"
# The words for a way, with its direction and how far off that a vector may be and still go that way.
WAYS = {
    r"(?:to(?:wards?)? (?:the )?)?right(?:wards?)?|\+ ?x|[→➡⟶]|-+>": 0,
    r"up(?:wards?)?|\+ ?y|[↑⬆]": 90,
    r"(?:to(?:wards?)? (?:the )?)?left(?:wards?)?|- ?x|[←⬅⟵]|<-+": 180,
    r"down(?:wards?)?|- ?y|[↓⬇]": 270,
    "↗": 45,
    "↖": 135,
    "↙": 225,
    "↘": 315,
}
ROUGHLY = 85.0
BEARING = (
    r"(?:[∠∡@<]|(?<![a-z])at(?: an angle of)?(?![a-z])|[(,](?= ?[-+]?[\d.]+ ?(?:°|deg)))\s*(?=[-+]?[\d.])"
)
UNJUDGED = (
    r"(?:perp|⊥|parallel|∥|along|square to|normal to|retard|decelerat|accelerating|slowing|"
    r"(?:in|de)creasing|(?:in|out)wards?|(?:in )?(?:compress|tensi))"
)


class Heading(NamedTuple):
    degrees: float
    slack: float = 0.0  # it is only a rough way, such as "to the right"


class Written(Struct):
    size: str  # a number, and perhaps its unit
    sense: str = ""  # cw or ccw
    heading: Heading | None = None
    towards: str = ""  # a point that it goes towards,
    away: bool = False  # or away from
    unjudged: str = ""  # words that describe it, and are not checked


def _without(text: str, pattern: str) -> tuple[str, bool]:
    rest, count = re.subn(pattern, " ", text, flags=re.IGNORECASE)
    return rest, count > 0


def last_of_working(typed: str) -> str:
    """What a line of working comes to."""
    text = re.sub(r"\\(?:text|mathrm|,|;| )|[${}]", " ", typed)
    text = re.sub(
        r"(?i)\(?\b(?:ans(?:wer)?|approx(?:imately|\.)?)(?![a-z])[.:)]*|^\s*(?:about|nearly|[~≈])", " ", text
    )
    text = re.sub(r"(?:±|\+/-)\s*[\d.]+ ?%?", " ", re.split("[=≈≃]", text)[-1])
    return " ".join(text.split()).rstrip(" ;,✓")


def _sense(text: str) -> tuple[str, str]:
    text, anticlockwise = _without(text, ANTICLOCKWISE)
    text, clockwise = _without(text, CLOCKWISE)
    if anticlockwise and clockwise:
        raise InputError("it gives both senses; keep one")
    if anticlockwise or clockwise:
        text, _ = _without(
            text, r"\b(?:in (?:the |an? )?)?\s*(?:direction|sense)\b|\babout (?:[A-Z]\d*\b|the .*)"
        )
    return text, "ccw" if anticlockwise else "cw" if clockwise else ""


def _rough_way(text: str) -> tuple[str, Heading | None]:
    found = []
    for words, degrees in WAYS.items():
        text, said = _without(text, rf"(?<![a-z])(?:{words})(?![a-z])")
        found += [degrees] if said else []
    if not found:
        return text, None
    text, _ = _without(text, r"\b(?:and|horizontally|vertically|directed|in the|direction)\b")
    way = sum(complex(math.cos(turn), math.sin(turn)) for turn in map(math.radians, found))
    if abs(way) < 0.5:
        raise InputError("it gives opposite directions; keep one")
    diagonal = len(found) > 1 or found[0] % 90
    return text, Heading(math.degrees(math.atan2(way.imag, way.real)), 50.0 if diagonal else ROUGHLY)


def read_written(typed: str) -> Written:
    if len(typed) > 300:
        raise InputError(f"{quoted(typed)} is too long for an answer; write a number and its unit")
    text, written = plain_quantity(last_of_working(typed)), Written("")
    size, *bearing = re.split(f"(?i){BEARING}", text, maxsplit=1)
    if bearing and size.strip():
        angle = re.sub(r"(?i)\bpositive ", "+", bearing[0].strip(" ).")).replace("⁰", "°")
        text, written.heading = size, Heading(math.degrees(f.DIRECTION.read(angle, "")))
    if found := re.search(rf"(?i)(?<![a-z]){UNJUDGED}.*?(?=,|\)|{ANTICLOCKWISE}|{CLOCKWISE}|$)", text):
        text, written.unjudged = text.replace(found[0], " "), found[0].strip()
    if found := re.search(r"(?:(?i:towards?)|((?i:away from))) ([A-Z]\d*)\b", text):
        text, written.towards, written.away = text.replace(found[0], " "), found[2], bool(found[1])
    text, written.sense = _sense(text)
    if not written.heading:
        text, written.heading = _rough_way(text)
    text = re.sub(r"(?<=\d) ?[×x*] ?10 ?\^ ?\(?([-+]?\d+)\)?", r"e\1", text)
    written.size = " ".join(re.sub(r"[()\[\]]|,(?!\d)", " ", text).split()).rstrip(" .")
    return written
