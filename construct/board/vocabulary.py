"""One vocabulary for results: their names as people type them, and as a sheet says them."""

import re
import unicodedata
from collections.abc import Mapping

from construct.base.markup import literal, plain, resolve, sub, sym
from construct.board.glossary import Glossary
from construct.board.notation import Notation
from construct.board.phrases import from_words, likest, meanings
from construct.board.results import Result

POINT = r"[A-Z]\d*"
_LETTERS = {"v": "v", "a": "a", "f": "a", "ω": "omega", "w": "omega", "omega": "omega"}
_LETTERS |= {"α": "alpha", "alpha": "alpha", "ε": "alpha", "θ": "angle", "theta": "angle"}
_SHORT = {"vel": "velocity", "ang": "angular", "acc(?:n|el)?": "acceleration", "rel": "relative"}
_PARTS = {"r": "radial", "n": "radial", "t": "tangential", "s": "slide", "c": "coriolis", "cor": "coriolis"}
_SYMBOL = re.compile(
    rf"(?i)({'|'.join(sorted(_LETTERS, key=len, reverse=True))})(?:\^({'|'.join(_PARTS)})(?=_))?"
    rf"_?([a-z\d]+(?:/[a-z]\d*)?)(?:\^({'|'.join(_PARTS)}))?((?:_(?:x|y|max|min|zero|at))*)"
)


def _levelled(typed: str) -> str:
    """Without the marks of LaTeX, and with lowered and raised characters written as _x and ^x."""
    text = re.sub(r"\\(?:text|mathrm|vec|mathbf)\b|[\\${}]", "", typed.strip())

    def mark(found: re.Match[str], sign: str) -> str:
        return sign + unicodedata.normalize("NFKC", found[0])

    text = re.sub("[₀-₉ₐ-ₜᵢ-ᵥ]+", lambda found: mark(found, "_"), text)
    text = re.sub("[ʳⁿᵗˢᶜ]", lambda found: mark(found, "^"), text)
    return re.sub(r"(?<=[A-Z])_(?=\d+(?:[A-Z/]|$))", "", unicodedata.normalize("NFKC", text))


def _in_full(text: str) -> str:
    """Without short forms of words, and with "ω of CD" as a symbol."""
    for short, word in _SHORT.items():
        text = re.sub(rf"(?i)\b{short}\b\.?", word, text)
    return re.sub(r"(?i)^(ω|α|omega|alpha) of (?:the )?(?:link )?", r"\1_", text)


def _from_symbol(text: str, glossary: Glossary) -> str | None:
    found = _SYMBOL.fullmatch(re.sub(r"[\s(]+", "_", text).removesuffix(")"))
    # Two capitals are a link, and never the acceleration of a point.
    if not found or (re.fullmatch(f"(?:{POINT}){{2,}}", text) and glossary.letters(text)):
        return None
    letter, part = _LETTERS[found[1].lower()], _PARTS.get((found[2] or found[4] or "").lower())
    subject, ending = found[3].replace("/", ""), found[5].lower()
    if letter not in ("v", "a"):
        link = glossary.link(subject) or glossary.nouns.get(subject.lower())
        return f"{letter}_{link}{ending}" if link and not part else None
    points = glossary.letters(glossary.nouns.get(subject.lower(), subject))
    if not points and subject[-1] in "xy" and not ending:
        points, ending = glossary.letters(subject[:-1]), f"_{subject[-1]}"
    if not points or len(points) > 2:
        return None
    if part in ("coriolis", "slide"):
        return f"coriolis_{points[0]}" if part == "coriolis" else f"{letter}_slide_{points[0]}"
    return f"{letter}_{part + '_' if part else ''}{''.join(points)}{ending}"


def spelt(typed: str, glossary: Glossary) -> str:
    """A result's proper name, as far as the typing alone tells it. There may be no such result."""
    text = _in_full(_levelled(typed))
    if (
        name := glossary.symbols.get(text.replace("_", ""))
        or _from_symbol(text, glossary)
        or from_words(text, glossary)
    ):
        return name
    text = re.sub(r"[\s-]+", "_", text).replace("center", "centre").replace("_normal_", "_radial_")
    text = re.sub(r"(?i)^i_?(\d)[_,]?(\d)$", lambda found: "I" + "".join(sorted(found.groups())), text)
    text = re.sub(r"^[ωw](?=$|_)", "omega", re.sub("^α(?=$|_)", "alpha", text))
    return re.sub(rf"_({POINT})/({POINT})$", r"_\1\2", text)


def _wordings(result: Result) -> tuple[str, str]:
    """How a sheet lists a result; and that without a symbol at its end, as in "Side thrust F_N"."""
    words, _, last = result.symbol.rpartition(" ")
    return plain(resolve(result.symbol)), plain(resolve(words)) if "$" in last and "$" not in words else ""


def _by_its_symbol(typed: str, results: Mapping[str, Result]) -> str | None:
    """The one result that the sheet letters so, such as ΔE or m_X."""

    def bare(text: str) -> str:
        return re.sub(r"\s|_(?=.)", "", _levelled(text)).replace("∆", "Δ")

    def symbol(result: Result) -> str:
        """A letter that follows "at" or "of" is a point's, and no symbol."""
        lettered = re.findall(r"(?<!\bat )(?<!\bof )(?<!\S)\S*\$\S*", result.symbol)
        return bare(lettered[0]) if len(lettered) == 1 else ""

    symbols = {name: symbol(result) for name, result in results.items()}
    text = bare(typed)
    exact = [name for name, each in symbols.items() if each and each == text]
    # A subscript may be in either case; but AB is a link, and not the acceleration of B.
    near = [
        name for name, each in symbols.items() if each and (each[0], each.lower()) == (text[:1], text.lower())
    ]
    return found[0] if len(found := exact or near) == 1 else None


def find_name(typed: str, results: Mapping[str, Result], glossary: Glossary) -> tuple[str, bool] | None:
    """The result meant, and whether its two points were typed the other way round."""
    if typed in results:
        return typed, False
    text = spelt(typed, glossary)
    turned = re.sub(r"_([A-Za-z]\d*)([A-Za-z]\d*)$", r"_\2\1", text)
    for candidate, swapped in ((text, False), (turned, True)):
        others = [name for name, result in results.items() if candidate in result.also]
        exact = [candidate] if candidate in results else others
        if found := exact or [name for name in results if name.lower() == candidate.lower()]:
            return found[0], swapped
    # Anything else is known by the words of its name, or by those that the sheet uses for it.
    said = set(meanings(typed))
    known = [(words, name) for name, result in results.items() for words in (name, *_wordings(result))]
    meant = likest(said, known) if max(map(len, said), default=0) > 3 else None
    meant = meant or _by_its_symbol(typed, results)
    return (meant, False) if meant else None


_QUANTITIES = {
    "v": "velocity",
    "a": "acceleration",
    "omega": "angular velocity",
    "alpha": "angular acceleration",
    "a_radial": "{radial} acceleration",
    "a_tangential": "tangential acceleration",
    "v_slide": "velocity of sliding",
    "a_slide": "acceleration of sliding",
    "coriolis": "Coriolis component",
    "rubbing": "rubbing speed",
    "position": "position",
    "displacement": "displacement",
    "s": "displacement",
    "angle": "angle",
    "moved": "movement",
    "turned": "turn",
    "slowest": "slowest point",
    "v_slowest": "least velocity",
    "force": "force",
    "guide": "guide's normal force",
    "reaction": "reaction",
    "friction": "force of friction",
    "inertia_force": "inertia force",
    "inertia_couple": "inertia couple",
    "inertia_offset": "offset of the inertia force",
    "friction_circle": "radius of the friction circle",
    "curvature_radius": "radius of curvature",
    "equivalent_mass": "equivalent mass",
    "axial": "force along the length",
}
_AT_A_JOINT = {"v_slide", "a_slide", "coriolis", "rubbing", "force", "guide", "reaction", "friction"}
_AT_A_JOINT |= {"friction_circle", "curvature_radius", "equivalent_mass"}
_ENDINGS = {"": "{}", "_x": "horizontal {}", "_y": "vertical {}", "_max": "greatest {}", "_min": "least {}"}
_ENDINGS |= {"_greatest": "greatest {}", "_zero": "zero {}"}
_NAME = re.compile(rf"({'|'.join(_QUANTITIES)})_({POINT})({POINT})?({'|'.join(_ENDINGS)})(_at)?(?:_(\d+))?")


def _spelt_out(name: str) -> str:
    words = name.split("_")
    if words[-1] in ("max", "min"):
        words = ["greatest" if words[-1] == "max" else "least", *words[:-1]]
    text = " ".join(
        f"of {sym(word)}" if n and re.fullmatch(f"(?:{POINT})+", word) else literal(word)
        for n, word in enumerate(words)
    )
    return text[0].upper() + text[1:]


def in_words(name: str, result: Result, notation: Notation) -> str:
    """What a result is, as an answer or a question would say it."""
    if not (found := _NAME.fullmatch(name)):
        listed = result.symbol if re.match(r"[A-Z\d]", result.symbol) else ""
        centre = f"Centre {sym(name)}" if re.fullmatch(r"I\d+", name) else ""
        return listed or centre or _spelt_out(name)
    quantity, first, second, ending, where, number = found.groups("")
    words = _ENDINGS[ending].format(_QUANTITIES[quantity].format(radial=notation.radial))
    if second and quantity in ("v", "a", "a_radial", "a_tangential"):
        words += f" of {sym(first)} relative to {sym(second)}"
    else:
        at_pin = quantity in _AT_A_JOINT
        words += f" {'at' if at_pin else 'of'} {sym(first + second)}"
    words = (f"driver's position for {words}" if where else words) + (
        f", position {number}" if number else ""
    )
    return words[0].upper() + words[1:]


def symbol_of(name: str, notation: Notation) -> str:
    """The symbol of a velocity or an acceleration that its construction does not list. Else nothing."""
    found = re.fullmatch(rf"([va])(?:_(r|t)(?:adial|angential))?_({POINT})({POINT})?(?:_([xy]))?", name)
    if not found:
        return sym(name) if re.fullmatch(r"I\d+", name) else ""
    letter, part, point, base, axis = found.groups("")
    return sub(letter, point + base + axis) if axis else notation.term(letter, point, base, part)
