"""Rebuild docs/keys.md from the fields that read problem files: python docs/make_keys.py"""

from pathlib import Path

from construct.kinds import KINDS
from construct.problems.settings import SETTINGS

PAGE = Path(__file__).resolve().parent / "keys.md"
HEAD = """# Keys

Every key of a problem file. A key in bold must be given. `construct new KIND` prints the same as a file to
fill in, and `python docs/make_keys.py` rebuilds this page.
"""
LINKAGES = ("four-bar", "slider-crank", "slotted-lever", "whitworth", "linkage")


def rows(fields, within=""):
    for field in (field for field in fields if field.key):
        key, example = within + field.key, " ".join(field.example.split())
        name = f"**`{key}`**" if field.required else f"`{key}`"
        meaning = field.help
        meaning += (
            f"; also typed {', '.join(f'`{alias}`' for alias in field.aliases)}" if field.aliases else ""
        )
        options = field.reader.options if field.reader.form == "word" else ()
        if not all(option in field.help for option in options):
            meaning += f"; one of: {', '.join(options)}"
        yield "| " + " | ".join(cell.replace("|", r"\|") for cell in (name, meaning, f"`{example}`")) + " |"
        yield from rows(field.reader.columns, f"{key}.")


def section(title, words, fields):
    return "\n".join(
        [f"## {title}", "", words, "", "| Key | Meaning | Example |", "|---|---|---|", *rows(fields), ""]
    )


def text():
    kinds = [KINDS[name] for name in LINKAGES]
    shared = [
        field
        for field in kinds[0].fields
        if all((field.key, field.help) in [(each.key, each.help) for each in kind.fields] for kind in kinds)
    ]
    sections = [
        HEAD,
        section(
            "Every kind",
            "A key with a dot in it stands inside the table that is named before the dot.",
            SETTINGS,
        ),
        section(
            "Every mechanism", f"For {', '.join(LINKAGES)}. The examples use a four-bar's letters.", shared
        ),
    ]
    for kind in KINDS.values():
        taken = {field.key for field in shared} if kind.name in LINKAGES else set()
        words = f"{kind.summary[0].upper()}{kind.summary[1:]}."
        words += " It also takes the keys of [every mechanism](#every-mechanism)." if taken else ""
        sections.append(section(kind.name, words, [field for field in kind.fields if field.key not in taken]))
    return "\n".join(sections)


if __name__ == "__main__":
    PAGE.write_text(text(), "utf-8")
