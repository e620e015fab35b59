"""A phrase that asks for several things, such as "velocity and acceleration of B and C", taken apart."""

import re
from itertools import product

AND = re.compile(r"(?i)\s*(?:,\s*and\b|,(?!\d)|\band\b|&)\s*")
QUANTITY = r"velocit|speed|accelerat|retardat|displacement|position|angle|length|ratio|torque|number|addend"
QUANTITY += "|force|couple|mass|thrust|effort|moment|reaction"
QUALIFIER = r"(?:the )?((?:(?:max|min)\w*|greatest|least|angular|linear|radial|tangential|normal) )+"
EXTREME = r"(?:the )?(?:max\w*|min\w*|greatest|least)"
PREPOSITION = r"(?i)( (?:of|during|for|on|at|in) )"


def _heads(text: str) -> list[str]:
    """The quantities at the head of a phrase, with the words that they share given to each."""
    heads = AND.split(text)
    shared, noun = re.match(f"(?i){QUALIFIER}", heads[0]), heads[-1].rpartition(" ")[2]
    if (
        len(heads) == 2
        and (last := re.match(f"(?i){EXTREME} ", heads[1]))
        and re.fullmatch(f"(?i){EXTREME}", heads[0])
    ):
        return [f"{heads[0]} {heads[1][last.end() :]}", heads[1]]
    whole = [
        head if re.search(f"(?i){QUANTITY}", head) or len(head.split()) > 2 else f"{head} {noun}"
        for head in heads[:-1]
    ]
    whole = [*whole, heads[-1]] if re.search(f"(?i){QUANTITY}", noun) else heads
    return [shared[0] + head if shared and not re.match(f"(?i){QUALIFIER}", head) else head for head in whole]


def _clauses(text: str) -> list[str]:
    """A new clause starts where a quantity follows one that is complete: "speed of B and angle of BC"."""
    clauses: list[str] = []
    for piece in AND.split(text):
        complete = clauses and re.search(PREPOSITION, clauses[-1])
        if clauses and not (complete and re.search(f"(?i){QUANTITY}", re.split(PREPOSITION, piece)[0])):
            clauses[-1] += f" and {piece}"
        else:
            clauses.append(piece)
    return clauses


def taken_apart(typed: str) -> list[str]:
    text = re.sub(
        r"(?i)\bmagnitudes? and (?:the )?(?:angular )?positions?(?= of (?!.*\b(?:force|velocit|accel)))",
        "mass and angle",
        typed,
    )  # in balancing
    text = re.sub(
        r"(?i)\bmagnitudes? and |\band (?:the |its )?(?:direction|sense)s?(?: of rotation)?", "", text
    )
    text, found = " ".join(text.split()), list[str]()
    if both := re.fullmatch(rf"(?i)(.*\b(?:of|at|for) )({EXTREME}) and ({EXTREME})( \w+)", text):
        return [f"{both[1]}{extreme}{both[4]}" for extreme in (both[2], both[3])]
    if " between " in text or not AND.search(text):
        return [text]
    for clause in _clauses(text):
        head, *rest = re.split(PREPOSITION, clause)
        found += map(
            "".join,
            product(
                _heads(head), *([each] if n % 2 == 0 else AND.split(each) for n, each in enumerate(rest))
            ),
        )
    return found
