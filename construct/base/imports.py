"""Importing a library without the parts of it that we never use."""

import sys
import threading
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any


def _call(module: str, name: str, *arguments: Any, **options: Any) -> Any:
    return getattr(import_module(module), name)(*arguments, **options)


def import_lightly(library: str, unused: dict[str, tuple[str, ...]]) -> ModuleType:
    """Import a library that takes functions from the `unused` modules, but leave those unloaded.

    It gets functions that load their module when they are first called, so it works as ever.
    """
    # Another thread could pick up a stand-in, so with threads about the import is a plain one.
    absent = [name for name in unused if name not in sys.modules] if threading.active_count() == 1 else []
    for name in absent:
        sys.modules[name] = stand_in = ModuleType(name)
        vars(stand_in).update({function: partial(_call, name, function) for function in unused[name]})
    try:
        return import_module(library)
    finally:
        for name in absent:
            del sys.modules[name]
