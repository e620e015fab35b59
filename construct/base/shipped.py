"""Where the style sheets and examples are, in a wheel or in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent


def shipped(folder: str) -> dict[str, Path]:
    """The TOML files of `styles` or `examples`, by name."""
    packed = _PACKAGE / "shipped" / folder
    root = packed if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parent / folder
    return {path.stem: path for path in sorted(root.glob("*.toml"), key=lambda path: path.stem)}
