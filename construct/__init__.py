"""The graphical constructions of Theory of Machines, drawn to scale.

import construct

problem = construct.problem("four-bar", frame=120, crank=30, coupler=120, rocker=60,
                            angle=60, speed="100 rpm cw")
problem.solve()["v_C"].value
problem.draw().save("sheet.pdf")
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from construct.base.errors import InputError

if TYPE_CHECKING:
    from construct.api.problem import Problem, load, problem
    from construct.api.report import Report
    from construct.api.results import Results
    from construct.api.sheet import Sheet

__all__ = ["InputError", "Problem", "Report", "Results", "Sheet", "load", "problem"]
_HOMES = {
    "Problem": "problem",
    "load": "problem",
    "problem": "problem",
    "Report": "report",
    "Results": "results",
    "Sheet": "sheet",
}


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that a command pays only for what it needs.
    if name not in _HOMES:
        raise AttributeError(f"module 'construct' has no attribute {name!r}")
    return getattr(import_module(f"construct.api.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
