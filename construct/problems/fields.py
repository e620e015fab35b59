"""Fields: one definition of each key serves validation, `construct new` and the page's form."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from msgspec import Struct

from construct.base.errors import InputError, quoted, unknown
from construct.problems.quantities import UNITS, Quantity, quantity
from construct.problems.suggestions import unknown_key
from construct.problems.typography import normalised

Data = dict[str, Any]
SENSES = ("cw", "ccw")
SHORTEST, LONGEST = 1e-3, 1e6
POINT = r"[A-Z]\d{0,3}"


class Reader(Struct, frozen=True):
    """Turns a typed value into a stored one. `read` also takes the file's length unit."""

    read: Callable[[Any, str], Any]
    unit: str = ""  # what a form shows beside the field
    options: tuple[str, ...] = ()
    columns: tuple["Field", ...] = ()  # of a table, or of each table in a list
    rows: str = ""  # "listed" or "named", if there are many such tables
    form: str = ""  # "value", "word", "table", "list" or "keyed"; nothing, if it reads several forms
    item: "Reader | None" = None  # of a list, or under each key
    spellings: tuple[str, ...] = ()  # of its options, folded


class Field(Struct, frozen=True):
    key: str
    reader: Reader
    help: str
    example: str = ""  # in TOML
    default: Any = None
    required: bool = False
    aliases: tuple[str, ...] = ()
    starter: bool = False  # optional, but filled in by `construct new`


def fold(word: object) -> str:
    """A key or a word without its case, spacing and transatlantic spelling."""
    bare = normalised(str(word)).strip(" .\t\n").lower()
    return re.sub(r"[\s_\-–‑‐.]+", "_", bare).replace("center", "centre")


@contextmanager
def at(key: str) -> Iterator[None]:
    """Name the key in any error raised while its value is read."""
    try:
        yield
    except InputError as error:
        path = f"{key}.{error.key}" if error.key else key
        raise InputError(f"{path}: {str(error).removeprefix(f'{error.key}: ')}", path) from None


def read_table(typed: Any, fields: Sequence[Field], units: str) -> Data:
    if not isinstance(typed, Mapping):
        example = ", ".join(f"{field.key} = {field.example}" for field in fields[:2])
        raise InputError(f"{quoted(typed)} should be a table, such as {{ {example} }}")
    by_name = {fold(name): field for field in fields for name in (field.key, *field.aliases)}
    data: Data = {}
    for key, value in typed.items():
        field = by_name.get(fold(key))
        if field is None:
            raise unknown_key(str(key), fold(key), {name: each.key for name, each in by_name.items()})
        if field.key in data:
            raise InputError(
                f"{field.key} is given twice, the second time as {quoted(key)}; keep one", str(key)
            )
        if value is not None:
            with at(str(key)):
                data[field.key] = field.reader.read(value, units)
    for field in fields:
        if field.required and field.key not in data:
            example = " ".join(field.example.split())
            raise InputError(f"{field.key} is missing; add it, such as {field.key} = {example}", field.key)
        data.setdefault(field.key, field.default)
    return data


def need(data: Data, *keys: str, why: str = "") -> None:
    """Refuse data that lack a key which the other data make necessary."""
    for key in keys:
        if data[key] is None:
            raise InputError(f"{key} is missing; add it{f' {why}' if why else ''}", key)


def one_of(data: Data, *keys: str) -> str | None:
    """Which of some rival keys is given."""
    given = [key for key in keys if data[key] is not None]
    if len(given) > 1:
        raise InputError(f"{given[0]} and {given[1]} cannot both be given; keep one of them", given[1])
    return given[0] if given else None


def radius(data: Data, name: str) -> float | None:
    """A size that may be given as a radius or as a diameter."""
    key = one_of(data, f"{name}_radius", f"{name}_diameter")
    return data[key] / (2 if key.endswith("diameter") else 1) if key else None


def millimetres(found: Quantity, units: str) -> float:
    return found.value if found.dimension else found.value * UNITS[units][1]


def radians(found: Quantity) -> float:
    return found.value if found.dimension else math.radians(found.value)


def _distance(typed: Any, units: str) -> float:
    value = millimetres(quantity(typed, "", "length"), units)
    if abs(value) > LONGEST:
        raise InputError(f"{quoted(typed)} is beyond the limit of {LONGEST / 1000:g} m; check its unit")
    return value


def _length(typed: Any, units: str) -> float:
    value = _distance(typed, units)
    if value < SHORTEST:
        raise InputError(f"{quoted(typed)} is no length; give one of {SHORTEST} mm or more")
    return value


def _angle(typed: Any, units: str) -> float:
    return radians(quantity(typed, "", "angle"))


class Direction(float):
    """An angle from +x, anticlockwise, that remembers the zero and the sense that it was stated from."""

    zero: float = 0.0
    sense: float = 1.0
    words: str = ""  # to follow the stated angle, if either is named

    @property
    def stated(self) -> float:
        return (self - self.zero) * self.sense


ZEROS = {
    "+x": (0, "x right horizontal east"),
    "+y": (90, "y up upward upwards vertical upward_vertical north"),
    "-x": (180, "left west"),
    "-y": (270, "down downward downwards downward_vertical south"),
}


def _direction(typed: Any, units: str) -> Direction:
    """Such as "45 deg cw from +y", or just "down"."""
    if way := re.fullmatch(r"(?i)(?:to the )?(right|up|left|down)(?:wards?)?", str(typed).strip()):
        typed = next(angle for angle, words in ZEROS.values() if way[1].lower() in words.split())
    found = re.fullmatch(r"(?i)(.*?)\s+(?:from|to|with)\s+(?:the\s+)?(.+?)(?:[ -]axis)?", str(typed).strip())
    size, zero = typed, "+x"
    if found and isinstance(typed, str):
        word, _, sense = found[2].lower().replace("−", "-").replace(",", "").partition(" ")
        size, word = (
            (f"{found[1]} {sense}", word) if "c" in sense[:5] else (found[1], f"{word}_{sense}".strip("_"))
        )
        zeros = [name for name, (_, words) in ZEROS.items() if word in (name, *words.split())]
        if not zeros:
            raise InputError(
                f"{quoted(found[2])} is no zero for an angle; use +x, -x, +y, -y, up, down, left or right"
            )
        zero = zeros[0]
    given = quantity(size, "", "angle", words=SENSES)
    start, turn = math.radians(ZEROS[zero][0]), -1.0 if given.word == "cw" else 1.0
    direction = Direction(start + turn * radians(given))
    direction.zero, direction.sense = start, turn
    if given.word or zero != "+x":
        direction.words = f"{'clockwise' if turn < 0 else 'anticlockwise'} from {zero.replace('-', '−')}"
    return direction


def _turn(typed: Any, units: str) -> float:
    given = quantity(typed, "", "angle", words=SENSES)
    return -radians(given) if given.word == "cw" else radians(given)


def _text(typed: Any, units: str) -> str:
    if isinstance(typed, dict | list):
        raise InputError("this should be text; put it in quotes")
    if len(str(typed)) > 200:
        raise InputError("the text is longer than the limit of 200 characters; shorten it")
    return str(typed).strip()


def _flag(typed: Any, units: str) -> bool:
    return bool(choice({"true": "yes on", "false": "no off"}).read(typed, units) == "true")


def _point_name(typed: Any, units: str) -> str:
    name = str(typed).strip().upper()
    if not re.fullmatch(POINT, name, re.ASCII):
        raise InputError(f"{quoted(typed)} is no point's name; use a capital and optional digits, as B or O4")
    return name


def _point_names(typed: Any, units: str) -> tuple[str, ...]:
    text = " ".join(map(str, typed)) if isinstance(typed, list | tuple) else str(typed)
    if not re.fullmatch(rf"(?:{POINT}[\s,-]*)+", text.strip().upper(), re.ASCII):
        raise InputError(
            f"{quoted(typed)} does not name points; use capitals and optional digits, as BC or O2A"
        )
    names = tuple(re.findall(POINT, text.upper()))
    if len(set(names)) < len(names):
        raise InputError(f"{quoted(typed)} names a point twice; give each point its own name")
    return names


DISTANCE = Reader(_distance, "mm", form="value")
LENGTH = Reader(_length, "mm", form="value")
ANGLE = Reader(_angle, "deg", form="value")
DIRECTION = Reader(_direction, "deg", form="value")
TURNED = Reader(_turn, "deg", form="value")  # from a line that goes without saying
TEXT = Reader(_text)
FLAG = Reader(_flag, options=("true", "false"))
POINT_NAME = Reader(_point_name, form="value")
POINT_NAMES = Reader(_point_names)
AS_TYPED = Reader(lambda typed, units: typed)


def names(count: int) -> Reader:
    def read(typed: Any, units: str) -> tuple[str, ...]:
        found = _point_names(typed, units)
        if len(found) != count:
            raise InputError(f"{quoted(typed)} names {len(found)} points; name {count}, as {'ABCD'[:count]}")
        return found

    return Reader(read)


def measured(*dimensions: str, words: tuple[str, ...] = (), unit: str = "") -> Reader:
    """A `Quantity`, for values whose meaning depends on their unit or their word."""
    return Reader(lambda typed, units: quantity(typed, *dimensions, words=words), unit, form="value")


def positive(dimension: str, unit: str, *, or_nought: bool = False) -> Reader:
    """A size in stored units, such as a mass. It must carry its unit."""

    def read(typed: Any, units: str) -> float:
        value = quantity(typed, dimension).value
        if value < 0 or not (value or or_nought):
            raise InputError(f"{quoted(typed)} is no {dimension}; give one above nought")
        return value

    return Reader(read, unit, form="value")


def real(low: float, high: float) -> Reader:
    def read(typed: Any, units: str) -> float:
        top, colon, bottom = typed.partition(":") if isinstance(typed, str) else (typed, "", "")
        value = quantity(top, "", "share").value
        if colon:
            value /= quantity(bottom, "").value or math.nan
        if not low <= value <= high:
            raise InputError(f"{quoted(typed)} is out of range; give a number from {low:g} to {high:g}")
        return value

    return Reader(read, form="value")


def whole(low: int, high: int) -> Reader:
    def read(typed: Any, units: str) -> int:
        value = quantity(typed, "").value
        if value != int(value) or not low <= value <= high:
            raise InputError(f"{quoted(typed)} is out of range; give a whole number from {low} to {high}")
        return int(value)

    return Reader(read, form="value")


def angle_within(low: float, high: float) -> Reader:
    def read(typed: Any, units: str) -> float:
        value = _angle(typed, units)
        if not low - 1e-9 <= math.degrees(value) <= high + 1e-9:
            raise InputError(f"{quoted(typed)} is out of range; give an angle from {low:g}° to {high:g}°")
        return value

    return Reader(read, "deg", form="value")


def choice(options: Mapping[str, str]) -> Reader:
    """One of some words. Each maps to its other spellings, with spaces between them."""
    spellings = {fold(word): name for name, others in options.items() for word in (name, *others.split())}

    def read(typed: Any, units: str) -> str:
        if fold(typed) not in spellings:
            raise unknown("word", typed, options)
        return spellings[fold(typed)]

    return Reader(read, options=tuple(options), form="word", spellings=tuple(spellings))


def table(*fields: Field) -> Reader:
    return Reader(lambda typed, units: read_table(typed, fields, units), columns=fields, form="table")


def several(item: Reader, least: int, most: int) -> Reader:
    """A list. Where one entry is enough, it may stand without brackets."""

    def read(typed: Any, units: str) -> list[Any]:
        if not isinstance(typed, str | Mapping) and hasattr(typed, "__iter__"):
            entries = list(typed)
        elif isinstance(typed, str) and most == 2 and re.fullmatch(r"\s*\d+\s*,\s*\d+\s*", typed):
            raise InputError(
                f"{quoted(typed)} could be one number or two; write [{typed}] for two, or use a decimal point"
            )
        else:
            entries = [typed]
        if not least <= len(entries) <= most:
            wanted = least if least == most else f"from {least} to the limit of {most}"
            raise InputError(f"this has {len(entries)} entries; give {wanted}, in [ ] with commas between")
        found = []
        for number, entry in enumerate(entries, 1):
            with at(str(number)):
                found.append(item.read(entry, units))
        return found

    rows = "listed" if item.columns else ""
    return Reader(read, item.unit, columns=item.columns, rows=rows, form="list", item=item)


def one_or_two(item: Reader) -> Reader:
    """A pair, which may be given as one value for both."""
    listed = several(item, 1, 2)
    return Reader(lambda typed, units: (listed.read(typed, units) * 2)[:2], item.unit)


def keyed(key: Reader, item: Reader, most: int) -> Reader:
    """A table whose keys the user chooses."""

    def read(typed: Any, units: str) -> dict[Any, Any]:
        if not isinstance(typed, Mapping):
            raise InputError(f"{quoted(typed)} should be a table; write {{ name = value, ... }}")
        if len(typed) > most:
            raise InputError(f"this has {len(typed)} entries; the limit is {most}")
        found = {}
        for name, value in typed.items():
            with at(str(name)):
                stored = key.read(name, units)
                if stored in found:
                    raise InputError("this is given twice; keep one")
                found[stored] = item.read(value, units)
        return found

    columns = () if item.rows else item.columns or (Field("", item, ""),)
    return Reader(read, columns=columns, rows="named", form="keyed", item=item)


def _position(typed: Any, units: str) -> complex:
    """[x, y], or as text: "0, 0"."""
    if isinstance(typed, str):
        text = typed.strip("()[] ")
        # A comma may also be a decimal one, so one with a space after it, or a semicolon, counts first.
        splits = (re.split(between, text) for between in (";", r",\s", ","))
        typed = next((parts for parts in splits if len(parts) == 2), typed)
    return complex(*several(DISTANCE, 2, 2).read(typed, units))


POSITION = Reader(_position, "mm")
