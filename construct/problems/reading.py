"""From the bytes of a file to a table of values, forgiving what editors and people do to TOML."""

import codecs
import re
import sys
import tomllib
from pathlib import Path
from typing import Any

from construct.base.errors import InputError, quoted

MAX_BYTES = 200_000
MAX_NESTING = 12
MAX_LINE = 5000
_SPACES = str.maketrans({**dict.fromkeys("\u00a0\u2009\u202f\u2007\u3000", " "), "\u200b": "", "\ufeff": ""})
_KEY = r"""(?:[^\s=#"'\[\]{},][^=#"\[\]{},]*?|"[^"]*")"""
_CLOSERS = {'"': '"”“', "'": "'’", "“": '”"“', "”": '”"', "„": "“”", "‘": "’'", "’": "’"}


def read_bytes(path: str | Path, limit: int = MAX_BYTES) -> bytes:
    """A file's bytes, or standard input's for "-"."""
    try:
        if str(path) == "-":
            raw = sys.stdin.buffer.read(limit + 1)
        else:
            with Path(path).open("rb") as file:
                raw = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"there is no file {path}; check its name and folder") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read {path} ({reason}); give a file that you may open") from None
    if len(raw) > limit:
        raise InputError(f"{path} is larger than the limit of {limit // 1000} kB; is it the right file?")
    return raw


def decode(raw: bytes, legacy: str = "cp1252") -> str:
    """Text from bytes: by byte-order mark, else UTF-8, else a Windows code page."""
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif raw[:200].count(0) > len(raw[:200]) // 4:
        encoding = "utf-16-le" if raw[1:200:2].count(0) > raw[:200:2].count(0) else "utf-16-be"
    else:
        encoding = "utf-8-sig"
    for attempt in (encoding, legacy):
        try:
            text = raw.decode(attempt)
        except UnicodeDecodeError:
            continue
        if "\x00" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    raise InputError("this is not a text file; save it as plain text in UTF-8")


def _string(text: str) -> str:
    """Text as a TOML string."""
    import json

    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _is_toml(value: str) -> bool:
    try:
        tomllib.loads(f"x = {value}")
    except ValueError:
        return False
    return True


def _value_at(rest: str, nest: list[str]) -> tuple[str, str] | None:
    """The value that a piece of a line starts with: its text, and as it was typed."""
    stop = r"[,\]}#]|$" if nest else r"#|$"
    if rest[0] in _CLOSERS:
        # The closing quote is the one that ends the value, so an inch mark may stand before it.
        found = re.match(rf".(.*?)[{_CLOSERS[rest[0]]}](?=\s*(?:{stop}))", rest)
        return (found[1], found[0]) if found else None
    # Inside { }, a comma between digits can only be a decimal comma.
    found = re.match(rf"(?:\d,\d|.)*?(?={stop})" if nest[-1:] == ["{"] else rf".*?(?={stop})", rest)
    typed = found[0].rstrip() if found else rest
    return typed, typed


def _mend(line: str, nest: list[str]) -> str:
    """Requote one line. `nest` holds the brackets still open, and is kept up to date."""
    if line.startswith("```"):  # the fence round a block copied from a web page
        return ""
    if not nest and re.match(r"\s*\[", line):
        return line
    out, rest, wants_key = "", line, not nest or nest[-1] == "{"
    while rest := rest.lstrip():
        first, key = rest[0], re.match(rf"({_KEY})\s*=", rest) if wants_key else None
        if first == "#":
            break
        if key:
            parts = [key[1]] if first == '"' else [_string(p.strip()) for p in key[1].split(".")]
            out, rest, wants_key = out + ".".join(parts) + " = ", rest[key.end() :], False
        elif first in "[]{},":
            if first in "[{":
                nest.append(first)
            elif first != "," and nest:
                nest.pop()
            out, rest, wants_key = out + first, rest[1:], bool(nest) and nest[-1] == "{"
        elif wants_key:
            return line
        else:
            if not (value := _value_at(rest, nest)):
                return line
            text, typed = value
            out += typed if _is_toml(typed) else _string(text)
            rest = rest[len(typed) :]
    return out


def check_size(text: str) -> None:
    depth = 0
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > MAX_LINE:
            raise InputError(f"line {number} is longer than the limit of {MAX_LINE} characters; break it up")
        bare = re.sub(r""""(?:\\.|[^"\\])*"|'[^']*'|#.*""", "", line)
        for bracket in re.findall(r"[][{}]", bare):
            depth = max(0, depth + (1 if bracket in "[{" else -1))
            if depth > MAX_NESTING:
                raise InputError(f"line {number} nests brackets more than {MAX_NESTING} deep; close some")


def parse(text: str) -> dict[str, Any]:
    """Read TOML. Curly quotes and quantities without quotes are put right first if need be."""
    check_size(text)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError):
        lines = text.translate(_SPACES).split("\n")
    nest: list[str] = []
    try:
        return tomllib.loads("\n".join(_mend(line, nest) for line in lines))
    except (ValueError, RecursionError) as error:
        where = re.search(r"line (\d+)", str(error))
        number = int(where[1]) if where else len(text.rstrip().split("\n"))
        if re.search("overwrite|twice|Duplicate", str(error)):
            fault = "gives a key that is already given; keep one of them"
        elif nest and not where:
            fault = f"leaves a {nest[-1]} open; close it"
        else:
            fault = (
                'cannot be read; write key = "value", with matching quotes and brackets, '
                "and a comma after each entry of a list"
            )
        raise InputError(f"line {number}: {quoted(lines[number - 1].strip())} {fault}") from None


def line_of(key: str, text: str) -> int | None:
    """The line on which a dotted key is given, as nearly as it can be found."""
    lines, found = [line.partition("#")[0] for line in text.split("\n")], None
    for part in key.split("."):
        start = found or 0
        if part.isdecimal():  # the nth entry of a list, written one to a line or as [[tables]]
            rows = [n for n in range(start, len(lines)) if re.match(r"\s*(\{|\[\[)", lines[n])]
            found = rows[int(part) - 1] if 0 < int(part) <= len(rows) else found
            continue
        name = re.escape(part).replace("_", "[-_ ]")
        pattern = re.compile(rf"""(?:^|[{{\[,.])\s*["']?{name}["']?\s*[=\].]""", re.IGNORECASE)
        found = next((n for n in range(start, len(lines)) if pattern.search(lines[n])), found)
    return None if found is None else found + 1


def located(error: InputError, source: str, text: str = "") -> InputError:
    """The same error, led by the file's name and the line of its key."""
    line = line_of(error.key, text) if error.key and text else None
    place = ", ".join(filter(None, [source, f"line {line}" if line else ""]))
    return InputError(f"{place}: {error}", error.key) if place else error


def from_pairs(pairs: list[str]) -> dict[str, Any]:
    """A table from `key=value` words, as typed on a command line or in a spreadsheet."""
    table: dict[str, Any] = {}
    for pair in pairs:
        key, _, value = pair.partition("=")
        *outer, last = key.strip().split(".")
        inner = table
        for name in outer:
            inner = inner.setdefault(name, {})
            if not isinstance(inner, dict):
                break
        if not isinstance(inner, dict) or last in inner:
            raise InputError(f"{quoted(key)} is given twice; keep one of them")
        inner[last] = typed_value(value)
    return table


def typed_value(text: str) -> Any:
    """One value typed without a file round it: a list or table in brackets, or else plain text."""
    text = text.strip()
    if text[:1] not in ("[", "{"):
        return text
    try:
        return parse(f"value = {text}")["value"]
    except InputError:
        raise InputError(f"{quoted(text)} cannot be read; check its brackets, commas and quotes") from None


def inline(value: Any) -> str:
    """A value as TOML, on one line."""
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(key)} = {inline(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(inline, value))}]"
    if isinstance(value, bool | int | float):
        return str(value).lower()
    return _string(str(value))


def _key(key: object) -> str:
    return str(key) if re.fullmatch(r"[\w-]+", str(key), re.ASCII) else inline(str(key))


def as_toml(table: dict[str, Any]) -> str:
    lines = []
    for key, value in table.items():
        rows = isinstance(value, list) and any(isinstance(item, dict) for item in value)
        lines.append(
            f"{_key(key)} = "
            + ("[\n" + "".join(f"  {inline(item)},\n" for item in value) + "]" if rows else inline(value))
        )
    return "\n".join(lines) + "\n"


def merged(base: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    """`base` with only what `over` names replaced. A numbered key reaches into a list."""
    result = dict(base)
    for key, value in over.items():
        key = next((old for old in base if old.lower() == key.lower()), key)
        old = result.get(key)
        if isinstance(value, dict) and isinstance(old, list) and all(k.isdecimal() for k in value):
            value = list(merged({str(n): item for n, item in enumerate(old, 1)}, value).values())
        elif isinstance(value, dict) and isinstance(old, dict):
            value = merged(old, value)
        result[key] = value
    return result
