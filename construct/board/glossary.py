"""What a problem calls its parts, so that a result can be asked for in the problem's own words."""

import re

from msgspec import Struct, field


class Glossary(Struct):
    points: tuple[str, ...] = ()
    links: tuple[str, ...] = ()  # the names that their results take
    nouns: dict[str, str] = field(default_factory=dict)  # "piston" is P; "rod" and "link 3" are CP
    phrases: dict[str, str] = field(default_factory=dict)  # whole results, by words that they do not contain
    lettered: dict[str, str] = field(default_factory=dict)  # likewise, once nouns are changed for letters
    symbols: dict[str, str] = field(default_factory=dict)  # results by symbols that would mean others: FC
    groups: dict[str, str] = field(default_factory=dict)  # the pattern of the results that one name asks for
    zeros: dict[str, float] = field(default_factory=dict)  # parts that an angle may be given from, in radians
    origins: dict[str, float] = field(default_factory=dict)  # and planes that a distance may be given from
    output: str = ""  # the point or link that is meant where none is named

    def letters(self, text: str) -> list[str] | None:
        """The points that a run of letters names, such as O2 and A in "o2a". Else None."""
        found = re.findall(r"[A-Z]\d*", text.upper())
        whole = "".join(found) == text.upper()
        return found if whole and 0 < len(found) <= 3 and set(found) <= set(self.points) else None

    def link(self, text: str) -> str | None:
        """A link by its ends, either way round, or by its number."""
        if text.isdecimal():
            return self.nouns.get(f"link {text}")
        ends = self.letters(text)
        if not ends or len(ends) < 2:
            return None
        names = "".join(ends[:2]), "".join(ends[1::-1])
        known = (*(name for name in names if name in self.links), self.nouns.get("".join(sorted(ends))))
        return known[0] or "".join(ends)
