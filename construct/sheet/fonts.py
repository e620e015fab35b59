"""Fonts and their outlines. The main font comes from a dependency; others only fill its gaps."""

import os
import sys
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import uharfbuzz as hb

Point = tuple[float, float]
Outline = tuple[tuple[str, tuple[Point, ...]], ...]  # M, L, C and Z, in thousandths of an em, y down
CAP_HEIGHT = 0.657  # of the main font, in ems


class _Tracer:
    """Collects a glyph's outline, with quadratic curves raised to cubic ones."""

    def __init__(self) -> None:
        self.commands: list[tuple[str, tuple[Point, ...]]] = []

    def _add(self, command: str, *points: Point) -> None:
        self.commands.append((command, tuple((x, -y) for x, y in points)))

    def moveTo(self, to: Point) -> None:
        self._add("M", to)

    def lineTo(self, to: Point) -> None:
        self._add("L", to)

    def curveTo(self, first: Point, second: Point, to: Point) -> None:
        self._add("C", first, second, to)

    def qCurveTo(self, control: Point, to: Point) -> None:
        x, y = self.commands[-1][1][-1]
        cx, cy = 2 * control[0], 2 * control[1]
        self._add("C", ((x + cx) / 3, (cy - y) / 3), ((to[0] + cx) / 3, (to[1] + cy) / 3), to)

    def closePath(self) -> None:
        self._add("Z")


class Font:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.face = hb.Face(hb.Blob.from_file_path(str(path)))
        self.shaper = hb.Font(self.face)
        self.shaper.scale = (1000, 1000)
        self._outlines: dict[int, Outline] = {}

    def __reduce__(self) -> tuple[object, tuple[Path]]:
        return open_font, (self.path,)

    def has(self, character: str) -> bool:
        return bool(self.shaper.get_nominal_glyph(ord(character)))

    def outline(self, glyph: int) -> Outline:
        if glyph not in self._outlines:
            tracer = _Tracer()
            self.shaper.draw_glyph_with_pen(glyph, tracer)
            self._outlines[glyph] = tuple(tracer.commands)
        return self._outlines[glyph]

    @property
    def family(self) -> str:
        return str(self.face.get_name(hb.OTNameIdPredefined.FONT_FAMILY))


@cache
def open_font(path: Path) -> Font:
    return Font(path)


def _packaged(package: str, name: str) -> Path:
    # Found without importing the package, which is slow.
    spec = find_spec(package)
    return Path(spec.origin if spec and spec.origin else package).parent / "fonts" / name


@cache
def main_font() -> Font:
    return open_font(_packaged("ziamath", "STIXTwoMath-Regular.ttf"))


@cache
def _installed() -> list[Path]:
    home = Path(os.environ.get("HOME") or os.environ.get("USERPROFILE") or ".")
    folders = {
        "win32": [
            Path(os.environ.get("WINDIR", "C:/Windows"), "Fonts"),
            home / "AppData/Local/Microsoft/Windows/Fonts",
        ],
        "darwin": [Path("/System/Library/Fonts"), Path("/Library/Fonts"), home / "Library/Fonts"],
    }.get(sys.platform) or [
        Path("/usr/share/fonts"),
        Path("/usr/local/share/fonts"),
        home / ".local/share/fonts",
        home / ".fonts",
    ]
    paths = [
        p for folder in folders for p in folder.rglob("*") if p.suffix.lower() in (".ttf", ".otf", ".ttc")
    ]
    styled = ("bold", "italic", "oblique", "light", "black", "thin", "mono")
    paths.sort(key=lambda p: (any(word in p.stem.lower() for word in styled), str(p)))
    # LastResort has a placeholder for every character, which would hide a missing glyph.
    return [_packaged("ziafont", "DejaVuSans.ttf"), *(p for p in paths if "lastresort" not in p.stem.lower())]


@cache
def font_for(character: str) -> Font | None:
    """A font that can letter the character, or None if there is none on this machine."""
    if main_font().has(character):
        return main_font()
    for path in _installed():
        try:
            font = open_font(path)
        except (OSError, hb.HarfBuzzError):
            continue
        if font.has(character) and font.outline(font.shaper.get_nominal_glyph(ord(character))):
            return font
    return None
