"""Results asked for in words, such as "the angular acceleration of link CD"."""

import re
from collections.abc import Iterable

from construct.board.glossary import Glossary

SAME_MEANING = {
    "max": "maximum greatest highest largest peak",
    "min": "minimum least lowest smallest fewest",
    "velocity": "speed velocities speeds",
    "acceleration": "accelerations retardation deceleration",
    "radial": "normal centripetal",
    "tangential": "transverse",
    "sliding": "slide slip",
    "x": "horizontal",
    "y": "vertical",
    "angular": "rotational",
    "centre": "center",
    "centres": "centers",
    "instant": "instantaneous",
    "polygon": "diagram",
    "zero": "nought no",
    "gear": "wheel gears wheels",
    "addendum": "addenda",
    "rise": "outward outstroke out ascent ascending raising rising opening upward",
    "fall": "return returning descent descending lowering falling closing instroke downward",
    "inversion": "inversions",
    "deg": "degree degrees",
    "position": "location",
    "positions": "locations",
    "turned": "turns rotated rotates",
}
_MEANING = {word: meaning for meaning, words in SAME_MEANING.items() for word in words.split()}
EMPTY = (
    "the of at on in for to is its an and all with which when where find determine calculate draw construct "
    "magnitude magnitudes direction value point points link links component components absolute linear total "
    "resultant relative respect wrt during along required joint pin pins block corresponding has that also "
    "each its their rotation necessary needed developed exerted acting applied car vehicle"
)
_EMPTY = frozenset(EMPTY.split())
# Tried only if nothing fits a phrase as it stands, since a plural may ask for something else.
COUNTED = "angle circle couple force length load plane pole position pivot reaction torque"
SINGULARS = {"radii": "radius", "masses": "mass"} | {f"{word}s": word for word in COUNTED.split()}
# Words that a result may be asked for with or without.
SOFT = frozenset(
    [
        "length",
        "distance",
        "between",
        "fixed",
        "number",
        "by",
        "through",
        "follower",
        "valve",
        "cam",
        "mechanism",
        "linkage",
        "stroke",
        "strokes",
        "motion",
        "motions",
        "condition",
        "criterion",
        "type",
        "class",
        "slotted",
        "arm",
        "polygon",
    ]
)
KNOWN = (
    SOFT
    | SAME_MEANING.keys()
    | SINGULARS.keys()
    | {"coriolis", "rubbing", "slowest", "middle", "angle", "position", "a"}
)
# Words that change which point or which quantity is meant, and so are never mere description.
TELLING = r"middle|relative|respect|wrt|coincid|under|slid(?:ing|e)\b|rubbing|max|min|zero| at | on | when "
# A possessive, and clauses that say no more than the problem does.
IDLE = r"['’]s\b|\bfour[- ]bar\b|\b(?:for|to (?:keep|maintain|hold)\b[a-z -]*?) (?:static )?equilibrium"
IDLE += r"|\bin (?:rpm|r\.p\.m|rad/s|kw)\b"
_PARTS = {"radial": "a_radial", "tangential": "a_tangential"}


def meanings(text: str) -> list[str]:
    """The words that matter, each in its one spelling."""
    words = re.findall(r"[^\W_]+", re.sub(IDLE, "", text.lower()).replace("w.r.t", "wrt"))
    return [_MEANING.get(word, word) for word in words if word not in _EMPTY]


def likeness(said: set[str], known: set[str]) -> int:
    """How well some words name a result that is known by others. Nought, if they do not."""
    if said - SOFT != known - SOFT or not (said - SOFT or (known and known <= said)):
        return 0
    return 100 + len(said & known) - len(known - said)


def _singular(words: set[str]) -> set[str]:
    return {SINGULARS.get(word, word) for word in words}


def likest(said: set[str], known: Iterable[tuple[str, str]]) -> str | None:
    """Of some phrases and the names that they stand for, the one name that fits best."""
    phrases = [(set(meanings(phrase)), name) for phrase, name in known]
    rated = [(likeness(said, words), name) for words, name in phrases]
    if not any(rating for rating, _ in rated):
        rated = [(likeness(_singular(said), _singular(words)), name) for words, name in phrases]
    best = {name for rating, name in rated if rating and rating == max(rated)[0]}
    return best.pop() if len(best) == 1 else None


def _without_description(text: str, glossary: Glossary) -> str:
    """In "velocity of the piston head B" and "angular velocity of the arm CD", the letters say it all."""
    text = re.sub(r"(\b[A-Z]\d*) (?:on|of) (?:the )?(?:link )?[a-z ]*?((?:[A-Z]\d*){2,3})?$", r"\1", text)
    found = re.fullmatch(r"(?i:(.*?(?:velocity|speed|acceleration)) of) (.* )((?:[A-Z]\d*)+)", text)
    if not found or re.search(TELLING, f" {found[2]}".lower()):
        return text
    fits = len(glossary.letters(found[3]) or ()) == (2 if "angular" in found[1].lower() else 1)
    return f"{found[1]} of {found[3]}" if fits else text


def _with_letters(text: str, glossary: Glossary) -> str:
    """A phrase with each noun, such as "connecting rod", changed for its letters."""
    text = re.sub(r"(?i)\bmid(?:dle)?[- ]?(?:point)?(?= of\b)", "middle", text.replace("-", " "))
    text = text.replace("w.r.t.", "wrt")
    text = _without_description(text, glossary)
    for noun in sorted(glossary.nouns, key=len, reverse=True):
        if not noun.isupper() and not noun.startswith("middle"):
            # In "slider D" the letter says it all.
            text = re.sub(rf"\b(?i:{re.escape(noun)}) (?=(?:[A-Z]\d*){{1,3}}\b)", "", text)
            text = re.sub(rf"(?i)\b{re.escape(noun)}\b", glossary.nouns[noun], text)
    return re.sub(
        r"middle of (?:the |link )*(\w+)",
        lambda found: glossary.nouns.get(f"middle of {glossary.link(found[1])}", found[0]),
        text,
    )


def _sorted_out(text: str, glossary: Glossary) -> tuple[set[str], list[str]]:
    """A phrase's words, and the points and links that it names, in order."""
    words, named = set[str](), list[str]()
    tokens = re.findall(r"[^\W_]+", re.sub(r"['’]s\b", "", text).replace("w.r.t", "wrt"))
    for token in tokens:
        meant = meanings(token)
        letters = (
            glossary.letters(token) if token.isupper() or (meant and meant[0] not in ("x", "y")) else None
        )
        if letters and (token != "a" or token is tokens[-1]):
            named.append("".join(letters))
        elif token != "a":
            words.update(meant)
    return words, named


def _rate(words: set[str], named: list[str], glossary: Glossary) -> str | None:
    """The name of a velocity or an acceleration. The words that it accounts for are taken out."""
    letter, greek = ("v", "omega") if "velocity" in words else ("a", "alpha")
    words.discard("velocity" if letter == "v" else "acceleration")
    if "angular" in words:
        words.remove("angular")
        return f"{greek}_{glossary.link(named[0]) or named[0]}" if len(named) == 1 else None
    special = {"coriolis": "coriolis", "rubbing": "rubbing", "sliding": f"{letter}_slide"}
    for word in words & special.keys():
        words.remove(word)
        return f"{special[word]}_{named[0] if named else glossary.nouns.get('sliding block', '')}"
    for word in words & _PARTS.keys():
        words.remove(word)
        letter = _PARTS[word]
    if len(named) == 1 and len(glossary.letters(named[0]) or ()) == 2 and letter in "va":
        return f"{letter}_{named[0]}"
    return f"{letter}_{''.join(named)}" if 1 <= len(named) <= 2 else None


def _of_motion(words: set[str], named: list[str], glossary: Glossary, *, asks_where: bool) -> str | None:
    if "slowest" in words or ({"min", "velocity"} <= words and "angular" not in words and not asks_where):
        link = named and len(glossary.letters(named[0]) or ()) == 2
        if link and words <= {"slowest", "min", "velocity", "position"}:
            return f"{'v_' if 'velocity' in words and 'position' not in words else ''}slowest_{named[0]}"
    endings = {"x": "_x", "y": "_y", "max": "_greatest", "min": "_min", "zero": "_zero"}
    ending = "".join(endings[word] for word in endings if word in words)
    words -= endings.keys()
    if not named and ending and glossary.output:
        named = [glossary.output]
    if "velocity" in words or "acceleration" in words or "coriolis" in words:
        name = _rate(words, named, glossary)
        return f"{name}{ending}{'_at' if asks_where else ''}" if name and not words else None
    return None


def _of_position(words: set[str], named: list[str], glossary: Glossary) -> str | None:
    link = glossary.link(named[0]) if named else None
    forms = {
        "position": "position",
        "displacement": "displacement",
        "angle": "angle",
        "angular position": "angle",
        "inclination": "angle",
        "distance moved": "moved",
        "movement": "moved",
        "angle turned": "turned",
        "length path": "path_length",
    }
    form = forms.get(" ".join(sorted(words - {"by", "through"})))
    return f"{form}_{link or named[0]}" if form and len(named) == 1 else None


def from_words(text: str, glossary: Glossary) -> str | None:
    """The name of the result that a phrase asks for. None unless every word of it is understood."""
    said = meanings(text)
    if phrase := likest(set(said), glossary.phrases.items()):
        return phrase
    if phrase := likest(set(meanings(_with_letters(text, glossary))), glossary.lettered.items()):
        return phrase
    # The time ratio is the slow stroke's over the quick one's, so the return must not be named first.
    of_strokes = {
        "time",
        "times",
        "ratio",
        "cutting",
        "forward",
        "advance",
        "working",
        "fall",
        "quick",
        "idle",
    }
    strokes = [word for word in said if word in of_strokes - {"time", "times", "ratio"}]
    if "ratio" in said and strokes and set(said) - SOFT <= of_strokes and strokes[0] not in ("fall", "idle"):
        return "time_ratio"
    where = re.match(
        r"(?i)\s*(?:the )?(?:crank(?:'s)? |driver(?:'s)? )?(?:angle|position) (?:at|for|of|wh\w+) ", text
    )
    if where and {"max", "min", "zero"} & set(said):
        words, named = _sorted_out(_with_letters(text[where.end() :], glossary), glossary)
        if name := _of_motion(words, named, glossary, asks_where=True):
            return name
    text = re.sub(r"(?i)\bpoint (?=(?:on|of) .* (?:with|having|which has) )|\bhaving\b", "position ", text)
    words, named = _sorted_out(_with_letters(text, glossary), glossary)
    return _of_position(words, named, glossary) or _of_motion(words, named, glossary, asks_where=False)
