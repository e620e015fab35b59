"""Starting a command quickly. Most of a run is spent in loading libraries."""

from construct.base.imports import import_lightly


def load_libraries() -> None:
    """Load numpy without its docstrings, and msgspec without back-ports for older Pythons."""
    import_lightly("numpy", {"numpy._core._add_newdocs": (), "numpy._core._add_newdocs_scalars": ()})
    import_lightly("msgspec", {"typing_extensions": ()})
