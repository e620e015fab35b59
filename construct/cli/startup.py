"""Starting a command quickly. Most of a run is spent in loading libraries."""

from construct.base.imports import import_lightly


def load_libraries() -> None:
    """Load numpy without its docstrings, msgspec without back-ports, and pathlib without URLs."""
    import_lightly("numpy", {"numpy._core._add_newdocs": (), "numpy._core._add_newdocs_scalars": ()})
    import_lightly("msgspec", {"typing_extensions": ()})
    import_lightly("pathlib", {"urllib.parse": ("quote_from_bytes",)})
