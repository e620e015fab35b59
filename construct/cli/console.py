"""Printing, on consoles that cannot show Greek too."""

import sys
from typing import TextIO

_SPELT = {
    "ω": "omega",
    "α": "alpha",
    "θ": "theta",
    "φ": "phi",
    "μ": "mu",
    "ψ": "psi",
    "π": "pi",
    "°": " deg",
    "²": "2",
    "³": "3",
    "−": "-",
    "×": "x",
    "÷": "/",
    "′": "'",
    "″": "''",
    "∞": "infinity",
    "±": "+/-",
    "≥": ">=",
    "→": "->",
    "…": "...",
}


def say(text: str, stream: TextIO | None = None) -> None:
    stream = stream or sys.stdout
    encoding = stream.encoding or "utf-8"

    def shown(character: str) -> str:
        try:
            character.encode(encoding)
        except UnicodeEncodeError:
            return _SPELT.get(character) or character.encode("ascii", "backslashreplace").decode()
        return character if character.isprintable() or character in "\n\u200c\u200d" else " "

    print("".join(map(shown, text)), file=stream, flush=True)


def complain(message: str) -> None:
    say(f"construct: {message}", sys.stderr)


def warn(warnings: list[str], source: str = "") -> None:
    for warning in warnings:
        complain(f"{f'{source}: ' if source else ''}warning: {warning}")


def print_json(value: object) -> None:
    import json

    print(json.dumps(value, indent=2, allow_nan=False))
